/** The strategy, with no solve: measurements go in, and a move and its evidence come out. */

import assert from "node:assert/strict";
import { disc, Selection } from "../../lib/problem/selection.ts";
import { explain } from "../../lib/strategy/explain.ts";
import { firstMove, nextMove } from "../../lib/strategy/moves.ts";
import { keepsRun } from "../../lib/strategy/plan.ts";
import { cyclesToGo, factorizationCost, flopsWithin } from "../../lib/strategy/rate.ts";

const real = (re) => ({ re, im: 0 });
const recipe = { degree: 20, damping: null, stabilize: true };

const facts = Object.freeze({
  n: 10_000,
  complex: false,
  hermitian: true,
  isPair: false,
  norm: 100,
  selection: new Selection("SM", real(0), 2),
  free: { degree: true, damping: true, subspace: true, extraction: true },
  wary: true,
  stabilize: true,
  recipes: [recipe],
  shape: { maxDim: 50, keep: 20, harmonic: false, thick: true },
  maxProducts: 2e6,
  capacity: 1e4,
  bounds: () => disc(100),
});

const planWith = (factorization, given = {}) =>
  firstMove(facts, { polynomial: true, factorization }, {
    factorize: null,
    band: null,
    ownStart: false,
    ...given,
  }).plan;

const SLOW = [100, 99, 98, 97];
const seen = (change) => ({
  trouble: null,
  isSearch: false,
  deficits: [100, 60, 20],
  steps: 100,
  cost: 120,
  products: 20,
  stepsPerCycle: 25,
  refactoring: 1,
  centre: real(0),
  degrees: [20],
  roots: { tame: true, unstable: false },
  outward: false,
  depths: { first: 0.01, last: 0.5 },
  isInterior: false,
  wantsBothEnds: false,
  beyondBest: real(1),
  estimates: [],
  ellipse: null,
  fence: null,
  isSingular: false,
  hasLocked: false,
  forecasts: null,
  ...change,
});

const degreesOf = (move) => move.plan.design.recipes.map(({ degree }) => degree);

Deno.test("a run that is on its way is left alone", () => {
  assert.equal(nextMove(facts, planWith(true), seen()), "go on");
  assert.equal(cyclesToGo([100, 60, 20]), 0.5);
});

Deno.test("a shallow polynomial is raised, a deep one halved, and the plan given stays as it was", () => {
  const plan = planWith(false), before = structuredClone(plan);
  const raised = nextMove(
    facts,
    plan,
    seen({ deficits: SLOW, depths: { first: 0.001, last: 0.02 } }),
  );
  assert.deepEqual([raised.actions, degreesOf(raised)], [["raise"], [33, 3]]);
  assert.equal(
    explain(raised),
    "Convergence was slow, with about 97 cycles to go, so the degree was raised.",
  );
  const halved = nextMove(facts, plan, seen({ deficits: SLOW, depths: { first: 0.1, last: 5 } }));
  assert.deepEqual([halved.because, degreesOf(halved)], [{ kind: "deep", depth: 5 }, [10]]);
  assert.deepEqual(plan, before);
});

Deno.test("a mixing polynomial is damped, then halved, and at last given up or replaced", () => {
  for (const factorization of [false, true]) {
    const actions = [];
    let word = { plan: planWith(factorization) };
    while (typeof word !== "string" && !word.plan.shift) {
      word = nextMove(facts, word.plan, seen({ trouble: "mixed", degrees: degreesOf(word) }));
      actions.push(word.actions?.[0] ?? word);
    }
    const last = factorization ? "factorize" : "give up";
    assert.deepEqual(actions, [
      "damp",
      "halve",
      "halve",
      "halve",
      "halve",
      "grow",
      "grow",
      "grow",
      last,
    ]);
  }
});

Deno.test("a change of shape keeps the run, and a change of transform does not", () => {
  const turned = nextMove(facts, planWith(false), seen({ deficits: SLOW, isInterior: true }));
  assert.deepEqual([turned.actions, turned.plan.shape.harmonic, keepsRun(turned)], [
    ["grow", "turnHarmonic"],
    true,
    true,
  ]);
  const forecasts = { polynomial: 9e5, factorization: 2e4 };
  const factorized = nextMove(facts, planWith(true), seen({ forecasts }));
  assert.deepEqual([factorized.plan.shift, keepsRun(factorized)], [
    { point: real(0), side: 0 },
    false,
  ]);
  assert.match(explain(factorized), /9\.0e\+5 vector operations, and a factorization 2\.0e\+4/);
  assert.equal(nextMove(facts, planWith(false), seen({ forecasts })), "go on");
});

Deno.test("a shift leaves an eigenvalue that swamps the rest, and closes in on a huddle", () => {
  const plan = planWith(true, { factorize: { kind: "forced" } });
  const at = (...list) => list.map((x) => ({ value: real(x), error: 1e-3 * x, isLocked: false }));
  const off = nextMove(facts, plan, seen({ trouble: "swamped", estimates: at(1e-13, 1, 2) }));
  assert.equal(off.plan.shift.point.re, -2e-3);
  const { point } =
    nextMove(facts, plan, seen({ deficits: SLOW, estimates: at(5, 5.01, 5.02) })).plan.shift;
  assert.ok(point.re > 4.9 && point.re < 5);
});

Deno.test("the reason for a surveyed polynomial says whether GMRES met its aim", () => {
  const reason = (survey) =>
    explain({ actions: ["begin"], because: { kind: "survey", survey: { ...survey, steps: 44 } } });
  assert.match(reason({ isEnough: true, surplus: 0.5 }), /few eigenvalues were left/);
  assert.match(
    reason({ isEnough: false, surplus: 30 }),
    /stopped after 44 steps.* 30 times as many/,
  );
});

Deno.test("the flops that a cost allows give that cost", () => {
  const extent = { n: 1e5, entries: 5e5, nev: 6, complex: true, factorizations: 2 };
  const cost = factorizationCost(extent, { flops: flopsWithin(extent, 1e6), solveFlops: 0 });
  assert.ok(Math.abs(cost - 1e6) < 1e-3);
});
