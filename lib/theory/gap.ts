/** The containment gap between subspaces. */

import { adjoint, columnNorms, multiply, plus } from "../dense/algebra.ts";
import { columnCount, type Dense, view, zeros } from "../dense/matrix.ts";
import { thinQr } from "../dense/qr.ts";
import { singularValues } from "../dense/svd.ts";
import { InputError, noSurplus } from "../errors.ts";
import { hasParts, isList, isNdArray, toStarts, type Vectors } from "../operators/vector.ts";

/**
 * δ(U, V): the sine of the largest angle between a vector of U and the subspace V. It is 0 if V
 * contains U, and 1 if V has the lower dimension. Each subspace is given by independent vectors,
 * which need not be orthogonal.
 *
 * @example
 * ```ts
 * import { containmentGap } from "../../mod.ts";
 *
 * console.log(containmentGap([3, 0, 4], [[1, 0, 0], [1, 1, 0]]).toFixed(1)); // 0.8
 * ```
 */
export function containmentGap(U: Vectors, V: Vectors): number {
  noSurplus("containmentGap", arguments, 2);
  const n = lengthOf(U);
  return orthonormalGap(orthonormal("U", U, n), orthonormal("V", V, n));
}

/** ‖(I − VVᴴ)U‖. The cosines, from VᴴU, would lose any angle below √ε. */
export function orthonormalGap(U: Dense, V: Dense): number {
  if (columnCount(V) < columnCount(U)) return 1;
  return Math.min(1, singularValues(plus(U, multiply(V, multiply(adjoint(V), U)), -1))[0]);
}

function lengthOf(x: unknown): number {
  if (hasParts(x)) return lengthOf(x.re);
  if (isNdArray(x)) return x.shape[0] === 1 ? x.size : x.shape[0];
  if (!isList(x)) return 0;
  return typeof x[0] === "object" ? lengthOf(x[0]) : x.length;
}

function orthonormal(name: string, vectors: Vectors, n: number): Dense {
  const columns = toStarts(name, vectors, n), k = columns.length;
  const X = zeros(n, k, columns.some(({ im }) => im));
  columns.forEach(({ re, im }, j) => {
    X.re.data.set(re, j * n);
    if (im) X.im!.data.set(im, j * n);
  });
  const { Q, R } = thinQr(X), norms = columnNorms(X);
  const fresh = (j: number): number => j < n ? columnNorms(view(R, j, j + 1, j, j + 1))[0] : 0;
  const idle = norms.findIndex((norm, j) => fresh(j) <= 8 * Math.sqrt(n) * Number.EPSILON * norm);
  if (idle < 0) return Q;
  throw new InputError(
    `the vectors of ${name} must be independent, but ${name}[${idle}] depends on those before it`,
  );
}
