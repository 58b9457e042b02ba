import assert from "node:assert/strict";
import { minimumDegree } from "../../lib/factor/order/amd.ts";
import { nestedDissection, separatorFlops } from "../../lib/factor/order/dissection.ts";
import { graphOf } from "../../lib/factor/order/graph.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import { finish } from "../../lib/steps.ts";
import { attachment, clusters, type Edge, grid, springs, uniform } from "../workloads.ts";
import { cube, flopsOf, fromEdges, randomGraph } from "./support.ts";

Deno.test("dissection orders any graph, and gives up only when its order passes the limit", () => {
  for (let seed = 1; seed <= 60; seed++) {
    const graph = randomGraph(seed, seed % 4 ? 2500 : 10);
    const order = finish(nestedDissection(graph)), flops = flopsOf(graph, order);
    assert.deepEqual(finish(nestedDissection(graph, flops)), order, `seed ${seed}`);
    assert.equal(finish(nestedDissection(graph, flops / 20)), null, `seed ${seed}`);
  }
});

Deno.test("dissection beats minimum degree on solid meshes, however they are numbered", () => {
  const label = (v: number) => v * 2731 % 8000, edges: Edge[] = [], { indptr, indices } = cube(20);
  for (let v = 0; v < 8000; v++) {
    for (const u of indices.subarray(indptr[v], indptr[v + 1])) edges.push([label(v), label(u), 1]);
  }
  for (const graph of [fromEdges(8000, edges), graphOf([assemble(springs(10, 10, 10))])]) {
    const flops = flopsOf(graph, finish(nestedDissection(graph)));
    assert(flops < 0.6 * flopsOf(graph, finish(minimumDegree(graph))));
  }
});

Deno.test("the forecast is of the right size for graphs of every kind", () => {
  const u = uniform(), pick = () => Math.floor(6400 * u());
  const plus = (count: number, edge: (k: number) => Edge) =>
    fromEdges(6400, [...grid(80, 80), ...Array.from({ length: count }, (_, k) => edge(k))]);
  const graphs = {
    plane: cube(80, 80, 1),
    solid: cube(16),
    strip: cube(10, 600, 1),
    tree: fromEdges(6000, attachment(6000, 1)),
    clusters: fromEdges(3000, clusters(15, 200, 1)),
    expander: fromEdges(2500, attachment(2500, 4)),
    hubs: plus(300, (k) => [k % 3, pick(), 1]),
    shortcuts: plus(100, () => [pick(), pick(), 1]),
    diagonal: fromEdges(50, []),
  };
  for (const [name, graph] of Object.entries(graphs)) {
    const ratio = separatorFlops(graph) / flopsOf(graph, finish(minimumDegree(graph)));
    assert(ratio > 1 / 20 && ratio < 5, `${name}: ${ratio}`);
  }
});

Deno.test("both orderings give up at once on a large power-law graph", () => {
  const graph = fromEdges(40000, attachment(40000, 4));
  for (const ordering of [minimumDegree, nestedDissection]) {
    assert.deepEqual(ordering(graph, 1e9).next(), { done: true, value: null });
  }
});
