/** An order of the rows in which a scattered matrix finds more of x in the cache. */

import type { Csr } from "../../csr.ts";
import { SLICE } from "../format.ts";
import { Diagonals } from "./diagonals.ts";
import { scatteredCost } from "./shapes.ts";

/** Below this size the vectors stay in the nearest cache in any order. */
const SMALL = 2000;

/** Hubs are worth gathering once a vector outgrows the second cache. */
const LARGE = 2 ** 16;
/** There are hubs if the busiest 1% of the columns have this share of the entries: no mesh does. */
const HUB_SHARE = 0.06;
/** Means are taken over about this many rows. */
const SAMPLE = 1000;

/** Steps of the golden ratio fall in with no period of the matrix. */
export const sampled = (s: number, n: number): number => Math.floor(s * 0.6180339887498949 % 1 * n);

/** Whether nearly all slices lie along diagonals. They stream through x however far those are. */
export function isDiagonal(A: Csr): boolean {
  const slice = new Diagonals(), slices = SAMPLE / SLICE;
  for (let s = 0, misses = 0; s < slices; s++) {
    const i = SLICE * sampled(s, Math.floor(A.n / SLICE));
    const budget = scatteredCost(SLICE, A.indptr[i + SLICE] - A.indptr[i]);
    if (!slice.find(A, i, budget) && ++misses > slices / 4) return false;
  }
  return true;
}

/** The mean distance of an entry from the diagonal, when row i moves to `place[i]`. */
function spread({ n, indptr, indices }: Csr, place: Int32Array | null): number {
  const samples = Math.min(SAMPLE, Math.ceil(20 * SAMPLE * n / (indptr[n] + 1)));
  let sum = 0, count = 0;
  for (let s = 0; s < samples; s++) {
    const i = sampled(s, n);
    for (let k = indptr[i]; k < indptr[i + 1]; k++, count++) {
      sum += Math.abs(place ? place[indices[k]] - place[i] : indices[k] - i);
    }
  }
  return sum / Math.max(count, 1);
}

/** Whether the front of a breadth-first search ever holds more than `most` rows. */
function fansOut({ n, indptr, indices }: Csr, most: number): boolean {
  const queue = new Int32Array(n), isSeen = new Uint8Array(n);
  for (let head = 0, end = 0, root = 0; head < n; head++) {
    if (head === end) {
      while (isSeen[root]) root++;
      isSeen[queue[end++] = root] = 1;
    }
    for (let k = indptr[queue[head]], stop = indptr[queue[head] + 1]; k < stop; k++) {
      if (!isSeen[indices[k]]) isSeen[queue[end++] = indices[k]] = 1;
    }
    if (end - head > most) return true;
  }
  return false;
}

/** The busiest columns first, if a few have many of the entries, as in a power-law graph. */
function hubsFirst({ n, indptr, indices }: Csr): Int32Array | null {
  const place = new Int32Array(n), entries = indptr[n];
  for (let k = 0; k < entries; k++) place[indices[k]]++;
  // A counting sort. Columns that are busier than its top class stay in the cache in any order.
  const top = 1024, starts = new Int32Array(top + 2);
  for (let j = 0; j < n; j++) starts[Math.max(top - place[j], 0) + 1]++;
  for (let k = 0; k <= top; k++) starts[k + 1] += starts[k];
  let ofHubs = 0;
  for (let j = 0; j < n; j++) {
    const count = place[j];
    place[j] = starts[Math.max(top - count, 0)]++;
    if (place[j] < n / 100) ofHubs += count;
  }
  return ofHubs > HUB_SHARE * entries ? place : null;
}

/** The pattern of A + Aᵀ as lists of neighbours, in which one may appear twice. */
function graph({ n, indptr, indices }: Csr): { starts: Int32Array; neighbours: Int32Array } {
  const starts = new Int32Array(n + 1), neighbours = new Int32Array(2 * indptr[n]);
  for (let k = 0; k < indptr[n]; k++) starts[indices[k]]++;
  for (let i = 0; i < n; i++) starts[i] += indptr[i + 1] - indptr[i] + (i ? starts[i - 1] : 0);
  starts[n] = neighbours.length;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      neighbours[--starts[i]] = indices[k];
      neighbours[--starts[indices[k]]] = i;
    }
  }
  return { starts, neighbours };
}

/** Cuthill and McKee's order: breadth first from the edge of each component, low degrees first. */
function cuthillMcKee(A: Csr): Int32Array {
  const { starts, neighbours } = graph(A);
  const order = new Int32Array(A.n), visits = new Uint8Array(A.n);
  const degree = (i: number): number => starts[i + 1] - starts[i];

  function search(root: number, first: number, visit: number): number {
    let end = first;
    visits[order[end++] = root] = visit;
    for (let head = first; head < end; head++) {
      const i = order[head], children = end;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const j = neighbours[k];
        if (visits[j] === visit) continue;
        visits[j] = visit;
        // An insertion sort, cut short so that a dense row does not make it quadratic.
        let slot = end++;
        const stop = Math.max(children, slot - 16);
        for (; slot > stop && degree(order[slot - 1]) > degree(j); slot--) {
          order[slot] = order[slot - 1];
        }
        order[slot] = j;
      }
    }
    return end;
  }

  for (let i = 0, done = 0; i < A.n; i++) {
    if (!visits[i]) done = search(order[search(i, done, 1) - 1], done, 2);
  }
  return order;
}

/** The new place of each row, or null if the given order is good enough. */
export function betterOrder(A: Csr): Int32Array | null {
  if (A.n < SMALL) return null;
  const before = spread(A, null);
  if (before < A.n / 20 || isDiagonal(A)) return null;
  const hubs = A.n > LARGE && hubsFirst(A);
  if (hubs) return hubs;
  // No band is much narrower than a front, and in a small world that shows at once.
  if (fansOut(A, before)) return null;
  const place = new Int32Array(A.n);
  cuthillMcKee(A).forEach((row, i) => place[row] = i);
  return spread(A, place) < before / 3 ? place : null;
}

/** The real matrix with A's pattern and these values, its rows and columns moved. */
export function realPart(A: Csr, values: Float64Array, place: Int32Array | null): Csr {
  // Only one part of a complex matrix has zeros to drop.
  const { n } = A, hasZeros = A.imag !== null && values.includes(0);
  if (!place && !hasZeros) return { ...A, data: values, imag: null };
  const indptr = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) {
    let count = A.indptr[i + 1] - A.indptr[i];
    if (hasZeros) {
      for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) count -= +(values[k] === 0);
    }
    indptr[(place ? place[i] : i) + 1] = count;
  }
  for (let i = 0; i < n; i++) indptr[i + 1] += indptr[i];
  const indices = new Int32Array(indptr[n]), data = new Float64Array(indptr[n]);
  for (let i = 0; i < n; i++) {
    const start = indptr[place ? place[i] : i];
    let end = start;
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      if (hasZeros && values[k] === 0) continue;
      indices[end] = place ? place[A.indices[k]] : A.indices[k];
      data[end++] = values[k];
    }
    if (place) sortRow(indices, data, start, end);
  }
  return { n, indptr, indices, data, imag: null };
}

/** Shell's sort by column: a plain insertion sort for a short row. */
function sortRow(indices: Int32Array, data: Float64Array, start: number, end: number): void {
  for (let gap = (end - start) >> 3 | 1; gap > 0; gap = gap > 1 ? Math.floor(gap / 3) | 1 : 0) {
    for (let k = start + gap; k < end; k++) {
      const column = indices[k], value = data[k];
      let slot = k;
      for (; slot - gap >= start && indices[slot - gap] > column; slot -= gap) {
        indices[slot] = indices[slot - gap];
        data[slot] = data[slot - gap];
      }
      indices[slot] = column;
      data[slot] = value;
    }
  }
}
