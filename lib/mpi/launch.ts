/** A solve on several ranks, started from one process such as a notebook's kernel. */

import { InputError, integer, noSurplus, reject } from "../errors.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import type { Operator } from "../operators/operator.ts";
import { toStarts } from "../operators/vector.ts";
import { observed, type Progress, type Watch } from "../solver/observer.ts";
import { EIGS_KEYS, type EigsOptions, knownOptions } from "../solver/options.ts";
import type { Result } from "../solver/records.ts";
import { load, save } from "./parcel.ts";
import type { Failure, Job } from "./rank.ts";
import { stored } from "./scatter.ts";

// The ranks import it from here, so that a package is sure to hold it.
export { serve } from "./rank.ts";

/** Options of `launch`: those of `eigs` but for `onCycle`, and these. */
export interface LaunchOptions extends Omit<EigsOptions, "onCycle"> {
  /** How many processes. */
  ranks: number;
  /** The command that starts them, with any flags; `-n ranks` follows. Default `["mpiexec"]`. */
  launcher?: readonly string[];
}

/** Runs on every rank, with this library as its argument. It cannot see the caller's variables. */
// deno-lint-ignore no-explicit-any
type Builder = (library: any) => unknown;

const POLL_MS = 100;
/** The stop button may have reached the launcher too, and at a second signal it deserts its ranks. */
const GRACE_MS = 3000;
/** Unless told otherwise, Open MPI refuses more ranks than cores, and may give each just one. */
const OPEN_MPI_DEFAULTS = {
  OMPI_MCA_rmaps_base_oversubscribe: "1",
  OMPI_MCA_hwloc_base_binding_policy: "none",
};

/**
 * `eigs` on new processes. The problem is a stored matrix, which is scattered, or a function that
 * builds a distributed matrix, or `{ A, B }`, on every rank. The result has whole eigenvectors.
 *
 * @example
 * ```ts ignore
 * import { mpi } from "../../mod.ts";
 *
 * const result = await mpi.launch(({ mpi }) => mpi.laplacian(100, { dimensions: 3 }), {
 *   ranks: 4,
 *   nev: 10,
 * });
 * ```
 */
export function launch(
  problem: Operator | MatrixInput | Builder,
  options: LaunchOptions,
): Promise<Result> {
  const given = arguments;
  return observed(async (watch) => {
    noSurplus("mpi.launch", given, 2);
    const known = [...EIGS_KEYS.filter((key) => key !== "onCycle"), "ranks", "launcher"];
    knownOptions("mpi.launch", options, known);
    const { ranks, launcher = ["mpiexec"], signal, ...rest } = options;
    integer("ranks", ranks, 1);
    if (!Array.isArray(launcher) || !launcher[0] || launcher.some((x) => typeof x !== "string")) {
      reject("launcher", 'a command and its flags, such as ["mpiexec"]', launcher);
    }
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      reject("signal", "an AbortSignal", signal);
    }
    if ((["run", "read", "write", "env"] as const).some(isDenied)) {
      throw new InputError("mpi.launch starts other processes: run Deno with -A");
    }
    const folder = await Deno.makeTempDir({ prefix: "polyarnoldi-" });
    try {
      saveJob(folder, problem, rest);
      return await supervise(
        folder,
        start([...launcher, "-n", `${ranks}`], folder),
        options,
        watch,
      );
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}

const isDenied = (name: "run" | "read" | "write" | "env"): boolean =>
  Deno.permissions.querySync({ name }).state !== "granted";

function saveJob(folder: string, problem: Parameters<typeof launch>[0], given: EigsOptions): void {
  const { start, polynomialStart, B, ...options } = given;
  const source = typeof problem === "function" ? `${problem}` : null;
  const A = typeof problem === "function" ? null : stored(problem);
  if (A) save(`${folder}/A`, A);
  if (B !== undefined) save(`${folder}/B`, stored(B));
  const starts: Job["starts"] = {};
  for (const [name, x] of Object.entries({ start, polynomialStart })) {
    if (x !== undefined) starts[name] = toStarts(name, x, A?.n ?? lengthOf(x));
  }
  save(`${folder}/job`, { source, hasB: B !== undefined, options, starts } satisfies Job);
}

/** The length of the vectors, where no matrix is at hand to tell it. */
// deno-lint-ignore no-explicit-any
function lengthOf(x: any): number {
  if (x?.shape) return Math.max(...x.shape);
  const inner = x?.re ?? x?.[0];
  return typeof inner === "object" ? lengthOf(inner) : x?.length ?? 0;
}

function start([program, ...flags]: string[], folder: string): Deno.ChildProcess {
  // In a package the modules end in .js.
  const beside = (name: string): string =>
    JSON.stringify(new URL(name + /\.\w+$/.exec(import.meta.url), import.meta.url));
  const code = `import { serve } from ${beside("./launch")}; ` +
    `await serve(${JSON.stringify(folder)}, await import(${beside("../../mod")}));`;
  try {
    return new Deno.Command(program, {
      args: [...flags, Deno.execPath(), "eval", "--quiet", code],
      env: { ...OPEN_MPI_DEFAULTS, ...Deno.env.toObject(), NO_COLOR: "1" },
      stdin: "piped",
      stdout: "piped",
      stderr: "piped",
    }).spawn();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    throw new InputError(
      `there is no program ${program}. Install Open MPI or MPICH (in Debian, openmpi-bin or ` +
        "mpich), or name your own launcher in the option launcher",
    );
  }
}

/** A watch is due before the ranks have anything to tell, since it also heeds the stop button. */
function starting(began: number, nev: number): Progress {
  const counts = { mvps: 0, solves: 0, dots: 0, vops: 0, reductions: 0, messages: 0 };
  const work = { ...counts, cost: 0, cycles: 0, seconds: (performance.now() - began) / 1000 };
  const history = { attempts: [], cycles: [] };
  return { work, locked: 0, nev, history, activity: "starting the ranks", fraction: null };
}

async function supervise(
  folder: string,
  child: Deno.ChildProcess,
  { signal, nev = 6 }: LaunchOptions,
  watch?: Watch,
): Promise<Result> {
  const texts = Promise.all([child.stdout, child.stderr].map((out) => new Response(out).text()));
  const stop = (): Promise<void> => child.stdin.close().catch(() => {});
  const began = performance.now();
  let isOver = false;
  const ended = child.status.finally(() => isOver = true);
  try {
    while (!isOver) {
      await new Promise((resume) => setTimeout(resume, POLL_MS));
      if (signal?.aborted) await stop();
      await watch?.(load<Progress>(`${folder}/progress`) ?? starting(began, nev));
    }
  } finally {
    const timer = setTimeout(() => isOver || child.kill(), GRACE_MS);
    await Promise.all([stop(), ended, texts]).finally(() => clearTimeout(timer));
  }
  const [printed, complaints] = (await texts).map((text) => text.trim());
  const result = load<Result>(`${folder}/result`), failure = load<Failure>(`${folder}/failure`);
  if (failure) throw new (failure.isInput ? InputError : Error)(failure.message);
  if (!result) {
    const { code } = await ended;
    throw new Error(`the ranks ended with code ${code} and no result:\n${complaints || printed}`);
  }
  if (printed) console.log(printed);
  if (complaints) console.warn(complaints);
  return result;
}
