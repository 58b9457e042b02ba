/** Puts a matrix and its assembly tree into a heap, and equilibrates the matrix there. */

import type { Shifted } from "./pencil.ts";
import type { Kind } from "./symbolic/forecast.ts";
import type { Tree } from "./symbolic/tree.ts";
import type { Heap } from "./wasm/heap.ts";

export interface System extends Kind {
  heap: Heap;
  tree: Tree;
  /** The bytes in an entry. */
  bytes: number;
  /** At least ‖M‖₂, and the largest entry or floor. */
  norm: number;
  largest: number;
  // Addresses.
  rowScale: number;
  columnScale: number;
  contributions: number;
}

/** An entry belongs to the first front that has its row or column. */
function countEntries({ n, indptr, indices }: Shifted, tree: Tree, isLower: boolean): Int32Array {
  const { frontOf, position } = tree, start = new Int32Array(tree.parent.length + 1);
  for (let i = 0; i < n; i++) {
    for (let e = indptr[i], end = indptr[i + 1]; e < end; e++) {
      const j = indices[e];
      if (!isLower || position[j] <= position[i]) start[Math.min(frontOf[i], frontOf[j]) + 1]++;
    }
  }
  for (let f = 1; f < start.length; f++) start[f] += start[f - 1];
  return start;
}

function sortEntries(
  { n, indptr, indices, data, imag }: Shifted,
  { frontOf, position }: Tree,
  isLower: boolean,
  next: Int32Array,
  [rows, columns, values]: [Int32Array, Int32Array, Float64Array],
): void {
  for (let i = 0; i < n; i++) {
    for (let e = indptr[i], end = indptr[i + 1]; e < end; e++) {
      const j = indices[e];
      if (isLower && position[j] > position[i]) continue;
      const at = next[Math.min(frontOf[i], frontOf[j])]++;
      rows[at] = i, columns[at] = j;
      if (!imag) values[at] = data[e];
      else values[2 * at] = data[e], values[2 * at + 1] = isLower && i === j ? 0 : imag[e];
    }
  }
}

export function loadSystem(heap: Heap, M: Shifted, tree: Tree, hermitian: boolean): System {
  const { kernels, arena } = heap, { n } = M, complex = M.imag !== null, bytes = complex ? 16 : 8;
  const start = countEntries(M, tree, hermitian), count = start.at(-1)!;
  const [rows, columns, values] = [4, 4, bytes].map((size) => heap.take(size * count).from);
  const rowScale = heap.take(8 * n).from,
    columnScale = hermitian ? rowScale : heap.take(8 * n).from;
  const { labelStart, labels, pivots, firstChild, nextSibling } = tree;
  const lists = [start, labelStart, labels, pivots, firstChild, nextSibling];
  const contributions = heap.take(4 * pivots.length).from;
  kernels.setTree(...lists.map((list) => heap.copyOf(list)), contributions);
  kernels.setMatrix(n, complex, hermitian, count, rows, columns, values, rowScale, columnScale);

  const scratch = heap.zeros(16 * n), floors = scratch.from, { i32, f64 } = arena;
  const views = [
    i32.subarray(rows / 4),
    i32.subarray(columns / 4),
    f64.subarray(values / 8),
  ] as const;
  sortEntries(M, tree, hermitian, start, [...views]);
  const norm = kernels.norm(scratch.from);
  f64.set(M.floors, floors / 8);
  const largest = Math.max(
    kernels.largestOf(values, count * bytes / 8),
    kernels.largestOf(floors, n),
  );
  // Powers of two, which round nothing.
  const half = largest > 0 ? 2 ** -Math.round(Math.max(Math.log2(largest), -1000) / 2) : 1;
  f64.fill(hermitian ? half : 1, columnScale / 8, columnScale / 8 + n);
  if (!hermitian) f64.fill(half * half, rowScale / 8, rowScale / 8 + n);
  kernels.equilibrate(floors, floors + 8 * n);
  heap.free(scratch);
  return {
    heap,
    tree,
    hermitian,
    complex,
    bytes,
    norm,
    largest,
    rowScale,
    columnScale,
    contributions,
  };
}
