/** Arnoldi in the act: the projected matrix, its Ritz values, and what they say about A. */

import { abs } from "../../dense/complex.ts";
import { columnCount, type Dense, entry, rowCount } from "../../dense/matrix.ts";
import type { ArnoldiRun } from "../../solver/arnoldi.ts";
import { ArnoldiCycle, type ArnoldiStep, type RitzValue } from "../../solver/records.ts";
import { BLUE, GREEN, INK, ORANGE, type Panel, type Style } from "../chart/panel.ts";
import { FADING, raster } from "../chart/raster.ts";
import { counted, precise, rough, scalar } from "../format.ts";
import { numbered, type View } from "../view.ts";
import { degreeWords } from "./curves.ts";
import { groups, isReal, onCurvePanel, RANK, valuesPanel } from "./values.ts";

export const STATES: Record<RitzValue["state"], Style> = {
  locked: { label: "locked", colour: GREEN, marker: "square" },
  wanted: { label: "wanted", colour: ORANGE, marker: "circle" },
  kept: { label: "kept", colour: BLUE, marker: "ring" },
  discarded: { label: "discarded", colour: INK, marker: "speck" },
};

/** The operator that Arnoldi runs on. */
const nameOf = ({ transform }: ArnoldiStep): string =>
  ({ "none": "A", "polynomial": "π(A)", "shift-invert": "the inverse" })[transform];

const DECADES = 4, MAX_CELLS = 300;

function projectionPanel(H: Dense): Panel {
  const [rows, columns] = [rowCount(H), columnCount(H)].map((size) => Math.min(size, MAX_CELLS));
  const sizes = new Float64Array(rows * columns)
    .map((_, k) => abs(entry(H, Math.floor(k / columns), k % columns)));
  const largest = sizes.reduce((a, b) => Math.max(a, b), 0);
  // Entries at the rounding level stay blank, so that the structure shows.
  const values = sizes.map((size) =>
    size > 1e-13 * largest ? 1 + Math.log10(size / largest) / DECADES : NaN
  );
  const x = [0.5, columns + 0.5] as const, y = [0.5, rows + 0.5] as const;
  const places = [0, 0.5, 1].map((t) =>
    [t, `${t === 0 ? "≤ " : ""}${rough(largest * 10 ** (DECADES * (t - 1)))}`] as const
  );
  return {
    title: `The projected matrix H, ${rowCount(H)} × ${columnCount(H)}`,
    x: { label: "column", type: "count", domain: x },
    y: { label: "row", type: "count", domain: [y[1], y[0]] },
    layers: [raster({ rows, columns, values, x, y, ramp: FADING }, places, "|entry|")],
    options: { grid: false },
  };
}

function estimatesPanel({ ritz, polynomial }: ArnoldiStep): Panel {
  const items = ritz.filter(({ estimate }) => estimate)
    .map(({ estimate, value, state }) => ({
      value: estimate!,
      height: value.re,
      style: STATES[state],
    }));
  const near = items.filter(({ style }) => style !== STATES.discarded);
  if (!polynomial || !isReal(near) || polynomial.target.im !== 0) {
    return valuesPanel("Estimates for A", "μ", near);
  }
  // Early in a run most estimates lie far out, and would squeeze the few good ones into a corner.
  const framed = near.filter(({ height }) => height > 0.25);
  return onCurvePanel("Estimates μ for A, at height ν on π", polynomial, items, framed);
}

function residualPanel(step: ArnoldiStep): Panel {
  const { ritz, transform } = step;
  const kept = ritz.filter(({ state }) => state !== "discarded");
  const isMeasured = kept.some(({ state, residual }) => state === "wanted" && residual !== null) ||
    kept.every(({ state }) => state !== "wanted");
  const items = kept.map(({ state, residual, arnoldiResidual }) => ({
    style: STATES[state],
    size: (isMeasured ? residual : arnoldiResidual) || NaN,
  }));
  const onA = isMeasured || transform === "none";
  return {
    title: `Residuals with ${onA ? "A" : nameOf(step)}`,
    x: RANK,
    y: {
      label: transform === "shift-invert" ? "residual" : onA ? "‖Ay − μy‖" : "‖π(A)y − νy‖",
      type: "log",
    },
    layers: groups(items, ({ size }, j) => [j + 1, size]),
  };
}

function panels(step: ArnoldiStep): Panel[] {
  const items = step.ritz.map(({ value, state }) => ({ value, style: STATES[state] }));
  return [
    ...columnCount(step.H) > 0 ? [projectionPanel(step.H)] : [],
    residualPanel(step),
    valuesPanel(`Ritz values of ${nameOf(step)}`, "ν", items),
    ...step.transform === "none" ? [] : [estimatesPanel(step)],
  ];
}

export function stepView(step: ArnoldiStep): View {
  const { cycle, dimension, maxDim, locked, nev, polynomial, shift, work, ritz } = step;
  const isEnd = step instanceof ArnoldiCycle;
  const table = numbered(
    [`ν, for ${nameOf(step)}`, "its residual", "μ, for A", "its residual", "state"],
    ritz.filter(({ state }) => state !== "discarded"),
    ({ value, arnoldiResidual, estimate, residual, state }) => [
      precise(value, 8),
      rough(arnoldiResidual),
      estimate ? precise(estimate, 8) : "",
      residual === null ? "" : rough(residual),
      state,
    ],
    1,
  );
  const facts = [
    shift
      ? `shift-invert at ${scalar(shift, 6)}`
      : polynomial
      ? degreeWords(polynomial)
      : "no polynomial",
    `${locked} locked of ${nev} wanted`,
    counted(work.mvps, "product"),
    ...work.solves ? [counted(work.solves, "solve")] : [],
    ...isEnd && step.purpose === "verify" ? ["searching for missed eigenvalues"] : [],
  ];
  return {
    badge: step.done ? "done" : undefined,
    title: isEnd
      ? `Arnoldi at the end of cycle ${cycle}, dimension ${dimension}`
      : `Arnoldi in cycle ${cycle}, dimension ${dimension} of ${maxDim}`,
    blocks: [
      { facts },
      { panels: () => panels(step) },
      { section: "Ritz values", printed: true, blocks: [table] },
    ],
  };
}

export function runView({ state, done }: ArnoldiRun): View {
  if (state.ritz.length > 0) return { ...stepView(state), badge: done ? "done" : "paused" };
  const text = "Nothing is computed until you call step() or cycle(), or loop over the run.";
  const facts = [`${state.nev} wanted`, `restarts at dimension ${state.maxDim}`];
  return { badge: "ready", title: "Arnoldi", blocks: [{ facts }, { text }] };
}
