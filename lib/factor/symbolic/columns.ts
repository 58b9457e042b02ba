/** The shape of the Cholesky factor under an order, found in time almost linear in the graph. */

import type { Graph } from "../order/graph.ts";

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

export function inverseOf(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** Liu's algorithm (1986), with path compression. */
function eliminationTree({ n, indptr, indices }: Graph, order: Int32Array): Int32Array {
  const position = inverseOf(order);
  const parent = new Int32Array(n).fill(n), ancestor = new Int32Array(n).fill(n);
  for (let k = 0; k < n; k++) {
    for (let e = indptr[order[k]], end = indptr[order[k] + 1]; e < end; e++) {
      for (let j = position[indices[e]]; j < k;) {
        const next = ancestor[j];
        ancestor[j] = k;
        if (next === n) parent[j] = k;
        j = next;
      }
    }
  }
  return parent;
}

/**
 * The place of each node in a postorder of a forest whose parents follow their children, and whose
 * roots have the parent n. Among siblings, those marked `early` come first.
 */
export function postorder(parent: Int32Array, early?: Uint8Array): Int32Array {
  const n = parent.length, size = new Int32Array(n + 1).fill(1);
  for (let j = 0; j < n; j++) size[parent[j]] += size[j];
  // From the top down, each node takes a range from one end or the other of its parent's.
  const place = new Int32Array(n), low = new Int32Array(n + 1), high = new Int32Array(n + 1);
  high[n] = n;
  for (let j = n - 1; j >= 0; j--) {
    const p = parent[j];
    low[j] = early?.[j] ? (low[p] += size[j]) - size[j] : high[p] -= size[j];
    place[j] = high[j] = low[j] + size[j] - 1;
  }
  return place;
}

/**
 * Gilbert, Ng and Peyton (1994). Row i of the factor is a subtree, whose leaves are among i's
 * neighbours. A weight of 1 at each leaf, and of −1 where two meet and above i, adds up over the
 * descendants of a column to 1 just if the column is in that subtree.
 */
function columnCounts({ n, indptr, indices }: Graph, order: Int32Array, parent: Int32Array) {
  const position = inverseOf(order), weight = new Int32Array(n + 1);
  const first = new Int32Array(n + 1).fill(n), set = new Int32Array(n + 1);
  const lastSeen = new Int32Array(n).fill(-1), lastLeaf = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) set[j] = j;
  for (let j = 0; j < n; j++) {
    if (first[j] === n) first[j] = j, weight[j]++;
    first[parent[j]] = Math.min(first[parent[j]], first[j]);
    weight[parent[j]]--;
    for (let e = indptr[order[j]], end = indptr[order[j] + 1]; e < end; e++) {
      const i = position[indices[e]];
      if (i < j) continue;
      if (lastSeen[i] < first[j]) {
        weight[j]++;
        let meeting = lastLeaf[i];
        if (meeting >= 0) {
          for (; set[meeting] !== meeting; meeting = set[meeting]) set[meeting] = set[set[meeting]];
          weight[meeting]--;
        }
        lastLeaf[i] = j;
      }
      lastSeen[i] = j;
    }
    if (parent[j] < n) set[j] = parent[j];
  }
  for (let j = 0; j < n; j++) weight[parent[j]] += weight[j];
  return weight.subarray(0, n);
}

export function columnsOf(graph: Graph, given: Int32Array): Columns {
  const { n } = graph, tree = eliminationTree(graph, given), place = postorder(tree);
  const order = new Int32Array(n), parent = new Int32Array(n);
  for (let k = 0; k < n; k++) {
    order[place[k]] = given[k];
    parent[place[k]] = tree[k] < n ? place[tree[k]] : n;
  }
  const counts = columnCounts(graph, order, parent);
  let entries = 0, flops = 0;
  for (let j = 0; j < n; j++) entries += counts[j], flops += counts[j] * counts[j];
  return { order, parent, counts, entries, flops };
}
