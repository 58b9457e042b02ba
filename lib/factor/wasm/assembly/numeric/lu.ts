// One step of LU with threshold partial pivoting, in Crout's order: only the pivot's own row and
// column are brought up to date, so a column that fails the test costs little and changes nothing.

import { TINY } from "../../format";
import {
  clearDead, GOOD_MULTIPLIER, isForced, largest, largestSummed, pack, swapRows,
} from "./columns";
import { Piece, system } from "../records";
import {
  clear, conj, copy, entry, exchange, get, item, magnitude, put, real, reciprocal, setItem,
} from "../scalar";
import { updateVector } from "./update";

/** first ← column j of the Schur complement. */
function fetchColumn<T>(t: Piece, j: i32): void {
  const top = t.tileOf<T>(t.k);
  copy(entry<T>(t.first, top), t.at<T>(top, j), entry<T>(0, t.order - top));
  updateVector<T>(t, t.first, t.X, t.row<T>(t.Y, j));
  clearDead<T>(t, t.first);
}

/** second ← the conjugate of row i of the Schur complement. */
function fetchRow<T>(t: Piece, i: i32): void {
  const left = t.tileOf<T>(t.k), end = entry<T>(t.second, t.order), step = t.columnBytes;
  for (let p = entry<T>(t.second, left), f = t.at<T>(i, left); p < end; p += sizeof<T>()) {
    put<T>(p, conj<T>(get<T>(f)));
    f += step;
  }
  updateVector<T>(t, t.second, t.Y, t.row<T>(t.X, i));
  clearDead<T>(t, t.second);
}

/** Brings (i, j) to (k, k). The pivot's own row and column of F are no longer needed. */
function bringForward<T>(t: Piece, i: i32, j: i32): void {
  const k = t.k;
  if (j != k) {
    copy(t.at<T>(k, j), t.at<T>(k, k), entry<T>(0, t.order - k));
    swapRows<T>(t, t.Y, j, k);
    exchange<T>(entry<T>(t.second, j), entry<T>(t.second, k));
    exchange<i32>(entry<i32>(t.columnLabels, j), entry<i32>(t.columnLabels, k));
  }
  if (i != k) {
    const down = entry<T>(0, i - k), step = t.columnBytes;
    for (let f = t.at<T>(k, k), left = t.order - k; left > 0; left--, f += step) {
      store<T>(f + down, load<T>(f));
    }
    swapRows<T>(t, t.X, i, k);
    exchange<T>(entry<T>(t.first, i), entry<T>(t.first, k));
    exchange<i32>(entry<i32>(t.rowLabels, i), entry<i32>(t.rowLabels, k));
  }
}

/** Eliminates column j if it has a good enough pivot, and returns the number of pivots taken. */
export function pivotGeneral<T>(t: Piece, j: i32): i32 {
  const s = system(), column = t.first, row = t.second;
  fetchColumn<T>(t, j);
  const top = largest<T>(t, column);
  let i = j;
  if (top > TINY && !isForced(t)) {
    if (GOOD_MULTIPLIER * magnitude(get<T>(entry<T>(column, j))) < top) {
      i = largestSummed<T>(t, column, -1);
      if (i < 0 || s.maxMultiplier * magnitude(get<T>(entry<T>(column, i))) < top) return 0;
    }
    fetchRow<T>(t, i);
  } else {
    // A null column waits for a null row. To spend a good row on it would make another column null.
    fetchRow<T>(t, i);
    if (largest<T>(t, row) > TINY && !isForced(t)) return 0;
    clear(entry<T>(column, t.tileOf<T>(t.k)), entry<T>(column, t.order));
    put<T>(entry<T>(column, i), real<T>(TINY));
    t.nulls++;
  }
  bringForward<T>(t, i, j);
  const inverse = reciprocal<T>(get<T>(entry<T>(column, t.k))), label = item<i32>(t.rowLabels, t.k);
  pack<T>(t, t.X, t.pending, column, inverse);
  pack<T>(t, t.Y, t.pending, row, real<T>(1));
  put<T>(entry<T>(s.inverse, label), inverse);
  setItem<i32>(s.partner, label, -1);
  return 1;
}
