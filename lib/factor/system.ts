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

/** Sorts the entries by front. Returns their count, and the address of their values. */
function loadEntries(heap: Heap, M: Shifted, tree: Tree, hermitian: boolean, scales: number[]) {
  const { kernels } = heap,
    { n } = M,
    fronts = tree.pivots.length,
    start = heap.zeros(4 * (fronts + 1)).from;
  const lists = [tree.labelStart, tree.labels, tree.pivots, tree.firstChild, tree.nextSibling];
  const contributions = heap.take(4 * fronts).from;
  kernels.setTree(start, ...lists.map((list) => heap.copyOf(list).from), contributions);

  const places = [tree.frontOf, tree.position], none = new Float64Array();
  const copies = [M.indptr, M.indices, M.data, M.imag ?? none, ...places].map((list) =>
    heap.copyOf(list)
  );
  const [indptr, indices, re, im, ...at] = copies.map((block) => block.from),
    scratch = heap.take(4 * fronts);
  const count = kernels.countEntries(n, fronts, hermitian, indptr, indices, ...at, start);
  const [rows, columns, values] = [4, 4, M.imag ? 16 : 8].map((size) =>
    heap.take(size * count).from
  );
  kernels.setMatrix(n, M.imag !== null, hermitian, count, rows, columns, values, ...scales);
  kernels.setScratch(scratch.from);
  kernels.sortEntries(fronts, indptr, indices, re, im, ...at);
  for (const block of [scratch, ...copies]) heap.free(block);
  return { count, values, contributions };
}

/** The scales from which to equilibrate. They are powers of two, which round nothing. */
function startScales(
  { heap, hermitian, largest, rowScale, columnScale }: System,
  M: Shifted,
): void {
  const half = largest > 0 ? 2 ** -Math.round(Math.max(Math.log2(largest), -1000) / 2) : 1;
  [rowScale, columnScale].forEach((address, side) => {
    const scale = heap.arena.f64.subarray(address / 8, address / 8 + M.n);
    if (M.scales) scale.set(M.scales[side].map((x) => 2 ** Math.round(Math.log2(x))));
    else scale.fill(hermitian ? half : side === 0 ? half * half : 1);
  });
}

export function loadSystem(heap: Heap, M: Shifted, tree: Tree, hermitian: boolean): System {
  const { kernels } = heap, { n } = M, complex = M.imag !== null, bytes = complex ? 16 : 8;
  const rowScale = heap.take(8 * n).from,
    columnScale = hermitian ? rowScale : heap.take(8 * n).from;
  const { count, values, contributions } = loadEntries(heap, M, tree, hermitian, [
    rowScale,
    columnScale,
  ]);
  const floors = heap.copyOf(M.floors),
    scratch = heap.zeros(16 * n),
    norm = kernels.norm(scratch.from);
  const largest = Math.max(
    kernels.largestOf(values, count * bytes / 8),
    kernels.largestOf(floors.from, n),
  );
  const system = {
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
  startScales(system, M);
  kernels.equilibrate(floors.from, scratch.from);
  heap.free(scratch);
  heap.free(floors);
  return system;
}
