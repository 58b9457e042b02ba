// Reduction to Hessenberg and to tridiagonal form, a panel of columns at a time (Dongarra,
// Hammarling and Sorensen). Within a panel, only the column in hand is brought up to date.

import {
  annihilate, extendPanel, panel, reflectColumns, reflectRows,
} from "../algebra/householder";
import { addColumn, inner, Matrix, rescale, zeros } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import {
  addHermitianProduct, addOuterProduct, addProduct, multiplyAdjoint,
} from "../algebra/product";
import { complex, conj, modulus, over, plus, product, TINY } from "../algebra/scalar";

/** A ← Qᴴ·A·Q, Hessenberg in the panel of columns from p. Q goes to that panel of `Vs` and `Ws`. */
export function hessenbergPanel(A: Matrix, Vs: Matrix, Ws: Matrix, p: i32): void {
  const start = mark(), n = A.rows, V = panel(Vs, p), W = panel(Ws, p), m = V.rows, b = V.columns;
  // A·Q = A − Y·Vᴴ, in the rows below p.
  const lower = A.part(p + 1, n, p, n), Y = zeros(m, b, A.isComplex);
  let reflected = false;
  for (let j = 0; j < b; j++) {
    const a = lower.column(j), known = Y.part(0, m, 0, j), v = V.column(j, j), y = Y.column(j);
    if (reflected) {
      addOuterProduct(a, -1, known, V.part(j - 1, j, 0, j));
      reflectRows(W.part(0, m, 0, j), V.part(0, m, 0, j), a);
    }
    const tau = annihilate(a.column(0, j), v);
    if (tau == 0) continue;
    addProduct(y, tau, lower.part(0, m, j + 1, m + 1), v);
    addProduct(y, -tau, known, extendPanel(V, W, j, tau));
    reflected = true;
  }
  if (reflected) {
    const rest = lower.part(0, m, b, m + 1);
    reflectColumns(V, W, A.part(0, p + 1, p + 1, n));
    addOuterProduct(rest, -1, Y, V.part(b - 1, m, 0, b));
    reflectRows(W, V, rest);
  }
  release(start);
}

/** The lower triangle is updated in blocks of this many columns, whose corners spill over it. */
const SLAB = 96;

/** The same for a Hermitian A, of which only the lower triangle is read or kept. */
export function tridiagonalPanel(A: Matrix, Vs: Matrix, Ws: Matrix, p: i32): void {
  const start = mark(), n = A.rows, V = panel(Vs, p), W = panel(Ws, p), m = V.rows, b = V.columns;
  // Qᴴ·A·Q = A − Y·Vᴴ − V·Yᴴ, in the rows and columns after p.
  const rest = A.part(p + 1, n, p + 1, n), Y = zeros(m, b, A.isComplex);
  let reflected = false;
  for (let j = 0; j < b; j++) {
    if (reflected) update(rest, V, Y, j, j - 1, j);
    const v = V.column(j, j), y = Y.column(j, j), tau = annihilate(A.column(p + j, p + j + 1), v);
    if (tau == 0) continue;
    const known = Y.part(j, m, 0, j);
    addHermitianProduct(y, rest.part(j, m, j, m), v);
    addProduct(y, -1, known, extendPanel(V, W, j, tau));
    addProduct(y, -1, V.part(j, m, 0, j), multiplyAdjoint(known, v));
    rescale(y, tau);
    addColumn(y, complex(-tau / 2 * inner(v, y)), v, 0, m - j);
    reflected = true;
  }
  for (let j = b - 1; reflected && j < m; j += SLAB) update(rest, V, Y, b, j, min(j + SLAB, m));
  release(start);
}

/** Applies the first k reflectors to A[left:, left:right]. */
function update(A: Matrix, V: Matrix, Y: Matrix, k: i32, left: i32, right: i32): void {
  const m = A.rows, slab = A.part(left, m, left, right);
  addOuterProduct(slab, -1, Y.part(left, m, 0, k), V.part(left, right, 0, k));
  addOuterProduct(slab, -1, V.part(left, m, 0, k), Y.part(left, right, 0, k));
}

/** The lower triangle of A becomes that of A + Aᴴ, and the rest zero. */
export function addAdjoint(A: Matrix): void {
  for (let j = 0; j < A.rows; j++) foldColumn(A, j);
}

export function foldColumn(A: Matrix, j: i32): void {
  for (let i = j; i < A.rows; i++) {
    const sum = plus(A.get(i, j), conj(A.get(j, i)));
    A.set(j, i, complex(0));
    A.set(i, j, sum);
  }
}

/**
 * Writes the diagonal d and subdiagonal e ≥ 0 of Dᴴ·A·D, for a Hermitian tridiagonal A, and returns
 * the phases on the diagonal of D.
 */
export function realTridiagonal(A: Matrix, d: Matrix, e: Matrix): Matrix {
  const n = A.rows, phases = zeros(n, 1, A.isComplex);
  for (let j = 0, phase = complex(1); j < n; j++) {
    d.setReal(j, 0, A.real(j, j));
    phases.set(j, 0, phase);
    if (j == n - 1) break;
    const below = product(A.get(j + 1, j), phase), size = modulus(below);
    e.setReal(j, 0, size);
    phase = size < TINY ? complex(1) : over(below, size);
  }
  return phases;
}

/** X[:, j] ← diag(phases)·S[:, from], for a real S. */
export function phasedColumn(X: Matrix, j: i32, phases: Matrix, S: Matrix, from: i32): void {
  for (let i = 0; i < X.rows; i++) X.set(i, j, product(phases.get(i), complex(S.real(i, from))));
}
