// Five- and seven-point stencils with constant coefficients.

import { ALPHA, BETA, GAMMA, OUT, THIRD, X, Z } from "./operands";
import { at, fma, splat } from "./simd";

/** The coefficients stay in registers, and one load serves the offsets −1, 0 and 1. */
@inline
function star(p: usize, v: usize, from: usize, to: usize, seven: bool, third: bool): void {
  const b = f64x2.splat(BETA), gamma = f64x2.splat(GAMMA);
  const west = f64x2.mul(splat(v), b), east = f64x2.mul(splat(v + 16), b);
  const centre = fma(splat(v + 8), b, f64x2.splat(ALPHA));
  const c0 = f64x2.mul(splat(v + 24), b), c1 = f64x2.mul(splat(v + 32), b);
  const c2 = seven ? f64x2.mul(splat(v + 40), b) : b,
    c3 = seven ? f64x2.mul(splat(v + 48), b) : b;
  // Every address is taken from x + 8, where the eastern neighbours lie.
  const d0 = at(p, 2) - 8, d1 = at(p, 3) - 8;
  const d2 = seven ? at(p, 4) - 8 : 0, d3 = seven ? at(p, 5) - 8 : 0;
  const out = OUT - X - 8, z = Z - X - 8, end = X + to + 8;
  let x = X + from + 8, left = v128.load(x - 16);
  do {
    const x0 = v128.load(x);
    let s0 = fma(x0, east, fma(f64x2.shuffle(left, x0, 1, 2), centre, f64x2.mul(left, west)));
    s0 = fma(v128.load(x + d1, 0), c1, fma(v128.load(x + d0, 0), c0, s0));
    if (seven) s0 = fma(v128.load(x + d3, 0), c3, fma(v128.load(x + d2, 0), c2, s0));
    if (third) s0 = fma(v128.load(x + z, 0), gamma, s0);
    const x1 = v128.load(x, 16);
    let s1 = fma(x1, east, fma(f64x2.shuffle(x0, x1, 1, 2), centre, f64x2.mul(x0, west)));
    s1 = fma(v128.load(x + d1, 16), c1, fma(v128.load(x + d0, 16), c0, s1));
    if (seven) s1 = fma(v128.load(x + d3, 16), c3, fma(v128.load(x + d2, 16), c2, s1));
    if (third) s1 = fma(v128.load(x + z, 16), gamma, s1);
    const x2 = v128.load(x, 32);
    let s2 = fma(x2, east, fma(f64x2.shuffle(x1, x2, 1, 2), centre, f64x2.mul(x1, west)));
    s2 = fma(v128.load(x + d1, 32), c1, fma(v128.load(x + d0, 32), c0, s2));
    if (seven) s2 = fma(v128.load(x + d3, 32), c3, fma(v128.load(x + d2, 32), c2, s2));
    if (third) s2 = fma(v128.load(x + z, 32), gamma, s2);
    const x3 = v128.load(x, 48);
    let s3 = fma(x3, east, fma(f64x2.shuffle(x2, x3, 1, 2), centre, f64x2.mul(x2, west)));
    s3 = fma(v128.load(x + d1, 48), c1, fma(v128.load(x + d0, 48), c0, s3));
    if (seven) s3 = fma(v128.load(x + d3, 48), c3, fma(v128.load(x + d2, 48), c2, s3));
    if (third) s3 = fma(v128.load(x + z, 48), gamma, s3);
    v128.store(x + out, s0), v128.store(x + out, s1, 16);
    v128.store(x + out, s2, 32), v128.store(x + out, s3, 48);
    left = x3;
    x += 64;
  } while (x < end);
}

/** A five-point star on some rows and on those a grid line later, which share their loads. */
export function twinStar(v: usize, from: usize, to: usize, line: usize): void {
  const b = f64x2.splat(BETA), centre = fma(splat(v + 8), b, f64x2.splat(ALPHA));
  const west = f64x2.mul(splat(v), b), east = f64x2.mul(splat(v + 16), b);
  const south = f64x2.mul(splat(v + 24), b), north = f64x2.mul(splat(v + 32), b);
  const below = -line - 8, above = 2 * line - 8, out = OUT - X - 8, end = X + to + 8;
  let x = X + from + 8, u = v128.load(x - 16), w = v128.load(x + line - 16);
  let lower: v128, upper: v128, s: v128, t: v128;
  do {
    const u0 = v128.load(x, 0), w0 = v128.load(x + line, 0);
    lower = f64x2.shuffle(u, u0, 1, 2), upper = f64x2.shuffle(w, w0, 1, 2);
    s = fma(u0, east, fma(lower, centre, f64x2.mul(u, west)));
    t = fma(w0, east, fma(upper, centre, f64x2.mul(w, west)));
    s = fma(upper, north, fma(v128.load(x + below, 0), south, s));
    t = fma(v128.load(x + above, 0), north, fma(lower, south, t));
    v128.store(x + out, s, 0), v128.store(x + out + line, t, 0);
    const u1 = v128.load(x, 16), w1 = v128.load(x + line, 16);
    lower = f64x2.shuffle(u0, u1, 1, 2), upper = f64x2.shuffle(w0, w1, 1, 2);
    s = fma(u1, east, fma(lower, centre, f64x2.mul(u0, west)));
    t = fma(w1, east, fma(upper, centre, f64x2.mul(w0, west)));
    s = fma(upper, north, fma(v128.load(x + below, 16), south, s));
    t = fma(v128.load(x + above, 16), north, fma(lower, south, t));
    v128.store(x + out, s, 16), v128.store(x + out + line, t, 16);
    const u2 = v128.load(x, 32), w2 = v128.load(x + line, 32);
    lower = f64x2.shuffle(u1, u2, 1, 2), upper = f64x2.shuffle(w1, w2, 1, 2);
    s = fma(u2, east, fma(lower, centre, f64x2.mul(u1, west)));
    t = fma(w2, east, fma(upper, centre, f64x2.mul(w1, west)));
    s = fma(upper, north, fma(v128.load(x + below, 32), south, s));
    t = fma(v128.load(x + above, 32), north, fma(lower, south, t));
    v128.store(x + out, s, 32), v128.store(x + out + line, t, 32);
    const u3 = v128.load(x, 48), w3 = v128.load(x + line, 48);
    lower = f64x2.shuffle(u2, u3, 1, 2), upper = f64x2.shuffle(w2, w3, 1, 2);
    s = fma(u3, east, fma(lower, centre, f64x2.mul(u2, west)));
    t = fma(w3, east, fma(upper, centre, f64x2.mul(w2, west)));
    s = fma(upper, north, fma(v128.load(x + below, 48), south, s));
    t = fma(v128.load(x + above, 48), north, fma(lower, south, t));
    v128.store(x + out, s, 48), v128.store(x + out + line, t, 48);
    u = u3, w = w3;
    x += 64;
  } while (x < end);
}

@inline
function wholeSlices(bytes: usize): usize {
  return (bytes + 63) & ~63;
}

/** Pairs off the grid lines of a run. With no z, it does no harm to compute a row twice. */
function pairedStars(p: usize, v: usize): void {
  const to = at(p, 1), line = at(p, 3);
  let from = at(p, 0);
  while (to - from >= line + 64) {
    const span = min(wholeSlices(line), (to - from - line) & ~63), middle = from + span;
    twinStar(v, from, middle, line);
    if (span < line) star5(p, v, middle, middle + wholeSlices(line - span));
    from += line + min(span, line);
  }
  if (from < to) star5(p, v, to - wholeSlices(to - from), to);
}

export function stars(p: usize, stop: usize, v: usize, seven: bool): void {
  for (; p < stop; p += seven ? 24 : 16, v += seven ? 56 : 40) {
    const from = at(p, 0), to = at(p, 1);
    if (seven) THIRD ? star7z(p, v, from, to) : star7(p, v, from, to);
    else if (THIRD) star5z(p, v, from, to);
    else if (<i32> at(p, 3) >= 64 && at(p, 2) == -at(p, 3)) pairedStars(p, v);
    else star5(p, v, from, to);
  }
}

// A function for each variant, so that V8 compiles only those in use, each with all the registers.
export function star5(p: usize, v: usize, from: usize, to: usize): void {
  star(p, v, from, to, false, false);
}
export function star5z(p: usize, v: usize, from: usize, to: usize): void {
  star(p, v, from, to, false, true);
}
export function star7(p: usize, v: usize, from: usize, to: usize): void {
  star(p, v, from, to, true, false);
}
export function star7z(p: usize, v: usize, from: usize, to: usize): void {
  star(p, v, from, to, true, true);
}
