/** Shift-invert, the choice between it and the polynomial, and the use of structure. */

import assert from "node:assert/strict";
import {
  arnoldi,
  eigs,
  gallery,
  matrix,
  operator,
  product,
  shift,
  shiftInvert,
  sum,
} from "../../mod.ts";
import { isGentle } from "../../lib/operators/structure/symmetrizer.ts";
import { factorable, queue } from "../workloads.ts";
import { assertPairs, band, fromEntries } from "./pencils.ts";
import { assertResiduals, assertSolved, range } from "./support.ts";

const grid = gallery.laplacian(45, { dimensions: 2 });
const flow = gallery.uniformFlow(45, { dimensions: 2 });

for (const [name, A] of Object.entries({ symmetric: grid, nonsymmetric: flow })) {
  Deno.test(`every which and target by shift-invert, ${name}`, async () => {
    const spectrum = gallery.spectrum(A);
    const aims = [
      {},
      { which: "LM" },
      { which: "LR" },
      { which: "SR" },
      { target: spectrum[700] },
      { target: { re: 300, im: 150 } },
      { target: -1e6 },
    ];
    for (const aim of aims) {
      // A Schur form is of the matrix as it is, so this one is not symmetrized.
      const result = await eigs(A, { nev: 5, factorize: true, schur: true, ...aim });
      assertSolved(A, result, spectrum);
      assert.equal(result.transform, "shift-invert");
      assert.equal(result.verification.method, A.symmetric ? "inertia" : "search");
      assert.ok(result.work.solves > 0);
    }
  });
}

Deno.test("the largest moduli lie at both ends, and inertia finds the second", async () => {
  const values = range(2000, (j) => (j - 1000.3) ** 3), A = gallery.diagonal(values);
  const result = await eigs(A, { nev: 6, which: "LM", factorize: true });
  assertSolved(A, result, values);
  assert.equal(result.verification.method, "inertia");
});

Deno.test("nearest to a shift is not taken for rightmost", async () => {
  const n = 2000, entries = range(n, (i) => [i, i, -1 - i / 50]);
  const A = fromEntries(n + 2, [...entries, [n, n, -0.5], [n + 1, n + 1, -0.5], [n, n + 1, 30], [
    n + 1,
    n,
    -30,
  ]]);
  const result = await eigs(A, { nev: 2, which: "LR", factorize: true, schur: true });
  assertSolved(A, result, [{ re: -0.5, im: 30 }, { re: -0.5, im: -30 }]);
});

Deno.test("a target on an eigenvalue leaves the others accurate", async () => {
  const n = 2000, path = fromEntries(n, [...band(n, [-1, 2, -1]), [0, 0, -1], [n - 1, n - 1, -1]]);
  const sines = range(n, (j) => 4 * Math.sin(j * Math.PI / (2 * n)) ** 2);
  assertSolved(path, await eigs(path, { factorize: true }), sines);
  const chain = matrix(queue(n, 0.499));
  const spectrum = range(
    n,
    (j) => j ? 2 * Math.sqrt(0.499 * 0.501) * Math.cos(j * Math.PI / n) : 1,
  );
  const result = await eigs(chain, { target: 1, factorize: true, schur: true });
  assertSolved(chain, result, spectrum, { relative: 1e-9 });
});

Deno.test("the polynomial goes first, and gives way on a forecast", async () => {
  const A = gallery.laplacian(20_000, { dimensions: 1 }), result = await eigs(A, { nev: 3 });
  assertSolved(A, result, gallery.spectrum(A));
  const [first, second] = result.history.attempts;
  assert.deepEqual([first.transform, second.transform], ["polynomial", "shift-invert"]);
  assert.ok(second.forecasts.polynomial >= 3 * second.forecasts.factorization);
  assert.match(second.reason, /forecast to cost .* a factorization/);

  const cube = gallery.laplacian(24, { dimensions: 3 }), kept = await eigs(cube, { nev: 4 });
  assertSolved(cube, kept, gallery.spectrum(cube));
  assert.deepEqual([kept.transform, kept.work.solves], ["polynomial", 0]);
  assert.equal((await eigs(A, { nev: 1, degree: 20, maxProducts: 2000 })).work.solves, 0);
});

Deno.test("solves count toward the budget, and a factorization heeds the signal", async () => {
  for (const maxProducts of [30, 50, 70]) {
    const result = await eigs(grid, { factorize: true, maxProducts });
    assert.equal(result.status, "exhausted");
    assert.ok(result.work.mvps + result.work.solves <= maxProducts);
    assertResiduals(grid, result, false);
  }
  const cube = gallery.laplacian(36, { dimensions: 3 });
  const stopped = await eigs(cube, { factorize: true, signal: AbortSignal.timeout(1) });
  assert.deepEqual([stopped.status, stopped.work.solves], ["aborted", 0]);
});

Deno.test("shiftInvert composes, steps, and takes the user's own solve", async () => {
  const values = range(500, (j) => j + 1), D = gallery.diagonal(values), P = shiftInvert(D, 10.2);
  assert.equal(P.formula, "(A − 10.2I)⁻¹");
  const x = product(shift(D, 10.2), sum(P, P)).apply(values);
  values.forEach((value, i) => assert.ok(Math.abs(x.get(i) - 2 * value) < 1e-11));
  const inverted = values.map((value) => 1 / (value - 10.2));
  assertSolved(gallery.diagonal(inverted), await eigs(P, { which: "LM", nev: 2 }), inverted);

  let calls = 0;
  const solve = (b, out) => void (calls++, b.forEach((v, i) => out[i] = v * inverted[i]));
  const F = operator({ n: 500, symmetric: true, apply: (x, out) => out.set(D.apply(x).data) });
  for (const S of [P, shiftInvert(D, 10), shiftInvert(F, 10.2, { solve })]) {
    const run = arnoldi(S, { nev: 3 });
    assert.equal(run.step().dimension, 1);
    Array.from(run);
    assertSolved(D, run.result(), values, { status: "unverified" });
    assert.equal(calls, S.base === F ? run.result().work.solves : 0);
  }
  assert.throws(() => shiftInvert(F, 0), /your own solve/);
  assert.throws(() => shiftInvert(D, 10).apply(values), /singular/);
  assert.throws(() => arnoldi(P, { target: 3 }), /give the target to shiftInvert/);
});

for (
  const name of ["chain", "dag", "cycle2000", "queue2", "conveyor", "sunflower", "kerr1", "line"]
) {
  Deno.test(`the workload ${name}`, async () => {
    const { build, options, expected } = factorable[name], A = matrix(build());
    const spectrum = expected.map((z) => Array.isArray(z) ? { re: z[0], im: z[1] } : z);
    assertSolved(A, await eigs(A, options), spectrum, { relative: options.tol ?? 1e-7 });
  });
}

Deno.test("1 × 1 blocks are exact, and their vectors pass through the other blocks", async () => {
  // A cycle, a long chain of distinct entries that feeds it, and a cycle that feeds the chain.
  const cycle = (from, centre) =>
    range(40, (i) => [[from + i, from + i, centre], [from + i, from + (i + 1) % 40, 0.5]]).flat();
  const entries = range(2000, (i) => [[40 + i, 40 + i, 1 + i / 7], [39 + i, 40 + i, 3]]).flat();
  const A = fromEntries(2080, [...cycle(0, 5), ...entries, [2039, 2040, 1], ...cycle(2040, -1.6)]);
  const ring = (centre) =>
    range(
      40,
      (j) => ({ re: centre + Math.cos(j * Math.PI / 20) / 2, im: Math.sin(j * Math.PI / 20) / 2 }),
    );
  const result = await eigs(A, { nev: 3 });
  assertSolved(A, result, [...range(2000, (i) => 1 + i / 7), ...ring(5), ...ring(-1.6)]);
  assert.deepEqual([result.values.length, result.values[0]], [4, { re: 1, im: 0 }]);
});

Deno.test("bad scaling is balanced away", async () => {
  const { n, indptr, indices, data } = flow.csr, d = range(n, (i) => 10 ** (5 * Math.sin(i * i)));
  const entries = range(
    n,
    (i) =>
      range(indptr[i + 1] - indptr[i], (k) => [i, indices[indptr[i] + k], data[indptr[i] + k]]),
  ).flat();
  for (const twist of [0, 1e-7]) {
    const A = fromEntries(
      n,
      [...entries, [0, 2, twist]].map(([i, j, a]) => [i, j, a * d[i] / d[j]]),
    );
    assertSolved(A, await eigs(A, { nev: 3 }), gallery.spectrum(flow), { absolute: 0 });
  }
});

Deno.test("vectors have a fixed sign or phase, and come as plain arrays", async () => {
  const result = await eigs(grid, { nev: 1 }), x = result.vector(0);
  assert.ok(x.every((part) => part > 0));
  x[0] = NaN;
  assertPairs(grid, null, result);
  assert.deepEqual(result.realValues, [result.values[0].re]);
  const turning = await eigs([[0, 1], [-2, 0]]), { re, im } = turning.complexVector(0);
  assert.ok(re[1] > 0 && Math.abs(im[1]) < 1e-15);
  assert.throws(() => turning.vector(0), /complexVector\(0\)/);
  assert.throws(() => turning.realValues, /complex/);
  assert.throws(() => result.vector(1), /from 0 to 0/);
});

Deno.test("a complex matrix-free operator, within its budget", async () => {
  const n = 1700,
    spectrum = range(n, (j) => ({ re: j + 1, im: Math.sin(j) })),
    D = gallery.diagonal(spectrum);
  let calls = 0;
  const apply = (x, out) => {
    const { re, im } = D.apply(x);
    calls++, out.re.set(re.data), out.im.set(im.data);
  };
  assertSolved(D, await eigs(operator({ n, complex: true, apply }), { nev: 3 }), spectrum);
  calls = 0;
  await eigs(operator({ n, complex: true, apply }), { maxProducts: 200 });
  assert.ok(calls > 100 && calls <= 200);
});

Deno.test("a chain whose eigenvectors the similarity would spoil keeps its values", async () => {
  for (const [n, p] of [[200, 0.3], [1500, 0.1]]) {
    const { rows, columns, values } = queue(n, p),
      A = matrix({ n, rows: columns, columns: rows, values });
    const spectrum = range(
      n,
      (j) => j ? 2 * Math.sqrt(p * (1 - p)) * Math.cos(j * Math.PI / n) : 1,
    );
    assertSolved(A, await eigs(A, { nev: 3, which: "LR" }), spectrum);
  }
});

Deno.test("an end of a complex spectrum at a huge scale", async () => {
  const spectrum = range(300, (j) => ({ re: 1e180 * Math.sqrt(j), im: 1e180 * (j % 7) })),
    D = gallery.diagonal(spectrum);
  for (const which of ["LM", "LR"]) {
    assertSolved(D, await eigs(D, { nev: 3, which, factorize: true, schur: true }), spectrum);
  }
});

Deno.test("a mild similarity is told from a steep one by a few climbs", () => {
  const flowOf = (velocity) =>
    gallery.uniformFlow(60, { dimensions: 2, velocity: [velocity, velocity] }).csr;
  // ln D rises by half the velocity along each of the two axes.
  assert.deepEqual([8, 11].map((velocity) => isGentle(flowOf(velocity), 1e4)), [true, false]);
  assert.equal(isGentle(matrix(queue(100_000, 0.4999)).csr, 1e4), false);
});
