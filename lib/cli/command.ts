/** From arguments to an exit code: get a matrix, solve, print, write. */

import { printable } from "../display/format.ts";
import { progressLine, toText } from "../display/text.ts";
import { InputError, quote } from "../errors.ts";
import { eigenvaluesJson } from "../io/write/eigenvalues.ts";
import { writeMatrix } from "../io/mod.ts";
import { labelOf } from "../io/read.ts";
import { fileFault } from "../io/source/source.ts";
import type { Matrix } from "../operators/matrix.ts";
import { solve } from "../solver/eigs.ts";
import { type EigsOptions, resolve } from "../solver/options.ts";
import type { Result } from "../solver/records.ts";
import { type Arguments, parseArguments } from "./arguments.ts";
import { type Group, helpText, inFlags } from "./flags.ts";
import type { Inputs } from "./inputs.ts";
import { checkPaths, writeResult } from "./outputs.ts";
import { onRanks, type Solver, wantsRanks } from "./parallel.ts";
import { complain, interruptible, keepNames, print, showProgress, warn } from "./terminal.ts";

interface Command {
  /** The first lines of its help. */
  usage: string;
  groups: readonly Group[];
  load(given: Arguments): Inputs | Promise<Inputs>;
}

const SUCCESS = 0, FAILURE = 1, BAD_INPUT = 2;

export function run(command: Command, args: string[]): Promise<number> {
  const runWith = (solver: Solver) => attempt(command, args, solver);
  return wantsRanks(args) ? onRanks(runWith) : runWith(solve);
}

async function attempt(command: Command, args: string[], solver: Solver): Promise<number> {
  // The library's warnings name options, where ours must name flags.
  console.warn = warn;
  try {
    const given = parseArguments(args, command.groups);
    if (!given.general.help) return await perform(command, given, solver);
    print(helpText(command.usage, command.groups));
    return SUCCESS;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    complain(error.message);
    return BAD_INPUT;
  }
}

async function perform(command: Command, given: Arguments, solver: Solver): Promise<number> {
  const { files, problem, write: paths, general: { json, cwd } } = given;
  const sources = problem.B === undefined ? files : [...files, problem.B];
  keepNames([...sources.map((source) => labelOf(source) ?? ""), ...Object.values(paths)]);
  if (cwd !== undefined) enter(cwd);
  await checkPaths(paths, sources);
  const { A, B } = await command.load(given), options = { ...given.solve, ...B && { B } };
  // Senseless options must stop us before anything is written.
  resolve(A, options);

  return interruptible(async (signal) => {
    if (paths.matrix !== undefined) await writeMatrix(paths.matrix, A);
    const result = await watchedSolve(solver, A, { ...options, signal });
    const succeeded = result.status === "converged" ||
      (result.status === "unverified" && options.verify === false);
    const printed = print(json ? eigenvaluesJson(result) : describe({ A, B }, result));
    if (json || !(succeeded || Deno.stdout.isTerminal())) result.warnings.forEach(warn);
    const written = await writeResult(paths, result);
    return !(printed && written) ? BAD_INPUT : succeeded ? SUCCESS : FAILURE;
  });
}

/** A matrix's size and, in one line, how it was read. */
function introduce(A: Matrix, prefix = ""): string {
  const [title] = toText(A).split("\n");
  return `${prefix}${title}\n${A.reading ? `Read as ${printable(A.reading.summary)}.\n` : ""}`;
}

function describe({ A, B }: Inputs, result: Result): string {
  const head = B ? introduce(A, "A = ") + introduce(B, "B = ") : introduce(A);
  const reword = (text: string, warning: string) => text.replaceAll(warning, inFlags(warning));
  return head + result.warnings.reduce(reword, toText(result));
}

function enter(folder: string): void {
  try {
    Deno.chdir(folder);
  } catch (error) {
    throw new InputError(`cannot enter --cwd ${quote(folder)}: ${fileFault(error, "write")}`);
  }
}

async function watchedSolve(solver: Solver, A: Matrix, options: EigsOptions): Promise<Result> {
  // The solver's own warning would only repeat what is printed with the result.
  console.warn = () => {};
  try {
    return await solver(A, options, (progress) => showProgress(progressLine(progress)));
  } finally {
    showProgress("");
  }
}
