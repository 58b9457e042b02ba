/** The course of a solve: its residuals against its products. */

import { abs, type Complex, distance } from "../../dense/complex.ts";
import { columnCount, entry, rowCount, view } from "../../dense/matrix.ts";
import { extract, valuesOf } from "../../krylov/extraction.ts";
import { detailOf } from "../../solver/observer.ts";
import type { ArnoldiCycle, CycleSummary, History, Result } from "../../solver/records.ts";
import { extent } from "../chart/axes.ts";
import { rules, strips, trace } from "../chart/layers.ts";
import { BLUE, GREEN, INK, type Layer, ORANGE, type Panel, type Point } from "../chart/panel.ts";
import { PURPLE, type Style } from "../chart/panel.ts";
import { wholeSpan } from "./curves.ts";
import { RANK } from "./values.ts";

const MAX_LINES = 120, MAX_CYCLES = 150, MAX_POINTS = 4000;
/** An estimate further from a value than this many times its error bound is of another value. */
const REACH = 10;
/** With no more cycles than this, their ends alone would show no progress. */
const FEW_CYCLES = 3;
const LOOKS = 8, MAX_REPLAYED = 150;

const MEASURED: Style = {
  label: "each eigenvalue",
  colour: BLUE,
  line: true,
  width: 1.1,
  opacity: 0.7,
};
const INFERRED: Style = { ...MEASURED, label: "estimated inside a cycle", line: "2 2" };
const FINAL: Style = { label: "as in the table", colour: ORANGE, marker: "circle" };

const spentBy = ({ mvps, solves = 0 }: { mvps: number; solves?: number }): number => mvps + solves;

const sampled = <T>(all: readonly T[], most: number): T[] =>
  all.filter((_, k) => k % Math.ceil(all.length / most) === 0 || k === all.length - 1);

/** For each goal in turn, the place of the nearest candidate that is allowed and free, or −1. */
function match(
  goals: readonly Complex[],
  candidates: readonly Complex[],
  allows: (goal: number, candidate: number, gap: number) => boolean = () => true,
): number[] {
  const free = new Set(candidates.keys());
  return goals.map((goal, j) => {
    let best = -1, least = Infinity;
    for (const k of free) {
      const gap = distance(goal, candidates[k]);
      if (gap < least && allows(j, k, gap)) [best, least] = [k, gap];
    }
    free.delete(best);
    return best;
  });
}

/** Which of a cycle's residuals belongs to each returned value. */
function owners({ values, conditions, residuals, request }: Result, cycle: CycleSummary): number[] {
  // With a B, a residual does not have the units of λ.
  return match(values, cycle.values, (j, k, gap) =>
    !!request.generalized ||
    gap <= REACH * Math.max(conditions[j] || 1, 1) * (cycle.residuals[k] + residuals[j]));
}

/**
 * From Arnoldi's residual for ν to one with A. Under a transform that is about the width of the
 * spectrum over |ν|, unless the residuals that were measured show less.
 */
function magnifier({ ritz, polynomial, transform }: ArnoldiCycle): (nu: Complex) => number {
  if (transform === "none") return () => 1;
  const [low, high] = polynomial
    ? wholeSpan(polynomial)
    : [0, 1 / extent(ritz.map(({ value }) => abs(value)).filter(Boolean))[0]];
  const shown = ritz.map((one) => abs(one.value) * (one.residual ?? NaN) / one.arnoldiResidual);
  const width = Math.min(high - low, ...shown.filter((ratio) => ratio > 0));
  return (nu) => width / abs(nu);
}

/**
 * The way to the residuals of some estimates inside a cycle, where none was measured. Each leading
 * block of H is an earlier step.
 */
function replay(cycle: ArnoldiCycle, estimates: Complex[]): Point[][] {
  const { H, ritz, polynomial, work } = cycle, magnify = magnifier(cycle);
  const m = columnCount(H), measured = ritz.filter(({ residual }) => residual !== null);
  const ends = match(estimates, measured.map(({ estimate }) => estimate!)).map((k) => measured[k]);
  // The block that a restart kept is no step of this cycle.
  const isStep = (j: number): boolean =>
    Array.from({ length: rowCount(H) - j - 1 }, (_, i) => entry(H, j + 1 + i, 0))
      .every(({ re, im }) => re === 0 && im === 0);
  const steps = m > MAX_REPLAYED
    ? []
    : Array.from({ length: m - 1 }, (_, k) => k + 1).filter(isStep);
  const lines = estimates.map((): Point[] => []);
  for (const j of sampled(steps, LOOKS)) {
    const then = extract(view(H, 0, j + 1, 0, j), false).ritz
      .flatMap((one) => valuesOf(one).map((value) => ({ value, size: one.estimate })));
    const spent = Math.max(
      spentBy(work) - measured.length - (m - j) * (polynomial?.degree || 1),
      0,
    );
    match(ends.map(({ value }) => value), then.map(({ value }) => value)).forEach((k, i) => {
      const size = k < 0 ? NaN : magnify(ends[i].value) * then[k].size;
      if (Number.isFinite(size)) lines[i].push([spent, Math.max(size, ends[i].residual!)]);
    });
  }
  return lines.map((line, i) => [...line, [spentBy(work), ends[i].residual!]]);
}

/** A line for each returned value, through the estimates of it, to the residual that is reported. */
function returnedLines(result: Result): Layer[] {
  const { values, residuals, history: { cycles }, work } = result;
  const converging = cycles.filter(({ purpose }) => purpose === "converge");
  const most = Math.min(MAX_CYCLES, Math.floor(MAX_POINTS / values.length));
  const lines = values.map((): Point[] => []), inside: Point[][] = [];
  for (const cycle of sampled(cycles, most)) {
    const places = owners(result, cycle), detail = detailOf.get(cycle);
    places.forEach((k, j) => k >= 0 && lines[j].push([spentBy(cycle), cycle.residuals[k]]));
    if (detail && cycle.purpose === "converge" && converging.length <= FEW_CYCLES) {
      inside.push(...replay(detail, places.filter((k) => k >= 0).map((k) => cycle.values[k])));
    }
  }
  const ends = residuals.map((residual): Point => [spentBy(work), residual]);
  // An exact pair has no place on a logarithmic axis.
  const drawn = (points: Point[], style: Style): Layer =>
    trace(points.filter(([, size]) => size > 0), style);
  const marker = cycles.length <= 30 ? "speck" : undefined;
  // Once a value has been measured, its estimates would only double its line.
  const firsts = new Set(lines.map((line) => String(line[0])));
  return [
    ...inside.filter((line) => line.length > 1 && firsts.has(String(line.at(-1))))
      .map((line) => drawn(line, INFERRED)),
    ...lines.map((line, j) => drawn([...line, ends[j]], { ...MEASURED, marker })),
    drawn(ends, FINAL),
  ];
}

/** The stretches of products that went into searching for missed eigenvalues. */
function searches(cycles: readonly CycleSummary[]): Point[] {
  const spans: [number, number][] = [];
  cycles.forEach((cycle, k) => {
    if (cycle.purpose !== "verify") return;
    if (cycles[k - 1]?.purpose === "verify") spans.at(-1)![1] = spentBy(cycle);
    else spans.push([k > 0 ? spentBy(cycles[k - 1]) : 0, spentBy(cycle)]);
  });
  return spans;
}

const residualAxis = (generalized?: boolean): Panel["y"] => ({
  label: `residuals ‖Ax − λ${generalized ? "B" : ""}x‖`,
  type: "log",
});

function course({ attempts, cycles }: History, end: number, layers: Layer[]): Panel {
  const changes = attempts.slice(1).map(({ mvps }, k) =>
    mvps + (cycles.findLast(({ attempt }) => attempt <= k)?.solves ?? 0)
  );
  return {
    title: "Convergence",
    x: {
      label: cycles.at(-1)?.solves ? "products and solves" : "products with A",
      type: "count",
      domain: [0, 1.04 * Math.max(end, ...changes, 1)],
    },
    y: { label: "residuals", type: "log" },
    layers: [
      ...layers,
      rules("x", changes, { label: "new attempt", colour: PURPLE, line: "2 3", width: 1.3 }),
      strips(searches(cycles), { label: "verifying", colour: INK }),
    ],
  };
}

/** While a solve runs, nobody knows which values it will return. */
export function progressPanel(history: History): Panel {
  const cycles = sampled(history.cycles, MAX_CYCLES);
  const line = (end: 0 | 1): Point[] =>
    cycles.flatMap((cycle): Point[] => {
      const sizes = cycle.residuals.filter((size) => size > 0);
      return sizes.length > 0 ? [[spentBy(cycle), extent(sizes)[end]]] : [];
    });
  return course(history, spentBy(cycles.at(-1)!), [
    trace(line(1), { label: "largest", colour: ORANGE, line: true, marker: "speck" }),
    trace(line(0), { label: "smallest", colour: BLUE, line: true, marker: "speck" }),
  ]);
}

/** Where a line for each value would be too many, the residuals at the end. */
function residualsPanel({ residuals, tolerances, request }: Result): Panel {
  const points = (sizes: number[]): Point[] =>
    sizes.flatMap((size, j): Point[] => size > 0 ? [[j + 1, size]] : []);
  return {
    title: "Residuals",
    x: request.interval ? { ...RANK, label: "j" } : RANK,
    y: residualAxis(request.generalized),
    layers: [
      trace(points(residuals), { label: "residual", colour: ORANGE, marker: "speck" }),
      trace(points(tolerances), { label: "tolerance", colour: GREEN, line: "5 3", width: 1.3 }),
    ],
  };
}

export function convergencePanel(result: Result): Panel {
  const { values, history, tolerances, work, request, slices } = result;
  if (values.length > MAX_LINES || slices) return residualsPanel(result);
  const [least, most] = extent(tolerances);
  const label = most > 1.5 * least ? "loosest tolerance" : "tolerance";
  const bar = rules("y", [most], { label, colour: GREEN, line: "5 3", width: 1.3 });
  const panel = course(history, spentBy(work), [...returnedLines(result), bar]);
  return { ...panel, y: residualAxis(request.generalized) };
}
