/**
 * Executes the notebooks on the real Deno kernel, the answers to their exercises too, and checks
 * their outputs.
 *
 *     deno task notebooks [--update] [--twice] [NAME...]
 *
 * With --update the new outputs are saved. With --twice each cell is run twice in a row, and must
 * pass both times. A NAME picks the notebooks whose names contain it.
 */

import { existsSync } from "node:fs";
import { parseArgs } from "node:util";
import { answerOf, type Cell, faultsOf, type Notebook, notebookOf } from "./check.ts";
import { notebookElsewhere } from "./elsewhere.ts";
import { execute, executeElsewhere, MATRICES, path } from "./kernel.ts";

const FOLDER = path("../../notebooks/");

/** What is run: each cell, perhaps once more, and the code of each answer. Each has a name. */
function trial({ cells }: Notebook): [string, Cell][] {
  return cells.flatMap((original, k): [string, Cell][] => {
    const cell = { ...original, id: undefined }, answer = answerOf(cell), name = `${k + 1}`;
    if (answer) return [[`${name}, its answer`, answer]];
    if (cell.cell_type !== "code") return [];
    return twice ? [[name, cell], [`${name}, again`, cell]] : [[name, cell]];
  });
}

async function tutorial(name: string): Promise<string[] | "skipped"> {
  const text = await Deno.readTextFile(FOLDER + name), notebook: Notebook = JSON.parse(text);
  // Without the files it would go to the network.
  if (text.includes("POLYARNOLDI_MATRICES") && !existsSync(MATRICES)) return "skipped";
  const plan = trial(notebook), names = plan.map(([name]) => name);
  const executed = await execute(notebookOf(plan.map(([, cell]) => cell)), FOLDER);
  const faults = faultsOf(executed, names);
  if (update && faults.length === 0) {
    let execution_count = 0;
    notebook.cells.forEach((cell, k) => {
      if (cell.cell_type !== "code") return;
      const { outputs } = executed.cells[names.indexOf(`${k + 1}`)];
      Object.assign(cell, { outputs, execution_count: ++execution_count });
    });
    await Deno.writeTextFile(FOLDER + name, `${JSON.stringify(notebook, null, 1)}\n`);
  }
  return faults;
}

const elsewhere = async (): Promise<string[]> =>
  faultsOf(await executeElsewhere(notebookElsewhere(path("../../mod.ts"))));

const { values: { update, twice }, positionals } = parseArgs({
  args: Deno.args,
  options: {
    update: { type: "boolean", default: false },
    twice: { type: "boolean", default: false },
  },
  allowPositionals: true,
});
const names = [...Deno.readDirSync(FOLDER)].map(({ name }) => name)
  .filter((name) => name.endsWith(".ipynb")).sort().concat("elsewhere")
  .filter((name) => positionals.length === 0 || positionals.some((part) => name.includes(part)));

const tally = { passed: 0, failed: 0, skipped: 0 };
for (const name of names) {
  const start = performance.now();
  const faults = await (name === "elsewhere" ? elsewhere() : tutorial(name))
    .catch((error: Error) => [error.message]);
  const outcome = faults === "skipped" ? faults : faults.length === 0 ? "passed" : "failed";
  tally[outcome]++;
  console.log(`${name}: ${outcome} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  const notes = faults === "skipped" ? ["POLYARNOLDI_MATRICES names no folder"] : faults;
  for (const note of notes) console.log(`  ${note}`);
}
console.log(`${tally.passed} passed, ${tally.failed} failed, ${tally.skipped} skipped`);
Deno.exit(tally.failed > 0 || tally.passed === 0 ? 1 : 0);
