/** The symmetric tridiagonal eigenproblem, by the implicit QL algorithm. */

import { EPS, hypot, type Packed } from "../packed.ts";
import { rotateColumns } from "../rotation.ts";

/**
 * Overwrites the diagonal d with the eigenvalues, and multiplies Z by the eigenvectors.
 * e[i] couples i with i + 1, is as long as d, and is destroyed. The norm must be about 1.
 */
export function diagonalizeTridiagonal(d: Float64Array, e: Float64Array, Z: Packed | null): void {
  const n = d.length;
  for (let top = 0, sweeps = 0; top < n;) {
    // Small eigenvalues keep their relative accuracy unless that holds up convergence.
    const floor = sweeps < 20 ? EPS ** 3 : EPS;
    let end = top;
    while (end < n - 1) {
      if (Math.abs(e[end]) <= floor + EPS / 2 * (Math.abs(d[end]) + Math.abs(d[end + 1]))) break;
      end++;
    }
    e[end] = 0;
    if (end === top) {
      top++;
      sweeps = 0;
    } else if (++sweeps > 300) throw new Error("the QL iteration did not converge");
    else sweep(d, e, Z, top, end);
  }
}

/** Chases a bulge from `end` up to `top`, with Wilkinson's shift. */
function sweep(d: Float64Array, e: Float64Array, Z: Packed | null, top: number, end: number): void {
  const ratio = (d[top + 1] - d[top]) / (2 * e[top]), root = hypot(ratio, 1);
  let g = d[end] - d[top] + e[top] / (ratio < 0 ? ratio - root : ratio + root);
  let c = 1, s = 1, moved = 0;
  for (let i = end - 1; i >= top; i--) {
    const bulge = s * e[i], b = c * e[i], r = hypot(bulge, g);
    if (i + 1 < end) e[i + 1] = r;
    d[i + 1] -= moved;
    // The bulge has underflowed, and the matrix has split here.
    if (r < 2 ** -1000) return;
    s = bulge / r;
    c = g / r;
    const t = (d[i] - d[i + 1]) * s + 2 * c * b;
    moved = s * t;
    d[i + 1] += moved;
    g = c * t - b;
    if (Z) rotateColumns({ c, re: -s, im: 0 }, Z, i, 0, Z.rows);
  }
  d[top] -= moved;
  e[top] = g;
}
