/** How far computed pairs can be trusted, beyond their residuals. */

import { abs } from "../dense/complex.ts";
import type { Pairs } from "./pairs.ts";
import { FLOOR, type Problem } from "./problem.ts";

/** The worst residual, in units of its tolerance. */
export function excessOf(problem: Problem, { values, residuals }: Pairs): number {
  return Math.max(...values.map((z, j) => residuals[j] / problem.tolerance(z) || 0));
}

/**
 * The worst first-order error of an eigenvalue, in units of what is bearable. Only coupling to the
 * unwanted eigenvalues counts: a Jordan block inside the set leaves no doubt about the set.
 */
export function doubtOf(problem: Problem, pairs: Pairs): number {
  const { values, residuals, conditions, coupling } = pairs;
  const { tol, atol } = problem.settings.request;
  const largest = Math.max(...values.map(abs));
  return Math.max(...values.map((z, j) => {
    const size = Math.max(abs(z), largest / 100);
    const bearable = Math.max(1e-4 * size, 1e3 * tol * size, 1e3 * atol, 100 * problem.floor);
    const residual = Math.max(residuals[j], problem.floor / FLOOR);
    return Math.min(conditions[j], coupling) * residual / bearable || 0;
  }));
}

/** Whether every value is so small that rounding, relative to ‖A‖, could have made it. */
const isUnderFloor = ({ floor }: Problem, { values, residuals }: Pairs): boolean =>
  Math.max(...residuals) > 0 && Math.max(...values.map(abs)) < 100 * floor;

/**
 * Whether a few huge entries, such as a penalty, have lifted the floor to where it hides
 * eigenvalues that are far from zero on the scale of a typical row.
 */
export function isSwamped(problem: Problem, pairs: Pairs): boolean {
  if (!isUnderFloor(problem, pairs)) return false;
  const { space, A } = problem;
  const x = problem.random();
  const [y] = problem.times([x]);
  const [re, im] = [new Float64Array(A.n), new Float64Array(A.n)];
  space.read(y, re, space.complex ? im : null);
  space.release([x, y]);
  const sizes = re.map((part, i) => Math.hypot(part, im[i])).filter(Boolean).sort();
  return problem.floor > 1e-8 * sizes[sizes.length >> 1];
}

/** Warnings about pairs that have met their tolerance. */
export function caveats(problem: Problem, pairs: Pairs): string[] {
  const { values, residuals, conditions } = pairs;
  const { floor, settings: { request: { tol, atol } } } = problem;
  const short = (x: number): string => x.toExponential(1);
  const warnings: string[] = [];

  const worst = Math.max(...conditions);
  const isShaky = values.some((z, j) =>
    conditions[j] > 100 && conditions[j] * residuals[j] > Math.max(1e-4 * abs(z), 1e4 * floor)
  );
  if (worst > 1e6 || isShaky || doubtOf(problem, pairs) > 1) {
    warnings.push(
      `The eigenvalues are ill conditioned (condition number about ${short(worst)}): ` +
        "their errors may be far larger than their residuals.",
    );
  }
  const rounding = `the floor ${FLOOR}·ε·‖A‖ = ${short(floor)}`;
  if (tol < FLOOR * Number.EPSILON && atol < floor) {
    warnings.push(`The tolerance is below what rounding allows, so ${rounding} took its place.`);
  }
  if (isUnderFloor(problem, pairs)) {
    warnings.push(
      `All these eigenvalues are near or below ${rounding}, where rounding hides their digits ` +
        "and their order. If they are not zeros, scale the matrix.",
    );
  }
  return warnings;
}
