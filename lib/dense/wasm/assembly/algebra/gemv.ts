// Real products of a matrix with a vector, four columns at a time to save loads.

import { axpy, bytes, dot, fma, increase, paired, total } from "./vector";

/** y += c·A·x for an m×n A. The entries of x lie `step` bytes apart. */
export function gemv(
  m: i32, n: i32, c: f64, a: usize, stride: usize, x: usize, step: usize, y: usize,
): void {
  const end = paired(m);
  for (; n >= 4; n -= 4, a += 4 * stride, x += 4 * step) {
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    const x0 = f64x2.splat(c * load<f64>(x)), x1 = f64x2.splat(c * load<f64>(x + step));
    const x2 = f64x2.splat(c * load<f64>(x + 2 * step));
    const x3 = f64x2.splat(c * load<f64>(x + 3 * step));
    for (let i: usize = 0; i < end; i += 16) {
      const half = fma(x1, v128.load(a1 + i), fma(x0, v128.load(a + i), v128.load(y + i)));
      v128.store(y + i, fma(x3, v128.load(a3 + i), fma(x2, v128.load(a2 + i), half)));
    }
    for (let j: usize = 0; m & 1 && j < 4; j++) {
      increase(y + end, c * load<f64>(x + j * step) * load<f64>(a + j * stride + end));
    }
  }
  for (; n > 0; n--, a += stride, x += step) axpy(m, c * load<f64>(x), a, y);
}

/** y += c·Aᵀ·x for an m×n A. */
export function gemvT(m: i32, n: i32, c: f64, a: usize, stride: usize, x: usize, y: usize): void {
  const end = paired(m);
  for (; n >= 4; n -= 4, a += 4 * stride, y += 32) {
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (let i: usize = 0; i < end; i += 16) {
      const xi = v128.load(x + i);
      s0 = fma(xi, v128.load(a + i), s0), s1 = fma(xi, v128.load(a1 + i), s1);
      s2 = fma(xi, v128.load(a2 + i), s2), s3 = fma(xi, v128.load(a3 + i), s3);
    }
    addTotals(y, c, s0, s1, s2, s3);
    for (let j = 0; m & 1 && j < 4; j++) {
      increase(y + bytes(j), c * load<f64>(x + end) * load<f64>(a + j * stride + end));
    }
  }
  for (; n > 0; n--, a += stride, y += 8) increase(y, c * dot(m, a, x));
}

/** y += (c·L + d·Lᵀ)·x, for the part L of an n×n A below its diagonal, which is read once. */
export function symv(n: i32, c: f64, d: f64, a: usize, stride: usize, x: usize, y: usize): void {
  for (; n > 0; n -= 4, a += 4 * stride + 32, x += 32, y += 32) {
    // The corner takes one row more if that leaves whole pairs below it.
    const corner = min(n, 4 + (n & 1)), end = bytes(n);
    for (let j = 0; j < min(n, 4); j++) {
      for (let i = j + 1; i < corner; i++) {
        const entry = load<f64>(a + j * stride + bytes(i));
        increase(y + bytes(i), c * entry * load<f64>(x + bytes(j)));
        increase(y + bytes(j), d * entry * load<f64>(x + bytes(i)));
      }
    }
    if (n == corner) continue;
    const a1 = a + stride, a2 = a1 + stride, a3 = a2 + stride;
    const x0 = f64x2.splat(c * load<f64>(x)), x1 = f64x2.splat(c * load<f64>(x, 8));
    const x2 = f64x2.splat(c * load<f64>(x, 16)), x3 = f64x2.splat(c * load<f64>(x, 24));
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (let i = bytes(corner); i < end; i += 16) {
      const xi = v128.load(x + i), e0 = v128.load(a + i), e1 = v128.load(a1 + i);
      const e2 = v128.load(a2 + i), e3 = v128.load(a3 + i);
      s0 = fma(xi, e0, s0), s1 = fma(xi, e1, s1), s2 = fma(xi, e2, s2), s3 = fma(xi, e3, s3);
      v128.store(y + i, fma(x3, e3, fma(x2, e2, fma(x1, e1, fma(x0, e0, v128.load(y + i))))));
    }
    addTotals(y, d, s0, s1, s2, s3);
  }
}

@inline
function addTotals(y: usize, c: f64, s0: v128, s1: v128, s2: v128, s3: v128): void {
  increase(y, c * total(s0)), increase(y + 8, c * total(s1));
  increase(y + 16, c * total(s2)), increase(y + 24, c * total(s3));
}
