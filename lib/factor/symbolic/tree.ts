/** The assembly tree: the fronts in the order of their elimination, and its cut into pieces. */

import type { Graph } from "../order/graph.ts";
import { type Columns, postorder } from "./columns.ts";
import { type Supernodes, supernodesOf } from "./supernodes.ts";

/** Consecutive fronts, all descended from the last. Pieces that are not related run at once. */
export interface Piece {
  from: number;
  to: number;
  /** The piece that holds the parent of the last front, or −1. */
  parent: number;
}

/** The last front is an empty one, the parent of all roots. A label is an index of the matrix. */
export interface Tree {
  n: number;
  /** By label: when it is eliminated if no pivot is delayed, and in which front. */
  position: Int32Array;
  frontOf: Int32Array;
  /** By front, with −1 for none. */
  parent: Int32Array;
  firstChild: Int32Array;
  nextSibling: Int32Array;
  pivots: Int32Array;
  /** A front's labels lie from its `labelStart` to the next, by position, so its pivots first. */
  labelStart: Int32Array;
  labels: Int32Array;
  pieces: Piece[];
}

/** The tree is cut into about so many subtrees, whatever the number of threads. */
const SUBTREES = 32;
/** A subtree with less work than this, about half a millisecond's, is not worth a thread. */
const LEAST_WORK = 5e6;

/** In flops: the elimination, the assembly, and the overhead. */
export const frontWork = (pivots: number, size: number): number =>
  pivots * (size * (size - pivots) + pivots * pivots / 3) + 20 * size * size + 4000;

/** Marks the nodes whose subtrees have enough work for a piece. */
function heavyNodes({ parent, pivots, size }: Supernodes): Uint8Array {
  const count = parent.length, work = new Float64Array(count + 1), heavy = new Uint8Array(count);
  for (let s = 0; s < count; s++) work[parent[s]] += work[s] += frontWork(pivots[s], size[s]);
  const enough = Math.max(LEAST_WORK, work[count] / SUBTREES);
  for (let s = 0; s < count; s++) if (work[s] >= enough) heavy[s] = 1;
  return heavy;
}

/** Cuts wherever heavy siblings meet. They precede the light ones, so a piece is all in one run. */
function piecesOf(parent: Int32Array, heavy: number[]): Piece[] {
  const siblings = new Map<number, number>();
  for (const f of heavy) siblings.set(parent[f], (siblings.get(parent[f]) ?? 0) + 1);
  const roots = [...heavy.filter((f) => siblings.get(parent[f])! > 1), parent.length - 1];
  return roots.sort((a, b) => a - b).map((root, p) => ({
    from: p > 0 ? roots[p - 1] + 1 : 0,
    to: root + 1,
    parent: parent[root] < 0 ? -1 : roots.findIndex((later) => later >= parent[root]),
  }));
}

/** Fills in `position`, and the labels of each front's pivots. Returns the labels by position. */
function listPivots(tree: Tree, order: Int32Array, next: Int32Array): Int32Array {
  const { frontOf, pivots, labels, labelStart, position } = tree, sorted = new Int32Array(tree.n);
  for (let j = 0; j < order.length; j++) labels[next[frontOf[order[j]]]++] = order[j];
  for (let f = 0, k = 0; f < pivots.length; f++) {
    for (let at = labelStart[f]; at < next[f]; at++) position[sorted[k] = labels[at]] = k++;
  }
  return sorted;
}

/** A row belongs to each front on the way up from those of its earlier neighbours to its own. */
function listRows(tree: Tree, graph: Graph, sorted: Int32Array, next: Int32Array): void {
  const { frontOf, parent, labels } = tree, { indptr, indices } = graph;
  const seen = new Int32Array(parent.length).fill(-1);
  for (let k = 0; k < sorted.length; k++) {
    const label = sorted[k], own = frontOf[label];
    for (let e = indptr[label], end = indptr[label + 1]; e < end; e++) {
      for (let f = frontOf[indices[e]]; f < own && seen[f] !== k; f = parent[f]) {
        seen[f] = k, labels[next[f]++] = label;
      }
    }
  }
}

export function treeOf(graph: Graph, columns: Columns): Tree {
  const { n } = graph, nodes = supernodesOf(columns), count = nodes.parent.length;
  const isHeavy = heavyNodes(nodes), place = postorder(nodes.parent, isHeavy), heavy = [];
  const none = () => new Int32Array(count + 1).fill(-1);
  const parent = none(), firstChild = none(), nextSibling = none();
  const pivots = new Int32Array(count + 1), labelStart = new Int32Array(count + 2);
  for (let s = 0; s < count; s++) {
    const f = place[s], p = nodes.parent[s] < count ? place[nodes.parent[s]] : count;
    parent[f] = p, nextSibling[f] = firstChild[p], firstChild[p] = f;
    pivots[f] = nodes.pivots[s], labelStart[f + 1] = nodes.size[s];
    if (isHeavy[s]) heavy.push(f);
  }
  for (let f = 0; f <= count; f++) labelStart[f + 1] += labelStart[f];
  const frontOf = new Int32Array(n), position = new Int32Array(n);
  for (let j = 0; j < n; j++) frontOf[columns.order[j]] = place[nodes.owner[j]];
  const labels = new Int32Array(labelStart[count + 1]), next = labelStart.slice();
  const pieces = piecesOf(parent, heavy);
  const tree = {
    n,
    position,
    frontOf,
    parent,
    firstChild,
    nextSibling,
    pivots,
    labelStart,
    labels,
    pieces,
  };
  listRows(tree, graph, listPivots(tree, columns.order, next), next);
  return tree;
}
