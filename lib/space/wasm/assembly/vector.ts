// Loops over a few real vectors. Lengths are in bytes, and multiples of 16.

import { fma, total } from "./simd";

export function clear(x: usize, length: usize): void {
  for (let i: usize = 0; i < length; i += 16) v128.store(x + i, f64x2.splat(0));
}

/** out ← a·x + b·y. */
export function combine(out: usize, a: f64, x: usize, b: f64, y: usize, length: usize): void {
  const A = f64x2.splat(a), B = f64x2.splat(b);
  for (let i: usize = 0; i < length; i += 16) {
    v128.store(out + i, fma(v128.load(x + i), A, f64x2.mul(v128.load(y + i), B)));
  }
}

/** out ← a·x. */
export function scale(out: usize, a: f64, x: usize, length: usize): void {
  const A = f64x2.splat(a);
  for (let i: usize = 0; i < length; i += 16) v128.store(out + i, f64x2.mul(v128.load(x + i), A));
}

/** ‖factor·x‖², for a length that is a multiple of 64. */
export function squares(x: usize, factor: f64, length: usize): f64 {
  const f = f64x2.splat(factor);
  let a = f64x2.splat(0), b = a, c = a, d = a;
  for (let p = x, end = x + length; p < end; p += 64) {
    const v3 = f64x2.mul(v128.load(p, 48), f), v2 = f64x2.mul(v128.load(p, 32), f);
    const v1 = f64x2.mul(v128.load(p, 16), f), v0 = f64x2.mul(v128.load(p), f);
    a = fma(v0, v0, a), b = fma(v1, v1, b), c = fma(v2, v2, c), d = fma(v3, v3, d);
  }
  return total(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
}
