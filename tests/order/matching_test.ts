import assert from "node:assert/strict";
import { heavyDiagonal } from "../../lib/factor/order/matching.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { entries, uniform } from "../workloads.ts";

/** The scales are a proof: no other diagonal can beat ones, where no entry passes 1. */
function assertHeaviest(A: Csr) {
  const { columnOf, rowScale, columnScale } = heavyDiagonal(A)!;
  assert(columnOf.toSorted().every((j, i) => i === j));
  for (let i = 0; i < A.n; i++) {
    let matched = 0;
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const j = A.indices[k];
      const size = rowScale[i] * Math.hypot(A.data[k], A.imag?.[k] ?? 0) * columnScale[j];
      assert(size < 1 + 1e-9);
      if (j === columnOf[i]) matched = size;
    }
    assert(matched > 1 - 1e-9);
  }
}

Deno.test("the matching has the largest product, and its scales make that diagonal 1", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const u = uniform(seed), n = 1 + Math.floor(200 * u() ** 2), decades = [0, 1, 30][seed % 3];
    const value = () => (u() < 0.5 ? -1 : 1) * 10 ** (decades * (u() - 0.5));
    assertHeaviest(assemble(entries(n, (add) => {
      for (let i = 0; i < n; i++) {
        const columns = [(i + seed) % n, ...[u(), u(), u()].map((x) => Math.floor(n * x))];
        for (const j of new Set(columns)) add(i, j, value(), seed % 2 ? value() : 0);
      }
    })));
  }
});

Deno.test("there is no matching exactly when every diagonal has a zero", () => {
  const fits = (rows: number[][], taken: number[] = []): boolean =>
    taken.length === rows.length ||
    rows[taken.length].some((a, j) => a !== 0 && !taken.includes(j) && fits(rows, [...taken, j]));
  for (let seed = 1; seed <= 300; seed++) {
    const u = uniform(seed), row = () => Array.from({ length: 6 }, () => u() < 0.4 ? u() : 0);
    const rows = Array.from({ length: 6 }, row);
    assert.equal(heavyDiagonal(assemble(rows)) !== null, fits(rows), `seed ${seed}`);
  }
});

Deno.test("a diagonal as heavy as any other stays where it is", () => {
  assert.deepEqual([...heavyDiagonal(assemble([[1, 1, 0], [1, 1, 1], [0, 1, 1]]))!.columnOf], [
    0,
    1,
    2,
  ]);
});

Deno.test("the scales stay finite where the exact ones would overflow", () => {
  const A = assemble(entries(500, (add) => {
    for (let i = 0; i < 500; i++) add(i, i, 1), i > 0 && add(i, i - 1, 1e6);
  }));
  const { columnOf, rowScale, columnScale } = heavyDiagonal(A)!;
  assert(columnOf.every((j, i) => i === j));
  assert([...rowScale, ...columnScale].every((s) => s > 1e-10 && s < 1e10));
});
