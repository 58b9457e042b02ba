/** An order of the rows that brings a scattered matrix close to its diagonal. */

import type { Csr } from "../csr.ts";

/** Below this size the vectors stay in the nearest cache in any order. */
const SMALL = 2000;

/** The mean distance of an entry from the diagonal, when row i moves to `place[i]`. */
function spread({ n, indptr, indices }: Csr, place: Int32Array | null): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      sum += Math.abs(place ? place[indices[k]] - place[i] : indices[k] - i);
    }
  }
  return sum / Math.max(indptr[n], 1);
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
  if (before < A.n / 20) return null;
  const place = new Int32Array(A.n);
  cuthillMcKee(A).forEach((row, i) => place[row] = i);
  return spread(A, place) < before / 3 ? place : null;
}

/** The real matrix with A's pattern and these values, without zeros, its rows and columns moved. */
export function realPart(A: Csr, values: Float64Array, place: Int32Array | null): Csr {
  const { n } = A;
  if (!place && !values.includes(0)) return { ...A, data: values, imag: null };
  const indptr = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) {
    let count = 0;
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) if (values[k] !== 0) count++;
    indptr[(place ? place[i] : i) + 1] = count;
  }
  for (let i = 0; i < n; i++) indptr[i + 1] += indptr[i];
  const indices = new Int32Array(indptr[n]), data = new Float64Array(indptr[n]);
  for (let i = 0; i < n; i++) {
    const start = indptr[place ? place[i] : i];
    let end = start;
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      if (values[k] === 0) continue;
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
