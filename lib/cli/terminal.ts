/** Standard output, standard error and Ctrl-C. */

import { printable } from "../display/format.ts";
import { inFlags } from "./flags.ts";

/** As the name of a file. */
export const STANDARD_INPUT = "-";

/** The error, if it fails: a full disk or a closed pipe must not cost the files still to come. */
function write(stream: Pick<Deno.FsFile, "writeSync">, text: string): Error | undefined {
  const bytes = new TextEncoder().encode(text);
  try {
    for (let at = 0; at < bytes.length;) at += stream.writeSync(bytes.subarray(at));
  } catch (error) {
    return error as Error;
  }
}

/** False if the text was lost. A reader that leaves early, as `head` does, has all it wants. */
export function print(text: string): boolean {
  const error = write(Deno.stdout, `${text.trimEnd()}\n`);
  if (!error || error instanceof Deno.errors.BrokenPipe) return true;
  complain(`cannot write to standard output: ${error.message}`);
  return false;
}

let fileNames: string[] = [];

/** Messages are to show these as they are, even where they read like the name of an option. */
export function keepNames(names: string[]): void {
  fileNames = names.filter(Boolean);
}

export const complain = (message: string): void =>
  void write(Deno.stderr, `error: ${printable(inFlags(message, fileNames))}\n`);

export const warn = (message: string): void =>
  void write(Deno.stderr, `warning: ${printable(inFlags(message, fileNames))}\n`);

/** Replaces the progress line, on a terminal only. An empty text erases it. */
export function showProgress(text: string): void {
  if (!Deno.stderr.isTerminal() || Deno.env.get("TERM") === "dumb") return;
  // A line that wrapped could not be erased.
  const width = Deno.consoleSize().columns || 80;
  write(Deno.stderr, `\r${text.slice(0, width - 1)}\x1b[K`);
}

/** `deno task` and `npx` pass a Ctrl-C on, so one press can arrive several times within this. */
const ECHO_MS = 1000;

/** Runs `job` with a signal that Ctrl-C fires. A second Ctrl-C ends the process. */
export async function interruptible<T>(job: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first: number | undefined;
  const interrupt = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MS) Deno.exit(130);
    controller.abort();
  };
  Deno.addSignalListener("SIGINT", interrupt);
  try {
    return await job(controller.signal);
  } finally {
    // After a press the listener stays, or an echo could kill us before the result is out.
    if (first === undefined) Deno.removeSignalListener("SIGINT", interrupt);
  }
}
