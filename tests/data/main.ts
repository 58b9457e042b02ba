/** `deno task data`: fetches the public matrices and pairs, and computes their references. */

import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { python } from "../io/python.ts";
import { MATRICES, PAIRS, type Source } from "./catalogue.ts";
import { FETCHED } from "./locate.ts";
import { obtainExample, obtainMatrix, obtainPair } from "./obtain.ts";

const USAGE = "Usage: deno task data [NAME ...] [--into FOLDER] [--mirror URL]";

function refuse(reason: string): never {
  console.error(`${reason}\n${USAGE}`);
  Deno.exit(2);
}

function parse() {
  const options = { into: { type: "string" }, mirror: { type: "string" } } as const;
  try {
    return parseArgs({ args: Deno.args, options, allowPositionals: true });
  } catch (error) {
    refuse((error as Error).message);
  }
}

const { values: { into, mirror }, positionals: chosen } = parse();
const root = into ? resolve(Deno.env.get("INIT_CWD") ?? ".", into) : fileURLToPath(FETCHED);

const mirrored = ({ from, is }: Source): Source => ({
  from: from.map((url) => mirror ? `${mirror.replace(/\/$/, "")}/${url.split("://")[1]}` : url),
  is,
});

const jobs = new Map<string, (stem: string) => Promise<void>>();
for (const [name, source] of Object.entries(MATRICES)) {
  jobs.set(name, (stem) => obtainMatrix(stem, mirrored(source)));
}
jobs.set("convection-diffusion", obtainExample);
for (const [name, pair] of Object.entries(PAIRS)) {
  jobs.set(name, (stem) => obtainPair(stem, { ...pair, A: mirrored(pair.A), B: mirrored(pair.B) }));
}

const unknown = chosen.find((name) => !jobs.has(name));
if (unknown !== undefined) refuse(`${unknown} is none of ${[...jobs.keys()].join(", ")}`);
if (!python) refuse("The references need a Python with SciPy. The variable PYTHON can name one.");

const failed = [];
for (const name of chosen.length > 0 ? chosen : jobs.keys()) {
  const stem = join(root, name in PAIRS ? "pairs" : "matrices", name), began = performance.now();
  try {
    await Deno.mkdir(dirname(stem), { recursive: true });
    await jobs.get(name)!(stem);
    console.log(`${name}: ready after ${((performance.now() - began) / 1000).toFixed(1)} s`);
  } catch (error) {
    failed.push(name);
    console.error(`${name}: failed\n${(error as Error).message.replace(/^/gm, "  ")}`);
  }
}
if (failed.length > 0) {
  console.error(`Missing from ${root}: ${failed.join(", ")}. Another run tries only these again.`);
  Deno.exitCode = 1;
}
