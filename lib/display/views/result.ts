/** A result: how far to trust it, its eigenvalues, and how it came about. */

import type { Result, Status } from "../../solver/records.ts";
import { trace } from "../chart/layers.ts";
import { GREEN, INK, ORANGE, type Panel, RED, type Style } from "../chart/panel.ts";
import { counted, number, precise, rough, scalar, workFacts } from "../format.ts";
import { numbered, type Tone, type View } from "../view.ts";
import { howItWasSolved } from "./attempts.ts";
import { pointOf } from "./curves.ts";
import { convergencePanel } from "./history.ts";
import { slicesPanel } from "./slices.ts";
import { isReal, type Marked, valuesPanel } from "./values.ts";

const STATUSES: Record<Status, [Tone, string]> = {
  converged: ["good", "Every residual is within tolerance, and no wanted eigenvalue is missing."],
  unverified: [
    "doubtful",
    "Every residual is within tolerance, but nothing confirms that these are the wanted " +
    "eigenvalues.",
  ],
  stalled: ["bad", "The residuals stopped falling. These are the best pairs that were found."],
  exhausted: ["bad", "The budget of products ran out. These are the best pairs that were found."],
  aborted: ["bad", "The solve was stopped before its end. These are the best pairs so far."],
};

/** A longer table is folded away. */
const MAX_OPEN_ROWS = 40;

const MET: Style = { label: "within tolerance", colour: GREEN, marker: "circle" };
const UNCONFIRMED: Style = {
  label: "within tolerance; set not confirmed",
  colour: ORANGE,
  marker: "diamond",
};
const UNMET: Style = { label: "not converged", colour: RED, marker: "times" };

function sought({ which, target, interval, generalized }: Result["request"]): string {
  const ends = { LM: "largest modulus", LR: "largest real part", SR: "smallest real part" };
  const where = interval
    ? `in [${interval.map((end) => number(end, 6)).join(", ")}]`
    : which === "SM"
    ? `nearest ${scalar(target, 6)}`
    : `with the ${ends[which]}`;
  return generalized ? `${where}, of Ax = λBx` : where;
}

function titleOf({ status, values, request }: Result): string {
  if (status === "converged") return `${counted(values.length, "eigenvalue")} ${sought(request)}`;
  return request.interval
    ? `${counted(values.length, "eigenvalue")} found ${sought(request)}`
    : `${counted(request.nev, "eigenvalue")} sought ${sought(request)}`;
}

function meaningOf({ status, method, verification, values }: Result): string {
  if (status !== "converged") return STATUSES[status][1];
  if (method === "dense") return "A dense Schur form gave the answer.";
  if (verification!.method === "search") return STATUSES[status][1];
  return `${values.length > 0 ? "Every residual is within tolerance. " : ""}${
    verification!.reason
  }`;
}

/** In the plane, "nearest" can be judged only with the target in view. */
function eigenvaluesPanel({ request: { which, target } }: Result, items: Marked[]): Panel {
  const panel = valuesPanel("Eigenvalues", "λ", items);
  if (isReal(items) || which !== "SM") return panel;
  const mark = trace([pointOf(target)], { label: "target", colour: INK, marker: "ring" });
  return { ...panel, layers: [...panel.layers, mark] };
}

export function resultView(result: Result): View {
  const { status, values, residuals, tolerances, history, request, verification } = result;
  const [tone] = STATUSES[status], met = status === "converged" ? MET : UNCONFIRMED;
  const items = values.map((value, j) => ({
    value,
    style: residuals[j] <= tolerances[j] ? met : UNMET,
  }));
  // Those of a symmetric matrix are all 1, and not worth a column.
  const conditions = result.conditions.some((size) => size >= 1.05) ? [result.conditions] : [];
  const heading = result.verification ? "condition ≈" : "condition ≥";
  const table = numbered(
    ["eigenvalue", "residual", ...conditions.map(() => heading), ""],
    items,
    ({ value, style }, j) => [
      precise(value, 10),
      rough(residuals[j]),
      ...conditions.map((sizes) => sizes[j] < 1e3 ? sizes[j].toFixed(1) : rough(sizes[j])),
      style === met ? "" : style.label!,
    ],
    1,
  );
  const overview = (): Panel[] => [
    request.interval || result.slices ? slicesPanel(result) : eigenvaluesPanel(result, items),
    ...history.cycles.length > 0 ? [convergencePanel(result)] : [],
  ];
  const isSearched = status === "converged" && verification?.method === "search";
  return {
    badge: status,
    tone,
    title: titleOf(result),
    blocks: [
      { text: meaningOf(result) },
      ...result.warnings.map((warning) => ({ warning })),
      { facts: workFacts(result.work) },
      values.length > 0 && { panels: overview },
      values.length > 0 &&
      {
        section: "Eigenvalues",
        open: values.length <= MAX_OPEN_ROWS,
        printed: true,
        blocks: [table],
      },
      history.attempts.length > 0 && {
        section: "How it was solved",
        open: tone === "bad",
        blocks: [...howItWasSolved(result, items), isSearched && { text: verification.reason }],
      },
    ],
  };
}
