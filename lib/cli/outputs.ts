/** The files that a command writes: checked before the solve, and never lost after it. */

import { basename, dirname, extname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { htmlPage } from "../display/page.ts";
import { InputError, quote, reject } from "../errors.ts";
import { writeAtomically } from "../io/write/atomic.ts";
import { writeEigenvalues, writeMatrix } from "../io/mod.ts";
import { fileFault, toFile } from "../io/source/source.ts";
import type { Result } from "../solver/records.ts";
import { flagOf, type Output } from "./flags.ts";
import { complain, STANDARD_INPUT } from "./terminal.ts";

export type Paths = { [output in Output]?: string };

const ARRAYS = [".mtx", ".npy", ".npz"];

const EXTENSIONS: Record<Output, string[]> = {
  values: [".csv", ".json"],
  vectors: ARRAYS,
  matrix: ARRAYS,
  html: [".html", ".htm"],
};

/** One name for a file, however it is reached. A URL of any other kind stands for itself. */
async function canonical(given: string): Promise<string> {
  let path = given === STANDARD_INPUT ? "/dev/stdin" : given;
  try {
    const file = toFile(path);
    if (file instanceof URL) path = fileURLToPath(file);
  } catch {
    return given;
  }
  return await Deno.realPath(path)
    .catch(async () => join(await Deno.realPath(dirname(path)), basename(path)))
    .catch(() => resolve(path));
}

/** Refuses a path that cannot be written, or whose file is an input or another output. */
export async function checkPaths(paths: Paths, inputs: readonly string[]): Promise<void> {
  const taken = new Map<string, string>();
  for (const input of inputs) taken.set(await canonical(input), "the matrix to be read");
  for (const [output, path] of Object.entries(paths)) {
    const flag = flagOf(output), extensions = EXTENSIONS[output as Output];
    if (!extensions.includes(extname(path).toLowerCase())) {
      reject(flag, `a file that ends in ${extensions.join(" or ")}`, path);
    }
    const file = await canonical(path);
    if (taken.has(file)) {
      throw new InputError(`${flag} would overwrite ${quote(path)}, which is ${taken.get(file)}`);
    }
    taken.set(file, `the file of ${flag}`);
    await probe(file).catch((error) => {
      throw new InputError(`cannot write ${flag} ${path}: ${fileFault(error, "write")}`);
    });
  }
}

async function probe(file: string): Promise<void> {
  const info = await Deno.stat(file).catch((error) => {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  });
  if (info?.isDirectory) throw new Deno.errors.IsADirectory();
  if (!info || info.isFile) await Deno.remove(await Deno.makeTempFile({ dir: dirname(file) }));
}

/** Writes each file, or failing that a copy in the temporary folder. True if all went as asked. */
export async function writeResult(paths: Paths, result: Result): Promise<boolean> {
  const writers = [
    [paths.values, (path: string) => writeEigenvalues(path, result)],
    [paths.vectors, (path: string) => writeMatrix(path, result.vectors)],
    [paths.html, async (path: string) => writeAtomically(path, await htmlPage(result))],
  ] as const;
  let whole = true;
  for (const [path, write] of writers) {
    if (path === undefined) continue;
    try {
      await write(path);
    } catch (error) {
      whole = false;
      const fate = await rescue(path, write).then(
        (spare) => `it was saved as ${spare} instead`,
        () => "it could not be saved in the temporary folder either",
      );
      complain(`${(error as Error).message}; ${fate}`);
    }
  }
  return whole;
}

async function rescue(path: string, write: (path: string) => Promise<void>): Promise<string> {
  const spare = join(await Deno.makeTempDir({ prefix: "polyarnoldi-" }), basename(path));
  await write(spare);
  return spare;
}
