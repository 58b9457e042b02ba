/** From Schur vectors to eigenpairs, with residuals from fresh products with A. */

import { multiply, pickColumns, submatrix } from "../dense/algebra.ts";
import { abs, type Complex, complex } from "../dense/complex.ts";
import { conditionNumbers, eigenvectors, projectorNorm } from "../dense/eigen/eigenvectors.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Block, blocks, type Schur } from "../dense/eigen/schur.ts";
import { assign, copy, type Dense, entry, rowCount, view, zeros } from "../dense/matrix.ts";
import { atLeast, countOf, perColumn, valuesOf } from "../krylov/extraction.ts";
import type { Planes } from "../operators/vector.ts";
import type { Space, Vector } from "../space/space.ts";
import { lengthOf } from "./eigenproblem.ts";
import { fixPhase } from "./phase.ts";
import { schurOf } from "./projection.ts";
import type { Task } from "./task.ts";

/** Eigenvectors formed in one pass over the Schur vectors. */
const BATCH = 16;

export interface Pairs {
  values: Complex[];
  vectors: Dense;
  residuals: number[];
  /** What each residual has to meet. */
  tolerances: number[];
  /** The residuals in the units of the eigenvalues. */
  errors: number[];
  /** The condition number of each value. */
  conditions: number[];
  /** The condition number of the whole set, against the rest of the spectrum. */
  coupling: number;
  /** The Schur form that they came from, unless it is diagonal or another matrix's. */
  form: Dense | null;
  /** Other eigenvalues that were seen. */
  others: Complex[];
  /** A·Q = B·Q·T, if it was asked for. */
  schur: { Q: Dense; T: Dense } | null;
}

/** Column j, as views. */
export function columnOf(M: Dense, j: number): Planes {
  const part = (plane: Dense["im"]): Float64Array =>
    plane!.data.subarray(j * rowCount(M), (j + 1) * rowCount(M));
  return { re: part(M.re), im: M.im && part(M.im) };
}

/** The vectors, as the columns of a matrix in ordinary memory. */
export function readAll(space: Space, V: readonly Vector[]): Dense {
  const out = zeros(space.rows, V.length, space.complex);
  V.forEach((v, j) => space.read(v, columnOf(out, j).re, columnOf(out, j).im));
  return out;
}

/** The largest, where a NaN is as bad as can be. */
export const worstOf = (list: readonly number[]): number =>
  list.reduce((worst, x) => x >= 0 ? Math.max(worst, x) : Infinity, 0);

export const ratio = (a: number, b: number): number => a === 0 ? 0 : a / b;

/** The worst residual, in units of its tolerance. */
export const excessOf = ({ residuals, tolerances }: Pairs): number =>
  worstOf(residuals.map((r, j) => ratio(r, tolerances[j])));

/** Rounding can turn a double real eigenvalue into a pair; makes such pairs real again. */
function splitFalsePairs({ T, Z }: Schur, noise: number): void {
  for (const { start: j, size } of blocks(T)) {
    if (size === 1) continue;
    const [above, below] = [T.re.get(j, j + 1), T.re.get(j + 1, j)].map(Math.abs);
    if (Math.min(above, below) > noise || Math.sqrt(above) * Math.sqrt(below) > 4 * noise) continue;
    if (above < below) {
      const order = [...Array(T.re.shape[0]).keys()];
      [order[j], order[j + 1]] = [j + 1, j];
      assign(T, submatrix(T, order));
      assign(Z, pickColumns(Z, order));
    }
    T.re.set(j + 1, j, 0);
  }
}

/** The unit vector Y·s of each block: in a real space, a pair's real and imaginary part. */
function* formed(space: Space, Y: Vector[], S: Dense, order: Block[]): Generator<Vector[]> {
  for (let from = 0; from < order.length; from += BATCH) {
    const batch = order.slice(from, from + BATCH), X = space.acquire(countOf(batch));
    const parts = batch.flatMap(({ start, size }): Dense[] => {
      const s = view(S, 0, Y.length, start, start + 1);
      return space.complex ? [s] : [s.re, s.im!].slice(0, size).map((re) => ({ re, im: null }));
    });
    const Z = zeros(Y.length, X.length, space.complex);
    parts.forEach((part, j) => assign(view(Z, 0, Y.length, j, j + 1), part));
    // After a dense solve S is triangular, or a permutation.
    const isUsed = (_: Vector, i: number): boolean => X.some((_, j) => abs(entry(Z, i, j)) !== 0);
    const [first, last] = [
      Math.max(0, Y.findIndex(isUsed)),
      Y.findLastIndex(isUsed) + 1 || Y.length,
    ];
    space.transform(X, Y.slice(first, last), view(Z, first, last, 0, X.length));
    for (const { size } of batch) {
      const x = X.splice(0, size), length = lengthOf(space, x);
      for (const part of x) space.combine(part, complex(1 / length), part);
      yield x;
      space.release(x);
    }
  }
}

/** Writes x to column j, and a pair's conjugate after it. */
function deliver({ space, A }: Task["problem"], x: Vector[], out: Dense, j: number): void {
  const { re, im } = columnOf(out, j);
  space.read(x[0], re, im);
  if (x.length === 2) space.read(x[1], im!);
  fixPhase({ re, im }, A.peers);
  if (x.length === 1) return;
  columnOf(out, j + 1).re.set(re);
  columnOf(out, j + 1).im!.set(im!.map((part) => -part));
}

/**
 * The `count` most wanted eigenpairs in the span of the orthonormal Y. Their condition numbers tell
 * only of coupling within Y. `form` is the Schur form of the projection on Y, if that is known.
 */
export function pairsIn(
  task: Task,
  Y: Vector[],
  { count, withSchur, form }: { count: number; withSchur: boolean; form?: Schur },
): Pairs {
  const { problem, problem: { space, hermitian }, selection, accuracy } = task;
  form ??= schurOf(problem, problem.rayleigh(Y));
  const ranked = (T: Dense): Block[] =>
    atLeast(selection.inOrder(blocks(T), (z) => 2 * accuracy.tolerance(z)), count);
  const sizes = ranked(form.T).map(({ value }) => abs(value));
  const noise = accuracy.tolerance(complex(Math.min(...sizes))) / 4;

  splitFalsePairs(form, noise);
  const chosen = ranked(form.T);
  if (withSchur || countOf(chosen) < Y.length) reorder(form, chosen.map(({ start }) => start));
  const k = countOf(atLeast(blocks(form.T), countOf(chosen)));
  const [T, Z] = [view(form.T, 0, k, 0, k), view(form.Z, 0, Y.length, 0, k)];
  const S = hermitian ? Z : multiply(Z, eigenvectors(T, noise));
  const order = ranked(T), values = order.flatMap(valuesOf);

  const vectors = zeros(space.rows, values.length, space.complex || order.length < values.length);
  const [residuals, tolerances, errors]: number[][] = [[], [], []];
  for (const x of formed(space, Y, S, order)) {
    const value = values[residuals.length], { norm, lengths } = problem.residual(value, x);
    deliver(problem, x, vectors, residuals.length);
    for (const _ of x) {
      residuals.push(norm);
      tolerances.push(accuracy.promised(value, lengths));
      errors.push(norm / accuracy.unit(value, lengths));
    }
  }

  const blur = task.blur(complex(Math.max(...sizes)));
  const within = hermitian ? null : conditionNumbers(form.T, blur);
  const Q = withSchur ? space.acquire(k) : [];
  if (withSchur) space.transform(Q, Y, Z);
  const pairs = {
    values,
    vectors,
    residuals,
    tolerances,
    errors,
    conditions: perColumn(order, ({ start }) => within?.[start] ?? 1),
    coupling: hermitian ? 1 : projectorNorm(form.T, k, blur),
    form: hermitian ? null : copy(T),
    others: blocks(form.T).filter(({ start }) => start >= k).flatMap(valuesOf),
    schur: withSchur ? { Q: readAll(space, Q), T: copy(T) } : null,
  };
  space.release(Q);
  return pairs;
}

/** These columns of these sets of pairs, as one set. */
export function picked(rows: number, picks: readonly [Pairs, number][], complex = false): Pairs {
  const vectors = zeros(rows, picks.length, complex || picks.some(([from]) => from.vectors.im));
  picks.forEach(([from, j], k) => {
    const [source, target] = [columnOf(from.vectors, j), columnOf(vectors, k)];
    target.re.set(source.re);
    if (source.im) target.im!.set(source.im);
  });
  const of = <T>(list: (from: Pairs) => T[]): T[] => picks.map(([from, j]) => list(from)[j]);
  return {
    values: of((from) => from.values),
    vectors,
    residuals: of((from) => from.residuals),
    tolerances: of((from) => from.tolerances),
    errors: of((from) => from.errors),
    conditions: of((from) => from.conditions),
    coupling: picks.reduce((most, [from]) => Math.max(most, from.coupling), 1),
    form: null,
    others: [],
    schur: null,
  };
}
