// The transformations that chase a bulge, one at a time or a chain of them. A chain runs down
// neighbouring columns, one in each lane, and what a link hands to the next stays in registers.

import { Matrix } from "./matrix";
import { fma, fms, gather, paired, scatter } from "./vector";

/** Applies I − τ·w·wᵀ, w = (1, u, v), to three columns of n entries that begin at p. */
export function reflectThreeColumns(
  n: i32, p: usize, stride: usize, tau: f64, u: f64, v: f64,
): void {
  const end = paired(n), q = p + stride, r = q + stride;
  const t = f64x2.splat(tau), w1 = f64x2.splat(u), w2 = f64x2.splat(v);
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(p + i), y = v128.load(q + i), z = v128.load(r + i);
    const s = f64x2.mul(t, fma(w2, z, fma(w1, y, x)));
    v128.store(p + i, f64x2.sub(x, s));
    v128.store(q + i, fms(s, w1, y));
    v128.store(r + i, fms(s, w2, z));
  }
  if (n & 1) reflectTriple(p + end, stride, tau, u, v);
}

/** The same for three numbers that lie `gap` apart. */
@inline
export function reflectTriple(p: usize, gap: usize, tau: f64, u: f64, v: f64): void {
  const x = load<f64>(p), y = load<f64>(p + gap), z = load<f64>(p + 2 * gap);
  const s = tau * (x + u * y + v * z);
  store<f64>(p, x - s), store<f64>(p + gap, y - s * u), store<f64>(p + 2 * gap, z - s * v);
}

/** Applies each (τ, u, v) of `chain` to A, one row lower each time. A's columns come in fours. */
export function reflectAlong(chain: Matrix, A: Matrix): void {
  const gap = A.stride, begin = chain.data, end = chain.at(0, chain.columns), link = chain.stride;
  for (let j = 0; j < A.columns; j += 4) {
    let p = A.at(0, j), q = p + 2 * gap;
    let x0 = gather(p, gap), y0 = gather(p + 8, gap), x1 = gather(q, gap), y1 = gather(q + 8, gap);
    for (let w = begin; w < end; w += link, p += 8, q += 8) {
      const tau = v128.load64_splat(w), u = v128.load64_splat(w, 8), v = v128.load64_splat(w, 16);
      const z0 = gather(p + 16, gap), s0 = f64x2.mul(tau, fma(u, y0, fma(v, z0, x0)));
      const z1 = gather(q + 16, gap), s1 = f64x2.mul(tau, fma(u, y1, fma(v, z1, x1)));
      scatter(p, gap, f64x2.sub(x0, s0)), scatter(q, gap, f64x2.sub(x1, s1));
      x0 = fms(s0, u, y0), y0 = fms(s0, v, z0), x1 = fms(s1, u, y1), y1 = fms(s1, v, z1);
    }
    scatter(p, gap, x0), scatter(p + 8, gap, y0), scatter(q, gap, x1), scatter(q + 8, gap, y1);
  }
}

/** The same for the adjoints of rotations (c, s), and a complex A whose columns come in twos. */
export function rotateAlong(chain: Matrix, A: Matrix): void {
  const gap = A.stride, begin = chain.data, end = chain.at(0, chain.columns), link = chain.stride;
  const imaginary = chain.imag;
  for (let j = 0; j < A.columns; j += 2) {
    let p = A.at(0, j), q = p + A.imag, xr = gather(p, gap), xi = gather(q, gap);
    for (let g = begin; g < end; g += link, p += 8, q += 8) {
      const c = v128.load64_splat(g), sr = v128.load64_splat(g, 8);
      const si = v128.load64_splat(g + imaginary, 8);
      const yr = gather(p + 8, gap), yi = gather(q + 8, gap);
      scatter(p, gap, fma(c, xr, fma(si, yi, f64x2.mul(sr, yr))));
      scatter(q, gap, fma(c, xi, fms(si, yr, f64x2.mul(sr, yi))));
      const next = fms(sr, xr, fma(si, xi, f64x2.mul(c, yr)));
      xi = fms(sr, xi, fms(si, xr, f64x2.mul(c, yi))), xr = next;
    }
    scatter(p, gap, xr), scatter(q, gap, xi);
  }
}
