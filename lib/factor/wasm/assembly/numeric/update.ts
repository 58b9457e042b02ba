// Where the flops are: F ← F − X·Yᴴ, and the same for one row or column.

import { fma, splat } from "../../../../space/wasm/assembly/simd";
import { Piece, system, tileRows } from "../records";
import { entry, flip, fms, highs, isComplex, lows, turn, zero } from "../scalar";

/** The part of X that stays in the second-level cache while all of Y passes by. */
const CACHED_BYTES: usize = 160 << 10;

@inline
function subtract(address: usize, first: v128, second: v128): void {
  v128.store(address, f64x2.sub(v128.load(address), first));
  v128.store(address, f64x2.sub(v128.load(address, 16), second), 16);
}

/** Updates the tiles of F from C down to `end`. Each takes a tile of X, and all the same of Y. */
function updateTiles<T>(t: Piece, C: usize, end: usize, X: usize, Y: usize): void {
  const depth = <usize> t.pending * 32, tileBytes = t.tileBytes, step = t.columnBytes;
  for (; C < end; C += 32, X += tileBytes) {
    let c00 = zero(), c01 = c00, c02 = c00, c03 = c00, c10 = c00, c11 = c00, c12 = c00, c13 = c00;
    let x = X, y = Y;
    const last = X + depth;
    do {
      const a0 = v128.load(x), a1 = v128.load(x, 16);
      let b = v128.load(y);
      c00 = fma(a0, b, c00), c10 = fma(a1, b, c10);
      b = flip(b);
      c01 = fma(a0, b, c01), c11 = fma(a1, b, c11);
      b = v128.load(y, 16);
      c02 = fma(a0, b, c02), c12 = fma(a1, b, c12);
      b = flip(b);
      c03 = fma(a0, b, c03), c13 = fma(a1, b, c13);
      x += 32, y += 32;
    } while (x != last);
    if (isComplex<T>()) {
      subtract(C, conjugated(c00, c01), conjugated(c10, c11));
      subtract(C + step, conjugated(c02, c03), conjugated(c12, c13));
    } else {
      subtract(C, blend(c00, c01), blend(c10, c11));
      subtract(C + step, blend(c01, c00), blend(c11, c10));
      subtract(C + 2 * step, blend(c02, c03), blend(c12, c13));
      subtract(C + 3 * step, blend(c03, c02), blend(c13, c12));
    }
  }
}

@inline
function blend(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 3);
}

/** a·conj(b), from a times b lane by lane, and a times b flipped. */
@inline
function conjugated(straight: v128, crossed: v128): v128 {
  return f64x2.add(v128.xor(lows(straight, crossed), f64x2(0, -0.0)), highs(straight, crossed));
}

/** Applies the pending pivots to one of several parts of the columns, which take turns. */
export function update<T>(t: Piece, part: i32, parts: i32): void {
  const rows = tileRows<T>(), start = t.tileOf<T>(t.k), order = t.order;
  const height = rows * <i32> (CACHED_BYTES / t.tileBytes);
  for (let top = start; top < order; top += height) {
    const bottom = min(top + height, order), right = system().isHermitian ? bottom : order;
    for (let j = start + part * rows; j < right; j += parts * rows) {
      const i = system().isHermitian ? max(top, j) : top;
      updateTiles<T>(t, t.at<T>(i, j), t.at<T>(bottom, j), t.row<T>(t.X, i), t.row<T>(t.Y, j));
    }
  }
}

/** vector ← vector − packed·conj(row), where `row` is a row of the other of X and Y. */
export function updateVector<T>(t: Piece, vector: usize, packed: usize, row: usize): void {
  const start = t.tileOf<T>(t.k), end = entry<T>(vector, t.order), tileBytes = t.tileBytes;
  const depth = <usize> t.pending * 32;
  if (!depth) return;
  // Two tiles at a time hide the latency of a sum. An odd one is paired with itself.
  for (let v = entry<T>(vector, start), P = t.row<T>(packed, start); v < end; v += 64) {
    const w = v + 32 < end ? v + 32 : v, Q = w == v ? P : P + tileBytes;
    let s0 = v128.load(v), s1 = v128.load(v, 16), s2 = v128.load(w), s3 = v128.load(w, 16);
    let t0 = zero(), t1 = t0, t2 = t0, t3 = t0;
    for (let c: usize = 0; c < depth; c += 32) {
      const a0 = v128.load(P + c), a1 = v128.load(P + c, 16);
      const a2 = v128.load(Q + c), a3 = v128.load(Q + c, 16);
      const re = splat(row + c);
      s0 = fms(a0, re, s0), s1 = fms(a1, re, s1), s2 = fms(a2, re, s2), s3 = fms(a3, re, s3);
      if (!isComplex<T>()) continue;
      const im = splat(row + c + 8);
      t0 = fma(a0, im, t0), t1 = fma(a1, im, t1), t2 = fma(a2, im, t2), t3 = fma(a3, im, t3);
    }
    if (isComplex<T>()) {
      s0 = f64x2.add(s0, turn(t0)), s1 = f64x2.add(s1, turn(t1));
      s2 = f64x2.add(s2, turn(t2)), s3 = f64x2.add(s3, turn(t3));
    }
    v128.store(v, s0), v128.store(v, s1, 16), v128.store(w, s2), v128.store(w, s3, 16);
    P += 2 * tileBytes;
  }
}
