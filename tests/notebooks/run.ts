/**
 * Executes the notebooks on the real Deno kernel, and checks their outputs.
 *
 *     deno task notebooks [--update] [NAME...]
 *
 * With --update the new outputs are saved. A NAME picks the notebooks whose names contain it.
 */

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import * as data from "../data/locate.ts";
import { faultsOf, type Notebook, tidy } from "./check.ts";
import { notebookElsewhere } from "./elsewhere.ts";

const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const FOLDER = path("../../notebooks/");
const MATRICES = Deno.env.get("POLYARNOLDI_MATRICES") ?? fileURLToPath(data.MATRICES);

/** Debian's packages are seen by its own Python, which need not be the first on the PATH. */
function findPython(): string {
  for (const python of [Deno.env.get("PYTHON") ?? "python3", "/usr/bin/python3"]) {
    try {
      if (new Deno.Command(python, { args: ["-c", "import nbclient"] }).outputSync().success) {
        return python;
      }
    } catch (error) {
      if (!(error instanceof Deno.errors.NotFound)) throw error;
    }
  }
  console.error("No Python has nbclient. Install python3-nbclient (Debian) or nbclient (pip).");
  Deno.exit(2);
}

const python = findPython();

async function execute(notebook: Notebook, folder: string): Promise<Notebook> {
  const child = new Deno.Command(python, {
    args: [path("execute.py"), Deno.execPath(), folder],
    env: { NO_COLOR: "1", PYTHONUTF8: "1", POLYARNOLDI_MATRICES: await absolute(MATRICES) },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const [{ success, stdout, stderr }] = await Promise.all([
    child.output(),
    new Blob([JSON.stringify(notebook)]).stream().pipeTo(child.stdin),
  ]);
  const decoder = new TextDecoder();
  if (!success) throw new Error(decoder.decode(stderr).trim().split("\n").slice(-8).join("\n"));
  const executed = JSON.parse(decoder.decode(stdout));
  tidy(executed);
  return executed;
}

/** The kernel works in the notebook's folder, where a relative path would mean something else. */
const absolute = (folder: string): Promise<string> => Deno.realPath(folder).catch(() => folder);

async function tutorial(name: string, update: boolean): Promise<string[] | "skipped"> {
  const text = await Deno.readTextFile(FOLDER + name);
  // Without the files it would go to the network.
  if (text.includes("POLYARNOLDI_MATRICES") && !existsSync(MATRICES)) return "skipped";
  const executed = await execute(JSON.parse(text), FOLDER), faults = faultsOf(executed);
  if (update && faults.length === 0) {
    await Deno.writeTextFile(FOLDER + name, `${JSON.stringify(executed, null, 1)}\n`);
  }
  return faults;
}

async function elsewhere(): Promise<string[]> {
  const folder = await Deno.makeTempDir();
  try {
    return faultsOf(await execute(notebookElsewhere(path("../../mod.ts")), folder));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const { values: { update }, positionals } = parseArgs({
  args: Deno.args,
  options: { update: { type: "boolean", default: false } },
  allowPositionals: true,
});
const names = [...Deno.readDirSync(FOLDER)].map(({ name }) => name)
  .filter((name) => name.endsWith(".ipynb")).sort().concat("elsewhere")
  .filter((name) => positionals.length === 0 || positionals.some((part) => name.includes(part)));

const tally = { passed: 0, failed: 0, skipped: 0 };
for (const name of names) {
  const start = performance.now();
  const faults = await (name === "elsewhere" ? elsewhere() : tutorial(name, update))
    .catch((error: Error) => [error.message]);
  const outcome = faults === "skipped" ? faults : faults.length === 0 ? "passed" : "failed";
  tally[outcome]++;
  console.log(`${name}: ${outcome} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  const notes = faults === "skipped" ? ["POLYARNOLDI_MATRICES names no folder"] : faults;
  for (const note of notes) console.log(`  ${note}`);
}
console.log(`${tally.passed} passed, ${tally.failed} failed, ${tally.skipped} skipped`);
Deno.exit(tally.failed > 0 || tally.passed === 0 ? 1 : 0);
