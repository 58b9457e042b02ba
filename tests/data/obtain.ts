/** From a collection to a checked file and its reference. What is already there is kept. */

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { gallery, type Matrix, readMatrix, writeMatrix } from "../../mod.ts";
import { python } from "../io/python.ts";
import type { Pair, Source } from "./catalogue.ts";
import { check } from "./fingerprint.ts";

/** The largest file has 4 MB, so a server that takes longer than this has stalled. */
const PATIENCE_MS = 180_000;

/** The grids of Example 1 that get a reference. Finer ones take gigabytes to factorize. */
const GRIDS = [50, 100, 200, 400];

async function download(address: string): Promise<Matrix> {
  const response = await fetch(address, { signal: AbortSignal.timeout(PATIENCE_MS) });
  const bytes = await response.bytes();
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // An archive may hold right-hand sides and coordinates too.
  const member = address.endsWith(".tar.gz") ? `${basename(address, ".tar.gz")}.mtx` : undefined;
  return await readMatrix(bytes, { member });
}

/** A file has its name only when it is whole. */
async function publish(path: string, content: Uint8Array): Promise<void> {
  await Deno.writeFile(`${path}.part`, content);
  await Deno.rename(`${path}.part`, path);
}

async function store(path: string, A: Matrix): Promise<void> {
  await writeMatrix(`${path}.part`, A, { format: "mtx" });
  await publish(path, gzipSync(await Deno.readFile(`${path}.part`)));
}

/** Makes `path` hold the matrix. A file that is there already is checked, and never replaced. */
async function obtain(path: string, { from, is }: Source): Promise<void> {
  const faults: string[] = [], isThere = existsSync(path);
  for (const address of isThere ? [path] : from) {
    try {
      const A = isThere ? await readMatrix(path) : await download(address);
      check(A.csr, is);
      return isThere ? undefined : await store(path, A);
    } catch (error) {
      faults.push(`${address}: ${(error as Error).message}`);
    }
  }
  throw new Error(faults.join("\n"));
}

/** Writes what reference.py makes of `request`. */
async function refer(stem: string, request: object): Promise<void> {
  if (existsSync(`${stem}.ref.json`)) return;
  const script = fileURLToPath(new URL("reference.py", import.meta.url));
  const args = [script, JSON.stringify(request)];
  const { success, stdout, stderr } = await new Deno.Command(python!, { args }).output();
  if (!success) throw new Error(`SciPy failed: ${new TextDecoder().decode(stderr)}`);
  await publish(`${stem}.ref.json`, stdout);
}

/** `stem` is the path without its extensions. */
export async function obtainMatrix(stem: string, source: Source): Promise<void> {
  await obtain(`${stem}.mtx.gz`, source);
  await refer(stem, { kind: "matrix", path: `${stem}.mtx.gz` });
}

export async function obtainPair(stem: string, { A, B, target, interval }: Pair): Promise<void> {
  const paths = [`${stem}.A.mtx.gz`, `${stem}.B.mtx.gz`];
  await obtain(paths[0], A);
  await obtain(paths[1], B);
  await refer(stem, { kind: "pair", paths, target, interval });
}

/** The paper's Example 1 is a formula, so there is nothing to fetch. */
export async function obtainExample(stem: string): Promise<void> {
  const folder = await Deno.makeTempDir();
  try {
    const paths = Object.fromEntries(GRIDS.map((N) => [N, `${folder}/${N}.mtx`]));
    for (const N of GRIDS) await writeMatrix(paths[N], gallery.convectionDiffusion(N));
    await refer(stem, { kind: "family", paths });
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
