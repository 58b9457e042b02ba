/** Exchanging neighbouring diagonal blocks of a Schur form. */

import { inPlace, type Packed } from "../packed.ts";

/** Exchanges the eigenvalues at k and k + 1, which is always stable. */
export function swapValues(T: Packed, Z: Packed, k: number): void {
  swapBlocks(T, Z, k, 1, 1, 0);
}

/**
 * Exchanges the blocks of sizes p and q that begin at k. Returns false, having changed nothing, if
 * that would perturb an entry by more than `tolerance`.
 */
export function swapBlocks(
  T: Packed,
  Z: Packed,
  k: number,
  p: number,
  q: number,
  tolerance: number,
): boolean {
  return inPlace(T, Z, (w, t, z) => w.kernels.swap(t, z, k, p, q, tolerance) === 1);
}
