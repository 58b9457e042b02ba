// Householder reflectors I − τ·v·vᴴ, for matrices of norm about 1. A panel of them is applied at
// once, as the product I − W·Vᴴ (Bischof and Van Loan), so that most of the work is `gemm`.

import { addColumn, assign, largest, Matrix, norm } from "./matrix";
import { mark, release } from "./memory";
import { addOuterProduct, addProduct, multiply, multiplyAdjoint } from "./product";
import { complex, EPS, hypot, modulus, over, plus, times, TINY } from "./scalar";

export const PANEL: i32 = 32;

/**
 * Zeroes all but the first entry of x, writes the reflector that does so to v, which must be zero,
 * and returns its τ. If there was nothing to zero, τ and v are 0.
 */
export function annihilate(x: Matrix, v: Matrix): f64 {
  const below = x.column(0, 1), tail = norm(below);
  let tau: f64 = 0;
  if (tail >= TINY) {
    const head = x.get(0), lead = modulus(head), size = hypot(lead, tail);
    // A head lost in rounding may be subnormal, with too few digits to give a phase.
    const phase = lead < EPS * EPS * tail ? complex(1) : over(head, lead);
    x.set(0, 0, plus(head, times(phase, size)));
    assign(v, x, 1 / (lead + size));
    x.set(0, 0, times(phase, -size));
    tau = 1 + lead / size;
  }
  for (let i = 1; i < x.rows; i++) x.set(i, 0, complex(0));
  return tau;
}

/** Column j of W, for the reflector in column j of V and the panel before it. Returns Vᴴ·v. */
export function extendPanel(V: Matrix, W: Matrix, j: i32, tau: f64): Matrix {
  const m = V.rows, w = W.column(j), overlaps = multiplyAdjoint(V.part(0, m, 0, j), V.column(j));
  addColumn(w, complex(tau), V, j, m);
  addProduct(w, -tau, W.part(0, m, 0, j), overlaps);
  return overlaps;
}

/** A ← (I − W·Vᴴ)·A. With V and W exchanged, this applies the adjoint. */
export function reflectRows(V: Matrix, W: Matrix, A: Matrix): void {
  const start = mark();
  addProduct(A, -1, W, multiplyAdjoint(V, A));
  release(start);
}

/** A ← A·(I − W·Vᴴ). */
export function reflectColumns(V: Matrix, W: Matrix, A: Matrix): void {
  const start = mark();
  addOuterProduct(A, -1, multiply(A, W), V);
  release(start);
}

/** Of the reflectors that reduce a square matrix, the panel that begins with column p. */
export function panel(V: Matrix, p: i32): Matrix {
  return V.part(p + 1, V.rows, p, min(p + PANEL, V.rows - 2));
}

/** X[:, left:] ← Q·X[:, left:], for the product Q of the panel that begins with column p. */
export function applyPanel(V: Matrix, W: Matrix, p: i32, X: Matrix, left: i32): void {
  const start = mark();
  if (largest(panel(V, p)) > 0) {
    reflectRows(panel(V, p), panel(W, p), X.part(p + 1, X.rows, left, X.columns));
  }
  release(start);
}
