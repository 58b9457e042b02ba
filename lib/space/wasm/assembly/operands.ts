// The operands of out ← beta·Ax + alpha·x + gamma·z, and the last step of every layout.

import { fma, total } from "./simd";

// Each thread has its own globals. z is absent if gamma is 0.
export let OUT: usize = 0, X: usize = 0, Z: usize = 0;
export let ALPHA: f64 = 0, BETA: f64 = 0, GAMMA: f64 = 0, THIRD = false;

@inline
export function setOperands(out: usize, x: usize, z: usize, alpha: f64, beta: f64, gamma: f64): void {
  OUT = out, X = x, Z = z, ALPHA = alpha, BETA = beta, GAMMA = gamma, THIRD = gamma != 0;
}

/** Stores two rows, given their part of Ax. */
@inline
export function finish(row: usize, sum: v128): void {
  let y = fma(v128.load(X + row), f64x2.splat(ALPHA), f64x2.mul(sum, f64x2.splat(BETA)));
  if (THIRD) y = fma(v128.load(Z + row), f64x2.splat(GAMMA), y);
  v128.store(OUT + row, y);
}

/** Stores eight rows, given their part of Ax. */
@inline
export function finishSlice(row: usize, s0: v128, s1: v128, s2: v128, s3: v128): void {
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

/** Stores rows i and i + 1 of a block, as far as it has them. Each sum is still in two halves. */
@inline
export function finishBlock(row: usize, i: i32, height: i32, s: v128, t: v128): void {
  const r = row + 8 * i;
  if (i + 1 < height) finish(r, f64x2.add(f64x2.shuffle(s, t, 0, 2), f64x2.shuffle(s, t, 1, 3)));
  else if (i < height) {
    const y = BETA * total(s) + ALPHA * load<f64>(X + r);
    store<f64>(OUT + r, THIRD ? y + GAMMA * load<f64>(Z + r) : y);
  }
}
