/** `deno task eigs`: the eigenvalues of a matrix in a file. */

import { InputError, quote } from "../errors.ts";
import { readMatrix } from "../io/mod.ts";
import { run } from "./command.ts";

Deno.exitCode = await run({
  usage: "Usage: deno task eigs FILE [--nev 15] [--degree 25] [--json]\n\n" +
    "A few eigenvalues of the square matrix in FILE, which is a path or a URL.\n" +
    "The content tells the format. Defaults are in brackets.",
  groups: ["solve", "read", "write", "general"],
  load({ files, read }) {
    if (files.length === 1 && files[0] !== "") return readMatrix(files[0], read);
    throw new InputError(
      files.length > 1
        ? `name one matrix file, not ${files.length}: ${files.map(quote).join(", ")}`
        : "name a matrix file, as in: deno task eigs A.mtx --nev 15; --help lists the flags",
    );
  },
}, Deno.args);
