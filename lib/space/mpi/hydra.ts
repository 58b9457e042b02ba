/** Two requests to Hydra, MPICH's launcher, for which MPI has no call. Elsewhere they do nothing. */

const TRANSFER = { parameters: ["i32", "buffer", "usize"], result: "isize" } as const;

/** Sends a line of the process management interface, PMI-1, on the socket that Hydra gave us. */
function request(line: string, hasReply: boolean): void {
  const socket = Deno.env.get("MPI_LOCALNRANKS") && Deno.env.get("PMI_FD");
  if (!socket) return;
  const { write, read } = Deno.dlopen("libc.so.6", { write: TRANSFER, read: TRANSFER }).symbols;
  const bytes = new TextEncoder().encode(`${line}\n`), letter = new Uint8Array(1);
  write(+socket, bytes, BigInt(bytes.length));
  while (hasReply && read(+socket, letter, 1n) > 0 && letter[0] !== bytes.at(-1));
}

/** Hydra takes an exit before MPI has started for a normal end, and leaves the others waiting. */
export function abortHydra(code: number): void {
  try {
    request(`cmd=abort exitcode=${code}`, false);
  } catch {
    // It also ends them all if one is killed.
    Deno.kill(Deno.pid, "SIGKILL");
  }
}

/**
 * Waits for all ranks, outside the library. Over TCP, MPICH 4.0 hangs in MPI_Finalize if one rank
 * enters it while another is still in an earlier call, be that a barrier.
 */
export function meetAtHydra(): void {
  if (Deno.build.os === "linux") request("cmd=barrier_in", true);
}
