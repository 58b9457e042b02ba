/** The symmetric tridiagonal eigenproblem, by the implicit QL algorithm. */

import { inPlace, type Packed, planes } from "../packed.ts";

/**
 * Overwrites the diagonal d with the eigenvalues, and multiplies Z by the eigenvectors.
 * e[i] couples i with i + 1, and is as long as d. The norm must be about 1.
 */
export function diagonalizeTridiagonal(d: Float64Array, e: Float64Array, Z: Packed | null): void {
  const n = d.length, diagonal = d.slice();
  for (const plane of Z ? planes(Z) : [null]) {
    d.set(diagonal);
    const vectors = Z && { ...Z, re: plane!, im: null };
    inPlace({ rows: n, columns: 1, re: d, im: null }, vectors, (w, values, z) => {
      const couplings = w.kernels.zeros(n, 1, false);
      w.column(couplings).set(e);
      w.kernels.diagonalize(values, couplings, z);
    });
  }
}
