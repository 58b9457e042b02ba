// The symmetric tridiagonal eigenproblem, by the implicit QL algorithm.

import { Matrix } from "../algebra/matrix";
import { rotate } from "../algebra/rotation";
import { EPS, hypot, UNDERFLOW } from "../algebra/scalar";
import { stalled } from "./francis";

/**
 * Overwrites the diagonal d with the eigenvalues, and multiplies the real Z by the eigenvectors.
 * e[i] couples i with i + 1, is as long as d, and is destroyed. The norm must be about 1.
 */
export function diagonalize(d: Matrix, e: Matrix, Z: Matrix): void {
  const n = d.rows;
  for (let top = 0, sweeps = 0; top < n;) {
    // Small eigenvalues keep their relative accuracy unless that holds up convergence.
    const floor = sweeps < 20 ? EPS * EPS * EPS : EPS;
    let end = top;
    while (end < n - 1) {
      if (abs(e.real(end)) <= floor + EPS / 2 * (abs(d.real(end)) + abs(d.real(end + 1)))) break;
      end++;
    }
    e.setReal(end, 0, 0);
    if (end == top) top++, sweeps = 0;
    else if (++sweeps > 300) stalled();
    else qlSweep(d, e, Z, top, end);
  }
}

/** Chases a bulge from `end` up to `top`, with Wilkinson's shift. */
export function qlSweep(d: Matrix, e: Matrix, Z: Matrix, top: i32, end: i32): void {
  const ratio = (d.real(top + 1) - d.real(top)) / (2 * e.real(top)), root = hypot(ratio, 1);
  let g = d.real(end) - d.real(top) + e.real(top) / (ratio < 0 ? ratio - root : ratio + root);
  let c: f64 = 1, s: f64 = 1, moved: f64 = 0;
  for (let i = end - 1; i >= top; i--) {
    const bulge = s * e.real(i), b = c * e.real(i);
    const r = hypot(bulge, g), next = d.real(i + 1) - moved;
    if (i + 1 < end) e.setReal(i + 1, 0, r);
    if (r < UNDERFLOW) {
      // The bulge has underflowed, and the matrix has split here.
      d.setReal(i + 1, 0, next);
      return;
    }
    s = bulge / r;
    c = g / r;
    const t = (d.real(i) - next) * s + 2 * c * b;
    moved = s * t;
    d.setReal(i + 1, 0, next + moved);
    g = c * t - b;
    rotate(Z.rows, c, -s, Z.at(0, i), Z.at(0, i + 1));
  }
  d.setReal(top, 0, d.real(top) - moved);
  e.setReal(top, 0, g);
}
