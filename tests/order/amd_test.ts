import assert from "node:assert/strict";
import { minimumDegree } from "../../lib/factor/order/amd.ts";
import { denseVertices, graphOf } from "../../lib/factor/order/graph.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import { finish } from "../../lib/steps.ts";
import { attachment, type Edge, entries, uniform } from "../workloads.ts";
import { cube, flopsOf, fromEdges, randomGraph } from "./support.ts";

Deno.test("a graph is the pattern of Σ A + Aᵀ without its diagonal", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const u = uniform(seed), n = 1 + seed % 9;
    const rows = Array.from({ length: n }, () => new Set<number>());
    const patterns = Array.from({ length: 1 + seed % 3 }, () =>
      assemble(entries(n, (add) => {
        for (let e = 0; e < n; e++) {
          const i = Math.floor(u() * n), j = Math.floor(u() * n);
          add(i, j, 1);
          if (seed % 2) add(j, i, 1);
          if (i !== j) rows[i].add(j), rows[j].add(i);
        }
      })));
    const { indptr, indices } = graphOf(patterns);
    rows.forEach((row, i) =>
      assert.deepEqual([...indices.subarray(indptr[i], indptr[i + 1])], [...row].sort())
    );
  }
});

Deno.test("minimum degree gives up exactly when its order passes the limit", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const graph = randomGraph(seed, seed % 3 ? 2500 : 60);
    const order = finish(minimumDegree(graph)), flops = flopsOf(graph, order);
    assert.deepEqual(finish(minimumDegree(graph, flops)), order, `seed ${seed}`);
    if (denseVertices(graph).includes(1)) continue;
    assert.equal(finish(minimumDegree(graph, flops - 1)), null, `seed ${seed}`);
  }
});

Deno.test("minimum degree leaves no fill in a tree, and little in a grid", () => {
  const n = 5000, tree = fromEdges(n, attachment(n, 1)), grid = cube(100, 100, 1);
  assert.equal(flopsOf(tree, finish(minimumDegree(tree))), 4 * (n - 1) + 1);
  // The band takes 1e8.
  assert(flopsOf(grid, finish(minimumDegree(grid))) < 1.4e7);
});

Deno.test("hubs just short of dense cost minimum degree linear work", () => {
  const n = 90000, edges: Edge[] = [];
  for (let i = 32; i < n; i++) edges.push([i, i % 32, 1]);
  const graph = fromEdges(n, edges);
  assert(!denseVertices(graph).includes(1));
  assert([...minimumDegree(graph)].length <= 3);
});
