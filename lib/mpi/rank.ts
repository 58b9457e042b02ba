/** What each rank of a launched run does. It talks to the launching process through a folder. */

import { InputError, reject } from "../errors.ts";
import type { Operator } from "../operators/operator.ts";
import type { Planes } from "../operators/vector.ts";
import { solve } from "../solver/eigs.ts";
import type { Progress } from "../solver/observer.ts";
import type { EigsOptions } from "../solver/options.ts";
import { join, leave } from "../space/mpi/session.ts";
import { Fault } from "../space/mpi/world.ts";
import { gather } from "./gather.ts";
import { load, save } from "./parcel.ts";
import { scatter } from "./scatter.ts";

export interface Job {
  /** The source of the function that builds the problem, or null if A is in the folder. */
  source: string | null;
  /** Whether B is in the folder. */
  hasB: boolean;
  options: EigsOptions;
  /** Whole vectors, by the name of their option. */
  starts: Record<string, Planes[]>;
}

export interface Failure {
  isInput: boolean;
  message: string;
}

async function problemOf(
  folder: string,
  { source, hasB }: Job,
  library: unknown,
): Promise<{ A: Operator; B?: Operator }> {
  const shared = (name: string) => scatter(() => load<Operator>(`${folder}/${name}`)!);
  const built = source === null ? await shared("A") : await (0, eval)(`(${source})`)(library);
  const { A, B } = built?.constructor === Object ? built : { A: built, B: undefined };
  if (!A?.peers) reject("what the function returns", "a distributed matrix, or { A, B }", built);
  return hasB ? { A, B: await shared("B") } : B === undefined ? { A } : { A, B };
}

function ownPart(name: string, { re, im }: Planes, A: Operator): Planes {
  if (re.length !== A.n) {
    throw new InputError(`${name} must have ${A.n} entries, but has ${re.length}`);
  }
  const part = (x: Float64Array) => Float64Array.from(A.peers!.owned, (i) => x[i]);
  return { re: part(re), im: im && part(im) };
}

export async function serve(folder: string, library: unknown): Promise<never> {
  try {
    const { rank } = join().world, job = load<Job>(`${folder}/job`);
    if (!job) {
      throw new InputError(`rank ${rank} cannot see ${folder}: set TMPDIR to a shared folder`);
    }
    // The launcher hands its input to rank 0. Its end means "stop", or that nobody is waiting.
    const controller = new AbortController();
    if (rank === 0) Deno.stdin.read(new Uint8Array(1)).finally(() => controller.abort());
    const { A, ...rest } = await problemOf(folder, job, library);
    const starts = Object.entries(job.starts)
      .map(([name, list]) => [name, list.map((x) => ownPart(name, x, A))]);
    const options = { ...job.options, ...rest, ...Object.fromEntries(starts) };
    const watch = (progress: Progress): void => {
      if (rank === 0) save(`${folder}/progress`, progress);
    };
    const result = gather(A, await solve(A, { ...options, signal: controller.signal }, watch));
    if (result) save(`${folder}/result`, result);
  } catch (error) {
    const hint = error instanceof ReferenceError
      ? ": the function runs in other processes, and sees only its argument"
      : "";
    const message = (error instanceof Error ? error.message : String(error)) + hint;
    leave(1, error instanceof Fault, () => {
      console.error(`error: ${message}`);
      save(`${folder}/failure`, { isInput: error instanceof InputError || hint !== "", message });
    });
  }
  return leave(0);
}
