/**
 * Products of vectors with an m×n part of a matrix. Each is one real loop, four columns at a time
 * to save loads; a complex product is four real ones. Parts and vectors are given by their offsets.
 */

import type { Packed } from "./packed.ts";

type Plane = Float64Array;

/** y += c·A·x. */
// deno-fmt-ignore
export function addProduct(
  m: number, n: number, c: number, A: Packed, a: number, X: Packed, x: number, Y: Packed, y: number,
): void {
  gemv(m, n, c, A.re, a, A.rows, X.re, x, Y.re, y);
  if (A.im) gemv(m, n, c, A.im, a, A.rows, X.re, x, Y.im!, y);
  if (X.im) gemv(m, n, c, A.re, a, A.rows, X.im, x, Y.im!, y);
  if (A.im && X.im) gemv(m, n, -c, A.im, a, A.rows, X.im, x, Y.re, y);
}

/** y += Aᴴ·x, all real or all complex. */
// deno-fmt-ignore
export function addAdjointProduct(
  m: number, n: number, A: Packed, a: number, X: Packed, Y: Packed,
): void {
  gemvT(m, n, 1, A.re, a, A.rows, X.re, Y.re);
  if (!A.im) return;
  gemvT(m, n, 1, A.im, a, A.rows, X.im!, Y.re);
  gemvT(m, n, 1, A.re, a, A.rows, X.im!, Y.im!);
  gemvT(m, n, -1, A.im, a, A.rows, X.re, Y.im!);
}

/** A += c·x·yᴴ, all real or all complex. */
// deno-fmt-ignore
export function addOuterProduct(
  m: number, n: number, c: number, A: Packed, a: number, X: Packed, Y: Packed,
): void {
  ger(m, n, c, A.re, a, A.rows, X.re, Y.re);
  if (!A.im) return;
  ger(m, n, c, A.re, a, A.rows, X.im!, Y.im!);
  ger(m, n, c, A.im, a, A.rows, X.im!, Y.re);
  ger(m, n, -c, A.im, a, A.rows, X.re, Y.im!);
}

// deno-fmt-ignore
function gemv(
  m: number, n: number, c: number, A: Plane, a: number, stride: number,
  X: Plane, x: number, Y: Plane, y: number,
): void {
  let j = 0;
  for (; j + 4 <= n; j += 4, a += 4 * stride) {
    const x0 = c * X[x + j], x1 = c * X[x + j + 1], x2 = c * X[x + j + 2], x3 = c * X[x + j + 3];
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    for (let i = 0; i < m; i++) {
      Y[y + i] += x0 * A[a + i] + x1 * A[a1 + i] + x2 * A[a2 + i] + x3 * A[a3 + i];
    }
  }
  for (; j < n; j++, a += stride) {
    const x0 = c * X[x + j];
    for (let i = 0; i < m; i++) Y[y + i] += x0 * A[a + i];
  }
}

// deno-fmt-ignore
function gemvT(
  m: number, n: number, c: number, A: Plane, a: number, stride: number, X: Plane, Y: Plane,
): void {
  let j = 0;
  for (; j + 4 <= n; j += 4, a += 4 * stride) {
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    let y0 = 0, y1 = 0, y2 = 0, y3 = 0;
    for (let i = 0; i < m; i++) {
      const x = X[i];
      y0 += x * A[a + i]; y1 += x * A[a1 + i]; y2 += x * A[a2 + i]; y3 += x * A[a3 + i];
    }
    Y[j] += c * y0; Y[j + 1] += c * y1; Y[j + 2] += c * y2; Y[j + 3] += c * y3;
  }
  for (; j < n; j++, a += stride) {
    let y0 = 0;
    for (let i = 0; i < m; i++) y0 += X[i] * A[a + i];
    Y[j] += c * y0;
  }
}

// deno-fmt-ignore
function ger(
  m: number, n: number, c: number, A: Plane, a: number, stride: number, X: Plane, Y: Plane,
): void {
  let j = 0;
  for (; j + 4 <= n; j += 4, a += 4 * stride) {
    const y0 = c * Y[j], y1 = c * Y[j + 1], y2 = c * Y[j + 2], y3 = c * Y[j + 3];
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    for (let i = 0; i < m; i++) {
      const x = X[i];
      A[a + i] += x * y0; A[a1 + i] += x * y1; A[a2 + i] += x * y2; A[a3 + i] += x * y3;
    }
  }
  for (; j < n; j++, a += stride) {
    const y0 = c * Y[j];
    for (let i = 0; i < m; i++) A[a + i] += X[i] * y0;
  }
}
