/** A solve that is still running. */

import type { Progress } from "../../solver/observer.ts";
import { Result, type Work } from "../../solver/records.ts";
import { counted, degreeName, number, rough } from "../format.ts";
import type { View } from "../view.ts";
import { progressPanel } from "./history.ts";

function spent({ mvps, solves, seconds }: Work): string[] {
  const solved = solves ? [counted(solves, "solve")] : [];
  return [counted(mvps, "product"), ...solved, `${number(seconds, 2)} s`];
}

export function progressFacts(progress: Progress): string[] {
  const { work, locked, nev, history, activity, fraction } = progress;
  const attempt = history.attempts.at(-1), last = history.cycles.at(-1);
  const isIterating = activity === "iterating" || activity === "searching";
  if (!isIterating) {
    return [fraction ? `${activity} ${Math.floor(100 * fraction)}%` : activity, ...spent(work)];
  }
  const isOpen = last?.purpose === "converge" && last.residuals.length > 0;
  const way = attempt?.transform === "shift-invert"
    ? "shift-invert"
    : attempt && `degree ${degreeName(attempt.degree)}`;
  return [
    `${Math.min(locked, nev)} of ${nev} locked`,
    ...way ? [way] : [],
    ...isOpen ? [`residual ${rough(Math.max(...last.residuals))}`] : [],
    ...activity === "searching" ? ["verifying"] : [],
    ...spent(work),
  ];
}

export function progressView(progress: Progress): View {
  const { history } = progress;
  return {
    title: "Solving…",
    blocks: [
      { facts: progressFacts(progress) },
      history.cycles.length > 0 && { panels: () => [{ ...progressPanel(history), width: 600 }] },
    ],
  };
}

const remark = (facts: string[]): View => ({
  title: "",
  bare: true,
  blocks: [facts.length > 0 && { facts }],
});

/** What is left of the display once a call has returned. A turn of a run leaves nothing. */
export const endView = (outcome: unknown): View =>
  remark(outcome instanceof Result ? [outcome.status, ...spent(outcome.work)] : []);

/** What is left of it once a call has thrown. */
export const UNFINISHED: View = remark(["The solve did not finish."]);
