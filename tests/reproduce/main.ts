/** `deno task reproduce`: runs the paper's experiments, and prints its figures beside ours. */

import { parseArgs } from "node:util";
import { integer, oneOf } from "../../lib/errors.ts";
import * as convergence from "./convergence.ts";
import { hasMatrices } from "../data/locate.ts";
import * as remedies from "./remedies.ts";
import type { Experiment } from "./report.ts";

const EXPERIMENTS: Record<string, Experiment> = {
  table1: convergence.table1,
  example1: convergence.example1Small,
  "example1-large": convergence.example1Large,
  example2: convergence.example2,
  example3: convergence.example3,
  example4: remedies.startVectors,
  example5: remedies.overenthusiasm,
  example6: remedies.damping,
  sweep: remedies.dampingSweep,
  example7: remedies.addedRoots,
  example8: convergence.example8,
  "example8-smaller": convergence.example8Smaller,
  example9: remedies.doubleStability,
};

const USAGE = `Usage: deno task reproduce [NAME...] [--large] [--seeds COUNT]

Runs the experiments named, or else the quick ones. --large adds those marked *, which take minutes.

${
  Object.entries(EXPERIMENTS)
    .map(([name, { title, large }]) => `  ${name.padEnd(17)}${large ? "*" : " "} ${title}`)
    .join("\n")
}`;

function plan(): { chosen: Experiment[]; count?: number } {
  const { values, positionals } = parseArgs({
    args: Deno.args,
    allowPositionals: true,
    options: { large: { type: "boolean" }, seeds: { type: "string" }, help: { type: "boolean" } },
  });
  if (values.help) console.log(USAGE), Deno.exit(0);
  const named = positionals.map((name) => oneOf("NAME", name, Object.keys(EXPERIMENTS)));
  return {
    chosen: named.length > 0
      ? named.map((name) => EXPERIMENTS[name])
      : Object.values(EXPERIMENTS).filter(({ large }) => values.large || !large),
    count: values.seeds === undefined ? undefined : integer("--seeds", +values.seeds, 1, 1000),
  };
}

async function run({ title, data, seeds, rows }: Experiment, count = seeds): Promise<void> {
  console.log(`\n## ${title}\n`);
  if (data && !hasMatrices) return console.log("Skipped: it needs deno task data.");
  const line = (quantity: string, paper: string, ours: string): void =>
    console.log(`| ${quantity.padEnd(52)} | ${paper.padEnd(20)} | ${ours} |`);
  line("", "paper", `ours, ${count} seed${count === 1 ? "" : "s"}`);
  line("---", "---", "---");
  for await (const row of rows(Array.from({ length: count }, (_, i) => i + 1))) line(...row);
}

let request;
try {
  request = plan();
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  Deno.exit(2);
}
for (const experiment of request.chosen) await run(experiment, request.count);
