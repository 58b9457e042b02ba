/** The symbolic step, against elimination on a dense pattern. */

import assert from "node:assert/strict";
import { analyze, roughFlops } from "../../lib/factor/mod.ts";
import { graphOf } from "../../lib/factor/order/graph.ts";
import { columnsOf } from "../../lib/factor/symbolic/columns.ts";
import { treeOf } from "../../lib/factor/symbolic/tree.ts";
import { finish } from "../../lib/steps.ts";
import { attachment, laplacian, uniform } from "../workloads.ts";
import { csrOf, cube, factorsOf, PATTERNS, pencilOf, randomCsr, shuffled } from "./support.ts";

/** For each vertex, its neighbours when it is eliminated. */
function eliminated({ n, indptr, indices }, order) {
  const sets = Array.from(
    { length: n },
    (_, i) => new Set(indices.subarray(indptr[i], indptr[i + 1])),
  );
  for (const v of order) {
    for (const i of sets[v]) {
      sets[i].delete(v);
      for (const j of sets[v]) if (j !== i) sets[i].add(j);
    }
  }
  return sets;
}

Deno.test("column counts are exact in any order, and each front holds its columns", () => {
  for (const pattern of Object.keys(PATTERNS)) {
    for (const n of [1, 2, 9, 70]) {
      const random = uniform(n), graph = graphOf([randomCsr(pattern, n, {}, random)]);
      const given = Int32Array.from(shuffled(n, random)), sets = eliminated(graph, given);
      const columns = columnsOf(graph, given), tree = treeOf(graph, columns, true);
      assert.deepEqual(columns.counts, columns.order.map((v) => sets[v].size + 1), pattern);
      for (let v = 0; v < n; v++) {
        const f = tree.frontOf[v],
          labels = tree.labels.subarray(tree.labelStart[f], tree.labelStart[f + 1]);
        assert.ok(labels.indexOf(v) >= 0 && labels.indexOf(v) < tree.pivots[f], pattern);
        for (const i of sets[v]) assert.ok(labels.indexOf(i) > labels.indexOf(v), pattern);
      }
    }
  }
});

Deno.test("the forecast is close to what a factorization takes", () => {
  for (const hermitian of [true, false]) {
    const pencil = pencilOf(cube(16, hermitian ? 0 : 0.1), null, { hermitian });
    const forecast = finish(analyze(pencil)).summary,
      factors = factorsOf(pencil, 0, 0, { threads: 1 });
    assert.equal(forecast.method, hermitian ? "LDL" : "LU");
    for (const key of ["entries", "bytes", "flops", "solveFlops"]) {
      const ratio = factors.summary[key] / forecast[key];
      assert.ok(0.85 < ratio && ratio < 1.3, `${key}: ${ratio}`);
    }
    assert.ok(Math.abs(Math.log10(roughFlops(pencil) / forecast.flops)) < 1.3);
    factors.close();
  }
});

Deno.test("the picture of the fill is full for a dense matrix, and diagonal for a diagonal one", () => {
  const fillOf = (A) => finish(analyze(pencilOf(A))).summary.fill;
  const dense = fillOf(randomCsr("dense", 130, {}, uniform()));
  assert.equal(dense.density.length, dense.size ** 2);
  assert.ok(dense.density.every((share) => share === 1));
  const diagonal = fillOf(csrOf([[1, 0, 0], [0, 2, 0], [0, 0, 3]]));
  assert.deepEqual([...diagonal.density], [1, 0, 0, 0, 1, 0, 0, 0, 1]);
});

Deno.test("an analysis is null just where it passes a limit", () => {
  const pencil = pencilOf(csrOf(laplacian(2000, attachment(2000, 4))), null, { hermitian: true });
  const { flops, bytes } = finish(analyze(pencil)).summary;
  assert.equal(finish(analyze(pencil, { flops, bytes })).summary.flops, flops);
  assert.equal(finish(analyze(pencil, { flops: flops / 2 })), null);
  assert.equal(finish(analyze(pencil, { bytes: bytes / 2 })), null);
  assert.equal(finish(analyze(pencil, { bytes: 1000 })), null);
});
