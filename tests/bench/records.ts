/** The file of results, with a line of JSON for each run, and what its runs come to. */

import type { Check } from "./check.ts";
import type { Reply } from "./protocol.ts";

export interface Run extends Omit<Reply, "values">, Check {
  /** When the benchmark that made it began, on what machine, and the solver's version. */
  session: string;
  machine: string;
  about: string;
  problem: string;
  n: number;
  /** The entrant's label. */
  entrant: string;
  parallel: boolean;
  /** A digest of the answer's bits. */
  digest: string;
  /** Of the time of all cores while its process lived, the share that went to other work. */
  busy: number | null;
}

/** An entrant's runs on a problem: the fields of the median one, but the worst check and memory. */
export interface Outcome extends Run {
  runs: number;
  fastest: number;
  slowest: number;
}

export function append(path: string, run: Run): void {
  Deno.writeTextFileSync(path, `${JSON.stringify(run)}\n`, { append: true });
}

export function readRuns(path: string): Run[] {
  return Deno.readTextFileSync(path).split("\n").filter(Boolean).map((line) => JSON.parse(line));
}

/** From the latest session that ran the entrant on the problem, at its better use of the cores. */
export function outcomeOf(all: Run[], problem: string, entrant: string): Outcome | undefined {
  const own = all.filter((run) => run.problem === problem && run.entrant === entrant);
  const latest = own.filter(({ session }) => session === own.at(-1)!.session);
  return [false, true].map((parallel) => latest.filter((run) => run.parallel === parallel))
    .filter((runs) => runs.length > 0).map(summarize).sort((a, b) => cost(a) - cost(b))[0];
}

/** To fail quickly is not to be quick. */
const cost = (run: Run): number =>
  hasAnswer(run) || run.status === "capped" ? run.seconds : Number.MAX_VALUE;

export const hasAnswer = ({ status }: Run): boolean =>
  ["done", "converged", "unverified"].includes(status);

function summarize(runs: Run[]): Outcome {
  const sorted = runs.toSorted((a, b) => a.seconds - b.seconds), middle = (runs.length - 1) / 2;
  const [low, high] = [Math.floor(middle), Math.ceil(middle)].map((k) => sorted[k]);
  return {
    ...high,
    status: (runs.find((run) => !hasAnswer(run)) ?? high).status,
    seconds: (low.seconds + high.seconds) / 2,
    right: Math.min(...runs.map(({ right }) => right)),
    complete: runs.every(({ complete }) => complete),
    accurate: runs.every(({ accurate }) => accurate),
    peak: Math.max(...runs.map(({ peak }) => peak)),
    runs: runs.length,
    fastest: sorted[0].seconds,
    slowest: sorted.at(-1)!.seconds,
  };
}
