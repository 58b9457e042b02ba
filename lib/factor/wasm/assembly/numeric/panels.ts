// How the factors are stored. A panel is up to four vectors wide: eight real columns, or four
// complex ones. It has the labels of its pivots, its unit triangle, and then its rows, each an
// index followed by its entries. Rows that are zero are left out, and no later pivot moves any.

import { gather } from "../../../../space/wasm/assembly/simd";
import { L } from "../../format";
import { Piece, system } from "../records";
import {
  bound, conj, entry, get, isComplex, item, put, real, setItem, times, zero,
} from "../scalar";

@unmanaged
export class Header {
  width: i32;
  /** The address of the next panel. */
  end: usize;

  @inline get labels(): usize {
    return changetype<usize>(this) + 8;
  }
  @inline get triangle(): usize {
    return entry<i32>(this.labels, this.width);
  }
}

/** The entries in a vector. */
@inline
export function lanes<T>(): i32 {
  return isComplex<T>() ? 1 : 2;
}

@inline
export function vectorsOf<T>(width: i32): i32 {
  return isComplex<T>() ? width : (width + 1) >> 1;
}

/**
 * Where a triangle has the block that joins the a-th vector of the panel to the b-th, for b < a:
 * one complex entry, or two columns of two real ones.
 */
@inline
export function blockAt<T>(a: i32, b: i32): usize {
  return <usize> ((a * (a - 1) >> 1) + b) * 16 * lanes<T>();
}

/** After its blocks a real triangle has, for each vector, the entry that joins its two lanes. */
@inline
export function triangleBytes<T>(vectors: i32): usize {
  return blockAt<T>(vectors, 0) + (isComplex<T>() ? 0 : <usize> vectors * 8);
}

/** The most bytes that `pivots` more columns of the front can take. */
@inline
export function panelBytes<T>(t: Piece, pivots: i32): f64 {
  const panels = pivots / (4 * lanes<T>()) + 1;
  return <f64> (t.order - t.k + 2) * <f64> (16 * vectorsOf<T>(pivots) + 4 * panels) + 64 * panels;
}

/** Stores the columns from c on of X or Y, times `factors`, and returns the end of the panel. */
function storePanel<T>(
  t: Piece, address: usize, packed: usize, labels: usize, c: i32, width: i32, factors: usize,
): usize {
  const header = changetype<Header>(address), top = t.k - t.pending + c;
  const vectors = vectorsOf<T>(width);
  packed += <usize> c * 32;
  header.width = width;
  for (let i = 0; i < width; i++) setItem<i32>(header.labels, i, item<i32>(labels, top + i));

  const triangle = header.triangle;
  for (let i = 1; i < vectors * lanes<T>(); i++) {
    const source = t.row<T>(packed, top + i), a = i / lanes<T>();
    for (let j = 0; j < i; j++) {
      const b = j / lanes<T>(), lane = isComplex<T>() ? 0 : 16 * (j & 1) + 8 * (i & 1);
      const offset = a == b ? blockAt<T>(vectors, 0) + 8 * a : blockAt<T>(a, b) + lane;
      let value = zero();
      if (i < width) value = times<T>(get<T>(source + 32 * j), get<T>(entry<T>(factors, j)));
      put<T>(triangle + offset, value);
    }
  }

  // The last column of an odd width is read twice, the second time with a factor of zero.
  const rowBytes = <usize> vectors * 16, lastColumn = <usize> (width - 1) * 32;
  let target = triangle + triangleBytes<T>(vectors), rows = 0;
  for (let i = top + width, order = t.order; i < order; i++) {
    const source = t.row<T>(packed, i);
    let any = zero();
    for (let p: usize = 0; p < rowBytes; p += 16) {
      const raw = isComplex<T>()
        ? v128.load(source + 2 * p)
        : gather(source + p * 4, source + min(p * 4 + 32, lastColumn));
      const value = times<T>(raw, v128.load(factors + p));
      v128.store(target + p, value, 4);
      any = v128.or(any, value);
    }
    if (!v128.any_true(i64x2.shl(any, 1))) continue;
    store<i32>(target, item<i32>(labels, i));
    target += 4 + rowBytes, rows++;
  }
  t.entries += <f64> (rows * width + (width * (width - 1) >> 1));
  return header.end = target;
}

/** Stores the pending columns of L = X, or of W = Y·D⁻ᴴ. */
export function storePanels<T>(t: Piece, side: i32): void {
  const factors = t.first, top = t.k - t.pending;
  for (let c = 0; c < t.pending; c += 4 * lanes<T>()) {
    const width = min(4 * lanes<T>(), t.pending - c);
    for (let j = 0; j < width; j++) {
      const inverse = entry<T>(system().inverse, item<i32>(t.rowLabels, top + c + j));
      put<T>(entry<T>(factors, j), side == L ? real<T>(1) : conj<T>(get<T>(inverse)));
    }
    if (width % lanes<T>()) put<T>(entry<T>(factors, width), zero());
    if (side == L) {
      t.storeL = storePanel<T>(t, t.storeL, t.X, t.rowLabels, c, width, factors);
      t.panels++;
      t.slots += vectorsOf<T>(width) * lanes<T>();
    } else {
      t.storeW = storePanel<T>(t, t.storeW, t.Y, t.columnLabels, c, width, factors);
    }
  }
}

/** In place of storing the pending pivots: adds them to the row sums of |L||D||Lᴴ|, unscaled. */
export function addGrowth<T>(t: Piece): void {
  const top = t.k - t.pending, order = t.order, weights = t.first, growth = t.rowGrowth;
  for (let i = top; i < order; i++) {
    setItem<f64>(weights, i, 1 / item<f64>(system().rowScale, item<i32>(t.rowLabels, i)));
  }
  for (let c = 0; c < t.pending; c++) {
    const X = t.X + <usize> c * 32, Y = t.Y + <usize> c * 32;
    // The second column of a pivot of order two starts a row early.
    const isSecond = c > 0 && item<i32>(system().partner, item<i32>(t.rowLabels, top + c - 1)) >= 0;
    const from = top + c - <i32> isSecond;
    let sum: f64 = 0;
    for (let i = from; i < order; i++) {
      sum += bound<T>(get<T>(t.row<T>(Y, i))) * item<f64>(weights, i);
    }
    for (let i = from; i < order; i++) {
      setItem<f64>(growth, i, item<f64>(growth, i) + sum * bound<T>(get<T>(t.row<T>(X, i))));
    }
  }
  for (let i = top; i < t.k; i++) {
    t.growth = max(t.growth, item<f64>(growth, i) * item<f64>(weights, i));
  }
}
