// out ← beta·Ax + alpha·x + gamma·z on one tile of a real matrix, whose records are in ../format.ts.
// Deno checks the bounds of every access, so the layouts aim at few accesses above all.

import { BLOCK, DENSE, DIAGONALS, END, LONG, REPEATED, SAVE, SCATTERED, STAR5, STAR7, STENCIL } from "../format";
import { at, fma, gather, splat, total } from "./simd";

// The operands of the product in hand. Each thread has its own globals. z is absent if gamma is 0.
let OUT: usize = 0, X: usize = 0, Z: usize = 0;
let ALPHA: f64 = 0, BETA: f64 = 0, GAMMA: f64 = 0, THIRD = false;

/** Stores two rows, given their part of Ax. */
@inline
function finish(row: usize, sum: v128): void {
  let y = fma(v128.load(X + row), f64x2.splat(ALPHA), f64x2.mul(sum, f64x2.splat(BETA)));
  if (THIRD) y = fma(v128.load(Z + row), f64x2.splat(GAMMA), y);
  v128.store(OUT + row, y);
}

/** Stores eight rows, given their part of Ax. */
@inline
function finishSlice(row: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
  const x = X + row, out = OUT + row, a = f64x2.splat(ALPHA), b = f64x2.splat(BETA);
  let y0 = fma(s0, b, f64x2.mul(v128.load(x), a));
  let y1 = fma(s1, b, f64x2.mul(v128.load(x, 16), a));
  let y2 = fma(s2, b, f64x2.mul(v128.load(x, 32), a));
  let y3 = fma(s3, b, f64x2.mul(v128.load(x, 48), a));
  if (THIRD) {
    const z = Z + row, c = f64x2.splat(GAMMA);
    y0 = fma(v128.load(z), c, y0), y1 = fma(v128.load(z, 16), c, y1);
    y2 = fma(v128.load(z, 32), c, y2), y3 = fma(v128.load(z, 48), c, y3);
  }
  v128.store(out, y0), v128.store(out, y1, 16), v128.store(out, y2, 32), v128.store(out, y3, 48);
}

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

function stars(p: usize, stop: usize, v: usize, seven: bool): void {
  for (; p < stop; p += seven ? 24 : 16, v += seven ? 56 : 40) {
    const from = at(p, 0), to = at(p, 1);
    if (seven) THIRD ? star7z(p, v, from, to) : star7(p, v, from, to);
    else if (THIRD) star5z(p, v, from, to);
    else if (<i32> at(p, 3) >= 64 && at(p, 2) == -at(p, 3)) pairedStars(p, v);
    else star5(p, v, from, to);
  }
}

export function stencil(p: usize, stop: usize, values: usize): void {
  while (p < stop) {
    const width = at(p, 2), next = p + 12 + 4 * width;
    for (let row = at(p, 0), end = at(p, 1); row < end; row += 64) {
      let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let q = p + 12, v = values, base = X + row; q < next; q += 4, v += 8) {
        const x = base + at(q, 0), c = splat(v);
        s0 = fma(v128.load(x), c, s0), s1 = fma(v128.load(x, 16), c, s1);
        s2 = fma(v128.load(x, 32), c, s2), s3 = fma(v128.load(x, 48), c, s3);
      }
      finishSlice(row, s0, s1, s2, s3);
    }
    p = next, values += 8 * width;
  }
}

export function diagonals(p: usize, stop: usize): void {
  while (p < stop) {
    const row = at(p, 0), next = p + 8 + 8 * at(p, 1), base = X + row;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (p += 8; p < next; p += 8) {
      const pair = load<u64>(p), x = base + <usize> pair, v = <usize> (pair >> 32);
      s0 = fma(v128.load(x), v128.load(v), s0);
      s1 = fma(v128.load(x, 16), v128.load(v, 16), s1);
      s2 = fma(v128.load(x, 32), v128.load(v, 32), s2);
      s3 = fma(v128.load(x, 48), v128.load(v, 48), s3);
    }
    finishSlice(row, s0, s1, s2, s3);
  }
}

/** Stores rows i and i + 1 of a block, as far as it has them. Each sum is still in two halves. */
@inline
function finishBlock(row: usize, i: i32, height: i32, s: v128, t: v128): void {
  const r = row + 8 * i;
  if (i + 1 < height) finish(r, f64x2.add(f64x2.shuffle(s, t, 0, 2), f64x2.shuffle(s, t, 1, 3)));
  else if (i < height) {
    const y = BETA * total(s) + ALPHA * load<f64>(X + r);
    store<f64>(OUT + r, THIRD ? y + GAMMA * load<f64>(Z + r) : y);
  }
}

@inline
function blocks(p: usize, stop: usize, v: usize, height: i32): void {
  while (p < stop) {
    const row = at(p, 0), next = p + 8 + 4 * at(p, 1), base = X;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (p += 8; p < next; p += 4, v += 16 * height) {
      const x = v128.load(base + at(p, 0));
      s0 = fma(v128.load(v), x, s0);
      if (height > 1) s1 = fma(v128.load(v, 16), x, s1);
      if (height > 2) s2 = fma(v128.load(v, 32), x, s2);
      if (height > 3) s3 = fma(v128.load(v, 48), x, s3);
      if (height > 4) s4 = fma(v128.load(v, 64), x, s4);
      if (height > 5) s5 = fma(v128.load(v, 80), x, s5);
      if (height > 6) s6 = fma(v128.load(v, 96), x, s6);
      if (height > 7) s7 = fma(v128.load(v, 112), x, s7);
    }
    finishBlock(row, 0, height, s0, s1), finishBlock(row, 2, height, s2, s3);
    finishBlock(row, 4, height, s4, s5), finishBlock(row, 6, height, s6, s7);
  }
}

/** The entries of a vector at two offsets packed in one word. */
@inline
function pick(vector: usize, offsets: u64): v128 {
  return gather(vector + <usize> offsets, vector + <usize> (offsets >> 32));
}

@inline
function blend(rows: u64, sum: v128, z: usize): v128 {
  const y = fma(sum, f64x2.splat(BETA), f64x2.mul(pick(X, rows), f64x2.splat(ALPHA)));
  return THIRD ? fma(pick(z, rows), f64x2.splat(GAMMA), y) : y;
}

@inline
function scatter(rows: u64, y: v128): void {
  v128.store_lane<f64>(OUT + <usize> rows, y, 0);
  v128.store_lane<f64>(OUT + <usize> (rows >> 32), y, 1);
}

/** A short slice repeats a row, so z, which may be `out`, is read before anything is stored. */
export function scattered(p: usize, stop: usize, v: usize, z: usize): void {
  while (p < stop) {
    const head = p, next = p + 20 + 16 * at(p, 4), x = X;
    let s = f64x2.splat(0), t = s;
    for (p += 20; p < next; p += 16, v += 32) {
      s = fma(pick(x, load<u64>(p)), v128.load(v), s);
      t = fma(pick(x, load<u64>(p, 8)), v128.load(v, 16), t);
    }
    const first = load<u64>(head), second = load<u64>(head, 8);
    s = blend(first, s, z), t = blend(second, t, z);
    scatter(first, s), scatter(second, t);
  }
}

export function repeated(p: usize, stop: usize, v: usize, z: usize): void {
  const x = X;
  while (p < stop) {
    const head = p, sizes = load<u64>(p, 16);
    const next = p + 24 + 16 * <usize> sizes, middle = p + 24 + 16 * <usize> (sizes >> 32);
    let s = f64x2.splat(0), t = s;
    for (p += 24; p < middle; p += 16) {
      s = f64x2.add(pick(x, load<u64>(p)), s);
      t = f64x2.add(pick(x, load<u64>(p, 8)), t);
    }
    s = f64x2.mul(s, v128.load(v)), t = f64x2.mul(t, v128.load(v, 16));
    for (v += 32; p < next; p += 16, v += 32) {
      s = fma(pick(x, load<u64>(p)), v128.load(v), s);
      t = fma(pick(x, load<u64>(p, 8)), v128.load(v, 16), t);
    }
    const first = load<u64>(head), second = load<u64>(head, 8);
    s = blend(first, s, z), t = blend(second, t, z);
    scatter(first, s), scatter(second, t);
  }
}

export function long(p: usize, stop: usize, v: usize): void {
  const x = X;
  while (p < stop) {
    const row = at(p, 0), next = p + 8 + 16 * at(p, 1);
    let s = f64x2.splat(0), t = s;
    for (p += 8; p < next; p += 16, v += 32) {
      s = fma(pick(x, load<u64>(p)), v128.load(v), s);
      t = fma(pick(x, load<u64>(p, 8)), v128.load(v, 16), t);
    }
    finishBlock(row, 0, 1, f64x2.add(s, t), t);
  }
}

/** Eight streams from memory arrive half as fast again as one. */
export function dense(p: usize, stop: usize, v: usize): void {
  for (; p < stop; p += 16) {
    const row = at(p, 0), d = at(p, 3), x = X + at(p, 1) - v, end = v + at(p, 2), next = v + 8 * d;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (; v < end; v += 16) {
      const y = v128.load(v + x);
      let a = v;
      s0 = fma(v128.load(a), y, s0), s1 = fma(v128.load(a += d), y, s1);
      s2 = fma(v128.load(a += d), y, s2), s3 = fma(v128.load(a += d), y, s3);
      s4 = fma(v128.load(a += d), y, s4), s5 = fma(v128.load(a += d), y, s5);
      s6 = fma(v128.load(a += d), y, s6), s7 = fma(v128.load(a += d), y, s7);
    }
    v = next;
    finishBlock(row, 0, 8, s0, s1), finishBlock(row, 2, 8, s2, s3);
    finishBlock(row, 4, 8, s4, s5), finishBlock(row, 6, 8, s6, s7);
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
export function blocks1(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 1);
}
export function blocks2(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 2);
}
export function blocks3(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 3);
}
export function blocks4(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 4);
}
export function blocks5(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 5);
}
export function blocks6(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 6);
}
export function blocks7(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 7);
}
export function blocks8(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 8);
}

/** `saved` + row is scratch for each row of the tile. */
export function product(
  tile: usize,
  out: usize,
  x: usize,
  z: usize,
  alpha: f64,
  beta: f64,
  gamma: f64,
  saved: usize,
): void {
  OUT = out, X = x, Z = z, ALPHA = alpha, BETA = beta, GAMMA = gamma, THIRD = gamma != 0;
  let intact = z;
  for (; at(tile, 0) != END; tile += 16) {
    const p = at(tile, 1), stop = at(tile, 2), v = at(tile, 3);
    switch (<i32> at(tile, 0)) {
      case SAVE:
        if (!THIRD || z != out) break;
        for (let q = p; q < stop; q += 4) store<f64>(saved + at(q, 0), load<f64>(z + at(q, 0)));
        intact = saved;
        break;
      case STAR5:
      case STAR7:
        stars(p, stop, v, at(tile, 0) == STAR7);
        break;
      case STENCIL:
        stencil(p, stop, v);
        break;
      case DIAGONALS:
        diagonals(p, stop);
        break;
      case BLOCK + 1:
        blocks1(p, stop, v);
        break;
      case BLOCK + 2:
        blocks2(p, stop, v);
        break;
      case BLOCK + 3:
        blocks3(p, stop, v);
        break;
      case BLOCK + 4:
        blocks4(p, stop, v);
        break;
      case BLOCK + 5:
        blocks5(p, stop, v);
        break;
      case BLOCK + 6:
        blocks6(p, stop, v);
        break;
      case BLOCK + 7:
        blocks7(p, stop, v);
        break;
      case BLOCK + 8:
        blocks8(p, stop, v);
        break;
      case SCATTERED:
        scattered(p, stop, v, intact);
        break;
      case REPEATED:
        repeated(p, stop, v, intact);
        break;
      case LONG:
        long(p, stop, v);
        break;
      case DENSE:
        dense(p, stop, v);
        break;
    }
  }
}
