// One step of LDLᴴ with the threshold test of Duff and Reid (1983) for pivots of order one and two.
// Only the candidates are brought up to date, so one that fails costs little and changes nothing.

import { TINY } from "../../format";
import {
  clearDead, GOOD_MULTIPLIER, isForced, largest, largestSummed, pack, swapRows,
} from "./columns";
import { Piece, system } from "../records";
import {
  clear, conj, copy, entry, exchange, get, item, low, magnitude, put, real, scaled, setItem,
  squared, times, zero,
} from "../scalar";
import { updateVector } from "./update";

/**
 * A pivot is also safe, whatever its multipliers, if it changes no entry by more than the scaled
 * matrix may have had at first. Every pivot of a definite matrix is of this kind.
 */
const HARMLESS_CHANGE: f64 = 4;

/** vector ← column j of the Schur complement, without its diagonal entry, which is returned. */
function fetch<T>(t: Piece, vector: usize, j: i32): f64 {
  for (let i = t.tileOf<T>(t.k); i < j; i++) {
    put<T>(entry<T>(vector, i), conj<T>(get<T>(t.at<T>(j, i))));
  }
  copy(entry<T>(vector, j), t.at<T>(j, j), entry<T>(0, t.order - j));
  updateVector<T>(t, vector, t.X, t.row<T>(t.Y, j));
  clearDead<T>(t, vector);
  return low(take<T>(vector, j));
}

@inline
function take<T>(vector: usize, i: i32): v128 {
  const value = get<T>(entry<T>(vector, i));
  put<T>(entry<T>(vector, i), zero());
  return value;
}

/** Brings row and column j forward to k. Their own entries in F are no longer needed. */
function bringForward<T>(t: Piece, j: i32, k: i32): void {
  if (j == k) return;
  store<T>(t.at<T>(j, j), load<T>(t.at<T>(k, k)));
  for (let i = k + 1; i < j; i++) put<T>(t.at<T>(j, i), conj<T>(get<T>(t.at<T>(i, k))));
  copy(t.at<T>(j + 1, j), t.at<T>(j + 1, k), entry<T>(0, t.order - j - 1));
  swapRows<T>(t, t.X, j, k);
  swapRows<T>(t, t.Y, j, k);
  exchange<T>(entry<T>(t.first, j), entry<T>(t.first, k));
  exchange<T>(entry<T>(t.second, j), entry<T>(t.second, k));
  exchange<i32>(entry<i32>(t.rowLabels, j), entry<i32>(t.rowLabels, k));
  exchange<f64>(entry<f64>(t.rowGrowth, j), entry<f64>(t.rowGrowth, k));
}

@inline
function record<T>(t: Piece, k: i32, inverse: f64, partner: i32): void {
  const label = item<i32>(t.rowLabels, k);
  put<T>(entry<T>(system().inverse, label), real<T>(inverse));
  setItem<i32>(system().partner, label, partner);
}

/** Eliminates column j, which is in `vector` but for its diagonal entry d. */
function single<T>(t: Piece, vector: usize, j: i32, d: f64): i32 {
  bringForward<T>(t, j, t.k);
  put<T>(entry<T>(vector, t.k), real<T>(d));
  pack<T>(t, t.X, t.pending, vector, real<T>(1 / d));
  pack<T>(t, t.Y, t.pending, vector, real<T>(1));
  record<T>(t, t.k, 1 / d, -1);
  if (d < 0) t.negative++;
  return 1;
}

/** Eliminates columns j and r, which are in `first` and `second` but for D = [a, b̄; b, d]. */
function pair<T>(t: Piece, j: i32, r: i32, a: f64, b: v128, d: f64): i32 {
  const k = t.k, u = t.first, v = t.second, one = real<T>(1), det = a * d - squared<T>(b);
  bringForward<T>(t, j, k);
  bringForward<T>(t, r == k ? j : r, k + 1);
  put<T>(entry<T>(u, k), real<T>(a)), put<T>(entry<T>(v, k), conj<T>(b));
  put<T>(entry<T>(u, k + 1), b), put<T>(entry<T>(v, k + 1), real<T>(d));
  pack<T>(t, t.Y, t.pending, u, one);
  pack<T>(t, t.Y, t.pending + 1, v, one);
  const coupling = scaled(b, -1 / det), first = d / det, second = a / det;
  for (let p = entry<T>(0, t.tileOf<T>(k)), end = entry<T>(0, t.order); p < end; p += 16) {
    const x = v128.load(u + p), y = v128.load(v + p);
    v128.store(u + p, f64x2.add(scaled(x, first), times<T>(y, coupling)));
    v128.store(v + p, f64x2.add(scaled(y, second), times<T>(x, conj<T>(coupling))));
  }
  put<T>(entry<T>(u, k + 1), zero());
  pack<T>(t, t.X, t.pending, u, one);
  pack<T>(t, t.X, t.pending + 1, v, one);
  record<T>(t, k, first, item<i32>(t.rowLabels, k + 1));
  record<T>(t, k + 1, second, -1);
  put<T>(entry<T>(system().coupling, item<i32>(t.rowLabels, k)), coupling);
  t.negative += det < 0 ? 1 : a < 0 ? 2 : 0;
  t.pairs++;
  return 2;
}

/** Eliminates column j, its best partner or both, and returns the number of pivots taken. */
export function pivotHermitian<T>(t: Piece, j: i32): i32 {
  const u = t.first, v = t.second, a = fetch<T>(t, u, j), top = largest<T>(t, u);
  if (isForced(t) || !(max(abs(a), top) > TINY)) {
    clear(entry<T>(u, t.tileOf<T>(t.k)), entry<T>(u, t.order));
    t.nulls++;
    return single<T>(t, u, j, TINY);
  }
  const isHarmless = abs(a) > TINY && top * top <= HARMLESS_CHANGE * abs(a);
  if (isHarmless || top <= GOOD_MULTIPLIER * abs(a)) return single<T>(t, u, j, a);

  // The largest multiplier that each choice would cause.
  const limit = system().maxMultiplier, own = top / abs(a), r = largestSummed<T>(t, u, j);
  if (r >= 0 && magnitude(get<T>(entry<T>(u, r))) > TINY) {
    const d = fetch<T>(t, v, r), b = take<T>(u, r), mirror = take<T>(v, j);
    const size = magnitude(b), restU = largest<T>(t, u), restV = largest<T>(t, v);
    const det = abs(a * d - squared<T>(b)), other = max(size, restV) / abs(d);
    // The inverse of D is explicit, so its determinant must not come of cancellation.
    const both = 2 * det < squared<T>(b)
      ? Infinity
      : max(abs(d) * restU + size * restV, size * restU + abs(a) * restV) / det;
    if (both <= min(limit, min(own, other))) return pair<T>(t, j, r, a, b, d);
    put<T>(entry<T>(u, r), b), put<T>(entry<T>(v, j), mirror);
    if (other <= min(limit, own)) return single<T>(t, v, r, d);
  }
  return own <= limit ? single<T>(t, u, j, a) : 0;
}
