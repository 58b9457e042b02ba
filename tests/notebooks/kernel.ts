/** A notebook on the real Deno kernel, by way of Python's nbclient. */

import { fileURLToPath } from "node:url";
import * as data from "../data/locate.ts";
import { type Notebook, tidy } from "./check.ts";

export const path = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
export const MATRICES = Deno.env.get("POLYARNOLDI_MATRICES") ?? fileURLToPath(data.MATRICES);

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

export const python = findPython();

export async function execute(notebook: Notebook, folder: string): Promise<Notebook> {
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

/** Executes it in a folder of its own, with no deno.json, as a user's notebook would lie. */
export async function executeElsewhere(notebook: Notebook): Promise<Notebook> {
  const folder = await Deno.makeTempDir();
  try {
    return await execute(notebook, folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
