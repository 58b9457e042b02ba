// Plane rotations of rows and columns.

import { Matrix } from "./matrix";
import { reserve } from "./memory";
import {
  Complex, complex, conj, hypot, im, minus, modulus, over, plus, product, re, times, TINY,
  UNDERFLOW,
} from "./scalar";
import { exchanged, fma, fms, paired } from "./vector";

/** The unitary G = [c, −s̄; s, c], with c real. */
@unmanaged
export class Rotation {
  s: Complex;
  c: f64;
}

/** The rotation whose first column is parallel to (x, y), so that Gᴴ zeroes y. */
export function rotation(x: Complex, y: Complex): Rotation {
  const lead = modulus(x), size = hypot(lead, modulus(y));
  // Subnormal numbers have too few digits to give a unit vector.
  if (size > 0 && size < TINY) return rotation(times(x, 1 / TINY), times(y, 1 / TINY));
  const G = changetype<Rotation>(reserve(offsetof<Rotation>()));
  const phase = lead < UNDERFLOW ? complex(1) : over(x, lead);
  G.c = size == 0 ? 1 : lead / size;
  G.s = size == 0 ? complex(0) : product(over(y, size), conj(phase));
  return G;
}

/** Makes G its own inverse, and returns it. */
export function invert(G: Rotation): Rotation {
  G.s = times(G.s, -1);
  return G;
}

/** A[k:k+2, left:right] ← Gᴴ·A[k:k+2, left:right]. */
export function rotateRows(G: Rotation, A: Matrix, k: i32, left: i32, right: i32): void {
  const stride = A.stride, imag = A.imag, end = A.at(k, right);
  const c = f64x2.splat(G.c), sr = f64x2(re(G.s), -re(G.s)), si = f64x2.splat(im(G.s));
  let p = A.at(k, left);
  for (; !imag && p < end; p += stride) {
    const a = v128.load(p);
    v128.store(p, fma(sr, exchanged(a), f64x2.mul(c, a)));
  }
  for (; p < end; p += stride) {
    const a = v128.load(p), b = v128.load(p + imag), ax = exchanged(a), bx = exchanged(b);
    v128.store(p, fma(si, bx, fma(sr, ax, f64x2.mul(c, a))));
    v128.store(p + imag, fms(si, ax, fma(sr, bx, f64x2.mul(c, b))));
  }
}

/** A[top:bottom, k:k+2] ← A[top:bottom, k:k+2]·G. */
export function rotateColumns(G: Rotation, A: Matrix, k: i32, top: i32, bottom: i32): void {
  const x = A.at(top, k), y = x + A.stride, n = bottom - top;
  if (A.isComplex) rotateComplex(n, G.c, G.s, x, x + A.imag, y, y + A.imag);
  else rotate(n, G.c, re(G.s), x, y);
}

/** T ← Gᴴ·T·G and Z ← Z·G, where T is block triangular with a 2×2 block at k. */
export function rotateBlock(G: Rotation, T: Matrix, Z: Matrix, k: i32): void {
  rotateRows(G, T, k, k, T.columns);
  rotateColumns(G, T, k, 0, k + 2);
  rotateColumns(G, Z, k, 0, Z.rows);
}

/** (x, y) ← (c·x + s·y, c·y − s·x). */
export function rotate(n: i32, c: f64, s: f64, x: usize, y: usize): void {
  const end = paired(n), cosine = f64x2.splat(c), sine = f64x2.splat(s);
  for (let i: usize = 0; i < end; i += 16) {
    const a = v128.load(x + i), b = v128.load(y + i);
    v128.store(x + i, fma(sine, b, f64x2.mul(cosine, a)));
    v128.store(y + i, fms(sine, a, f64x2.mul(cosine, b)));
  }
  if (n & 1) {
    const a = load<f64>(x + end), b = load<f64>(y + end);
    store<f64>(x + end, c * a + s * b), store<f64>(y + end, c * b - s * a);
  }
}

/** (x, y) ← (c·x + s·y, c·y − s̄·x), where xi and yi hold the imaginary parts. */
export function rotateComplex(
  n: i32, c: f64, s: Complex, x: usize, xi: usize, y: usize, yi: usize,
): void {
  const end = paired(n), cosine = f64x2.splat(c), sr = f64x2.splat(re(s)), si = f64x2.splat(im(s));
  for (let i: usize = 0; i < end; i += 16) {
    const ar = v128.load(x + i), ai = v128.load(xi + i);
    const br = v128.load(y + i), bi = v128.load(yi + i);
    v128.store(x + i, fms(si, bi, fma(sr, br, f64x2.mul(cosine, ar))));
    v128.store(xi + i, fma(si, br, fma(sr, bi, f64x2.mul(cosine, ai))));
    v128.store(y + i, fms(si, ai, fms(sr, ar, f64x2.mul(cosine, br))));
    v128.store(yi + i, fma(si, ar, fms(sr, ai, f64x2.mul(cosine, bi))));
  }
  if (n & 1) {
    const a = complex(load<f64>(x + end), load<f64>(xi + end));
    const b = complex(load<f64>(y + end), load<f64>(yi + end));
    const u = plus(times(a, c), product(s, b)), v = minus(times(b, c), product(conj(s), a));
    store<f64>(x + end, re(u)), store<f64>(xi + end, im(u));
    store<f64>(y + end, re(v)), store<f64>(yi + end, im(v));
  }
}
