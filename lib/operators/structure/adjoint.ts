/** Whether one stored matrix is the conjugate transpose of another. */

import type { Csr } from "../../space/csr.ts";

/** Mirror images may differ by the few roundings of an assembly in another order. */
const ROUNDING = 8 * Number.EPSILON;

/** The place of entry (i, j), or −1. */
function find({ indptr, indices }: Csr, i: number, j: number): number {
  let low = indptr[i], high = indptr[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < indptr[i + 1] && indices[low] === j ? low : -1;
}

const part = (values: Float64Array | null, k: number): number => values && k >= 0 ? values[k] : 0;

/** Whether each entry that A stores has its mirror image in B. */
function isMirrored(A: Csr, B: Csr): boolean {
  const size = (k: number): number => Math.abs(part(A.data, k)) + Math.abs(part(A.imag, k));
  const diagonalRoot = (i: number): number => Math.sqrt(size(find(A, i, i)));
  for (let i = 0; i < A.n; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const j = A.indices[k], at = find(B, j, i);
      const error = Math.abs(A.data[k] - part(B.data, at)) +
        Math.abs(part(A.imag, k) + part(B.imag, at));
      if (error <= ROUNDING * size(k)) continue;
      if (A !== B || error > ROUNDING * diagonalRoot(i) * diagonalRoot(j)) return false;
    }
  }
  return true;
}

/**
 * Whether B = Aᴴ, by a test that no diagonal scaling changes: each entry is judged by its own size
 * or, within one matrix, by √|aᵢᵢaⱼⱼ|. A test against ‖A‖ would not do for a factor of a product,
 * whose other factors may magnify the small entries.
 */
export function areAdjoint(A: Csr, B: Csr): boolean {
  return isMirrored(A, B) && (A === B || isMirrored(B, A));
}
