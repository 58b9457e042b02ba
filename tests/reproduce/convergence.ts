/** Sections 3, 4 and 8: what a polynomial saves. */

import { gallery, gapRatio, gmresPolynomial, stabilize } from "../../mod.ts";
import { compare, counts, type Experiment, figure, mean, spread, trials } from "./report.ts";
import { example1, publicProblem, SHAPE, type Trial } from "./setting.ts";
import { table1Row, TABLE_1 } from "./table1.ts";

/** The mean of one count in `a` over its mean in `b`. */
const ratio = (a: Trial[], b: Trial[], key: "mvps" | "dots" | "vops" | "cost"): string =>
  (mean(counts(a, key)) / mean(counts(b, key))).toFixed(2);

export const table1: Experiment = {
  title: "Table 1: Ω_g, Ω_b and ρ",
  seeds: 1,
  *rows() {
    const write = (row: number[]): string => {
      const [a, b, c, d, rho] = row.map((x) => x.toFixed(4));
      return `[${a}, ${b}] [${c}, ${d}] ${rho}`;
    };
    for (const [degree, ...printed] of TABLE_1) {
      yield [`d = ${degree}`, write(printed), write(table1Row(degree))];
    }
  },
};

export const example1Small: Experiment = {
  title: "Example 1: convection–diffusion, n = 2,500 and 10,000",
  seeds: 10,
  async *rows(seeds) {
    for (const [degree, cost] of [[0, 624_768], [25, 56_755]]) {
      const runs = await trials(example1(50), seeds, { degree });
      yield* compare(`n = 2,500, d = ${degree}`, runs, { mvps: null, cost, right: 15 });
    }
    const A = gallery.convectionDiffusion(100), spectrum = gallery.spectrum(A);
    const { nev, keep } = SHAPE;
    const plain = gapRatio(spectrum, { nev, keep });
    yield ["n = 10,000, d = 0: gap ratio", "2.0033e-5", plain.toExponential(4)];
    for (const [degree, printed] of [[10, 1.14e-3], [25, 1.62e-2]]) {
      const ours = seeds.map((seed) =>
        gapRatio(spectrum, { nev, keep, polynomial: gmresPolynomial(A, { degree, seed }) })
      );
      yield [`n = 10,000, d = ${degree}: gap ratio`, printed.toExponential(2), spread(ours)];
    }
  },
};

export const example1Large: Experiment = {
  title: "Example 1: convection–diffusion, n = 160,000",
  large: true,
  seeds: 3,
  async *rows(seeds) {
    const problem = example1(400);
    for (const [degree, mvps, cost] of [[15, 29_977, 534_862], [50, null, 316_060]] as const) {
      const runs = await trials(problem, seeds, { degree });
      yield* compare(`d = ${degree}`, runs, { mvps, cost, right: 15 });
    }
  },
};

export const example2: Experiment = {
  title: "Example 2: af23560",
  large: true,
  data: true,
  seeds: 3,
  async *rows(seeds) {
    const problem = await publicProblem("af23560");
    const shown = { mvps: null, right: "11 to 15" };
    const plain = await trials(problem, seeds, { degree: 0 });
    yield* compare("d = 0", plain, shown);
    const low = await trials(problem, seeds, { degree: 5 });
    yield* compare("d = 5", low, shown);
    const harmonic = await trials(problem, seeds, { degree: 5, extraction: "harmonic" });
    yield* compare("d = 5, harmonic", harmonic, shown);
    const high = await trials(problem, seeds, { degree: 40 });
    yield* compare("d = 40", high, shown);
    yield ["products, harmonic over standard", "0.60", ratio(harmonic, low, "mvps")];
    yield ["products, d = 5 over d = 0", "2.81", ratio(low, plain, "mvps")];
    yield ["cost, d = 5 over d = 0", "about 0.8", ratio(low, plain, "cost")];
    yield ["products, d = 40 over d = 0", "nearly 1.25", ratio(high, plain, "mvps")];
    yield ["cost, d = 40 over d = 0", "0.16", ratio(high, plain, "cost")];
    const added = seeds.map((seed) =>
      stabilize(gmresPolynomial(problem.A, { degree: 100, seed })).degree - 100
    );
    yield ["d = 100: added roots", "24", spread(added)];
  },
};

export const example3: Experiment = {
  title: "Example 3: the paper's e20r0100 (n = 4,241) beside our e05r0100 (n = 236)",
  data: true,
  seeds: 3,
  async *rows(seeds) {
    const problem = await publicProblem("e05r0100");
    const printed = [
      [0, 558_258, 171.8e6, 14.8],
      [5, 109_068, 6.82e6, 14],
      [15, 62_741, 1.35e6, 14],
      [25, 76_936, 1.02e6, 14],
    ];
    const all = [];
    for (const [degree, mvps, vops, right] of printed) {
      const runs = await trials(problem, seeds, { degree, maxDim: 100, keep: 30 });
      yield* compare(`d = ${degree}`, runs, { mvps, vops, right });
      all.push(runs);
    }
    yield ["products, d = 0 over d = 15", "8.90", ratio(all[0], all[2], "mvps")];
    yield ["vector operations, d = 0 over d = 15", "127", ratio(all[0], all[2], "vops")];
    // 100 vectors are 42% of so small a space, so a smaller subspace is the closer analogue.
    for (const degree of [0, 5, 15]) {
      const runs = await trials(problem, seeds, { degree });
      yield* compare(`Arnoldi(50, 20), d = ${degree}`, runs, {
        mvps: null,
        vops: null,
        right: null,
      });
    }
  },
};

/** The lower half of Example 8's table: d₁, d₂, cycles, products, dot products and cost. */
const DOUBLES = [
  [15, 20, 3.8, 41_000, 9700, 273_600],
  [25, 40, 1, 51_000, 5231, 321_000],
  [15, 40, 2, 48_900, 6900, 314_800],
];

export const example8Smaller: Experiment = {
  title: "Example 8: the paper's double polynomials beside ours at n = 160,000",
  large: true,
  seeds: 3,
  async *rows(seeds) {
    const problem = example1(400);
    for (const [d1, d2, cycles, mvps, dots] of DOUBLES) {
      const runs = await trials(problem, seeds, { degree: [d1, d2] });
      yield* compare(`${d1} × ${d2}`, runs, { cycles, mvps, dots, right: 15 });
    }
  },
};

export const example8: Experiment = {
  title: "Example 8: convection–diffusion, n = 640,000",
  large: true,
  seeds: 1,
  async *rows(seeds) {
    const problem = example1(800);
    const single = await trials(problem, seeds, { degree: 50 });
    const printed = { cycles: 41.2, mvps: 63_600, dots: 95_400, cost: 612_200, right: 15 };
    yield* compare("d = 50", single, printed);
    for (const [d1, d2, cycles, mvps, dots, cost] of DOUBLES.slice(0, 2)) {
      const runs = await trials(problem, seeds, { degree: [d1, d2] }), label = `${d1} × ${d2}`;
      yield* compare(label, runs, { cycles, mvps, dots, cost, right: 15 });
      const saving = figure(printed.dots / dots);
      yield [`dot products, d = 50 over ${label}`, saving, ratio(single, runs, "dots")];
    }
  },
};
