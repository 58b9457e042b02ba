/** Counting the eigenvalues of a Hermitian problem, by Sylvester's law of inertia. */

import { abs, type Complex, complex } from "../dense/complex.ts";
import { type Eigenproblem, FLOOR } from "../problem/eigenproblem.ts";
import type { Factorizer } from "../problem/factorizer.ts";
import type { Interval } from "../problem/selection.ts";
import type { Task } from "../problem/task.ts";
import type { Steps } from "../steps.ts";
import { ascending } from "../transform/image.ts";
import { baselines, boundsOf } from "../transform/locate.ts";

/** A count speaks for a cut if it blurs it by less than this share. The search is the finer test. */
const SHARP = 1e-2;

/** A count this many residuals past a value shows that its vector is well determined. */
const PAST = 4e3;

/** A count that is exact but for eigenvalues within `doubt` of where it was taken. */
export interface Tally {
  count: number;
  doubt: number;
}

/** How many eigenvalues lie below x. Null if a factorization does not fit in memory. */
export function* countBelow(
  problem: Eigenproblem,
  factorizer: Factorizer,
  x: number,
): Steps<Tally | null> {
  const { B, horizon, dimension } = problem;
  const { left, right } = B ? { left: -horizon, right: horizon } : boundsOf(problem);
  if (x < left || x === -Infinity) return { count: 0, doubt: 0 };
  if (x > right || x === Infinity) return { count: dimension, doubt: 0 };
  const [ends, found] = [yield* baselines(problem, factorizer), yield* factorizer.count(x)];
  if (!ends || !found) return null;
  const norm = problem.floor(complex(x)) / (FLOOR * Number.EPSILON) + Math.abs(x);
  return { count: found.below - ends[0], doubt: found.error * norm };
}

/** How many lie in an interval. */
export function* countWithin(
  problem: Eigenproblem,
  factorizer: Factorizer,
  interval: Interval,
): Steps<Tally | null> {
  const [low, high] = ascending(interval);
  const [a, b] = [
    yield* countBelow(problem, factorizer, low),
    yield* countBelow(problem, factorizer, high),
  ];
  return a && b && { count: b.count - a.count, doubt: Math.max(a.doubt, b.doubt) };
}

/**
 * Holds the locked values against the count of all that are more wanted than the last. `lacking` is
 * an interval that holds more than were found, and `unsure` says that rounding could explain that.
 */
export function* census(
  task: Task,
  factorizer: Factorizer,
): Steps<"counted" | "unsure" | { lacking: Interval }> {
  const { problem, selection, accuracy, locked, cuts: { inner }, best } = task;
  if (selection.slice) {
    const { ends, count } = selection.slice;
    return inSlice(task, 1) < count!.least ? { lacking: ends } : "unsure";
  }
  if (selection.which === "SM" && inner <= 0) return "counted";
  const edge = best.at(-1)!;
  let isSure = true;
  for (const interval of selection.region(inner).intervals(Infinity)) {
    const tally = yield* countWithin(problem, factorizer, interval);
    if (!tally) return selection.which === "LM" ? { lacking: interval } : "unsure";
    const [low, high] = ascending(interval);
    const found = (sign: number): number =>
      locked.values.filter(({ re }) => {
        const slack = sign * (accuracy.tolerance(complex(re)) + tally.doubt);
        return low - slack < re && re < high + slack;
      }).length;
    if (tally.count > found(1)) return { lacking: interval };
    isSure &&= tally.count === found(0) &&
      tally.doubt <= Math.max(problem.floor(edge) / SHARP, SHARP * abs(edge));
  }
  return isSure ? "counted" : "unsure";
}

/**
 * A point past the last wanted value, if the locked values are all the eigenvalues up to there. It
 * is so far past that no other eigenvalue is near enough to spoil a vector.
 */
export function* countPast(task: Task, factorizer: Factorizer): Steps<Complex | null> {
  const { problem, selection, selection: { key }, locked, best } = task, edge = best.at(-1)!;
  const error = Math.max(...locked.residuals.slice(0, selection.nev), problem.floor(edge));
  const cut = key(edge) + PAST * error;
  if (selection.which === "LM" && cut >= 0) return null;
  let [count, doubt] = [0, 0];
  for (const interval of selection.region(cut).intervals(Infinity)) {
    const tally = yield* countWithin(problem, factorizer, interval);
    if (!tally) return null;
    [count, doubt] = [count + tally.count, Math.max(doubt, tally.doubt)];
  }
  const blur = doubt + Math.hypot(error, ...locked.residuals);
  const isSure = locked.values.every((z) => Math.abs(key(z) - cut) > blur);
  const isAll = isSure && count === locked.values.filter((z) => key(z) < cut).length;
  return isAll ? complex(edge.re - PAST * error * selection.toward(edge).re) : null;
}

/** The locked values that lie in a counted slice: surely if `sign` is −1, and perhaps if it is 1. */
function inSlice({ selection: { slice }, locked }: Task, sign: number): number {
  const { ends: [from, to], count } = slice!, [below, above] = count!.doubts;
  return locked.values.filter(({ re }) => from - sign * below <= re && re <= to + sign * above)
    .length;
}

/** Whether a slice surely has all the values that were counted in it. */
export function hasItsCount(task: Task): boolean {
  const count = task.selection.slice?.count;
  return !!count && inSlice(task, -1) >= count.most;
}
