/** The assembly tree: the fronts in the order of their elimination, and its cut into pieces. */

import type { Graph } from "../order/graph.ts";
import { type Heap, withHeap } from "../wasm/heap.ts";
import { type Columns, SCRATCH_BYTES } from "./columns.ts";

/** If the matrix is real and no pivot is delayed. */
export interface Cost {
  /** The bytes of the fronts and contributions at their peak, and of what the parent gets. */
  stack: number;
  result: number;
  /** The bytes of one triangular factor. */
  store: number;
  /** The time, in the flops of a Cholesky factorization. */
  work: number;
}

/** Consecutive fronts, all descended from the last. Pieces that are not related run at once. */
export interface Piece {
  from: number;
  to: number;
  /** The piece that holds the parent of the last front, or −1. */
  parent: number;
  cost: Cost;
}

/** The last front is an empty one, the parent of all roots. A label is an index of the matrix. */
export interface Tree {
  n: number;
  /** By label: when it is eliminated if no pivot is delayed, and in which front. */
  position: Int32Array;
  frontOf: Int32Array;
  /** By front, with −1 for none. */
  firstChild: Int32Array;
  nextSibling: Int32Array;
  pivots: Int32Array;
  /** A front's labels lie from its `labelStart` to the next, by position, so its pivots first. */
  labelStart: Int32Array;
  labels: Int32Array;
  pieces: Piece[];
  /** A picture of the fronts: see `Summary`. */
  fill: { size: number; density: Float32Array };
}

const PICTURE_SIZE = 96;

/** `lists` are the addresses of the fronts' parents, pivots and `labelStart`. */
function piecesOf(heap: Heap, ends: Int32Array, hermitian: boolean, lists: number[]): Piece[] {
  const { i32, f64 } = heap.arena;
  return Array.from(ends, (to, p) => {
    const from = p > 0 ? ends[p - 1] : 0, above = i32[lists[0] / 4 + to - 1];
    const at = (heap.kernels.costOf(from, to, hermitian, ...lists) >>> 0) / 8;
    const [stack, result, store, work] = f64.subarray(at, at + 4);
    const parent = above < 0 ? -1 : ends.findIndex((end) => end > above);
    return { from, to, parent, cost: { stack, result, store, work } };
  });
}

export function treeOf({ n, indptr, indices }: Graph, columns: Columns, hermitian: boolean): Tree {
  return withHeap(indices.byteLength + (SCRATCH_BYTES + 64) * n, (heap) => {
    const { kernels } = heap, size = Math.min(n, PICTURE_SIZE);
    const copy = (list: Int32Array): number => heap.copyOf(list).from;
    const lists = (count: number, length: number): number[] =>
      Array.from({ length: count }, () => heap.take(4 * length).from);
    const scratch = heap.take(SCRATCH_BYTES * (n + 1) + 8 * size * size).from;

    const [nodeParent, nodeSize] = [columns.parent, columns.counts].map(copy);
    const [nodePivots, owner, frontOf, position] = lists(4, n);
    kernels.setScratch(scratch);
    const count = kernels.findSupernodes(n, nodeParent, nodeSize, nodePivots, owner);

    const fronts = lists(6, count + 2),
      [parent, firstChild, nextSibling, pivots, labelStart, ends] = fronts;
    kernels.setScratch(scratch);
    const cuts = kernels.orderFronts(n, count, owner, nodeParent, nodePivots, nodeSize, ...fronts);

    const rows = heap.arena.i32[labelStart / 4 + count + 1], [labels] = lists(1, rows);
    const given = [indptr, indices, columns.order].map(copy);
    kernels.setScratch(scratch);
    kernels.listLabels(n, count, ...given, owner, parent, labelStart, labels, frontOf, position);

    const [picture] = lists(1, size * size);
    kernels.setScratch(scratch);
    kernels.drawFill(n, count, pivots, labelStart, labels, position, size, picture);

    kernels.setScratch(scratch);
    return {
      n,
      position: heap.integers(position, n),
      frontOf: heap.integers(frontOf, n),
      firstChild: heap.integers(firstChild, count + 1),
      nextSibling: heap.integers(nextSibling, count + 1),
      pivots: heap.integers(pivots, count + 1),
      labelStart: heap.integers(labelStart, count + 2),
      labels: heap.integers(labels, rows),
      pieces: piecesOf(heap, heap.integers(ends, cuts), hermitian, [parent, pivots, labelStart]),
      fill: { size, density: new Float32Array(heap.integers(picture, size * size).buffer) },
    };
  });
}
