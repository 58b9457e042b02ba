// The life of a front in the multifrontal method of Duff and Reid (1983): it is assembled from
// entries of the matrix and from its children's contributions, and leaves one of its own.

import { BLOCK } from "../../format";
import { Contribution, Piece, system, tileRows } from "../records";
import { clear, copy, entry, get, item, put, scaled, setItem } from "../scalar";

@inline
function contributionOf(front: i32): Contribution {
  return changetype<Contribution>(item<usize>(system().contributions, front));
}

@inline
function firstChild(front: i32): i32 {
  return item<i32>(system().firstChild, front);
}

@inline
function nextSibling(front: i32): i32 {
  return item<i32>(system().nextSibling, front);
}

/** Makes room for a front of at least `size` rows on the stack, or says how much is needed. */
function place<T>(t: Piece, size: i32, pivots: i32): bool {
  const order = t.tileOf<T>(size + tileRows<T>() - 1), vector = <usize> order * sizeof<T>();
  // Columns a power of two apart would put a whole row into a few sets of the cache.
  t.columnBytes = vector % 256 ? vector : vector + 32;
  t.tileBytes = <usize> min(pivots, BLOCK + 1) * 32;
  const packed = (vector >> 5) * t.tileBytes;
  t.need = <f64> order * <f64> (t.columnBytes + 16) + 2 * <f64> (packed + vector) + 16;
  t.largest = max(t.largest, <f64> size);
  if (t.need > <f64> (t.ceiling - t.top)) return false;
  t.order = order, t.k = t.candidate = order - size, t.summed = t.k + pivots, t.failures = 0;
  // In the order of a contribution, so that one can be made of it in place.
  t.rowLabels = t.top + 16;
  t.columnLabels = entry<i32>(t.rowLabels, order);
  t.rowGrowth = entry<i32>(t.columnLabels, order);
  t.F = entry<f64>(t.rowGrowth, order);
  t.X = t.at<T>(0, order), t.Y = t.X + packed;
  t.first = t.Y + packed, t.second = t.first + vector;
  return true;
}

/** Adds a contribution to the front. Its delayed pivots go from row `next` on. */
function extendAdd<T>(t: Piece, child: Contribution, next: i32, positions: usize): void {
  const size = child.size, isHermitian = system().isHermitian, offsets = t.first;
  for (let i = 0; i < size; i++) {
    const label = item<i32>(child.labels, i);
    const position = i < child.delayed ? next + i : item<i32>(positions, label);
    if (i < child.delayed) {
      setItem<i32>(t.rowLabels, position, label);
      setItem<i32>(t.columnLabels, position, item<i32>(child.labels, size + i));
    }
    setItem<usize>(offsets, i, entry<T>(0, position));
    const growth = entry<f64>(t.rowGrowth, position);
    store<f64>(growth, load<f64>(growth) + item<f64>(child.growth, i));
  }
  const F = t.F, columnBytes = t.columnBytes, end = entry<usize>(offsets, size);
  for (let j = offsets, source = child.values; j < end; j += 4) {
    const column = F + load<usize>(j) / sizeof<T>() * columnBytes;
    for (let i = isHermitian ? j : offsets; i < end; i += 4, source += sizeof<T>()) {
      const target = column + load<usize>(i);
      put<T>(target, f64x2.add(get<T>(target), get<T>(source)));
    }
  }
}

/** Opens the next front, if there is room. `positions` is scratch, an integer for each label. */
export function assemble<T>(t: Piece, positions: usize): bool {
  const s = system(), front = t.front;
  let delayed = 0;
  for (let c = firstChild(front); c >= 0; c = nextSibling(c)) delayed += contributionOf(c).delayed;
  const from = item<i32>(s.labelStart, front), count = item<i32>(s.labelStart, front + 1) - from;
  if (!place<T>(t, delayed + count, delayed + item<i32>(s.pivots, front))) return false;

  const order = t.order;
  for (let i = 0, position = order - count; i < count; i++, position++) {
    const label = item<i32>(s.labels, from + i);
    setItem<i32>(t.rowLabels, position, label);
    setItem<i32>(t.columnLabels, position, label);
    setItem<i32>(positions, label, position);
  }
  if (s.isHermitian) {
    clear(t.rowGrowth, t.F);
    for (let j = 0; j < order; j++) clear(t.at<T>(t.tileOf<T>(j), j), t.at<T>(order, j));
  } else clear(t.rowGrowth, t.X);

  const last = item<i32>(s.entryStart, front + 1);
  for (let e = item<i32>(s.entryStart, front); e < last; e++) {
    const i = item<i32>(s.entryRows, e), j = item<i32>(s.entryColumns, e);
    const value = scaled(get<T>(entry<T>(s.values, e)), item<f64>(s.rowScale, i));
    const target = t.at<T>(item<i32>(positions, i), item<i32>(positions, j));
    put<T>(target, scaled(value, item<f64>(s.columnScale, j)));
  }
  for (let c = firstChild(front), next = t.k; c >= 0; c = nextSibling(c)) {
    extendAdd<T>(t, contributionOf(c), next, positions);
    next += contributionOf(c).delayed;
  }
  return t.isOpen = true;
}

/** Closes the front: what is left of it takes the place of its children on the stack. */
export function contribute<T>(t: Piece): void {
  let address = t.top;
  for (let c = firstChild(t.front); c >= 0; c = nextSibling(c)) {
    const child = changetype<usize>(contributionOf(c));
    if (t.base <= child && child < address) address = child;
  }
  const block = changetype<Contribution>(address), k = t.k, order = t.order, size = order - k;
  block.size = size, block.delayed = t.summed - k;
  for (let i = 0; i < size; i++) setItem<i32>(block.labels, i, item<i32>(t.rowLabels, k + i));
  for (let i = 0; i < size; i++) {
    setItem<i32>(block.labels, size + i, item<i32>(t.columnLabels, k + i));
  }
  copy(block.growth, entry<f64>(t.rowGrowth, k), entry<f64>(0, size));
  let target = block.values;
  for (let j = k; j < order; j++) {
    const top = system().isHermitian ? j : k, bytes = entry<T>(0, order - top);
    copy(target, t.at<T>(top, j), bytes);
    target += bytes;
  }
  setItem<usize>(system().contributions, t.front, address);
  t.top = (target + 15) & ~15;
  t.isOpen = false;
  t.front++;
}
