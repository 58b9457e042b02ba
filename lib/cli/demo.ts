/** `deno task demo`: the paper's convection–diffusion problem, which needs no file. */

import { InputError, quote } from "../errors.ts";
import { convectionDiffusion } from "../gallery/mod.ts";
import { run } from "./command.ts";

Deno.exitCode = await run({
  usage: "Usage: deno task demo [--degree 25] [--json]\n\n" +
    "The 15 eigenvalues nearest 0 of a convection–diffusion problem on a 200 × 200 grid.\n" +
    "The defaults of deno task eigs are in brackets.",
  groups: ["solve", "write", "general"],
  load({ files }) {
    if (files.length === 0) return { A: convectionDiffusion(200) };
    throw new InputError(`the demo reads no file; for ${quote(files[0])} use deno task eigs`);
  },
}, ["--nev", "15", "--no-factorize", ...Deno.args]);
