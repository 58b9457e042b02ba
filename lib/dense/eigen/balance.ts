/** Diagonal scaling that evens out the norms of rows and columns. */

import type { Dense } from "../matrix.ts";
import { magnitude, packSquare, planes, requireFinite, unpack } from "../packed.ts";

/** Scales stay within this factor of 1, so that the ratio of any two is finite. */
const LIMIT = 2 ** 500;

/** B = D⁻¹·A·D for D = diag(scales). These are powers of two, so nothing is rounded. */
export function balance(A: Dense): { B: Dense; scales: number[] } {
  const B = packSquare(A), n = B.rows, scales = new Array<number>(n).fill(1);
  requireFinite(B);
  for (let changed = true; changed;) {
    changed = false;
    for (let i = 0; i < n; i++) {
      // Counting the diagonal stops a nearly triangular matrix from being scaled without end,
      // which would ruin its eigenvectors (James, Langou and Lowery).
      let column = 0, row = 0;
      for (let j = 0; j < n; j++) {
        column += magnitude(B, j + i * n);
        row += magnitude(B, i + j * n);
      }
      if (column === 0 || row === 0) continue;
      const ideal = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      const f = Math.max(1 / LIMIT / scales[i], Math.min(LIMIT / scales[i], ideal));
      if (!(column * f + row / f < 0.95 * (column + row))) continue;
      for (const x of planes(B)) {
        for (let j = 0; j < n; j++) {
          if (j === i) continue;
          x[j + i * n] *= f;
          x[i + j * n] /= f;
        }
      }
      scales[i] *= f;
      changed = true;
    }
  }
  return { B: unpack(B), scales };
}
