/**
 * The normalized Laplacian of an unweighted graph, and its transition matrix, have a weight for
 * each column that depends only on the degree. With the weights taken out, A = B·S, each row of B
 * repeats one value, so a product reads half as much. B·S differs from A by a few rounding errors
 * in each entry, like any computed product.
 */

import type { Csr } from "../../csr.ts";
import { isDiagonal, sampled } from "./order.ts";

/** A smaller matrix stays in the cache, where its values cost little. */
const LEAST_ENTRIES = 2 ** 20;
/** Values this close are one value that has been rounded in different ways. */
const ROUNDING = 4 * Number.EPSILON;
/** In this many rows, this share of the entries must come out equal. */
const SAMPLE = 200, LEAST_SHARE = 0.9;

/** A column's weight from its entries off the diagonal, with and without a loop at each node. */
const RULES = [0, 1].flatMap((loops) => [
  (count: number) => 1 / Math.sqrt(count + loops || 1),
  (count: number) => 1 / (count + loops || 1),
]);

const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * Math.abs(b);

/** Whether in most rows the entries off the diagonal, each over its column's weight, are equal. */
function evensOut({ n, indptr, indices, data }: Csr, weight: (j: number) => number): boolean {
  let same = 0, all = 0;
  for (let s = 1; s <= SAMPLE; s++) {
    const i = sampled(s, n);
    for (let k = indptr[i], common = 0; k < indptr[i + 1]; k++) {
      if (indices[k] === i) continue;
      const value = data[k] / weight(indices[k]);
      if (common === 0) common = value;
      else all++, same += +isSame(value, common);
    }
  }
  return same >= LEAST_SHARE * all;
}

function countsOf({ n, indptr, indices }: Csr): Int32Array {
  const counts = new Int32Array(n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      counts[indices[k]] += +(indices[k] !== i);
    }
  }
  return counts;
}

/** The values of B, or null if one overflows. */
function divided({ n, indptr, indices, data }: Csr, weights: Float64Array): Float64Array | null {
  const values = new Float64Array(indptr[n]);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1], common = 0; k < end; k++) {
      const value = data[k] / weights[indices[k]];
      if (!Number.isFinite(value)) return null;
      if (common === 0 && indices[k] !== i) common = value;
      values[k] = isSame(value, common) ? common : value;
    }
  }
  return values;
}

/** B and the diagonal S, where they are quicker than A. */
export function withoutWeights(A: Csr): { B: Csr; S: Csr } | null {
  const { n } = A;
  if (A.imag || A.indptr[n] < LEAST_ENTRIES || evensOut(A, () => 1) || isDiagonal(A)) return null;
  const counts = countsOf(A), rule = RULES.find((rule) => evensOut(A, (j) => rule(counts[j])));
  if (!rule) return null;
  const weights = new Float64Array(n), indptr = new Int32Array(n + 1);
  for (let j = 0; j < n; j++) weights[j] = rule(counts[j]), indptr[j + 1] = j + 1;
  const data = divided(A, weights);
  const S = { n, indptr, indices: indptr.subarray(0, n), data: weights, imag: null };
  return data && { B: { ...A, data }, S };
}
