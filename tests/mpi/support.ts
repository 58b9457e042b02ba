/** Starts ranks under each MPI, with all traffic on this machine's loopback. */

export const ROOT = new URL("../../", import.meta.url).pathname;

export type Mpi = "Open MPI" | "MPICH";
export type Transport = "shared memory" | "TCP";
export const MPIS: Mpi[] = ["Open MPI", "MPICH"];
export const TRANSPORTS: Transport[] = ["shared memory", "TCP"];

export const LAUNCHERS = { "Open MPI": "mpirun.openmpi", "MPICH": "mpirun.mpich" };

/** Each library is left no transport but the one named. */
export function settings(transport: Transport = "shared memory"): Record<string, string> {
  const tcp = transport === "TCP";
  return {
    OMPI_ALLOW_RUN_AS_ROOT: "1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    OMPI_MCA_rmaps_base_oversubscribe: "1",
    OMPI_MCA_hwloc_base_binding_policy: "none",
    OMPI_MCA_pml: "ob1",
    OMPI_MCA_btl: tcp ? "self,tcp" : "self,vader",
    OMPI_MCA_btl_tcp_if_include: "lo",
    OMPI_MCA_oob_tcp_if_include: "lo",
    HYDRA_IFACE: "lo",
    MPIR_CVAR_NOLOCAL: tcp ? "1" : "0",
    UCX_TLS: tcp ? "self,tcp" : "self,sm",
    ...tcp ? { UCX_NET_DEVICES: "lo" } : {},
    NO_COLOR: "1",
  };
}

export interface Run {
  mpi?: Mpi;
  ranks: number;
  transport?: Transport;
  env?: Record<string, string>;
  /** Seconds after which the run counts as hung. */
  limit?: number;
  /** Called once when a rank has printed "ready". */
  onReady?(launcher: Deno.ChildProcess): void;
}

export interface Outcome {
  code: number;
  stdout: string;
  stderr: string;
}

/** Runs `command` on the ranks, and throws if it does not end by itself. */
export async function mpirun(run: Run, command: string[]): Promise<Outcome> {
  const { mpi = "Open MPI", ranks, transport, limit = 90 } = run;
  const child = new Deno.Command(LAUNCHERS[mpi], {
    args: ["-n", `${ranks}`, ...command],
    cwd: ROOT,
    env: { ...settings(transport), ...run.env },
    stdin: "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  let hung = false, { onReady } = run;
  const timer = setTimeout(() => (hung = true, child.kill()), 1000 * limit);
  const [stdout, stderr] = await Promise.all([child.stdout, child.stderr].map(async (stream) => {
    let text = "";
    for await (const chunk of stream.pipeThrough(new TextDecoderStream())) {
      text += chunk;
      if (text.includes("ready")) onReady?.(child), onReady = undefined;
    }
    return text;
  }));
  const { code } = await child.status;
  clearTimeout(timer);
  if (hung) throw new Error(`no end after ${limit} s:\n${stdout}${stderr}`);
  return { code, stdout, stderr };
}

export const script = (
  path: string,
  ...args: string[]
): string[] => [Deno.execPath(), "run", "-A", ROOT + path, ...args];
