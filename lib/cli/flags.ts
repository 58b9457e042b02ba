/** Every flag, under the name of the library's option, and the help that lists them. */

import type { ReadOptions } from "../io/mod.ts";
import type { EigsOptions } from "../solver/options.ts";
import { damping, degree, interval, number, type Parse, scalar, word, words } from "./values.ts";

/** Without `value`, a switch, which `--no-` turns off. */
interface Flag {
  help: string;
  value?: { name: string; parse: Parse };
  /** A switch that is on unless turned off, or whose default depends on the file. */
  usually?: "on" | "either";
}

const takes = (name: string, parse: Parse, help: string): Flag => ({
  help,
  value: { name, parse },
});

const problem = {
  B: takes("FILE", word, "solve Ax = λBx, with the matrix B in this file"),
  "B-variable": takes("NAME", word, "the array that is B, in the file of --B or else of A"),
  "B-member": takes("NAME", word, "the file that is B, in the archive of --B or else of A"),
  laplacian: { help: "take the file for a graph, and solve for its Laplacian" },
  normalized: { help: "with --laplacian: the normalized Laplacian" },
};

const solve = {
  nev: takes("K", number, "how many eigenvalues (6)"),
  which: takes("W", word, "SM: nearest the target; LM, LR, SR, LA, SA: as in ARPACK (SM)"),
  target: takes("Z", scalar, "a number such as -2.5 or 1+0.5i (0)"),
  interval: takes("A,B", interval, "every eigenvalue from A to B, of a Hermitian problem"),
  factorize: {
    usually: "either",
    help: "always, or never, use shift-invert (whichever is cheaper)",
  },
  degree: takes("D", degree, "auto, 25, 15x20 for a double polynomial, 0 for none (auto)"),
  tol: takes("T", number, "the residual to reach, relative to the eigenvalue (1e-8)"),
  atol: takes("T", number, "an absolute residual that is also enough (0)"),
  maxDim: takes("M", number, "the dimension at which Arnoldi restarts"),
  keep: takes("K", number, "the dimension after a restart"),
  damping: takes("D", damping, "auto, none, POWER or POWER,ALPHA (auto)"),
  extraction: takes("E", word, "auto, ritz or harmonic (auto)"),
  stabilize: { usually: "on", help: "add no roots to the polynomial" },
  verify: { usually: "on", help: "do not search for missed eigenvalues" },
  maxProducts: takes("N", number, "a budget of products with the matrix (2000000)"),
  seed: takes("S", number, "fixes the random vectors (1)"),
  threads: takes("N", number, "the most threads to use"),
} satisfies { [key in keyof EigsOptions]: Flag };

const read = {
  member: takes("NAME", word, "the file to take from an archive"),
  variable: takes("NAME", word, "the array to take from a .mat, .npz or PETSc file"),
  layout: takes("L", word, "whether a table is dense, triplets, edges or abaqus"),
  columns: takes("LIST", words, "what a table's columns hold, such as value,row,column,skip"),
  symmetric: {
    usually: "either",
    help: "whether to mirror one stored triangle, or a graph's edges",
  },
  base: takes("B", number, "whether triplets count from 0 or 1"),
  n: takes("N", number, "the order of a matrix given as triplets"),
  header: { usually: "either", help: "whether a table's first row is a header" },
  index: { usually: "either", help: "whether a table's first column labels its rows" },
  decimal: takes("MARK", word, "a table's decimal mark: . or ,"),
  maxBytes: takes("N", number, "the most bytes to read or expand (4294967296)"),
  timeout: takes("S", number, "the seconds for which a download may stall (30)"),
} satisfies Record<Exclude<keyof ReadOptions, "labels">, Flag>;

const write = {
  values: takes("FILE", word, "the eigenvalues, as .csv or .json"),
  vectors: takes("FILE", word, "the eigenvectors, as .mtx, .npy or .npz"),
  matrix: takes("FILE", word, "the matrix as it was read, as .mtx, .npy or .npz"),
  html: takes("FILE", word, "the result with its figures, as one .html page"),
};

const general = {
  json: { help: "print one JSON object: values, residuals, status, work, …" },
  mpi: { help: "share the solve among the ranks that mpirun has started" },
  cwd: takes("FOLDER", word, "where relative paths start"),
  help: { help: "print this" },
};

export type Group = "problem" | "solve" | "read" | "write" | "general";
export type Output = keyof typeof write;

export const FLAGS: Record<Group, Record<string, Flag>> = { problem, solve, read, write, general };

/** `maxDim` as `--max-dim`. */
export const flagOf = (key: string): string =>
  `--${key.replace(/(?<=[a-z])[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

const TITLES: Record<Group, string> = {
  problem: "The problem",
  solve: "Solving",
  read: "Reading (needed only when an error or a warning asks for them)",
  write: "Writing",
  general: "Other",
};

function helpLine([key, { help, value, usually }]: [string, Flag]): string {
  const prefix = usually ? { on: "--no-", either: "--[no-]" }[usually] : "--";
  return `  ${`${flagOf(key).replace("--", prefix)} ${value?.name ?? ""}`.padEnd(19)}${help}`;
}

export function helpText(usage: string, groups: readonly Group[]): string {
  return [
    usage,
    ...groups.map((group) =>
      [`${TITLES[group]}:`, ...Object.entries(FLAGS[group]).map(helpLine)].join("\n")
    ),
    "Ctrl-C ends the solve and prints what has converged.\n" +
    "Exit code: 0 for success, 1 for a solve that did not succeed, 2 for bad input.",
  ].join("\n\n");
}

const KEYS = Object.keys({ ...solve, ...read });
const ANY = KEYS.join("|"), COINED = KEYS.filter((key) => /[A-Z]/.test(key)).join("|");

/** A message of the library, with the flag wherever it names an option, but not within `names`. */
export function inFlags(message: string, names: readonly string[] = []): string {
  // File names and quotations are the user's words, and sit out the rewording.
  const escaped = names.toSorted((a, b) => b.length - a.length)
    .map((name) => `(?<![^ ])${name.replace(/[^\w ]/g, "\\$&")}(?![^ :;,])`);
  const kept: string[] = [];
  const masked = message.replace(
    new RegExp([String.raw`"(?:[^"\\]|\\.)*"`, ...escaped].join("|"), "g"),
    (text) => `"${kept.push(text) - 1}"`,
  );
  return reword(masked).replace(/"(\d+)"/g, (text, k) => kept[k] ?? text);
}

function reword(message: string): string {
  const replace = (pattern: string, by: (key: string) => string = flagOf) => {
    message = message.replace(new RegExp(pattern, "g"), (_, key) => by(key));
  };
  replace(String.raw`^(${ANY})(?=\S* (must be|does not go) )`);
  replace(String.raw`^(factorize) cannot be true`, (key) => `--${key} cannot be used`);
  replace(String.raw`\b(factorize): true\b`);
  replace(String.raw`\b(factorize): false\b`, (key) => `--no-${key}`);
  replace(
    String.raw`set the option (${ANY}) to true or false`,
    (key) => `add --${key} or --no-${key}`,
  );
  replace(String.raw`the option (${ANY})\b`);
  replace(String.raw`(?<= )(${ANY}):(?= ")`);
  replace(String.raw`(?<= )(${COINED}|nev|a?tol)(?=[.,;]?(?: |$))`);
  return message;
}
