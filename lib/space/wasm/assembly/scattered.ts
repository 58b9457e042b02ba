// Rows whose columns follow no pattern, so that x is read an entry at a time.

import { ALPHA, BETA, finishBlock, GAMMA, OUT, THIRD, X } from "./operands";
import { at, fma, gather } from "./simd";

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
