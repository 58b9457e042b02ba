/** A polynomial: its shape, the order of its roots, and how stable it is. */

import { abs, distance } from "../../dense/complex.ts";
import type { DoublePolynomial, Polynomial } from "../../polynomial/polynomial.ts";
import { POF_THRESHOLDS } from "../../polynomial/stabilize.ts";
import { extent } from "../chart/axes.ts";
import { rules, trace } from "../chart/layers.ts";
import { BLUE, INK, type Layer, ORANGE, type Panel, type Point } from "../chart/panel.ts";
import { count, counted, precise, roughPower, scalar } from "../format.ts";
import { type Block, numbered, type View } from "../view.ts";
import { degreeWords, nearPanel, rootLayers, wholePanel } from "./curves.ts";

const reachName = (p: Polynomial): string => abs(p.target) === 0 ? "|θ|" : "|θ − target|";

function lejaPanel(p: Polynomial): Panel {
  const points = p.roots.map((root, j): Point => [j + 1, distance(root, p.target)]);
  return {
    title: "Roots in Leja order",
    x: { label: "place in the product", type: "count" },
    y: { label: reachName(p) },
    layers: [
      trace(points, { colour: INK, line: true, width: 1, opacity: 0.4 }),
      ...rootLayers(p, (_, j) => points[j], BLUE),
    ],
  };
}

/** The thresholds of pof as exponents, from the first to the last below `top`. */
export function thresholds(axis: "x" | "y", top: number): Layer {
  const { first, step } = POF_THRESHOLDS;
  const length = Math.min(Math.max(Math.ceil((top - first) / step), 1), 30);
  const levels = Array.from({ length }, (_, k) => first + k * step);
  return rules(axis, levels, { label: "threshold for a copy", colour: ORANGE, line: "5 3" });
}

function pofPanel(p: Polynomial, name = "π"): Panel {
  const logs = p.log10Pof;
  return {
    title: `pof: how steep ${name} is at each root`,
    x: { label: reachName(p) },
    y: { label: "pof", type: "exponent" },
    layers: [
      thresholds("y", extent(logs)[1]),
      ...rootLayers(p, (root, j) => [distance(root, p.target), logs[j]], BLUE),
    ],
  };
}

const largestPof = (p: Polynomial): string => roughPower(extent(p.log10Pof)[1]);

function advice(p: Polynomial, name = "π"): Block[] {
  const steep = p.log10Pof.filter((log) => log > POF_THRESHOLDS.first).length;
  const notes = p.notes.map((text) => ({ text }));
  if (steep === 0 || p.added.includes(true)) return notes;
  const warning =
    `pof exceeds 1e${POF_THRESHOLDS.first} at ${counted(steep, "root")} of ${name}, ` +
    "so applying it can lose accuracy. stabilize adds copies of such roots.";
  return [...notes, { warning }];
}

function rootTable(p: Polynomial, section: string, printed = false): Block {
  const logs = p.log10Pof;
  const table = numbered(
    ["root", "pof", ""],
    p.roots,
    (root, j) => [precise(root, 8), roughPower(logs[j]), p.added[j] ? "added" : ""],
    1,
  );
  return { section, printed, blocks: [table] };
}

const normalization = ({ target }: Polynomial): string => `π(${scalar(target)}) = 1`;

export function polynomialView(p: Polynomial): View {
  const nonreal = p.roots.filter(({ im }) => im !== 0).length;
  const real = nonreal < p.degree ? `${count(p.degree - nonreal)} real and ` : "";
  const roots = nonreal === 0 ? "real roots" : `${real}${counted(nonreal, "complex root")}`;
  const hasRoots = p.degree > 0;
  return {
    title: `Polynomial of ${degreeWords(p)}`,
    blocks: [
      { facts: [normalization(p), ...hasRoots ? [roots, `largest pof ${largestPof(p)}`] : []] },
      ...advice(p),
      hasRoots && { panels: () => [wholePanel(p), nearPanel(p), lejaPanel(p), pofPanel(p)] },
      hasRoots && rootTable(p, "Roots in Leja order", true),
    ],
  };
}

export function doubleView(p: DoublePolynomial): View {
  const { inner, outer } = p;
  const pof = `largest pof ${largestPof(inner)} in π₁ and ${largestPof(outer)} in π₂`;
  return {
    title: `Double polynomial of ${degreeWords(p)} = ${count(p.degree)}`,
    blocks: [
      { facts: ["π(z) = π₂(1 − π₁(z))", normalization(inner), pof] },
      ...advice(inner, "π₁"),
      ...advice(outer, "π₂"),
      {
        panels:
          () => [wholePanel(inner, "π₁"), wholePanel(outer, "π₂"), wholePanel(p), nearPanel(p)],
      },
      {
        section: "pof",
        blocks: [{ panels: () => [pofPanel(inner, "π₁"), pofPanel(outer, "π₂")] }],
      },
      rootTable(inner, "Roots of π₁"),
      rootTable(outer, "Roots of π₂"),
    ],
  };
}
