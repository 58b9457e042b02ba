/** Eigenvalues that the pattern of zeros gives away. */

import { submatrix } from "../algebra.ts";
import type { Complex } from "../complex.ts";
import type { Dense } from "../matrix.ts";
import { get, magnitude, packSquare, requireFinite } from "../packed.ts";

/**
 * Strikes out, over and over, any index whose row or column is zero off the diagonal. The struck
 * `values` are exact eigenvalues, however ill conditioned, and `rest` has the others.
 */
export function isolate(A: Dense): { values: Complex[]; rest: Dense } {
  const M = packSquare(A), n = M.rows, inRow = new Int32Array(n), inColumn = new Int32Array(n);
  requireFinite(M);
  const couples = (i: number, j: number): number => i !== j && magnitude(M, i + j * n) > 0 ? 1 : 0;
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) if (couples(i, j)) inRow[i]++, inColumn[j]++;
  }
  const values = [], kept = Array.from({ length: n }, (_, i) => i);
  for (let place; (place = kept.findIndex((i) => !inRow[i] || !inColumn[i])) >= 0;) {
    const [k] = kept.splice(place, 1);
    values.push(get(M, k + k * n));
    for (const i of kept) inRow[i] -= couples(i, k), inColumn[i] -= couples(k, i);
  }
  return { values, rest: values.length > 0 ? submatrix(A, kept) : A };
}
