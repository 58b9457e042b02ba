/** Figures that sum up many solves. */

import { finite, noSurplus, oneOf, reject } from "../../errors.ts";
import { DoublePolynomial, type Polynomial } from "../../polynomial/polynomial.ts";
import type { Work } from "../../solver/records.ts";
import { extent } from "../chart/axes.ts";
import { backdrop, ranges, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { type Axis, INK, type Panel, type Point, series } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { thresholds } from "../views/polynomial.ts";
import { requireAnyPolynomial, requireList } from "./inputs.ts";

/** One solve, for `plot.cost`. */
export interface CostTrial {
  /** As given to `eigs`. A pair counts as its product. */
  degree: number | readonly [number, number];
  /** The order of the matrix, for `against: "n"`. */
  n?: number;
  /** The result's `work`. */
  work: Work;
  /** Trials with the same label form one curve. */
  label?: string;
}

/** Against n, a trial needs no degree. */
type AnyTrial = Partial<CostTrial> & Pick<CostTrial, "work">;

/** Options of `plot.cost`. */
export type CostOptions = PlotOptions & {
  /** The fields of `work` that get a panel. Default `["mvps", "cost"]`. */
  measures?: readonly (keyof Work)[];
  /** What runs along x. Default `"degree"`. */
  against?: "degree" | "n";
};

/** One solve, for `plot.accuracy`. */
export interface AccuracyTrial {
  /** The polynomial that it used. */
  polynomial: Polynomial | DoublePolynomial;
  /** The residual that it reached. */
  residual: number;
  /** Trials with the same label form one curve. */
  label?: string;
}

const MEASURES: Record<string, [title: string, axis: string]> = {
  mvps: ["Products with A", "products"],
  cost: ["Cost", "nnzr × products + vector ops"],
  dots: ["Dot products", "dot products"],
  vops: ["Vector operations", "vector operations"],
  cycles: ["Arnoldi cycles", "cycles"],
  seconds: ["Time", "seconds"],
  solves: ["Solves with the factors", "solves"],
  reductions: ["Global reductions", "reductions"],
  messages: ["Messages", "messages"],
};

function byLabel<T extends { label?: string }>(trials: readonly T[]): [string | undefined, T[]][] {
  return [...Map.groupBy(requireList("trials", trials), (trial) => {
    return typeof trial === "object" && trial
      ? trial.label
      : reject("each trial", "an object", trial);
  })];
}

function degreeOf({ degree }: AnyTrial): number {
  return [degree].flat().reduce<number>(
    (total, level) => total * finite("each trial's degree", level, 0),
    1,
  );
}

/**
 * Products and cost against the degree or the order. Where one was tried with several seeds, the curve goes
 * through their mean, and a bar spans their range.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(20), trials = [];
 * for (const degree of [5, 10]) {
 *   for (const seed of [1, 2]) {
 *     const { work } = await eigs(A, { degree, seed });
 *     trials.push({ degree, work });
 *   }
 * }
 * await show(plot.cost(trials));
 * ```
 */
export function cost(
  trials: readonly (Partial<CostTrial> & Pick<CostTrial, "work">)[],
  options: CostOptions = {},
): Figure {
  noSurplus("plot.cost", arguments, 2);
  const user = plotOptions("cost", options, ["measures", "against"]), curves = byLabel(trials);
  const byDegree = oneOf("against", options.against ?? "degree", ["degree", "n"]) === "degree";
  const placeOf = byDegree ? degreeOf : ({ n }: AnyTrial) => finite("each trial's n", n, 1);
  const x: Axis = byDegree ? { label: "degree", type: "count" } : { label: "order n", type: "log" };
  const panel = (measure: keyof Work): Panel => {
    const [title, label] = MEASURES[oneOf("each measure", measure, Object.keys(MEASURES))];
    const size = ({ work }: AnyTrial): number =>
      finite(`each trial's work.${measure}`, work?.[measure]);
    const layers = curves.flatMap(([label, members], k) => {
      const places = [...Map.groupBy(members, placeOf)].sort(([a], [b]) => a - b)
        .map(([place, same]) => ({ place, sizes: same.map(size) }));
      const means = places.map(({ place, sizes }): Point => [
        place,
        sizes.reduce((a, b) => a + b) / sizes.length,
      ]);
      const bars = places.filter(({ sizes }) => sizes.length > 1)
        .map(({ place, sizes }) => [place, ...extent(sizes)]);
      const style = series(k);
      return [ranges(bars, style.colour), trace(means, { ...style, label })];
    });
    const [least, most] = extent(trials.map(size));
    const y = least > 0 && most > 8 * least
      ? { label, type: "log" } as const
      : { label, domain: [0, 1.08 * most || 1] } as const;
    return { title, x, y, layers };
  };
  return new Figure(
    requireList<keyof Work>("measures", options.measures ?? ["mvps", "cost"]).map(panel),
    user,
  );
}

/**
 * The residual that each solve reached, against the largest pof of its polynomial.
 *
 * @example
 * ```ts
 * import { arnoldi, gallery, gmresPolynomial, polyPreconditioned } from "../../../mod.ts";
 * import { plot, show } from "../../../mod.ts";
 *
 * const A = gallery.outlier();
 * await show(plot.accuracy([10, 15].map((degree) => {
 *   const polynomial = gmresPolynomial(A, { degree });
 *   const run = arnoldi(polyPreconditioned(A, polynomial), { nev: 1, tol: 0 });
 *   return { polynomial, residual: [...run].at(-1)!.ritz[0].residual! };
 * })));
 * ```
 */
export function accuracy(trials: readonly AccuracyTrial[], options: PlotOptions = {}): Figure {
  noSurplus("plot.accuracy", arguments, 2);
  const user = plotOptions("accuracy", options, []);
  const point = ({ polynomial, residual }: AccuracyTrial): Point => {
    const p = requireAnyPolynomial("each trial's polynomial", polynomial);
    const levels = p instanceof DoublePolynomial ? [p.inner, p.outer] : [p];
    const [, log10Pof] = extent(levels.flatMap((level) => level.log10Pof));
    return [log10Pof, finite("each trial's residual", residual, 0)];
  };
  const curves = byLabel(trials).map(([label, members], k) =>
    trace(members.map(point).sort(([a], [b]) => a - b), { ...series(k), line: true, label })
  );
  const [, top] = extent(curves.flatMap(({ points }) => points.map(([x]) => x)));
  const rounding = Array.from({ length: 41 }, (_, k): Point => {
    const x = k * top / 40;
    return [x, Number.EPSILON * 10 ** x];
  });
  return new Figure([{
    title: "Attainable accuracy",
    width: 600,
    x: { label: "largest pof", type: "exponent" },
    y: { label: "residual reached", type: "log" },
    layers: [
      ...curves,
      backdrop(trace(rounding, { label: "ε × pof", colour: INK, line: "2 3", width: 1.2 })),
      thresholds("x", top),
    ],
  }], user);
}
