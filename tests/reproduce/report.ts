/** What an experiment is, and how its figures are written. */

import type { EigsOptions, Work } from "../../mod.ts";
import { type Problem, type Trial, trial } from "./setting.ts";

export type Row = [quantity: string, paper: string, ours: string];

export interface Experiment {
  title: string;
  /** Runs only on request. */
  large?: true;
  /** Needs the public matrices. */
  data?: true;
  /** How many seeds it takes by default. */
  seeds: number;
  rows(seeds: number[]): AsyncIterable<Row> | Iterable<Row>;
}

export function figure(x: number): string {
  if (x !== 0 && (Math.abs(x) < 0.01 || Math.abs(x) >= 1e9)) return x.toExponential(2);
  return x.toLocaleString("en-US", { maximumFractionDigits: Math.abs(x) < 100 ? 1 : 0 });
}

export const mean = (values: readonly number[]): number =>
  values.reduce((a, b) => a + b, 0) / values.length;

/** The mean, and the range if there is one. */
export function spread(values: readonly number[]): string {
  const [low, high] = [Math.min(...values), Math.max(...values)].map(figure);
  return low === high ? low : `${figure(mean(values))} (${low} to ${high})`;
}

export const outOf = (flags: readonly boolean[]): string =>
  `${flags.filter(Boolean).length} of ${flags.length}`;

/** One after another, since a solve fills the machine by itself. */
export async function trials(
  problem: Problem,
  seeds: readonly number[],
  options: EigsOptions | ((seed: number) => EigsOptions),
): Promise<Trial[]> {
  const runs = [];
  for (const seed of seeds) {
    const chosen = typeof options === "function" ? options(seed) : options;
    runs.push(await trial(problem, { seed, ...chosen }));
  }
  return runs;
}

export const counts = (runs: readonly Trial[], key: keyof Work): number[] =>
  runs.map(({ result }) => result.work[key]);

const LABELS = {
  cycles: "cycles",
  mvps: "products",
  dots: "dot products",
  vops: "vector operations",
  cost: "cost",
  right: "eigenvalues right",
  residual: "largest residual",
} as const;

/** The paper's figure for each quantity that is to be shown; null where it gives none. */
export type Printed = { [K in keyof typeof LABELS]?: number | string | null };

export function* compare(label: string, runs: readonly Trial[], printed: Printed): Iterable<Row> {
  for (const key of Object.keys(printed) as (keyof Printed)[]) {
    const paper = printed[key] ?? "";
    const ours = key === "right" || key === "residual"
      ? runs.map((run) => run[key])
      : counts(runs, key);
    yield [
      `${label}: ${LABELS[key]}`,
      typeof paper === "number" ? figure(paper) : paper,
      spread(ours),
    ];
  }
  if (runs.some(({ met }) => !met)) {
    yield [`${label}: runs that met the tolerance`, "", outOf(runs.map(({ met }) => met))];
  }
}
