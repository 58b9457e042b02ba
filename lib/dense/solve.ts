/** Linear systems, by Gaussian elimination with partial pivoting. */

import { reject } from "../errors.ts";
import { conj, div } from "./complex.ts";
import { type Dense, rowCount } from "./matrix.ts";
import {
  blank,
  get,
  largest,
  magnitude,
  pack,
  type Packed,
  packSquare,
  planes,
  requireFinite,
  set,
  unpack,
} from "./packed.ts";
import { addOuterProduct } from "./products.ts";

/** X with A·X = B, or null if a pivot is zero or X is not finite. */
export function solve(A: Dense, B: Dense): Dense | null {
  const U = packSquare(A, B.im !== null), X = pack(B, A.im !== null), n = U.rows;
  if (rowCount(B) !== n) reject("the row count of a right-hand side", `${n}`, rowCount(B));
  requireFinite(U);
  requireFinite(X);
  const column = blank(n, 1, U.im !== null), row = blank(Math.max(n, X.columns), 1, U.im !== null);

  /** M[top:bottom, left:] −= column·M[k, left:]. */
  function eliminate(M: Packed, k: number, top: number, bottom: number, left: number): void {
    for (let j = left; j < M.columns; j++) set(row, j - left, conj(get(M, k + j * n)));
    addOuterProduct(bottom - top, M.columns - left, -1, M, top + left * n, column, row);
  }

  for (let k = 0; k < n; k++) {
    let p = k;
    for (let i = k + 1; i < n; i++) if (magnitude(U, i + k * n) > magnitude(U, p + k * n)) p = i;
    if (magnitude(U, p + k * n) === 0) return null;
    swapRows(U, k, p, k);
    swapRows(X, k, p, 0);
    const pivot = get(U, k + k * n);
    for (let i = k + 1; i < n; i++) set(column, i - k - 1, div(get(U, i + k * n), pivot));
    eliminate(U, k, k + 1, n, k + 1);
    eliminate(X, k, k + 1, n, 0);
  }
  for (let k = n - 1; k >= 0; k--) {
    const pivot = get(U, k + k * n);
    for (let at = k; at < X.re.length; at += n) set(X, at, div(get(X, at), pivot));
    for (let i = 0; i < k; i++) set(column, i, get(U, i + k * n));
    eliminate(X, k, 0, k, 0);
  }
  return Number.isFinite(largest(U)) && Number.isFinite(largest(X)) ? unpack(X) : null;
}

function swapRows(M: Packed, i: number, k: number, left: number): void {
  for (const x of planes(M)) {
    for (let at = left * M.rows; at < x.length; at += M.rows) {
      const held = x[at + i];
      x[at + i] = x[at + k];
      x[at + k] = held;
    }
  }
}
