// Products of real or complex matrices: up to four real ones. C is complex if a factor is.

import { gemm } from "./gemm";
import { gemv, gemvT, symv } from "./gemv";
import { Matrix, zeros } from "./matrix";
import { plus, times } from "./scalar";

/** C += c·A·B. */
export function addProduct(C: Matrix, c: f64, A: Matrix, B: Matrix): void {
  accumulate(C, c, A, false, B, false);
}

/** C += c·A·Bᴴ. */
export function addOuterProduct(C: Matrix, c: f64, A: Matrix, B: Matrix): void {
  accumulate(C, c, A, false, B, true);
}

/** A·B. */
export function multiply(A: Matrix, B: Matrix): Matrix {
  const C = zeros(A.rows, B.columns, A.isComplex || B.isComplex);
  accumulate(C, 1, A, false, B, false);
  return C;
}

/** Aᴴ·B. */
export function multiplyAdjoint(A: Matrix, B: Matrix): Matrix {
  const C = zeros(A.columns, B.columns, A.isComplex || B.isComplex);
  accumulate(C, 1, A, true, B, false);
  return C;
}

function accumulate(C: Matrix, c: f64, A: Matrix, adjointA: bool, B: Matrix, adjointB: bool): void {
  const m = C.rows, n = C.columns, k = adjointA ? A.rows : A.columns;
  if (m == 0 || n == 0 || k == 0) return;
  const ai: usize = adjointA ? A.stride : 8, al: usize = adjointA ? 8 : A.stride;
  const bl: usize = adjointB ? B.stride : 8, bj: usize = adjointB ? 8 : B.stride;
  // p and q are 1 for the imaginary planes of A and B.
  for (let p = 0; p <= i32(A.isComplex); p++) {
    for (let q = 0; q <= i32(B.isComplex); q++) {
      const signed = (p & q) ^ (p & i32(adjointA)) ^ (q & i32(adjointB)) ? -c : c;
      const a = A.data + p * A.imag, b = B.data + q * B.imag, out = C.data + (p ^ q) * C.imag;
      if (n > 1) gemm(m, n, k, signed, a, ai, al, b, bl, bj, out, C.stride);
      else if (adjointA) gemvT(k, m, signed, a, A.stride, b, out);
      else gemv(m, k, signed, a, A.stride, b, bl, out);
    }
  }
}

/** y += A·x for a Hermitian A, given by its lower triangle. All are real or all complex. */
export function addHermitianProduct(y: Matrix, A: Matrix, x: Matrix): void {
  const n = A.rows;
  for (let i = 0; i < n; i++) y.set(i, 0, plus(y.get(i), times(x.get(i), A.real(i, i))));
  symv(n, 1, 1, A.data, A.stride, x.data, y.data);
  if (!A.isComplex) return;
  symv(n, 1, 1, A.data, A.stride, x.data + x.imag, y.data + y.imag);
  symv(n, 1, -1, A.data + A.imag, A.stride, x.data, y.data + y.imag);
  symv(n, -1, 1, A.data + A.imag, A.stride, x.data + x.imag, y.data);
}
