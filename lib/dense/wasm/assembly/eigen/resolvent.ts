// The smallest singular value of [L − z̄·I, C], for a complex lower triangular L of norm about 1.

import { addColumn, assign, copy, inner, Matrix, norm, normalize, zeros } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { rotateComplex, rotation } from "../algebra/rotation";
import { complex, conj, EPS, minus, quotient, times } from "../algebra/scalar";
import { complexAxpy, complexDot } from "../algebra/vector";
import { diagonalize } from "./ql";

/** Lanczos stops when two more steps change 1/σ² by less than this share, or after so many. */
const TOLERANCE: f64 = 3e-3, MOST_STEPS = 40;

/** For z = x + iy. `start` is a unit vector. Never too small, and 0 if the inverse overflows. */
export function smallestSingularValue(L: Matrix, C: Matrix, start: Matrix, x: f64, y: f64): f64 {
  const marked = mark(), n = L.rows, M = C.columns > 0 ? copy(L) : L, diagonal = zeros(n, 1, true);
  for (let j = 0; j < n; j++) diagonal.set(j, 0, minus(L.get(j, j), complex(x, -y)));
  for (let j = 0; j < C.columns; j++) absorb(M, diagonal, copy(C.column(j)));
  const largest = inverseLanczos(M, diagonal, start);
  release(marked);
  return largest < Infinity ? 1 / sqrt(largest) : 0;
}

/** Rotates the column c into the triangle, which keeps the singular values of the two together. */
export function absorb(M: Matrix, diagonal: Matrix, c: Matrix): void {
  const marked = mark();
  for (let j = 0; j < M.rows; j++) {
    const G = rotation(conj(diagonal.get(j)), conj(c.get(j))), p = M.at(j, j), q = c.at(j, 0);
    M.set(j, j, diagonal.get(j));
    rotateComplex(M.rows - j, G.c, G.s, p, p + M.imag, q, q + c.imag);
    diagonal.set(j, 0, M.get(j, j));
    release(marked);
  }
}

/** The largest eigenvalue of (M·Mᴴ)⁻¹, from below. */
function inverseLanczos(M: Matrix, diagonal: Matrix, start: Matrix): f64 {
  const n = M.rows, d = zeros(MOST_STEPS, 1, false), e = copy(d);
  const v = copy(start), before = zeros(n, 1, true), w = copy(before);
  let estimate: f64 = 0, beta: f64 = 0;
  for (let k = 1; k <= MOST_STEPS; k++) {
    assign(w, v, 1);
    solveTwice(M, diagonal, w);
    addColumn(w, complex(-beta), before, 0, n);
    const alpha = inner(v, w);
    addColumn(w, complex(-alpha), v, 0, n);
    beta = norm(w);
    if (!isFinite(alpha + beta)) return Infinity;
    d.setReal(k - 1, 0, alpha), e.setReal(k - 1, 0, beta);

    const isInvariant = beta <= EPS * alpha, last = estimate;
    if (k % 2 == 0 || isInvariant) {
      estimate = largestRitzValue(d, e, k);
      if (isInvariant || estimate - last <= TOLERANCE * estimate) break;
    }
    assign(before, v, 1);
    assign(v, w, 1 / beta);
  }
  return estimate;
}

function largestRitzValue(d: Matrix, e: Matrix, k: i32): f64 {
  const values = copy(d.part(0, k, 0, 1)), couplings = zeros(k, 1, false);
  const scale = normalize(values);
  assign(couplings, e.part(0, k - 1, 0, 1), 1 / scale);
  diagonalize(values, couplings, zeros(0, k, false));
  let most: f64 = 0;
  for (let j = 0; j < k; j++) most = max(most, values.real(j));
  return most * scale;
}

/** w ← M⁻ᴴ·M⁻¹·w, for the triangle of M with the given diagonal. */
export function solveTwice(M: Matrix, diagonal: Matrix, w: Matrix): void {
  const n = M.rows;
  for (let j = 0; j < n; j++) {
    const entry = quotient(w.get(j), diagonal.get(j)), p = M.at(j + 1, j), q = w.at(j + 1, 0);
    w.set(j, 0, entry);
    complexAxpy(n - 1 - j, times(entry, -1), p, p + M.imag, q, q + w.imag);
  }
  for (let j = n - 1; j >= 0; j--) {
    const p = M.at(j + 1, j), q = w.at(j + 1, 0);
    const known = complexDot(n - 1 - j, p, p + M.imag, q, q + w.imag);
    w.set(j, 0, quotient(minus(w.get(j), known), conj(diagonal.get(j))));
  }
}
