/** The result of a solve: its status, and what the caller should be told. */

import { abs } from "../dense/complex.ts";
import type { Ending } from "./driver.ts";
import type { Iteration } from "./iteration.ts";
import { type Pairs, pairsOf } from "./pairs.ts";
import { orthonormalized } from "./polish.ts";
import { FLOOR, type Problem } from "./problem.ts";
import { Result, type Search, type Status, Verification } from "./records.ts";
import { growthNeeded } from "./search.ts";

/** How a solve ended, from within or from without. */
export type Stop = Ending | "exhausted" | "aborted";

const short = (x: number): string => x.toExponential(1);

/** The locked pairs, made up to nev from the iteration's best and then from random vectors. */
export function bestPairs(problem: Problem, iteration: Iteration | undefined): Pairs {
  const { locked: { vectors }, nev, space } = problem;
  let extra = orthonormalized(problem, iteration?.leading(nev - vectors.length) ?? []);
  while (vectors.length + extra.length < nev) {
    extra = orthonormalized(problem, [...extra, problem.random()]);
  }
  const pairs = pairsOf(problem, [...vectors, ...extra]);
  space.release(extra);
  return pairs;
}

/** The worst residual, in units of its tolerance. */
export function excessOf(problem: Problem, { values, residuals }: Pairs): number {
  return Math.max(
    ...values.map((z, j) => residuals[j] === 0 ? 0 : residuals[j] / problem.tolerance(z)),
  );
}

/** The worst first-order error of an eigenvalue that its coupling to unwanted ones allows, relative to what is bearable. */
export function doubtOf(
  problem: Problem,
  { values, residuals, conditions, coupling }: Pairs,
): number {
  return Math.max(...values.map((z, j) => {
    const residual = Math.max(residuals[j], Number.EPSILON * problem.norm);
    const bearable = Math.max(1e-4 * abs(z), 1e3 * problem.tolerance(z));
    return Math.min(conditions[j], coupling) * residual / bearable || 0;
  }));
}

function explain(problem: Problem, stop: Stop, met: number): string {
  const { nev, settings } = problem;
  const tally = met >= nev
    ? "The residuals are met, but the set of eigenvalues is not confirmed"
    : `${met} of ${nev} eigenvalues converged`;
  const advice = settings.free.degree
    ? "Try a larger maxDim or a looser tol; if the target lies deep inside the spectrum, shift-invert is the better tool."
    : 'Try degree: "auto", or a larger maxDim.';
  switch (stop) {
    case "exhausted":
      return `${tally}: the budget of ${settings.maxProducts} products ran out. Raise maxProducts.`;
    case "aborted":
      return `${tally}: the solve was stopped before its end.`;
    case "slow":
      return `${tally}: progress was too slow to finish. ${advice}`;
    case "mixed":
      return `${tally}: no polynomial set the wanted region apart from the rest. ${advice}`;
    default:
      return `${tally}: rounding errors hold the residuals up. ` +
        (settings.stabilize
          ? "Loosen tol or set atol."
          : "Add roots with stabilize, or lower the degree.");
  }
}

export function report(
  problem: Problem,
  pairs: Pairs,
  stop: Stop,
  { searches = [], dense = false }: { searches?: Search[]; dense?: boolean } = {},
): Result {
  const { settings, floor, history, A } = problem;
  const { values, vectors, residuals, conditions } = pairs;
  const tolerances = values.map((z) => problem.tolerance(z));
  const met = residuals.filter((residual, j) => residual <= tolerances[j]).length;
  const allMet = met === values.length;
  const doubtful = doubtOf(problem, pairs) > 1;

  let status: Status;
  let reason: string;
  if (stop === "exhausted" || stop === "aborted" || !allMet) {
    status = stop === "exhausted" || stop === "aborted" ? stop : "stalled";
    reason = explain(problem, stop, met);
  } else if (stop === "clear" && !doubtful) {
    status = "converged";
    reason = problem.locked.vectors.length === A.n
      ? "Every eigenvalue was computed."
      : searches.at(-1)?.outcome === "clear"
      ? "A search from a fresh random vector found nothing missing."
      : "No eigenvalue can be nearer to the target than these.";
  } else {
    status = "unverified";
    reason = stop === "clear"
      ? "The eigenvalues are so ill conditioned that small residuals do not fix which are the wanted ones."
      : !settings.verify
      ? "No search for missed eigenvalues was made, so these may not be the wanted ones."
      : explain(problem, stop, met);
  }

  const warnings = status === "converged" ? [] : [reason];
  const worst = Math.max(...conditions);
  const error = Math.max(
    ...values.map((z, j) => conditions[j] * residuals[j] / Math.max(abs(z), 1e8 * floor) || 0),
  );
  if (allMet && (doubtful || worst > 1e6 || (worst > 100 && error > 1e-4))) {
    warnings.push(
      `The eigenvalues are ill conditioned (condition number ${short(worst)} or more): ` +
        "their errors may be far larger than their residuals.",
    );
  }
  const { tol, atol } = settings.request;
  if (tol < FLOOR * Number.EPSILON && atol < floor) {
    warnings.push(
      `The tolerance is below what rounding allows, so the floor ${FLOOR}·ε·‖A‖ = ${
        short(floor)
      } took its place.`,
    );
  }

  const verification = !settings.verify ? null : new Verification({
    confirmed: status === "converged",
    reason,
    edge: allMet ? values.at(-1)! : null,
    needed: growthNeeded(A.n),
    searches,
  });
  return new Result({
    values,
    vectors,
    residuals,
    tolerances,
    conditions,
    status,
    work: problem.work,
    warnings,
    method: dense ? "dense" : "arnoldi",
    history: { attempts: [...history.attempts], cycles: [...history.cycles] },
    verification,
    request: settings.request,
  });
}

/** The products that the final pairs will take, which a budget has to leave room for. */
export function reserveOf({ locked, nev, A }: Problem): number {
  return (2 * Math.max(locked.values.length, nev + 1) + nev + 1) * A.products;
}
