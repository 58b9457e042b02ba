/** The QR factorization, by Householder reflectors. */

import { accumulate, annihilateColumn, reflectRows } from "./householder.ts";
import { columnCount, copy, type Dense, rowCount, view } from "./matrix.ts";
import { normalize, pack, rescale, unpack } from "./packed.ts";

/** A = Q·R, Q with orthonormal columns, R upper triangular (its diagonal has any sign or phase). */
export interface QR {
  Q: Dense;
  R: Dense;
}

/** Q is square, and R has the shape of A. */
export const qr = (A: Dense): QR => factor(A, rowCount(A));

/** Q has min(rows, columns) columns. */
export const thinQr = (A: Dense): QR => factor(A, Math.min(rowCount(A), columnCount(A)));

function factor(A: Dense, width: number): QR {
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
