/** Joining the other ranks, and leaving them: promptly, and with one message if the run failed. */

import { InputError } from "../../errors.ts";
import { abortHydra, meetAtHydra } from "./hydra.ts";
import { launched, type Library, loadLibrary } from "./library.ts";
import { type Answer, LEAVING, speakerOf } from "./roll.ts";
import { Fault, sleep, World } from "./world.ts";

/** How long a rank that has failed waits for the others to end, before it ends them. */
const GRACE_MS = 3000;
/** The time for the launcher to pass on a rank's last words. */
const FLUSH_MS = 200;

export interface Session {
  world: World;
  /** This rank's share of its machine's cores. */
  threads: number;
}

let session: Session | undefined, library: Library | undefined;
let hasLeft = false;
/** MPI cannot be started twice, even if the first time was in vain. */
let mismatch: InputError | undefined;

/** Starts MPI, the first time. It ends when the process does. */
export function join(): Session {
  if (session) return session;
  if (mismatch) throw mismatch;
  addEventListener("error", onError);
  addEventListener("unhandledrejection", onError);
  library = loadLibrary();
  const world = new World(library);
  const size = launched()?.size ?? world.size;
  if (size === world.size) {
    addEventListener("unload", () => hasLeft || leave(Deno.exitCode));
    return session = { world, threads: shareOfCores(world, library) };
  }
  throw mismatch = new InputError(
    `the launcher started ${size} ranks, but the MPI library sees ${world.size}: ` +
      "POLYARNOLDI_MPI must name the library that belongs to this launcher",
  );
}

/** Each core counts in equal parts for the ranks of its machine that may run on it. */
function shareOfCores(world: World, { call, affinity }: Library): number {
  const NAME = 256, RECORD = NAME + 128, mine = new Uint8Array(RECORD);
  call.Get_processor_name(mine, new Int32Array(1));
  affinity(mine.subarray(NAME));
  const all = new Int32Array(world.collect(new Int32Array(mine.buffer)));
  const neighbours = Array.from(
    { length: world.size },
    (_, rank) => new Uint8Array(all.buffer, rank * RECORD, RECORD),
  ).filter((record) => record.subarray(0, NAME).every((letter, k) => letter === mine[k]));
  let share = 0;
  for (let bit = 8 * NAME; bit < 8 * RECORD; bit++) {
    const has = (record: Uint8Array): number => record[bit >> 3] >> (bit & 7) & 1;
    if (has(mine)) share += 1 / neighbours.filter(has).length;
  }
  const cores = navigator.hardwareConcurrency;
  return Math.max(1, Math.floor(Math.min(share || cores / neighbours.length, cores) + 1e-6));
}

function onError(event: ErrorEvent | PromiseRejectionEvent): void {
  if (event.defaultPrevented) return;
  const error = "reason" in event ? event.reason : event.error;
  // Without a launcher or a session there is no other rank, and Deno may say it in its own way.
  if (!session && !launched()) return;
  leave(1, error instanceof Fault, (where) => {
    const isPlain = error instanceof InputError || error instanceof Fault;
    console.error(`error${isPlain ? "" : where}:`, isPlain ? error.message : error);
  });
}

/** Ends the process. Of all the ranks that fail, one calls `speak`. */
export function leave(code: number, isBystander = false, speak?: (where: string) => void): never {
  hasLeft = true;
  if (!session) return leaveAlone(code, speak);
  const { world } = session, { rank, size } = world, { call, handles } = library!;
  const say = (): void => speak?.(size > 1 ? ` on rank ${rank}` : "");
  // The lower a rank and the more it knows, the sooner it gives up, so that it alone is heard.
  const patience = code === 0 ? Infinity : GRACE_MS * (1 + +isBystander + rank / size / 2);
  const answers = farewell(world, { state: LEAVING, code, bystander: +isBystander }, patience);
  if (!answers) {
    say();
    sleep(FLUSH_MS);
    call.Abort(handles.world, code);
    return Deno.exit(code);
  }
  const speaker = speakerOf(answers);
  if (speaker === rank) say();
  if (speaker < 0 && world.fault && rank === 0) console.error("error:", world.fault.message);
  // A launcher ends all ranks at the first failure, which must not cut the speaker short.
  if (speaker >= 0 || world.fault) sleep(FLUSH_MS);
  if (!world.fault) meetAtHydra(), call.Finalize();
  return Deno.exit(answers[speaker]?.code ?? (world.fault ? 1 : 0));
}

/** The answers once all ranks are leaving, or null if that takes too long. */
function farewell(world: World, answer: Partial<Answer>, patience: number): Answer[] | null {
  for (const began = performance.now(); performance.now() - began < patience; sleep(1)) {
    const answers = world.callRoll(answer);
    if (answers?.every(({ state }) => state === LEAVING)) return answers;
  }
  return null;
}

/** MPI did not start here. Most likely it did nowhere, and rank 0 will have us ended in time. */
function leaveAlone(code: number, speak?: (where: string) => void): never {
  const { rank, size } = launched() ?? { rank: 0, size: 1 };
  if (rank > 0) sleep(GRACE_MS * (1 + rank / size));
  speak?.("");
  if (size > 1) sleep(FLUSH_MS), abortHydra(code);
  return Deno.exit(code);
}
