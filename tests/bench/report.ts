/** Markdown, printed as soon as it is known, and the tally of targets. */

import { cpus, totalmem } from "node:os";
import type { Loaded, Measured } from "./measure.ts";
import { NEV } from "./problems.ts";

export type Verdict = "met" | "MISSED" | "undecided";

const verdicts: { verdict: Verdict; target: string }[] = [];

export const digits = (x: number): string => x < 100 ? x.toPrecision(3) : x.toFixed(0);
export const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(0);
const grouped = (count: number): string => count.toLocaleString("en");
const line = (cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

export function printMachine(): void {
  const revision = () => {
    const args = ["describe", "--always", "--dirty"], cwd = import.meta.dirname;
    return new TextDecoder().decode(new Deno.Command("git", { args, cwd }).outputSync().stdout);
  };
  let commit = "";
  try {
    commit = revision().trim();
  } catch { /* Without git, the commit is not known. */ }
  console.log(
    `- Machine: ${cpus()[0].model.trim()}, ${navigator.hardwareConcurrency} cores, ` +
      `${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${Deno.build.target}\n` +
      `- polyarnoldi${commit && ` at ${commit}`}: Deno ${Deno.version.deno}, V8 ${Deno.version.v8}`,
  );
}

export function printHead(title: string): void {
  console.log(`\n## ${title}\n`);
  const numbers = ["right", "residual", "products", "seconds", "MB"];
  line(["problem", "n", "solver", "threads", "status", ...numbers, "comparison", "target"]);
  line(["---", "--:", "---", "---", "---", ...numbers.map(() => "--:"), "---", "---"]);
}

export function printRun(
  { name, A }: Loaded,
  solver: string,
  { threads, status, values, right, residual, products, seconds, peak, dense }: Measured,
  comparison = "",
  target = "",
): void {
  const checks = values.length > 0 ? [`${right}/${NEV}`, residual.toExponential(1)] : ["", ""];
  const costs = [grouped(products), digits(seconds), megabytes(peak)];
  const outcome = dense ? `${status} (dense)` : status;
  line([name, grouped(A.n), solver, threads, outcome, ...checks, ...costs, comparison, target]);
}

/** Records whether a target holds (undefined if the runs cannot tell), and words it for a cell. */
export function judge(subject: string, target: string, holds: boolean | undefined): string {
  const verdict = holds === undefined ? "undecided" : holds ? "met" : "MISSED";
  verdicts.push({ verdict, target: `${subject}: ${target}` });
  return `${target}: ${verdict}`;
}

/** True if every target was met. */
export function printTally(): boolean {
  const others = verdicts.filter(({ verdict }) => verdict !== "met");
  console.log(`\n${verdicts.length - others.length} of ${verdicts.length} targets met.\n`);
  for (const { verdict, target } of others) console.log(`- ${verdict}: ${target}`);
  return others.length === 0;
}
