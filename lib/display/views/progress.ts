/** A solve that is still running. */

import type { Progress } from "../../solver/observer.ts";
import { Result, type Work } from "../../solver/records.ts";
import { counted, degreeName, number, rough } from "../format.ts";
import type { View } from "../view.ts";
import { historyPanel } from "./history.ts";

function spent({ mvps, seconds }: Work): string[] {
  return [counted(mvps, "product"), `${number(seconds, 2)} s`];
}

export function progressFacts({ work, locked, nev, history }: Progress): string[] {
  const attempt = history.attempts.at(-1), last = history.cycles.at(-1);
  const isOpen = last?.purpose === "converge" && last.residuals.length > 0;
  return [
    `${Math.min(locked, nev)} of ${nev} locked`,
    ...attempt ? [`degree ${degreeName(attempt.degree)}`] : [],
    ...isOpen ? [`residual ${rough(Math.max(...last.residuals))}`] : [],
    ...locked >= nev ? ["verifying"] : [],
    ...spent(work),
  ];
}

export function progressView(progress: Progress): View {
  const { history } = progress;
  return {
    title: "Solving…",
    blocks: [
      { facts: progressFacts(progress) },
      history.cycles.length > 0 && { panels: () => [{ ...historyPanel(history), width: 600 }] },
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
