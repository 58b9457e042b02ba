// The assembly tree: the order of the fronts, and the rows of each. See `Tree` for the lists.

import { filled, Ints, List } from "../lists";
import { postorder } from "./columns";

/** The tree is cut into about so many subtrees, whatever the number of threads. */
const SUBTREES: f64 = 32;
/** A subtree with less work than this, about half a millisecond's, is not worth a thread. */
const LEAST_WORK: f64 = 5e6;

/** In flops: the elimination, the assembly, and the overhead. */
@inline
export function frontWork(pivots: f64, size: f64): f64 {
  return pivots * (size * (size - pivots) + pivots * pivots / 3) + 20 * size * size + 4000;
}

/** Marks the supernodes whose subtrees have enough work for a piece. */
function heavyNodes(count: i32, parent: Ints, pivots: Ints, size: Ints): Ints {
  const work = filled<f64>(count + 1, 0), heavy = filled<i32>(count, 0);
  for (let s = 0; s < count; s++) {
    work[s] += frontWork(pivots[s], size[s]);
    work[parent[s]] += work[s];
  }
  const enough = max(LEAST_WORK, work[count] / SUBTREES);
  for (let s = 0; s < count; s++) heavy[s] = <i32> (work[s] >= enough);
  return heavy;
}

/**
 * Orders the supernodes as fronts, and lists in `ends` where the pieces end; returns how many there
 * are. A cut is made wherever heavy siblings meet. They precede the light ones, so each piece is a
 * run of fronts. `owner` is changed to match.
 */
export function orderFronts(
  n: i32, count: i32, owner: Ints, nodeParent: Ints, nodePivots: Ints, size: Ints,
  parent: Ints, firstChild: Ints, nextSibling: Ints, pivots: Ints, labelStart: Ints, ends: Ints,
): i32 {
  const heavy = heavyNodes(count, nodeParent, nodePivots, size);
  const place = postorder(count, nodeParent, heavy);
  const isHeavy = filled<i32>(count, 0), heavyChildren = filled<i32>(count + 1, 0);
  for (let f = 0; f <= count; f++) firstChild[f] = -1;
  parent[count] = -1, nextSibling[count] = -1, pivots[count] = 0;
  labelStart[0] = 0, labelStart[count + 1] = 0;
  for (let s = 0; s < count; s++) {
    const f = place[s], p = place[nodeParent[s]];
    parent[f] = p, nextSibling[f] = firstChild[p], firstChild[p] = f;
    pivots[f] = nodePivots[s], labelStart[f + 1] = size[s];
    isHeavy[f] = heavy[s], heavyChildren[p] += heavy[s];
  }
  for (let j = 0; j < n; j++) owner[j] = place[owner[j]];
  let pieces = 0;
  for (let f = 0; f <= count; f++) {
    labelStart[f + 1] += labelStart[f];
    if (f == count || (isHeavy[f] && heavyChildren[parent[f]] > 1)) ends[pieces] = f + 1, pieces++;
  }
  return pieces;
}

/**
 * Lists the labels of each front: its pivots, and then its other rows. A row belongs to each front
 * on the way up from those of its earlier neighbours to its own.
 */
export function listLabels(
  n: i32, count: i32, indptr: Ints, indices: Ints, order: Ints, owner: Ints,
  parent: Ints, labelStart: Ints, labels: Ints, frontOf: Ints, position: Ints,
): void {
  const next = filled<i32>(count, 0), seen = filled<i32>(count, -1), sorted = filled<i32>(n, 0);
  for (let f = 0; f < count; f++) next[f] = labelStart[f];
  for (let j = 0; j < n; j++) {
    const f = owner[j];
    frontOf[order[j]] = f, labels[next[f]] = order[j], next[f] += 1;
  }
  for (let f = 0, k = 0; f < count; f++) {
    for (let at = labelStart[f]; at < next[f]; at++, k++) {
      sorted[k] = labels[at], position[labels[at]] = k;
    }
  }
  for (let k = 0; k < n; k++) {
    const label = sorted[k], own = frontOf[label];
    for (let e = indptr[label], end = indptr[label + 1]; e < end; e++) {
      for (let f = frontOf[indices[e]]; f < own && seen[f] != k; f = parent[f]) {
        seen[f] = k, labels[next[f]] = label, next[f] += 1;
      }
    }
  }
}

/** The first position in a cell of the picture. */
@inline
function cellStart(cell: i32, size: i32, n: i32): i32 {
  return <i32> ((<i64> cell * n + size - 1) / size);
}

/** The share of each of size × size cells that the fronts fill, with W as the mirror of L. */
export function drawFill(
  n: i32, count: i32, pivots: Ints, labelStart: Ints, labels: Ints, position: Ints,
  size: i32, density: List<f32>,
): void {
  const counts = filled<f64>(size * size, 0), cellOf = filled<i32>(n, 0);
  for (let k = 0; k < n; k++) cellOf[k] = <i32> (<i64> k * size / n);
  for (let f = 0, from = 0; f < count; f++) {
    // The front's columns, a cell at a time.
    for (let at = labelStart[f], end = from + pivots[f]; from < end;) {
      const cell = cellOf[from], width = min(end, cellStart(cell + 1, size, n)) - from;
      counts[cell * size + cell] += 0.5 * width * width;
      from += width, at += width;
      for (let k = at, last = labelStart[f + 1]; k < last; k++) {
        const index = cellOf[position[labels[k]]] * size + cell;
        counts[index] += width;
      }
    }
  }
  for (let i = 0; i < size; i++) {
    const height = <f64> (cellStart(i + 1, size, n) - cellStart(i, size, n));
    for (let j = 0; j < size; j++) {
      const area = height * (cellStart(j + 1, size, n) - cellStart(j, size, n));
      density[i * size + j] = <f32> ((counts[i * size + j] + counts[j * size + i]) / area);
    }
  }
}
