/** Sections 5 to 8: how a polynomial fails, and what cures it. */

import { checkDamping, gallery, gmresPolynomial, polyPreconditioned } from "../../mod.ts";
import { stabilize } from "../../mod.ts";
import { compare, type Experiment, outOf, spread, trials } from "./report.ts";
import { example4, example6, example7, example9Start, publicProblem } from "./setting.ts";
import { SHAPE, skewed, trial } from "./setting.ts";

export const startVectors: Experiment = {
  title: "Example 4: diag(1, …, 1000) at degree 10",
  seeds: 10,
  async *rows(seeds) {
    const other = (seed: number) => gallery.randomVector(1000, { seed: -seed });
    const cases = [
      ["random start", () => undefined, 1, 15],
      ["skewed start", skewed, 16.8, 4],
      ["skewed and random", (seed: number) => [skewed(seed), other(seed)], "1 or 2", 15],
    ] as const;
    for (const [label, start, cycles, right] of cases) {
      const options = (seed: number) => ({ degree: 10, polynomialStart: start(seed) });
      yield* compare(label, await trials(example4(), seeds, options), { cycles, right });
    }
  },
};

export const overenthusiasm: Experiment = {
  title: "Example 5: s1rmq4m1",
  large: true,
  data: true,
  seeds: 5,
  async *rows(seeds) {
    const problem = await publicProblem("s1rmq4m1");
    const cases = [
      ["d = 20", { degree: 20 }, { mvps: 91_967, dots: 338_010, cost: 5_315_906, right: 15 }],
      ["d = 30", { degree: 30 }, { mvps: "erratic", right: "11 in one run" }],
      ["d = 30 from Ab", { degree: 30, damping: { power: 1 } }, { cost: 4.28e6, right: 15 }],
    ] as const;
    for (const [label, options, printed] of cases) {
      const runs = await trials(problem, seeds, { ...options, maxProducts: 300_000 });
      yield* compare(label, runs, printed);
    }
  },
};

export const damping: Experiment = {
  title: "Example 6: diag(1, …, 10000)",
  seeds: 5,
  async *rows(seeds) {
    const cases = [
      ["d = 0", 0, 0, { mvps: 1625, vops: 287_282, right: 15 }],
      ["d = 40", 40, 0, { mvps: 2776, vops: 15_391, right: null }],
      ["d = 50", 50, 0, { mvps: 12_622, right: "12 at most" }],
      ["d = 50 from Ab", 50, 1, { cycles: 1, mvps: 2565, right: 15 }],
      ["d = 80 from Ab", 80, 1, { right: "mostly below 15" }],
      ["d = 80 from A²b", 80, 2, { right: 15 }],
    ] as const;
    for (const [label, degree, power, printed] of cases) {
      const runs = await trials(example6(), seeds, { degree, damping: power > 0 && { power } });
      yield* compare(label, runs, printed);
    }
  },
};

export const dampingSweep: Experiment = {
  title: "Section 6.3: the Ideal Order Condition on Example 6, at each degree from 30 to 60",
  large: true,
  seeds: 10,
  async *rows(seeds) {
    const problem = example6(), { A } = problem;
    // The check and the solve share a seed, and so a polynomial and a first cycle.
    async function attempt(degree: number, seed: number, damping: false | { power: number }) {
      const P = polyPreconditioned(A, gmresPolynomial(A, { degree, seed, damping }));
      const { met, right } = await trial(problem, { degree, seed, damping });
      return { passed: checkDamping(P, { ...SHAPE, seed }).passed, solved: met && right === 15 };
    }
    const passed = [], failed = [];
    for (let degree = 30; degree <= 60; degree++) {
      for (const seed of seeds.map((seed) => 100 * seed + degree)) {
        const first = await attempt(degree, seed, false);
        if (first.passed) passed.push(first);
        else failed.push({ ...first, degree, damped: await attempt(degree, seed, { power: 1 }) });
      }
    }
    const rate = (flags: boolean[]): string =>
      `${outOf(flags)} (${(100 * flags.filter(Boolean).length / flags.length).toFixed(0)}%)`;
    const failures = [...passed, ...failed].map((run) => !run.passed);
    const all = "1425 of 1425 (100%)";
    yield ["fail the check", "1425 of 3100 (46%)", rate(failures)];
    yield ["lowest degree that fails it", "39", String(failed[0]?.degree)];
    yield ["failed, and wrong if run anyway", all, rate(failed.map((run) => !run.solved))];
    yield ["failed, and pass once damped", all, rate(failed.map((run) => run.damped.passed))];
    yield ["failed, and right once damped", all, rate(failed.map((run) => run.damped.solved))];
    yield ["passed, yet wrong", "82 of 1675 (5%)", rate(passed.map((run) => !run.solved))];
  },
};

export const addedRoots: Experiment = {
  title: "Example 7: an outlying eigenvalue",
  seeds: 3,
  async *rows(seeds) {
    const problem = { ...example7(), atol: 0 };
    for (const [degree, pof, added] of [[25, "16.8", "1"], [40, "28.3", "2"]] as const) {
      const all = seeds.map((seed) => gmresPolynomial(problem.A, { degree, seed }));
      yield [`d = ${degree}: log₁₀ MaxPof`, pof, spread(all.map((p) => Math.max(...p.log10Pof)))];
      const ours = all.map((p) => stabilize(p).degree - degree);
      yield [`d = ${degree}: added roots`, added, spread(ours)];
    }
    const cases = [
      [15, false, 2.35e-6],
      [25, false, 33.8],
      [25, true, 2.77e-12],
      [40, true, 4.47e-12],
    ] as const;
    for (const [degree, stabilize, residual] of cases) {
      const runs = await trials(problem, seeds, { degree, stabilize, maxProducts: 1500 * degree });
      yield* compare(`d = ${degree}${stabilize ? " with added roots" : ""}`, runs, { residual });
    }
  },
};

export const doubleStability: Experiment = {
  title: "Example 9: the outlying eigenvalue under a double polynomial",
  seeds: 5,
  async *rows(seeds) {
    const problem = example7();
    for (const [degree, printed] of [[6, "19,991"], [5, "19,701"]] as const) {
      const roots = seeds.map((seed) =>
        gmresPolynomial(problem.A, { degree, start: example9Start(seed) }).roots[0].re
      );
      yield [`d₁ = ${degree}: largest root of π₁`, printed, spread(roots)];
    }
    const cases = [
      ["6 × 20", 6, false, { cycles: 2, right: 15 }],
      ["5 × 20", 5, false, { residual: "no progress" }],
      ["5 × 20 with added roots", 5, true, { cycles: 2, right: "most" }],
    ] as const;
    for (const [label, d1, outer, printed] of cases) {
      const runs = await trials(problem, seeds, (seed) => ({
        degree: [d1, 20],
        stabilize: [false, outer],
        polynomialStart: example9Start(seed),
        maxProducts: 50_000,
      }));
      yield* compare(label, runs, printed);
    }
  },
};
