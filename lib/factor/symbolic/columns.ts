/** The shape of the Cholesky factor under an order. */

import type { Graph } from "../order/graph.ts";
import { withHeap } from "../wasm/heap.ts";

/** Columns are numbered in a postorder of the elimination tree, which changes no fill. */
export interface Columns {
  /** The vertex that each column eliminates. */
  order: Int32Array;
  /** The first row below the diagonal in each column, or n if there is none. */
  parent: Int32Array;
  /** The entries in each column, with the diagonal. */
  counts: Int32Array;
  /** Σ count and Σ count². */
  entries: number;
  flops: number;
}

/** No step of the symbolic analysis takes more scratch than this for each vertex. */
export const SCRATCH_BYTES = 56;

export function columnsOf({ n, indptr, indices }: Graph, given: Int32Array): Columns {
  return withHeap(indices.byteLength + (SCRATCH_BYTES + 16) * n, (heap) => {
    const { kernels } = heap, graph = [indptr, indices].map((list) => heap.copyOf(list).from);
    const order = heap.copyOf(given).from, parent = heap.take(4 * n).from;
    const counts = heap.zeros(4 * (n + 1)).from;
    kernels.setScratch(heap.take(SCRATCH_BYTES * (n + 1)).from);
    kernels.findColumns(n, ...graph, order, parent, counts);
    return {
      order: heap.integers(order, n),
      parent: heap.integers(parent, n),
      counts: heap.integers(counts, n),
      entries: kernels.sumOf(n, counts, false),
      flops: kernels.sumOf(n, counts, true),
    };
  });
}
