import assert from "node:assert/strict";
import { times } from "../../lib/dense/complex.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import { balance, symmetrizer } from "../../lib/operators/structure/balance.ts";
import { adjointOf, hermitianPart, scaledBy } from "../../lib/operators/structure/combine.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { boltzmann, cycle, grid, laplacian, markov, queue, uniform, wells } from "../workloads.ts";
import { assertEntries, at, randomCsr } from "./support.ts";

function disguised(A: Csr, seed: number, decades: number): Csr {
  const u = uniform(seed), d = new Float64Array(A.n).map(() => 10 ** (decades * u()));
  return scaledBy(A, d, d.map((x) => 1 / x));
}

function assertSimilar(A: Csr, { S, logScale }: { S: Csr; logScale: Float64Array }) {
  assertEntries(S, (i, j) => times(at(A, i, j), Math.exp(logScale[j] - logScale[i])), 1e-12);
}

Deno.test("a Hermitian matrix is recovered from any diagonal similarity", () => {
  for (let seed = 1; seed <= 200; seed++) {
    const H = hermitianPart(randomCsr(seed)), A = disguised(H, seed, [0, 1, 250][seed % 3]);
    const found = symmetrizer(A)!;
    assertEntries(found.S, (i, j) => at(H, i, j), 2e-15);
    assert.deepEqual(adjointOf(found.S), found.S);
    assertSimilar(A, found);
    assert(found.defect < 1e-12);
  }
});

Deno.test("the scale of a reversible chain is the root of its stationary vector", () => {
  const { logScale, defect } = symmetrizer(assemble(wells(40, 20)))!, p = boltzmann(40, 20);
  const top = Math.max(...p);
  p.forEach((x, i) => assert(Math.abs(2 * logScale[i] - Math.log(x / top)) < 1e-12));
  assert(defect < 1e-13);
  const n = 50_000, long = symmetrizer(assemble(queue(n, 0.25)))!.logScale;
  assert(Math.abs(long[n - 1] / ((n - 1) / 2 * Math.log(1 / 3)) - 1) < 1e-15);
});

Deno.test("no symmetrizer hides a drift, a sign, a phase or a one-way entry", () => {
  const ring = (drift: number) =>
    assemble(
      markov(50, (i) => [[(i + 1) % 50, 0.25 * (i ? 1 : 1 + drift)], [(i + 49) % 50, 0.25]]),
    );
  assert.equal(symmetrizer(ring(1e-11)), null);
  assert(Math.abs(symmetrizer(ring(4e-14))!.defect - 2e-14) < 1e-15);
  for (const re of [[[0, 1], [-1, 0]], [[1, 1], [0, 1]], [[1, 0], [1, 1]]]) {
    assert.equal(symmetrizer(assemble(re)), null);
  }
  for (const im of [[[0, 1], [1, 0]], [[1e-9, 0], [0, 0]]]) {
    assert.equal(symmetrizer(assemble({ re: [[1, 1], [1, 1]], im })), null);
  }
});

Deno.test("balancing undoes bad scaling, exactly", () => {
  const norm = (A: Csr) => Math.hypot(...A.data, ...A.imag ?? []);
  let balanced = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const plain = randomCsr(seed, 12), A = disguised(plain, seed, seed % 3 ? 12 : 250);
    const found = balance(A), isFull = plain.data.length > 60;
    assert(found || !isFull, `seed ${seed}`);
    if (!found) continue;
    balanced++, assertSimilar(A, found);
    assert(found.S.data.every((s, k) => Number.isInteger(Math.log2(s / A.data[k]))));
    assert(norm(found.S) <= (isFull ? 2 * norm(plain) : norm(A) / 4), `seed ${seed}`);
  }
  assert(balanced > 100);
});

Deno.test("a well-scaled matrix is left alone", () => {
  for (
    const A of [laplacian(100, grid(10, 10)), cycle(20), wells(10, 20), [[0]], [[1, 5], [0, 1]]]
  ) {
    assert.equal(balance(assemble(A)), null);
  }
});
