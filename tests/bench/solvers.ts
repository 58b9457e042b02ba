/** The solvers as commands, and the ways in which each can use the cores. */

import { fileURLToPath, pathToFileURL } from "node:url";
import { type Job, peakOf, type Reply } from "./protocol.ts";

/** The version that we must not fall behind. */
export const RELEASE = "a353fa3";

export type SolverName = "ours" | "release" | "scipy" | "slepc";

export interface Solver {
  /** Its version. */
  about: string;
  /** On one core or on all, where that is not among the options. It is stopped after `cap` seconds. */
  run(job: Job, cap: number, parallel: boolean): Promise<Reply>;
}

const CORES = navigator.hardwareConcurrency;
const NOBODY = 65534;
const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));
const running = new Set<Deno.ChildProcess>();

/** A solver left running would spoil the next measurement. */
export function stopAll(): void {
  for (const child of running) child.kill();
}

/** Runs a command on a job, and parses its last line. The cap counts from its word "started". */
async function call(
  [command, ...args]: string[],
  job: Job,
  cap: number,
  options: Deno.CommandOptions = {},
): Promise<Reply> {
  const pipes = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
  const child = new Deno.Command(command, {
    args: [...args, JSON.stringify(job)],
    ...pipes,
    ...options,
  }).spawn();
  running.add(child);
  const ended = child.status.finally(() => running.delete(child));
  const errors = new Response(child.stderr).text();
  let text = "", timer, capped: Reply | undefined;
  const stop = () => {
    // A launcher's own size says nothing of its ranks'.
    capped = {
      status: "capped",
      values: [],
      seconds: cap,
      peak: command === "mpiexec" ? 0 : peakOf(child.pid),
    };
    if (running.has(child)) child.kill();
  };
  for await (const piece of child.stdout.pipeThrough(new TextDecoderStream())) {
    text += piece;
    if (text.includes("started\n")) timer ??= setTimeout(stop, 1000 * cap);
    if (text.includes("stopped\n")) clearTimeout(timer);
  }
  clearTimeout(timer);
  const { success, signal } = await ended, complaint = (await errors).trim();
  if (capped) return capped;
  if (!success) throw new Error(`${command} failed: ${signal ?? complaint}`);
  return JSON.parse(text.trim().split("\n").at(-1)!);
}

/** What a command prints, run at the top of the repository. */
function output(command: string, ...args: string[]): string {
  const { success, stdout, stderr } = new Deno.Command(command, { args, cwd: here("../..") })
    .outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr).trim());
  return new TextDecoder().decode(stdout).trim();
}

function polyarnoldi(folder: string, version: string): Solver {
  const module = pathToFileURL(`${folder}/mod.ts`).href;
  return {
    about: `polyarnoldi ${version}, Deno ${Deno.version.deno}`,
    run: (job, cap) =>
      call([Deno.execPath(), "run", "--no-lock", "-A", here("ours.ts")], { ...job, module }, cap),
  };
}

function ours(): Solver {
  try {
    return polyarnoldi(here("../.."), output("git", "describe", "--always", "--dirty"));
  } catch {
    return polyarnoldi(here("../.."), "outside git");
  }
}

function release(root: string): Solver {
  const folder = `${root}/release`;
  Deno.mkdirSync(folder);
  output("git", "archive", "-o", `${folder}.tar`, RELEASE, "mod.ts", "lib");
  output("tar", "-xf", `${folder}.tar`, "-C", folder);
  return polyarnoldi(folder, RELEASE);
}

/** Debian keeps the modules of PETSc and SLEPc in folders that Python finds by a variable. */
function debianFolder(name: string): string {
  try {
    // The build with 64-bit indices has neither UMFPACK nor Python's modules.
    const root = `/usr/lib/${name}dir`;
    const version = [...Deno.readDirSync(root)].find(({ name }) => !name.includes("64-"))!;
    const builds = [...Deno.readDirSync(`${root}/${version.name}`)];
    return `${root}/${version.name}/${builds.find(({ name }) => name.endsWith("-real"))!.name}`;
  } catch {
    return "";
  }
}

function environment(threads: number): Deno.CommandOptions {
  // These two would hold OpenBLAS to an older processor's kernel.
  const { OPENBLAS_CORETYPE: _kernel, OPENBLAS_L2_SIZE: _cache, ...env } = Deno.env.toObject();
  return {
    clearEnv: true,
    env: {
      PETSC_DIR: debianFolder("petsc"),
      SLEPC_DIR: debianFolder("slepc"),
      ...env,
      OPENBLAS_NUM_THREADS: `${threads}`,
      OMP_NUM_THREADS: `${threads}`,
      // Open MPI is to use this machine's memory and loopback only.
      OMPI_MCA_ess_singleton_isolated: "1",
      OMPI_MCA_pml: "ob1",
      OMPI_MCA_btl: "self,vader",
      OMPI_MCA_oob_tcp_if_include: "lo",
    },
  };
}

/** PETSc's own way to use several cores. Open MPI asks not to be run as root, so it is not. */
async function onRanks(python: string, root: string, job: Job, cap: number): Promise<Reply> {
  const options = { ...environment(1), cwd: job.folder };
  if (Deno.uid() === 0) {
    for (const folder of [root, job.folder]) await Deno.chown(folder, NOBODY, NOBODY);
    Object.assign(options, { uid: NOBODY, gid: NOBODY }).env!.HOME = job.folder;
  }
  const script = Deno.readTextFileSync(here("peer.py"));
  return call(["mpiexec", "-n", `${CORES}`, python, "-c", script], job, cap, options);
}

/** The variable PYTHON chooses the interpreter. */
async function peer(peer: "scipy" | "slepc", root: string): Promise<Solver> {
  for (const python of [Deno.env.get("PYTHON") ?? [], "python3", "/usr/bin/python3"].flat()) {
    const run: Solver["run"] = (given, cap, parallel) => {
      const job = { ...given, options: { ...given.options, peer } };
      if (peer === "slepc" && parallel && CORES > 1) return onRanks(python, root, job, cap);
      return call([python, here("peer.py")], job, cap, environment(parallel ? CORES : 1));
    };
    const found = await run({ folder: root, options: {} }, 60, false).catch(() => null);
    if (found) return { about: (found as Reply & Solver).about, run };
  }
  const needs = peer === "slepc" ? "python3-scipy python3-slepc4py-real" : "python3-scipy";
  throw new Error(`not found; on Debian: apt-get install ${needs}`);
}

/** Finds each solver when it is first asked for. `root` is a folder for its files. */
export function solversIn(root: string): (name: SolverName) => Promise<Solver> {
  const found = new Map<SolverName, Promise<Solver>>();
  const find = async (name: SolverName) =>
    name === "ours" ? ours() : name === "release" ? release(root) : await peer(name, root);
  return (name) => found.get(name) ?? found.set(name, find(name)).get(name)!;
}
