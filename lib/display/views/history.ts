/** The course of a solve: its residuals against its products, and what it tried on the way. */

import type { CycleSummary, History } from "../../solver/records.ts";
import { extent } from "../chart/axes.ts";
import { rules, strips, trace } from "../chart/layers.ts";
import { BLUE, GREEN, INK, type Layer, ORANGE, type Panel, type Point } from "../chart/panel.ts";
import { PURPLE } from "../chart/panel.ts";
import { count, dampingName, degreeName } from "../format.ts";
import { type Block, numbered } from "../view.ts";

const MAX_LINES = 20, MAX_CYCLES = 150;

function residualLayers(all: readonly CycleSummary[]): Layer[] {
  const stride = Math.ceil(all.length / MAX_CYCLES);
  const cycles = all.filter((_, k) => k % stride === 0 || k === all.length - 1);
  const sorted = cycles.map(({ residuals }) =>
    residuals.filter((r) => r > 0).sort((a, b) => b - a)
  );
  const line = (share: number): Point[] =>
    sorted.flatMap((sizes, k): Point[] =>
      sizes.length > 0 ? [[cycles[k].mvps, sizes[Math.round(share * (sizes.length - 1))]]] : []
    );
  const lines = Math.min(Math.max(0, ...sorted.map(({ length }) => length)), MAX_LINES);
  const few = cycles.length <= 30;
  const other = { label: "others", colour: BLUE, line: true, width: 1, opacity: 0.55 } as const;
  const largest = { label: "largest", colour: ORANGE, line: true, width: 2 } as const;
  return [
    ...Array.from(
      { length: Math.max(lines - 1, 0) },
      (_, j) => trace(line((j + 1) / (lines - 1)), { ...other, marker: few ? "speck" : undefined }),
    ),
    trace(line(0), { ...largest, marker: few ? "circle" : undefined }),
  ];
}

/** The stretches of products that went into searching for missed eigenvalues. */
function searches(cycles: readonly CycleSummary[]): Point[] {
  const spans: [number, number][] = [];
  cycles.forEach(({ purpose, mvps }, k) => {
    if (purpose !== "verify") return;
    if (cycles[k - 1]?.purpose === "verify") spans.at(-1)![1] = mvps;
    else spans.push([cycles[k - 1]?.mvps ?? 0, mvps]);
  });
  return spans;
}

export function historyPanel({ attempts, cycles }: History, tolerances: number[] = []): Panel {
  const changes = attempts.slice(1).map(({ mvps }) => mvps), end = cycles.at(-1)?.mvps ?? 1;
  const tolerance = tolerances.length > 0 ? [extent(tolerances)[1]] : [];
  return {
    title: "Convergence",
    x: { label: "products with A", type: "count", domain: [0, 1.04 * Math.max(end, ...changes)] },
    y: { label: "residuals ‖Ax − λx‖", type: "log" },
    layers: [
      ...residualLayers(cycles),
      rules("y", tolerance, { label: "tolerance", colour: GREEN, line: "5 3", width: 1.3 }),
      rules("x", changes, { label: "new attempt", colour: PURPLE, line: "2 3", width: 1.3 }),
      strips(searches(cycles), { label: "verifying", colour: INK }),
    ],
  };
}

export function attemptsTable({ attempts }: History): Block {
  return numbered(
    ["from product", "degree", "added roots", "GMRES start", "maxDim", "extraction", "why"],
    attempts,
    ({ mvps, degree, addedRoots, damping, maxDim, extraction, reason, polynomial }) => [
      count(mvps),
      degreeName(degree),
      String(addedRoots),
      polynomial ? dampingName(damping) : "",
      String(maxDim),
      extraction,
      reason,
    ],
    2,
  );
}
