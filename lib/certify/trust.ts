/** How far computed pairs can be trusted, beyond their residuals. */

import { abs, distance, ZERO } from "../dense/complex.ts";
import { type Accuracy, TIE } from "../problem/accuracy.ts";
import { FLOOR, NOISE_FLOOR } from "../problem/eigenproblem.ts";
import { excessOf, type Pairs, ratio, worstOf } from "../problem/pairs.ts";
import { productsWith } from "../problem/probe.ts";
import { RESOLUTION, type Task } from "../problem/task.ts";
import type { Vector } from "../space/space.ts";
import { doubtOf, gapFrom, inaccuracyOf, SAME, vaguenessOf, VALUE_ERROR } from "./errors.ts";

/** An eigenvector is determined when its residual is this share of its gap. */
const VECTOR_ERROR = 1e-3;
/** A looser tolerance asks for a rough answer, which close eigenvalues should not make dear. */
const ROUGH = 1e-6;
/** Tightening aims this far below what is needed, so that one round is enough. */
const OVERSHOOT = 0.1;
/** Condition numbers above these are worth a warning: always, or if the error is large too. */
const CONDITION = { always: 1e6, least: 100 };

/** For each pair, the error of its vector, and the gap to the eigenvalue that is to blame. */
function vectorErrors(task: Task, pairs: Pairs): { error: number; gap: number; same: number }[] {
  const { problem } = task, { values, errors, others, conditions } = pairs;
  const largest = Math.max(...errors);
  return values.map((z, j) => {
    // Hermitian Rayleigh–Ritz is right to second order, in its values and in how it parts vectors.
    const wide = Math.min(gapFrom(z, others, SAME * largest), problem.sizes.spread);
    const second = problem.hermitian ? largest * Math.min(1, ratio(largest, wide)) : 0;
    const same = SAME * (problem.floor(z) * Math.min(conditions[j], CONDITION.least) + second);
    const [inside, outside] = [gapFrom(z, values, same), gapFrom(z, others, same)];
    const [within, beyond] = [
      (problem.hermitian ? second : errors[j]) / inside,
      errors[j] / outside,
    ];
    return { error: Math.max(within, beyond), gap: within > beyond ? inside : outside, same };
  });
}

export function hasCopy(task: Task, pairs: Pairs): boolean {
  const { values: [first, ...rest], others } = pairs, same = vectorErrors(task, pairs)[0]?.same;
  return [...rest, ...others].some((z) => distance(z, first) <= same);
}

/** A higher accuracy, and whether it could change the set, so that the search has to be repeated. */
export interface Tightening {
  accuracy: Accuracy;
  unsettles: boolean;
}

/** What these pairs turn out to need; null if they have it, or cannot get it. */
export function tighter(task: Task, pairs: Pairs, isSearched: boolean): Tightening | null {
  const { accuracy, problem, selection: { key } } = task, { values, errors, others } = pairs;
  const excess = excessOf(pairs);
  // Schur vectors that meet the tolerance can add up to an eigenvector that does not.
  if (excess > 1) {
    return {
      accuracy: accuracy.with({ margin: accuracy.margin * OVERSHOOT / excess }),
      unsettles: false,
    };
  }
  if (!isSearched || values.length === 0) return null;

  const shortfall = Math.max(...[doubtOf, inaccuracyOf, vaguenessOf].map((of) => of(task, pairs)));
  let cap = shortfall > 1 ? OVERSHOOT * Math.max(...errors) / shortfall : Infinity;
  let hasTie = false;
  if (!problem.hermitian || (accuracy.tol <= ROUGH && accuracy.atol === 0)) {
    vectorErrors(task, pairs).forEach(({ error, gap, same }, j) => {
      const z = values[j];
      if (error > VECTOR_ERROR) cap = Math.min(cap, OVERSHOOT * VECTOR_ERROR * gap);
      // Within the tolerance, the search has let pass what may be the more wanted of the two.
      const tied = others.filter((w) => key(w) < key(z) + errors[j]).map((w) => distance(w, z))
        .filter((apart) => apart > same && apart < TIE * accuracy.tolerance(z));
      cap = Math.min(cap, OVERSHOOT * VECTOR_ERROR * Math.min(...tied));
      hasTie ||= tied.length > 0;
    });
  }
  if (cap === Infinity) return null;
  // Residuals below the floor may be out of reach, so the floor itself is made sure of first.
  const isAtFloor = values.some((z) => Math.max(cap, ...errors) < problem.floor(z));
  const next = accuracy.with({ cap, margin: isAtFloor ? 0 : undefined });
  const gains = values.some((z, j) =>
    next.locking(z, values) < errors[j] / 2 ||
    (hasTie && next.tolerance(z) < accuracy.tolerance(z) / 2)
  );
  return gains ? { accuracy: next, unsettles: hasTie || doubtOf(task, pairs) > 1 } : null;
}

/** Whether every value is so small that rounding, relative to ‖A‖, could have made it. */
const isUnderFloor = ({ problem }: Task, { values, residuals }: Pairs): boolean =>
  Math.max(...residuals) > 0 && values.every((z) => abs(z) < FLOOR * problem.floor(z));

/**
 * Whether a few huge entries, such as a penalty, have lifted the floor to where it hides
 * eigenvalues that are far from zero on the scale of a typical row. One small value among
 * larger ones is taken for a zero, unless the floor is a fair share of such a row.
 */
function isSwamped(task: Task, pairs: Pairs, random: () => Vector): boolean {
  const isHidden = pairs.values.some((z) => abs(z) < FLOOR * task.problem.floor(z));
  if (!isHidden || !(Math.max(...pairs.residuals) > 0)) return false;
  const { plain, A, normB } = task.problem, floor = task.problem.floor(ZERO) * normB;
  const [x] = plain.acquire(1), drawn = random();
  plain.combine(x, { re: Math.sqrt(A.n) / plain.norm(drawn), im: 0 }, drawn);
  const [y] = productsWith(plain, A, [x]);
  const [re, im] = [new Float64Array(plain.rows), new Float64Array(plain.rows)];
  plain.read(y, re, plain.complex ? im : null);
  plain.release([x, y, drawn]);
  const sizes = re.map((part, i) => Math.hypot(part, im[i])).filter(Boolean).sort();
  const typical = plain.agree(sizes[sizes.length >> 1] ?? 0);
  return task.problem.sizes.noise * NOISE_FLOOR < floor &&
    floor > (isUnderFloor(task, pairs) ? RESOLUTION : VECTOR_ERROR) * typical;
}

/**
 * Whether the wanted region reaches where infinite eigenvalues cannot be told from finite ones. An
 * end always does, and gets only a warning as long as all that is in doubt lies past the horizon.
 */
function isOutOfSight({ problem, selection }: Task, { values }: Pairs): boolean {
  const { which, target, slice, key } = selection;
  if (which !== "SM" || slice) return problem.sight < problem.horizon;
  return abs(target) + Math.max(...values.map(key)) > problem.sight;
}

const short = (x: number): string => x.toExponential(1);

export const illConditioned = (condition: number): string =>
  `The eigenvalues are ill conditioned (condition number about ${short(condition)})`;

export const isIllConditioned = (conditions: readonly number[]): boolean =>
  worstOf(conditions) > CONDITION.always;

/** Why pairs that have met their tolerance cannot be called the wanted ones; null if they can. */
export function objectionTo(task: Task, pairs: Pairs, random: () => Vector): string | null {
  if (isSwamped(task, pairs, random)) {
    return "A few huge entries make the rounding in A as large as these eigenvalues. " +
      "Remove or scale their rows.";
  }
  if (isOutOfSight(task, pairs)) {
    return "Rounding mixes this pair's infinite eigenvalues with its finite ones from a modulus of " +
      `${short(task.problem.sight)} on. Ask for some that are nearer to 0.`;
  }
  if (doubtOf(task, pairs) > 1) return DOUBTFUL;
  return vaguenessOf(task, pairs) > 1 ? VAGUE : null;
}

const VAGUE = "None is missing, but small residuals do not fix these eigenvalues to three digits.";

export const DOUBTFUL = "Small residuals do not fix these eigenvalues, nor which ones are wanted.";

/** Warnings about pairs that have met their tolerance. */
export function caveats(task: Task, pairs: Pairs, isDoubtful: boolean): string[] {
  const { values, errors, conditions } = pairs, { problem, accuracy: { tol, atol } } = task;
  if (values.length === 0) return [];
  const warnings: string[] = [], floor = problem.floor(values[0]);

  const isShaky = values.some((z, j) =>
    conditions[j] > CONDITION.least &&
    conditions[j] * errors[j] > Math.max(VALUE_ERROR.relative * abs(z), FLOOR ** 2 * floor)
  );
  const vague = vectorErrors(task, pairs).find(({ error }) =>
    error > Math.max(VECTOR_ERROR, Math.sqrt(tol))
  );
  if (isIllConditioned(conditions) || isShaky || isDoubtful || doubtOf(task, pairs) > 1) {
    warnings.push(
      `${illConditioned(worstOf(conditions))}: their errors may be far larger than their ` +
        "residuals. plot.pseudospectra(A, { result }) shows how far.",
    );
  } else if (vague) {
    warnings.push(
      `Two eigenvalues are only ${short(vague.gap)} apart, too near for these residuals to part ` +
        "their eigenvectors: a vector may be a mixture of the two.",
    );
  }

  const { which, slice } = task.selection,
    isOpen = slice
      ? slice.ends.some((end) => Math.abs(end) >= problem.horizon / 2)
      : which !== "SM";
  if (problem.sight < Infinity && isOpen) {
    warnings.push(
      `B is singular, and eigenvalues beyond ${short(problem.horizon)} in modulus were taken as ` +
        "infinite, since rounding cannot tell them from that.",
    );
  }

  const { noise } = problem.sizes, isNoisy = NOISE_FLOOR * noise >= floor && noise > 0;
  const limit = isNoisy
    ? `the floor ${
      short(floor)
    }, which is ${NOISE_FLOOR} times the noise in the operator's products,`
    : `the floor ${FLOOR}·ε·‖A‖ = ${short(floor)}`;
  const isRaised = isNoisy
    ? values.some((z) => Math.max(tol * abs(z), atol) < floor)
    : tol < FLOOR * Number.EPSILON && atol < floor;
  if (isRaised) {
    const cause = isNoisy ? "inexact products allow" : "rounding allows";
    warnings.push(`The tolerance is below what ${cause}, so ${limit} took its place.`);
  }
  if (isUnderFloor(task, pairs) && !isNoisy) {
    warnings.push(
      `All these eigenvalues are near or below ${limit}, where rounding hides their digits ` +
        "and their order. If they are not zeros, scale the matrix.",
    );
  }
  return warnings;
}
