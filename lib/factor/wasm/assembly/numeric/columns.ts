// What both kinds of pivoting do with a column of a front that they have brought up to date.

import { Piece } from "../records";
import { entry, exchange, get, magnitude, put, times, zero } from "../scalar";

/** Entries of the scaled factors below this are dropped: products would be slow subnormals. */
const NEGLIGIBLE = 1e-140;

/** Zeroes the dead rows that share a tile with live ones. */
@inline
export function clearDead<T>(t: Piece, vector: usize): void {
  for (let i = t.tileOf<T>(t.k); i < t.k; i++) put<T>(entry<T>(vector, i), zero());
}

export function largest<T>(t: Piece, vector: usize): f64 {
  let even = zero(), odd = zero();
  const end = entry<T>(vector, t.order);
  for (let p = entry<T>(vector, t.tileOf<T>(t.k)); p < end; p += 32) {
    even = f64x2.pmax(even, f64x2.abs(v128.load(p)));
    odd = f64x2.pmax(odd, f64x2.abs(v128.load(p, 16)));
  }
  return magnitude(f64x2.pmax(even, odd));
}

/** The fully summed row, other than `skipped`, with the largest entry; −1 if all are zero. */
export function largestSummed<T>(t: Piece, vector: usize, skipped: i32): i32 {
  let best = -1, top: f64 = 0;
  for (let i = t.k, end = t.summed; i < end; i++) {
    const size = magnitude(get<T>(entry<T>(vector, i)));
    if (size > top && i != skipped) best = i, top = size;
  }
  return best;
}

/** Swaps two rows of X or of Y. */
export function swapRows<T>(t: Piece, packed: usize, i: i32, k: i32): void {
  const a = t.row<T>(packed, i), b = t.row<T>(packed, k), end = <usize> t.pending * 32;
  for (let c: usize = 0; c < end; c += 32) exchange<T>(a + c, b + c);
}

@inline
function flushed(a: v128): v128 {
  return v128.andnot(a, f64x2.lt(f64x2.abs(a), f64x2.splat(NEGLIGIBLE)));
}

/** Column c of X or Y ← factor·vector. */
export function pack<T>(t: Piece, packed: usize, c: i32, vector: usize, factor: v128): void {
  const start = t.tileOf<T>(t.k), end = entry<T>(vector, t.order), tileBytes = t.tileBytes;
  let target = t.row<T>(packed, start) + <usize> c * 32;
  for (let p = entry<T>(vector, start); p < end; p += 32, target += tileBytes) {
    v128.store(target, flushed(times<T>(v128.load(p), factor)));
    v128.store(target, flushed(times<T>(v128.load(p, 16), factor)), 16);
  }
}

/** Whether a pivot must be found now, however poor: a root has no parent to delay it to. */
@inline
export function isForced(t: Piece): bool {
  return t.failures >= t.summed - t.k;
}

/** A pivot that causes no larger multiplier than this is taken without a look at the others. */
export const GOOD_MULTIPLIER: f64 = 2;
