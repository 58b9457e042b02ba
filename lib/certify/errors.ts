/** How far the computed eigenvalues may be from the true ones, and how far they are allowed to be. */

import { abs, type Complex, distance, polar } from "../dense/complex.ts";
import { frobenius, plus, shifted } from "../dense/algebra.ts";
import { eigenvalues } from "../dense/eigen/schur.ts";
import { type Dense, rowCount, setEntry, zeros } from "../dense/matrix.ts";
import { FLOOR } from "../problem/eigenproblem.ts";
import { type Pairs, ratio, worstOf } from "../problem/pairs.ts";
import type { Task } from "../problem/task.ts";

/** The set is in doubt once a value's error is this share of the gap at the cut. */
const SHARE_OF_GAP = 0.01;
/** A value is in doubt once its error is this share of its scale, or `tol` if that is looser. */
const SHARE_OF_SCALE = 1e-3;
/** An ill-conditioned value is refined until it has this relative error, or this many tolerances. */
export const VALUE_ERROR = { relative: 1e-4, tolerances: 1e3 };
/** Eigenvalues within this many errors, or floors, are copies as far as can be told. */
export const SAME = 10;

/** The distance from z to the nearest of those in the list that are further than `beyond`. */
export function gapFrom(z: Complex, list: readonly Complex[], beyond = -1): number {
  return list.reduce((least, w) => {
    const gap = distance(z, w);
    return gap > beyond ? Math.min(least, gap) : least;
  }, Infinity);
}

/** Each pair is exact for a matrix this far from A. Rounding is there even if no residual shows it. */
const backwardErrors = ({ problem }: Task, { values, errors }: Pairs): number[] =>
  values.map((z, j) => Math.max(errors[j], problem.floor(z) / FLOOR));

/** First-order errors that come from coupling to the unwanted eigenvalues. */
const outerErrors = (task: Task, pairs: Pairs): number[] =>
  backwardErrors(task, pairs).map((e, j) => e && e * Math.min(pairs.conditions[j], pairs.coupling));

/** An error below this is as small as anyone can ask of a value near z. */
const negligible = (task: Task, z: Complex): number =>
  Math.max(SAME * task.resolution(z), FLOOR * task.problem.floor(z));

/** Above 1, errors could carry a value across the cut. No shift of A changes that. */
export function doubtOf(task: Task, pairs: Pairs): number {
  const { problem, selection: { key } } = task, { values, others } = pairs;
  if (problem.hermitian) return 0;
  const next = others.reduce((least, z) => Math.min(least, key(z)), Infinity);
  return worstOf(
    outerErrors(task, pairs).map((error, j) =>
      ratio(error, Math.max(SHARE_OF_GAP * (next - key(values[j])), negligible(task, values[j])))
    ),
  );
}

/** Above 1, coupling to the unwanted eigenvalues costs a value too many of its own digits. */
export function inaccuracyOf(task: Task, pairs: Pairs): number {
  const { problem, accuracy: { tol, atol } } = task, { relative, tolerances } = VALUE_ERROR;
  const largest = Math.max(...pairs.values.map(abs));
  return worstOf(
    outerErrors(task, pairs).map((error, j) => {
      const z = pairs.values[j], size = Math.max(abs(z), largest / 100);
      const asked = tolerances * Math.max(tol * size, atol);
      return ratio(error, Math.max(relative * size, asked, FLOOR * problem.floor(z)));
    }),
  );
}

/** How far each value moves when every entry of T changes by `size`, in two scrambled ways. */
function movesOf(T: Dense, values: readonly Complex[], size: number): number[] {
  const k = rowCount(T), E = zeros(k, k, true);
  const moved = [1, Math.SQRT2].map((turn) => {
    for (let at = 0; at < k * k; at++) {
      setEntry(E, at % k, Math.floor(at / k), polar(size, turn * (at + 1) ** 2));
    }
    return eigenvalues(plus(E, T));
  });
  return values.map((z) => Math.max(...moved.map((list) => gapFrom(z, list))));
}

/**
 * Above 1, some value is too vague to be called an eigenvalue. Its scale is its distance from the
 * target, or from the wanted end; or, if that is more, from the nearest value that is no copy.
 *
 * A condition number overstates the error in a Jordan block, whose values move by a root of the
 * disturbance. So where first order is too much, the Schur form is disturbed, to see.
 */
export function vaguenessOf(task: Task, pairs: Pairs): number {
  const { problem, selection: { key, which }, accuracy: { tol } } = task;
  const { values, others, conditions, coupling, form } = pairs;
  if (!form) return 0;
  const origin = which === "SM" ? 0 : key(values[0]), known = [...values, ...others];
  const backward = backwardErrors(task, pairs), size = coupling * Math.max(...backward);
  const scaleOf = (z: Complex, error: number): number => {
    const reach = Math.max(...others.map((w) => distance(z, w)), 0) || problem.sizes.spread;
    // However far off the rest may be, a defective block has to be resolved on its own scale.
    const own = error > FLOOR * size ? frobenius(shifted(form, z)) : Infinity;
    return Math.max(key(z) - origin, Math.min(gapFrom(z, known, SAME * error), reach, own));
  };
  const judge = (errors: number[]): number =>
    worstOf(values.map((z, j) => {
      const allowed = Math.max(SHARE_OF_SCALE, tol) * scaleOf(z, errors[j]);
      return ratio(errors[j], Math.max(allowed, negligible(task, z)));
    }));

  const firstOrder = backward.map((e, j) => e && e * conditions[j]), atMost = judge(firstOrder);
  const isSmall = firstOrder.every((error, j) => error <= coupling * backward[j]);
  if (isSmall || !(size < problem.sizes.spread) || atMost <= 1) return atMost;
  return judge(movesOf(form, values, size).map((move, j) => Math.min(move, firstOrder[j])));
}
