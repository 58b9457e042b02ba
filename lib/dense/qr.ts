/** The QR factorization, by Householder reflectors. */

import { accumulate, annihilateColumn, reflectRows } from "./householder.ts";
import { columnCount, copy, type Dense, rowCount, view } from "./matrix.ts";
import { normalize, pack, rescale, unpack } from "./packed.ts";

/**
 * A = Q·R, where Q has min(rows, columns) orthonormal columns and R is upper triangular. The
 * diagonal of R may have any sign or phase.
 */
export function thinQr(A: Dense): { Q: Dense; R: Dense } {
  const width = Math.min(rowCount(A), columnCount(A));
  const R = pack(A), scale = normalize(R), reflectors = [];
  for (let j = 0; j < Math.min(R.rows - 1, R.columns); j++) {
    const P = annihilateColumn(R, j, j);
    reflectRows(P, R, j + 1);
    reflectors.push(P);
  }
  rescale(R, scale);
  return {
    Q: unpack(accumulate(reflectors, R.rows, width, R.im !== null)),
    R: copy(view(unpack(R), 0, width, 0, R.columns)),
  };
}
