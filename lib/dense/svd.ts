/** Singular values. */

import { adjoint } from "./algebra.ts";
import { abs } from "./complex.ts";
import { annihilateColumn, annihilateRow, reflectColumns, reflectRows } from "./householder.ts";
import { columnCount, type Dense, rowCount } from "./matrix.ts";
import { get, normalize, pack } from "./packed.ts";
import { diagonalizeTridiagonal } from "./eigen/tridiagonal.ts";

/** The min(rows, columns) singular values, descending, each to a small multiple of ε‖A‖. */
export function singularValues(A: Dense): number[] {
  const B = pack(rowCount(A) < columnCount(A) ? adjoint(A) : A), scale = normalize(B);
  const m = B.rows, n = B.columns;
  // Golub and Kahan: the entries of the bidiagonal form, set beside a zero diagonal, give ±σ.
  const d = new Float64Array(2 * n), e = new Float64Array(2 * n);
  for (let j = 0; j < n; j++) {
    reflectRows(annihilateColumn(B, j, j), B, j + 1);
    e[2 * j] = abs(get(B, j + j * m));
    if (j === n - 1) break;
    reflectColumns(annihilateRow(B, j, j + 1), B, j + 1);
    e[2 * j + 1] = abs(get(B, j + (j + 1) * m));
  }
  diagonalizeTridiagonal(d, e, null);
  return Array.from(d.sort().subarray(n), (x) => Math.abs(x) * scale).sort((a, b) => b - a);
}
