/** The Ideal Order Condition, and the heuristic that is built on it. */

import { abs, add, type Complex, distance, ONE, sub, times } from "../../dense/complex.ts";
import type { DampingCheck, DampingHeuristic } from "../../solver/records.ts";
import { trace } from "../chart/layers.ts";
import {
  BLUE,
  GREEN,
  INK,
  ORANGE,
  type Panel,
  type Point,
  RED,
  type Style,
} from "../chart/panel.ts";
import { count, counted, dampingName, degreeName, precise } from "../format.ts";
import { numbered, type View } from "../view.ts";
import { type AnyPolynomial, degreeWords } from "./curves.ts";
import { groups, isReal, type Marked, onCurvePanel, valuesPanel } from "./values.ts";

const IN_ORDER: Style = { label: "in order", colour: GREEN, marker: "circle" };
const VIOLATION: Style = { label: "out of order", colour: RED, marker: "times" };
const SUSPECT: Style = {
  label: "in order, but past a turn of π",
  colour: ORANGE,
  marker: "diamond",
};
const BUFFER: Style = { label: "buffer", colour: BLUE, marker: "ring" };

const SAMPLES = 64;

/** Whether π, on its way from the target to μ, turns back towards 1. Then μ may be an impostor. */
function isPastTurn(p: AnyPolynomial, mu: Complex): boolean {
  const fall = (k: number): number =>
    distance(p.at(add(p.target, times(sub(mu, p.target), k / SAMPLES))), ONE);
  return Array.from({ length: SAMPLES }).some((_, k) => fall(k + 1) < fall(k) - 1e-9);
}

function quotients({ quotients, violations, nev, polynomial }: DampingCheck): Marked[] {
  return quotients.map((value, j) => {
    if (violations.includes(j)) return { value, style: VIOLATION };
    return { value, style: j >= nev ? BUFFER : isPastTurn(polynomial, value) ? SUSPECT : IN_ORDER };
  });
}

function orderPanel(title: string, check: DampingCheck): Panel {
  const { target } = check.polynomial;
  const points = check.quotients.map((mu, j): Point => [j + 1, distance(mu, target)]);
  const [least, most] = [Math.min, Math.max].map((pick) => pick(...points.map(([, y]) => y)));
  return {
    title,
    x: { label: "j, by the distance of ν from 1", type: "count" },
    y: {
      label: abs(target) === 0 ? "|μ|" : "|μ − target|",
      type: least > 0 && most > 200 * least ? "log" : "linear",
    },
    layers: [
      trace(points, { colour: INK, line: true, width: 1, opacity: 0.5 }),
      ...groups(quotients(check), (_, j) => points[j]),
    ],
  };
}

function mapPanel(check: DampingCheck): Panel {
  const items = quotients(check);
  if (!isReal(items)) return valuesPanel("The quotients in the plane", "μ", items);
  const pairs = items.map((item, j) => ({ ...item, height: check.ritzValues[j].re }));
  return onCurvePanel("Each pair (μ, ν), against π", check.polynomial, pairs);
}

const verdict = (passed: boolean): Partial<View> =>
  passed ? { badge: "passed", tone: "good" } : { badge: "failed", tone: "bad" };

export function checkView(check: DampingCheck): View {
  const { passed, violations, nev, ritzValues, polynomial, work } = check;
  const table = numbered(
    ["ν, for π(A)", "μ, for A", ""],
    quotients(check),
    ({ value, style }, j) => [precise(ritzValues[j], 6), precise(value, 6), style.label!],
    1,
  );
  const tally = `${violations.length} of the first ${nev} quotients out of order`;
  return {
    ...verdict(passed),
    title: "Ideal Order Condition",
    blocks: [
      { facts: [degreeWords(polynomial), tally, counted(work.mvps, "product")] },
      { text: check.advice },
      {
        panels: () => [orderPanel("Rayleigh quotients, which should rise", check), mapPanel(check)],
      },
      { section: "Ritz values and quotients", printed: true, blocks: [table] },
    ],
  };
}

export function heuristicView({ passed, attempts }: DampingHeuristic): View {
  const table = numbered(
    ["degree", "GMRES start", "out of order", "products", "outcome"],
    attempts,
    ({ degree, damping, check }) => [
      degreeName(degree),
      dampingName(damping),
      String(check.violations.length),
      count(check.work.mvps),
      verdict(check.passed).badge!,
    ],
    1,
  );
  const panels = (): Panel[] =>
    attempts.map(({ degree, damping, check }, k) =>
      orderPanel(`${k + 1}. Degree ${degreeName(degree)}, from ${dampingName(damping)}`, check)
    );
  return {
    ...verdict(passed),
    title: `Damping heuristic, ${counted(attempts.length, "attempt")}`,
    blocks: [table, { panels }, { text: attempts.at(-1)!.check.advice }],
  };
}
