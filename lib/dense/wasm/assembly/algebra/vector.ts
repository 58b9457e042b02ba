// Loops over n consecutive doubles, given by their address, two at a time.

import { Complex, complex, im, re } from "./scalar";

/** a·b + c, fused where the processor can. */
@inline export function fma(a: v128, b: v128, c: v128): v128 { return f64x2.relaxed_madd(a, b, c); }
/** c − a·b. */
@inline
export function fms(a: v128, b: v128, c: v128): v128 { return f64x2.relaxed_nmadd(a, b, c); }
@inline export function total(a: v128): f64 { return re(a) + im(a); }
@inline export function exchanged(a: v128): v128 { return v128.shuffle<f64>(a, a, 1, 0); }
@inline export function bytes(n: i32): usize { return <usize> n << 3; }
/** The bytes of the whole pairs among n doubles. */
@inline export function paired(n: i32): usize { return bytes(n & ~1); }
@inline export function increase(p: usize, x: f64): void { store<f64>(p, load<f64>(p) + x); }

/** The doubles at p and `gap` bytes after it. */
@inline
export function gather(p: usize, gap: usize): v128 {
  return v128.load_lane<f64>(p + gap, v128.load64_zero(p), 1);
}

@inline
export function scatter(p: usize, gap: usize, a: v128): void {
  v128.store_lane<f64>(p, a, 0), v128.store_lane<f64>(p + gap, a, 1);
}

/** y ← c·x. */
export function scaleInto(n: i32, c: f64, x: usize, y: usize): void {
  const end = paired(n), factor = f64x2.splat(c);
  for (let i: usize = 0; i < end; i += 16) v128.store(y + i, f64x2.mul(factor, v128.load(x + i)));
  if (n & 1) store<f64>(y + end, c * load<f64>(x + end));
}

/** y += c·x. */
export function axpy(n: i32, c: f64, x: usize, y: usize): void {
  const end = paired(n), factor = f64x2.splat(c);
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(y + i, fma(factor, v128.load(x + i), v128.load(y + i)));
  }
  if (n & 1) increase(y + end, c * load<f64>(x + end));
}

export function dot(n: i32, x: usize, y: usize): f64 {
  const end = paired(n);
  let sum = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) sum = fma(v128.load(x + i), v128.load(y + i), sum);
  return total(sum) + (n & 1 ? load<f64>(x + end) * load<f64>(y + end) : 0);
}

/** y += c·x, where xi and yi hold the imaginary parts. */
export function complexAxpy(n: i32, c: Complex, x: usize, xi: usize, y: usize, yi: usize): void {
  const end = paired(n), cr = f64x2.splat(re(c)), ci = f64x2.splat(im(c));
  for (let i: usize = 0; i < end; i += 16) {
    const a = v128.load(x + i), b = v128.load(xi + i);
    v128.store(y + i, fms(ci, b, fma(cr, a, v128.load(y + i))));
    v128.store(yi + i, fma(ci, a, fma(cr, b, v128.load(yi + i))));
  }
  if (n & 1) {
    const a = load<f64>(x + end), b = load<f64>(xi + end);
    increase(y + end, re(c) * a - im(c) * b);
    increase(yi + end, re(c) * b + im(c) * a);
  }
}

/** xᴴ·y. */
export function complexDot(n: i32, x: usize, xi: usize, y: usize, yi: usize): Complex {
  const end = paired(n);
  let rr = f64x2.splat(0), ii = rr, ri = rr, ir = rr;
  for (let i: usize = 0; i < end; i += 16) {
    const a = v128.load(x + i), b = v128.load(xi + i), c = v128.load(y + i), d = v128.load(yi + i);
    rr = fma(a, c, rr), ii = fma(b, d, ii), ri = fma(a, d, ri), ir = fma(b, c, ir);
  }
  if (n & 1) {
    const a = v128.load64_zero(x + end), b = v128.load64_zero(xi + end);
    const c = v128.load64_zero(y + end), d = v128.load64_zero(yi + end);
    rr = fma(a, c, rr), ii = fma(b, d, ii), ri = fma(a, d, ri), ir = fma(b, c, ir);
  }
  return complex(total(f64x2.add(rr, ii)), total(f64x2.sub(ri, ir)));
}

/** The largest modulus, as its bits: they are in the order of the numbers, with NaN on top. */
export function largestBits(n: i32, x: usize): u64 {
  let most: u64 = 0;
  for (const end = x + bytes(n); x < end; x += 8) most = max(most, load<u64>(x) << 1);
  return most >> 1;
}
