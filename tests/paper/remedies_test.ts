import assert from "node:assert/strict";
import { arnoldi, checkDamping, dampingHeuristic, gallery, gmresPolynomial } from "../../mod.ts";
import { polyPreconditioned, stabilize } from "../../mod.ts";
import { countRight, example4, example6, example7, example9Start } from "../reproduce/setting.ts";
import { SHAPE, skewed, trial } from "../reproduce/setting.ts";

const SEEDS = [1, 2];

function assertSolved({ met, right, residual, result }, cycles) {
  assert.ok(met, result.status);
  assert.equal(right, 15);
  assert.ok(residual <= result.tolerances[0], `residual ${residual}`);
  assert.ok(result.work.cycles <= cycles, `${result.work.cycles} cycles`);
}

const rounded = ({ result }) => result.values.map(({ re }) => Math.round(re));

Deno.test("Example 4: a skewed start gives small residuals and the wrong eigenvalues", async () => {
  for (const seed of SEEDS) {
    const run = await trial(example4(), { degree: 10, seed, polynomialStart: skewed(seed) });
    assert.ok(run.met && run.residual <= 1e-8 && run.result.work.cycles > 10);
    assert.deepEqual(rounded(run).slice(0, 4), [1, 2, 3, 4]);
    assert.ok(rounded(run).slice(4).every((value) => value > 900));
  }
});

Deno.test("Example 4: a second start vector cures it", async () => {
  for (const seed of SEEDS) {
    const other = gallery.randomVector(1000, { seed: -seed });
    for (const polynomialStart of [other, [skewed(seed), other]]) {
      assertSolved(await trial(example4(), { degree: 10, seed, polynomialStart }), 2);
    }
  }
});

Deno.test("Example 6: degree 50 hides 13, 14 and 15, and A·b finds them", async () => {
  for (const seed of SEEDS) {
    const run = await trial(example6(), { degree: 50, seed });
    assert.ok(run.met && run.residual <= 1e-8);
    assert.ok([13, 14, 15].every((value) => !rounded(run).includes(value)), `${rounded(run)}`);
    const damped = await trial(example6(), { degree: 50, seed, damping: { power: 1 } });
    assertSolved(damped, 1);
    assert.ok(damped.result.work.mvps < 1.05 * 2565);
  }
});

Deno.test("Example 6: degree 80 needs A²·b", async () => {
  const once = await trial(example6(), { degree: 80, damping: { power: 1 } });
  assert.ok(once.met && once.right < 15);
  assertSolved(await trial(example6(), { degree: 80, damping: { power: 2 } }), 1);
});

Deno.test("Example 6: the Ideal Order Condition sees it, and the heuristic cures it", () => {
  const { A, smallest, atol } = example6();
  const check = checkDamping(polyPreconditioned(A, gmresPolynomial(A, { degree: 50 })), SHAPE);
  assert.equal(check.passed, false);
  assert.ok(check.violations.every((j) => j >= 8) && check.quotients[14].re > 60);

  const { attempts, operator } = dampingHeuristic(A, { ...SHAPE, degree: 50 });
  assert.deepEqual(
    attempts.map(({ degree, damping, check }) => [degree, damping && damping.power, check.passed]),
    [[50, false, false], [50, 1, true]],
  );
  const run = arnoldi(operator, { ...SHAPE, tol: 0, atol });
  assert.equal([...run].length, 1);
  assert.equal(countRight(run.result().values, smallest), 15);
});

Deno.test("Example 7: an outlier ruins the accuracy, and added roots restore it", async () => {
  const problem = { ...example7(), atol: 1e-9 };
  for (const [degree, log10Pof, added] of [[25, 16.8, 1], [40, 28.3, 2]]) {
    const p = gmresPolynomial(problem.A, { degree });
    assert.ok(Math.abs(Math.max(...p.log10Pof) - log10Pof) < 0.3);
    const q = stabilize(p), copies = q.roots.filter((_, j) => q.added[j]);
    assert.deepEqual(copies.map(({ re }) => Math.round(re)), Array(added).fill(20_000));

    const options = { degree, maxProducts: 500 * degree };
    const unstable = await trial(problem, options);
    assert.ok(!unstable.met && unstable.residual > 1e-3, `residual ${unstable.residual}`);
    const stable = await trial(problem, { ...options, stabilize: true });
    assertSolved(stable, 15);
    assert.equal(stable.result.history.attempts.length, 1);
  }
});

Deno.test("Example 9: 6 × 20 is stable; 5 × 20 stalls until roots are added", async () => {
  const problem = example7();
  for (const seed of SEEDS) {
    const options = { seed, polynomialStart: example9Start(seed), maxProducts: 20_000 };
    assertSolved(await trial(problem, { ...options, degree: [6, 20] }), 2);

    const unstable = await trial(problem, { ...options, degree: [5, 20] });
    assert.ok(!unstable.met && unstable.residual > 1, `residual ${unstable.residual}`);
    const stable = await trial(problem, { ...options, degree: [5, 20], stabilize: [false, true] });
    assertSolved(stable, 2);
    assert.ok(stable.result.history.attempts[0].addedRoots > 0);
  }
});
