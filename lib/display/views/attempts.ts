/** What a solve tried, and why: each attempt, the forecasts that it weighed, and the fill. */

import type { Attempt, FactorSummary, Forecasts, Result } from "../../solver/records.ts";
import { boxes, notes } from "../chart/layers.ts";
import { BLUE, ORANGE, type Panel } from "../chart/panel.ts";
import { FADING, raster } from "../chart/raster.ts";
import { count, dampingName, degreeName, number, scalar } from "../format.ts";
import { type Block, type Blocks, numbered } from "../view.ts";
import { wholePanel } from "./curves.ts";
import { isReal, type Marked, onCurvePanel } from "./values.ts";

/** A cell of the factors that is emptier than 1 in this power of ten gets the faintest colour. */
const DECADES = 3;

function operatorName({ transform, shift, degree, addedRoots, damping }: Attempt): string {
  if (transform === "shift-invert") return `shift-invert at ${scalar(shift!, 4)}`;
  if (transform === "none") return "A";
  const roots = addedRoots > 0 ? ` + ${addedRoots} added` : "";
  return `degree ${degreeName(degree)}${roots}${damping ? `, from ${dampingName(damping)}` : ""}`;
}

function attemptsTable(attempts: Attempt[]): Block {
  return numbered(
    ["from product", "Arnoldi runs on", "maxDim", "extraction", "why"],
    attempts,
    (attempt) => {
      const { mvps, maxDim, extraction, reason } = attempt;
      const run = maxDim > 0 ? [operatorName(attempt), String(maxDim), extraction] : ["", "", ""];
      return [count(mvps), ...run, reason];
    },
    1,
  );
}

export const factorFacts = ({ method, ordering, entries, n, bytes, flops }: FactorSummary) => [
  `${method === "LU" ? "LU" : "LDLᴴ"} by ${ordering}`,
  `${count(entries)} entries in the factors`,
  `${number(entries / n, 3)} per row`,
  `${number(bytes / 1e6, 2)} MB`,
  `${number(flops, 2)} flops`,
];

export function fillPanel({ n, fill: { size, density } }: FactorSummary): Panel {
  const span = [0.5, n + 0.5] as const;
  const values = Float64Array.from(
    density,
    (share) => share > 0 ? 1 + Math.log10(share) / DECADES : NaN,
  );
  const field = { columns: size, rows: size, values, x: span, y: span, ramp: FADING };
  return {
    title: "The fill of the factors",
    width: 320,
    aspect: 1,
    x: { label: "column, reordered", type: "count", domain: span },
    y: { label: "row, reordered", type: "count", domain: [span[1], span[0]] },
    layers: [raster(field, [[0, "≤ 0.1%"], [1 / 3, "1%"], [2 / 3, "10%"], [1, "100%"]], "filled")],
  };
}

function forecastsPanel({ polynomial, factorization }: Forecasts): Panel {
  const costs = [polynomial, factorization];
  const top = 1.15 * Math.max(...costs.filter(Number.isFinite), 1);
  const heights = costs.map((cost) => Math.min(cost, top));
  const name = (cost: number): string =>
    Number.isFinite(cost) ? number(cost, 2) : "no end in sight";
  return {
    title: "The forecast cost of each way",
    x: { label: "the way", domain: [-0.6, 1.6] },
    y: { label: "vector operations", domain: [0, 1.12 * top] },
    layers: [
      boxes([[-0.3, 0.3, 0, heights[0]]], { colour: BLUE }),
      boxes([[0.7, 1.3, 0, heights[1]]], { colour: ORANGE }),
      notes(costs.map((cost, k) => [k, heights[k], name(cost)])),
    ],
    options: { x: { ticks: [0, 1], tickFormat: (k) => ["polynomial", "factorization"][k] } },
  };
}

/** `items` are the eigenvalues, as the result's first figure marks them. */
export function howItWasSolved({ history: { attempts } }: Result, items: Marked[]): Blocks {
  const { polynomial: p, factorization } = attempts.at(-1)!;
  const forecasts = attempts.findLast((attempt) => attempt.forecasts)?.forecasts;
  const panels = (): Panel[] => [
    ...forecasts ? [forecastsPanel(forecasts)] : [],
    ...factorization ? [fillPanel(factorization)] : [],
    ...p?.degree ? [wholePanel(p)] : [],
    ...p?.degree && isReal(items) ? [onCurvePanel("The eigenvalues on the last π", p, items)] : [],
  ];
  return [attemptsTable(attempts), factorization && { facts: factorFacts(factorization) }, {
    panels,
  }];
}
