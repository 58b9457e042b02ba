import assert from "node:assert/strict";
import { type Graph, graphOf } from "../../lib/factor/order/graph.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import { type Edge, laplacian, uniform } from "../workloads.ts";

export const fromEdges = (n: number, edges: Edge[]) => graphOf([assemble(laplacian(n, edges))]);

export function cube(a: number, b = a, c = a): Graph {
  const edges: Edge[] = [];
  for (let k = 0; k < a * b * c; k++) {
    if (k % a > 0) edges.push([k, k - 1, 1]);
    if (Math.floor(k / a) % b > 0) edges.push([k, k - a, 1]);
    if (k >= a * b) edges.push([k, k - a * b, 1]);
  }
  return fromEdges(a * b * c, edges);
}

/** Sparse or not, connected or not, with twins and with hubs of every size. */
export function randomGraph(seed: number, maxOrder: number): Graph {
  const u = uniform(seed), pick = (m: number) => Math.floor(u() * m);
  const n = 1 + pick(maxOrder), reach = 1 + pick(u() < 0.5 ? n : 20), edges: Edge[] = [];
  for (let e = pick(3 * n); e > 0; e--) {
    const i = pick(n), j = (i + 1 + pick(reach)) % n;
    edges.push([i, j, 1]);
    if (seed % 3 === 0) edges.push([i, (j ^ 1) % n, 1]);
  }
  for (let hubs = pick(4); hubs > 0; hubs--) {
    const hub = pick(n);
    for (let e = pick(n); e > 0; e--) edges.push([hub, pick(n), 1]);
  }
  return fromEdges(n, edges.filter(([i, j]) => i !== j));
}

/** Σ count² of the Cholesky factor, by walking each row's subtree of the elimination tree. */
export function flopsOf({ n, indptr, indices }: Graph, order: Int32Array | null): number {
  assert(order && order.length === n && order.toSorted().every((v, k) => v === k), "no order");
  const place = new Int32Array(n), parent = new Int32Array(n).fill(-1);
  const seen = new Int32Array(n).fill(-1), count = new Float64Array(n).fill(1);
  order.forEach((v, k) => place[v] = k);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[order[i]]; k < indptr[order[i] + 1]; k++) {
      for (let j = place[indices[k]]; j < i && seen[j] !== i; j = parent[j]) {
        seen[j] = i, count[j]++;
        if (parent[j] < 0) parent[j] = i;
      }
    }
  }
  return count.reduce((sum, c) => sum + c * c, 0);
}
