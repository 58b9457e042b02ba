/** The solvers as commands, and the ways in which each can use the cores. */

import { fileURLToPath } from "node:url";
import type { Job, Reply } from "./protocol.ts";

export const PEERS = ["arpack", "shift-invert", "slepc"] as const;
export type PeerName = typeof PEERS[number];

/** A solver with a thread count. */
export interface Setup {
  threads: string;
  run(job: Job): Promise<Reply>;
}

export interface Peer {
  label: string;
  /** Its version and BLAS kernel. */
  about: string;
  setups: Setup[];
}

const CORES = navigator.hardwareConcurrency;
const NOBODY = 65534;
const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** Runs a command on a job, and parses its last line. */
async function call([command, ...args]: string[], job: Job, options: Deno.CommandOptions = {}) {
  const { success, signal, stdout, stderr } = await new Deno.Command(command, {
    args: [...args, JSON.stringify(job)],
    ...options,
  }).output();
  const text = (bytes: Uint8Array) => new TextDecoder().decode(bytes).trim();
  if (!success) throw new Error(`${command} failed: ${signal ?? text(stderr)}`);
  return JSON.parse(text(stdout).split("\n").at(-1)!);
}

export const ours = (threads?: number): Setup => ({
  threads: threads === undefined ? "auto" : `${threads}`,
  run: (job) =>
    call([Deno.execPath(), "run", "-A", here("ours.ts")], {
      ...job,
      options: { ...job.options, threads },
    }),
});

/** Debian keeps the modules of PETSc and SLEPc in folders that Python finds by a variable. */
function debianFolder(name: string): string {
  try {
    const root = `/usr/lib/${name}dir`, [version] = Deno.readDirSync(root);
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
function ranks(python: string, solver: PeerName): Setup {
  const script = Deno.readTextFileSync(here("peer.py"));
  return {
    threads: `${CORES} ranks`,
    async run(job) {
      const options = { ...environment(1), cwd: job.folder };
      if (Deno.uid() === 0) {
        // The probe does this for the folder that holds all the others.
        await Deno.chown(job.folder, NOBODY, NOBODY);
        Object.assign(options, { uid: NOBODY, gid: NOBODY }).env!.HOME = job.folder;
      }
      const command = ["mpiexec", "-n", `${CORES}`, python, "-c", script];
      return call(command, { ...job, solver }, options);
    },
  };
}

/** The peer, or else what to install. The variable PYTHON chooses the interpreter. */
export async function findPeer(solver: PeerName, folder: string): Promise<Peer | string> {
  const label = { "arpack": "ARPACK", "shift-invert": "shift-invert", "slepc": "SLEPc" }[solver];
  const probe = { folder, options: {} };
  for (const python of [Deno.env.get("PYTHON") ?? [], "python3", "/usr/bin/python3"].flat()) {
    const threaded = (threads: number): Setup => ({
      threads: `${threads}`,
      run: (job) => call([python, here("peer.py")], { ...job, solver }, environment(threads)),
    });
    const found = await threaded(1).run(probe).catch(() => null);
    if (!found) continue;
    const { version, kernel } = found as Reply & { version: string; kernel: string };
    const setups = [...new Set([1, CORES])].map(threaded);
    let about = `${version}, OpenBLAS kernel ${kernel}`;
    if (solver === "slepc" && CORES > 1) {
      const parallel = ranks(python, solver);
      await parallel.run(probe).then(
        () => setups.push(parallel),
        () => about += "; one rank only, because mpiexec did not run",
      );
    }
    return { label, about, setups };
  }
  const needs = solver === "slepc" ? "python3-scipy python3-slepc4py-real" : "python3-scipy";
  return `not found; on Debian: apt-get install ${needs}`;
}
