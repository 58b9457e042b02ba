/** A result: how far to trust it, its eigenvalues, and how it came about. */

import type { Result, Status } from "../../solver/records.ts";
import { GREEN, type Panel, RED, type Style } from "../chart/panel.ts";
import { counted, precise, rough, scalar, workFacts } from "../format.ts";
import { numbered, type Tone, type View } from "../view.ts";
import { wholePanel } from "./curves.ts";
import { attemptsTable, historyPanel } from "./history.ts";
import { isReal, onCurvePanel, valuesPanel } from "./values.ts";

const STATUSES: Record<Status, [Tone, string]> = {
  converged: ["good", "Every residual is within tolerance, and a search found nothing missing."],
  unverified: [
    "doubtful",
    "Every residual is within tolerance, but nothing confirms that these are the wanted " +
    "eigenvalues.",
  ],
  stalled: ["bad", "The residuals stopped falling. These are the best pairs that were found."],
  exhausted: ["bad", "The budget of products ran out. These are the best pairs that were found."],
  aborted: ["bad", "The solve was stopped before its end. These are the best pairs so far."],
};

const MET: Style = { label: "within tolerance", colour: GREEN, marker: "circle" };
const UNMET: Style = { label: "not converged", colour: RED, marker: "times" };

function sought({ which, target }: Result["request"]): string {
  if (which === "SM") return `nearest ${scalar(target, 6)}`;
  const ends = { LM: "largest modulus", LR: "largest real part", SR: "smallest real part" };
  return `with the ${ends[which]}`;
}

export function resultView(result: Result): View {
  const { status, values, residuals, tolerances, history, request, verification } = result;
  const [tone, meaning] = STATUSES[status];
  const items = values.map((value, j) => ({
    value,
    style: residuals[j] <= tolerances[j] ? MET : UNMET,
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
      style === MET ? "" : style.label!,
    ],
    1,
  );
  const overview = (): Panel[] => [
    ...values.length > 0 ? [valuesPanel("Eigenvalues", "λ", items)] : [],
    ...history.cycles.length > 0 ? [historyPanel(history, tolerances)] : [],
  ];
  const p = history.attempts.at(-1)?.polynomial;
  const lastPolynomial = (): Panel[] => {
    if (!p || p.degree === 0) return [];
    const near = isReal(items) ? [onCurvePanel("The eigenvalues on the last π", p, items)] : [];
    return [wholePanel(p), ...near];
  };
  const isDense = result.method === "dense";
  return {
    badge: status,
    tone,
    title: status === "converged"
      ? `${counted(values.length, "eigenvalue")} ${sought(request)}`
      : `${counted(request.nev, "eigenvalue")} sought ${sought(request)}`,
    blocks: [
      { text: isDense ? "The matrix is small, so a dense Schur form gave the answer." : meaning },
      ...result.warnings.map((warning) => ({ warning })),
      { facts: workFacts(result.work) },
      { panels: overview },
      { section: "Eigenvalues", open: true, blocks: [table] },
      history.attempts.length > 0 && {
        section: "How it was solved",
        open: tone === "bad",
        blocks: [
          attemptsTable(history),
          status === "converged" && verification && { text: verification.reason },
          { panels: lastPolynomial },
        ],
      },
    ],
  };
}
