/** `deno task eigs`: the eigenvalues of a matrix in a file. */

import { InputError, quote } from "../errors.ts";
import { run } from "./command.ts";
import { readInputs } from "./inputs.ts";

Deno.exitCode = await run({
  usage: "Usage: deno task eigs FILE [--nev 15] [--degree 25] [--json]\n\n" +
    "A few eigenvalues of the square matrix in FILE, which is a path, a URL, or - for\n" +
    "standard input. The content tells the format. Defaults are in brackets.",
  groups: ["problem", "solve", "read", "write", "general"],
  load(given) {
    const { files } = given;
    if (files.length === 1 && files[0] !== "") return readInputs(files[0], given);
    throw new InputError(
      files.length > 1
        ? `name one matrix file, not ${files.length}: ${files.map(quote).join(", ")}`
        : "name a matrix file, as in: deno task eigs A.mtx --nev 15; --help lists the flags",
    );
  },
}, Deno.args);
