/** Smaller graphs whose vertices stand for groups of a larger one's. */

import type { Graph } from "./graph.ts";

export interface Weighted extends Graph {
  /** How many vertices each stands for. */
  readonly weight: Int32Array;
  /** How many edges each stands for; null if all are alike. */
  readonly strength: Int32Array | null;
}

/** Vertex v belongs to `group[v]`, and `next[v]` is its next member, or −1. */
export interface Grouping {
  readonly count: number;
  readonly group: Int32Array;
  readonly first: Int32Array;
  readonly next: Int32Array;
}

/** Pairs each vertex with the free neighbour that it is most strongly tied to for its weight. */
export function heavyEdges(graph: Weighted, maxWeight: number): Grouping {
  const { n, indptr, indices, weight, strength } = graph;
  const group = new Int32Array(n).fill(-1), next = new Int32Array(n).fill(-1);
  const first = new Int32Array(n);
  let count = 0, random = n;
  for (let v = 0; v < n; v++) {
    if (group[v] >= 0) continue;
    const room = maxWeight - weight[v];
    let mate = -1, best = 0;
    for (let k = indptr[v], end = indptr[v + 1]; k < end; k++) {
      const u = indices[k];
      if (group[u] >= 0 || weight[u] > room) continue;
      // Ties fall at random, or a regular mesh would only ever be cut along its axes.
      random = Math.imul(random, 1664525) + 1013904223 | 0;
      const tie = (strength === null ? 1 : strength[k]) * (4096 + (random >>> 24)) / weight[u];
      if (tie > best) best = tie, mate = u;
    }
    if (mate >= 0) group[mate] = count, next[v] = mate;
    first[count] = v, group[v] = count++;
  }
  return { count, group, first, next };
}

/** Groups neighbours that have the same neighbours, as the unknowns at a mesh's node do. */
export function twins({ n, indptr, indices }: Graph): Grouping {
  const group = new Int32Array(n).fill(-1), next = new Int32Array(n).fill(-1);
  const first = new Int32Array(n), hash = new Int32Array(n), seen = new Int32Array(n).fill(-1);
  const scramble = (v: number) => Math.imul(v ^ v << 13 ^ v >> 5, v + 0x2545f491);
  for (let v = 0; v < n; v++) {
    let sum = scramble(v);
    for (let k = indptr[v], end = indptr[v + 1]; k < end; k++) sum = sum + scramble(indices[k]) | 0;
    hash[v] = sum;
  }
  let count = 0;
  for (let v = 0; v < n; v++) {
    if (group[v] >= 0) continue;
    const from = indptr[v], to = indptr[v + 1];
    for (let k = from; k < to; k++) {
      const u = indices[k];
      if (hash[u] !== hash[v] || group[u] >= 0) continue;
      if (seen[v] !== v) { for (let q = from; q < to; q++) seen[v] = seen[indices[q]] = v; }
      let same = indptr[u + 1] - indptr[u] === to - from;
      for (let q = indptr[u]; same && q < indptr[u + 1]; q++) same = seen[indices[q]] === v;
      if (same) group[u] = count, next[u] = next[v], next[v] = u;
    }
    first[count] = v, group[v] = count++;
  }
  return { count, group, first, next };
}

/** The graph of the groups. */
export function contract(fine: Weighted, { count: n, group, first, next }: Grouping): Weighted {
  const { indptr: starts, indices: neighbours, strength: ties } = fine, most = starts[fine.n];
  const indptr = new Int32Array(n + 1), weight = new Int32Array(n);
  const indices = new Int32Array(most), strength = new Int32Array(most);
  const slot = new Int32Array(n).fill(-1);
  let size = 0;
  for (let g = 0; g < n; g++) {
    const row = size;
    for (let v = first[g]; v >= 0; v = next[v]) {
      weight[g] += fine.weight[v];
      for (let k = starts[v], end = starts[v + 1]; k < end; k++) {
        const h = group[neighbours[k]], tie = ties === null ? 1 : ties[k], at = slot[h];
        if (at >= row) strength[at] += tie;
        else if (h !== g) slot[h] = size, indices[size] = h, strength[size++] = tie;
      }
    }
    indptr[g + 1] = size;
  }
  return { n, indptr, indices, weight, strength };
}
