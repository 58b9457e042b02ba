/**
 * `--mpi`: rank 0 runs the command as if alone, so that all is printed and written once. The other
 * ranks wait to be called for the solve.
 */

import { Buffer } from "node:buffer";
import { deserialize, serialize } from "node:v8";
import { InputError } from "../errors.ts";
import { gather } from "../mpi/gather.ts";
import { scatter } from "../mpi/scatter.ts";
import type { Operator } from "../operators/operator.ts";
import { solve } from "../solver/eigs.ts";
import type { Watch } from "../solver/observer.ts";
import type { EigsOptions } from "../solver/options.ts";
import type { Result } from "../solver/records.ts";
import { join, leave } from "../space/mpi/session.ts";
import { Fault } from "../space/mpi/world.ts";
import { complain, interruptible } from "./terminal.ts";

export type Solver = (A: Operator, options: EigsOptions, watch?: Watch) => Promise<Result>;

/** What the other ranks are told. */
interface Call {
  options: EigsOptions;
  hasB: boolean;
}

/** Before the arguments are parsed, since even a complaint about them must come only once. */
export const wantsRanks = (args: readonly string[]): boolean =>
  args.findLast((arg) => arg === "--mpi" || arg === "--no-mpi") === "--mpi";

/** Runs `command` on rank 0, with a solver that uses all ranks, and exits with its code. */
export async function onRanks(command: (solver: Solver) => Promise<number>): Promise<never> {
  try {
    return leave(join().world.rank === 0 ? await lead(command) : await follow());
  } catch (error) {
    if (!(error instanceof InputError || error instanceof Fault)) throw error;
    const code = error instanceof Fault ? 1 : 2;
    return leave(code, error instanceof Fault, () => complain(error.message));
  }
}

async function lead(command: (solver: Solver) => Promise<number>): Promise<number> {
  const { world } = join();
  let hasCalled = false;
  const code = await command(async (A, all, watch) => {
    const { signal, B, ...options } = all;
    const call = { options, hasB: B !== undefined };
    hasCalled = true;
    world.broadcast(0, serialize(call).toString("base64"));
    return (await share(call, signal!, { A, B }, watch))!;
  });
  if (!hasCalled) world.broadcast(0, "");
  return code;
}

async function follow(): Promise<number> {
  const text = join().world.broadcast(0, null);
  if (text === "") return 0;
  const call = deserialize(Buffer.from(text, "base64")) as Call;
  await interruptible((signal) => share(call, signal));
  return 0;
}

async function share(
  { options, hasB }: Call,
  signal: AbortSignal,
  whole?: { A: Operator; B: EigsOptions["B"] },
  watch?: Watch,
): Promise<Result | null> {
  // Open MPI passes Ctrl-C on as SIGTERM, and a batch system sends it when the time is up.
  const terminated = new AbortController();
  Deno.addSignalListener("SIGTERM", () => terminated.abort());
  signal = AbortSignal.any([signal, terminated.signal]);
  const A = await scatter(() => whole!.A);
  const second = hasB ? { B: await scatter(() => whole!.B!) } : {};
  return gather(A, await solve(A, { ...options, ...second, signal }, watch));
}
