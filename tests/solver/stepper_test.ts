import assert from "node:assert/strict";
import {
  arnoldi,
  checkDamping,
  dampingHeuristic,
  doublePreconditioned,
  eigs,
  gallery,
  gmresPolynomial,
  polyPreconditioned,
} from "../../mod.ts";
import { assertResiduals, assertSolved, range } from "./support.ts";

const values = range(1500, (j) => j + 1);
const D = gallery.diagonal(values);
const A = gallery.uniformFlow(400, { dimensions: 1, velocity: 4 });
const preconditioned = (B, options) => polyPreconditioned(B, gmresPolynomial(B, options));
const unverified = { status: "unverified" };

Deno.test("after every step the basis is orthonormal and H is the projection of π(A)", () => {
  for (const extraction of ["ritz", "harmonic"]) {
    const P = preconditioned(A, { degree: 6 });
    const run = arnoldi(P, { nev: 3, maxDim: 12, keep: 5, extraction });
    for (let i = 0; i < 30; i++) {
      const { H, dimension, locked } = run.step();
      const V = run.basis().re;
      assert.deepEqual([V.shape[1], locked], [dimension, 0]);
      const dot = (a, x) => range(A.n, (r) => V.get(r, a) * x.get(r)).reduce((s, t) => s + t);
      for (let b = 0; b < dimension; b++) {
        const image = P.apply(V.pick(null, b));
        for (let a = 0; a < dimension; a++) {
          assert.ok(Math.abs(dot(a, V.pick(null, b)) - (a === b ? 1 : 0)) < 1e-13);
          assert.ok(Math.abs(dot(a, image) - H.re.get(a, b)) < 1e-11);
        }
      }
    }
  }
});

Deno.test("steps, cycles and eigs in the paper's setting take the same course", async () => {
  const P = preconditioned(A, { degree: 10, seed: 5 });
  const options = { nev: 4, maxDim: 30, keep: 10, seed: 5 };
  const [bySteps, byCycles] = [arnoldi(P, options), arnoldi(P, options)];
  while (!bySteps.done) bySteps.step();
  const cycles = [...byCycles];
  const whole = await eigs(A, {
    ...options,
    degree: 10,
    damping: false,
    stabilize: false,
    verify: false,
  });

  assertSolved(A, byCycles.result(), gallery.spectrum(A), unverified);
  assert.deepEqual(bySteps.result().values, byCycles.result().values);
  assert.deepEqual(whole.values, byCycles.result().values);
  assert.equal(whole.work.mvps, byCycles.result().work.mvps + 10);
  assert.deepEqual(cycles.map(({ cycle }) => cycle), range(whole.work.cycles, (j) => j + 1));
  assert.equal(cycles.at(-1).locked, 4);
  assert.equal(byCycles.cycle(), cycles.at(-1));
});

Deno.test("a cycle tells what is wanted and kept, with estimates for A", () => {
  const P = preconditioned(D, { degree: 8 });
  const { ritz, dimension } = arnoldi(P, { nev: 6, maxDim: 30, keep: 10 }).cycle();
  const count = (...states) => ritz.filter(({ state }) => states.includes(state)).length;
  assert.deepEqual([dimension, count("wanted", "locked"), count("kept"), count("discarded")], [
    30,
    6,
    4,
    20,
  ]);
  const [{ estimate, value, residual }] = ritz;
  assert.ok(Math.abs(estimate.re - 1) <= residual);
  assert.ok(Math.abs(P.polynomial.evaluate(1).re - value.re) < 1e-3);
});

Deno.test("a result taken early leaves the run as it was", () => {
  const P = preconditioned(D, { degree: 5 });
  const [run, undisturbed] = [arnoldi(P), arnoldi(P)];
  assert.equal(run.result().status, "aborted");
  const [looked, twin] = [arnoldi(P), undisturbed];
  looked.cycle();
  assertResiduals(D, looked.result(), false);
  for (const each of [run, looked, twin]) Array.from(each);
  assertSolved(D, run.result(), values, unverified);
  assert.deepEqual(looked.result().values, twin.result().values);
});

Deno.test("plain, double and targeted operators", () => {
  const solved = (P, options) => {
    const run = arnoldi(P, options);
    Array.from(run);
    assertSolved(D, run.result(), values, unverified);
  };
  solved(D, { which: "LM" });
  solved(doublePreconditioned(D, { degrees: [4, 4] }));
  solved(preconditioned(D, { degree: 10, target: 1501 }));
  assert.throws(() => arnoldi(preconditioned(D, { degree: 5 }), { target: 3 }), /gmresPolynomial/);
});

Deno.test("a run keeps its budget", () => {
  const run = arnoldi(preconditioned(A, { degree: 5 }), { maxProducts: 200 });
  Array.from(run);
  assert.equal(run.result().status, "exhausted");
  assert.ok(run.result().work.mvps <= 200);
});

Deno.test("the damping check marks quotients that are out of order, and the heuristic ends in order", () => {
  const good = checkDamping(preconditioned(D, { degree: 8 }), { nev: 15 });
  assert.deepEqual([good.passed, good.violations], [true, []]);
  const bad = checkDamping(preconditioned(D, { degree: 40 }), { nev: 15 });
  assert.equal(bad.passed, false);
  for (const j of bad.violations) {
    assert.ok(bad.quotients.slice(j).some(({ re }) => re < bad.quotients[j].re));
  }

  const { passed, attempts, operator } = dampingHeuristic(D, { degree: 80, nev: 15 });
  assert.ok(passed);
  const tried = attempts.map(({ degree, damping }) => [degree, Boolean(damping)]);
  assert.deepEqual(tried.slice(0, 3), [[80, false], [80, true], [40, true]]);
  assert.deepEqual(
    attempts.map(({ check }) => check.passed),
    tried.map((_, i) => i === tried.length - 1),
  );
  const run = arnoldi(operator, { nev: 15 });
  Array.from(run);
  assertSolved(D, run.result(), values, unverified);
});
