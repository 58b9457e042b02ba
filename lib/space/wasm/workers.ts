/** The process's workers. Each serves one arena at a time, and lets go of it when it falls idle. */

import { type Arena, COLLECTION_BYTES, IMPOSSIBLE_BYTES } from "./arena.ts";
import { MAX_THREADS } from "./format.ts";

// The words of the board that all threads share.
/** The number of the posting in force. */
const CURRENT = 0;
/** Changes whenever there is work. Idle workers sleep on it. */
const BELL = 1;
const SLEEPERS = 2;
/** Set if a worker has thrown or died. No job is shared after that. */
const FAILED = 3;
/** FREE + t is 1 when thread t has started and has no arena. */
const FREE = 4;

/** A worker lets go of an arena after this many idle milliseconds. */
const PATIENCE = 500;

const SOURCE = `
let board, thread, uncollected = 0;

function serve({ id, module, memory, bytes }) {
  const { help } = new WebAssembly.Instance(module, { env: { memory } }).exports;
  while (Atomics.load(board, ${CURRENT}) === id) {
    const bell = Atomics.load(board, ${BELL});
    help(thread);
    Atomics.add(board, ${SLEEPERS}, 1);
    const outcome = Atomics.wait(board, ${BELL}, bell, ${PATIENCE});
    Atomics.sub(board, ${SLEEPERS}, 1);
    if (outcome === "timed-out") return uncollected = Infinity;
  }
  uncollected += bytes;
}

// In a later turn, when the stack no longer refers to the memory.
function rest() {
  if (uncollected > ${COLLECTION_BYTES}) {
    uncollected = 0;
    try { new ArrayBuffer(${IMPOSSIBLE_BYTES}); } catch {}
  }
  Atomics.store(board, ${FREE} + thread, 1);
}

onmessage = ({ data }) => {
  try {
    if (data.board) ({ board, thread } = data);
    else serve(data);
    setTimeout(rest);
  } catch {
    Atomics.store(board, ${FAILED}, 1);
  }
};`;

const board = new Int32Array(new SharedArrayBuffer(4 * (FREE + MAX_THREADS)));
/** Thread t is `workers[t - 1]`. */
const workers: Worker[] = [];
let url: string | undefined;

/** Starts one more worker, without waiting for it. Where that cannot be done, there are no more. */
export function startWorker(): void {
  try {
    // A worker must not keep a script alive. This is Deno's switch for that, the one behind `unref`
    // in node:worker_threads, whose own workers hold up the caller three times as long.
    const keepAlive = Object.getOwnPropertySymbols(Worker.prototype).find((s) => !s.description);
    if (!keepAlive) throw new Error("workers cannot be unreferenced");
    url ??= URL.createObjectURL(new Blob([SOURCE], { type: "text/javascript" }));
    const worker = new Worker(url, { type: "module" });
    Reflect.get(worker, keepAlive).call(worker, false);
    worker.onerror = (event) => event.preventDefault();
    worker.postMessage({ board, thread: workers.length + 1 });
    workers.push(worker);
  } catch {
    Atomics.store(board, FAILED, 1);
  }
}

export const workerCount = (): number => workers.length;
export const workersFailed = (): boolean => Atomics.load(board, FAILED) === 1;

/** A worker died in mid-task, and spoilt that computation. Another one will run on one thread. */
export class WorkerFault extends Error {
  override name = "WorkerFault";

  constructor() {
    super(
      "a worker thread died or stopped in the middle of its task, perhaps for lack of memory: " +
        "run the computation again, which will then use one thread",
    );
  }
}

/**
 * Nothing tells a thread that waits that a worker has died. One is given up for dead after this many
 * milliseconds, and after this many times as long as we took for our own share of the job.
 */
const DEAD_AFTER = 3000, DEAD_RATIO = 50;
/** A wait is cut into naps, which are short at first, while the end is probably near. */
const SHORT_NAP = 0.05, LONG_NAP = 2;

/**
 * Sleeps until the workers have counted `words[index]` down to 0, or throws a `WorkerFault`. `share`
 * is the milliseconds that this thread worked on the job. Naps are added up in place of reading the
 * clock, so that a process that was suspended does not wake to find its workers overdue.
 */
export function awaitWorkers(words: Int32Array, index: number, share: number): void {
  const deadline = Math.max(DEAD_AFTER, DEAD_RATIO * share);
  for (let left, slept = 0; (left = Atomics.load(words, index)) > 0;) {
    if (slept > deadline) Atomics.store(board, FAILED, 1);
    if (workersFailed()) throw new WorkerFault();
    const nap = slept < LONG_NAP ? SHORT_NAP : LONG_NAP;
    Atomics.wait(words, index, left, nap);
    slept += nap;
  }
}

/** A standing call for workers to serve an arena. */
export interface Posting {
  readonly arena: Arena<unknown>;
  /** Its number on the board, or 0 before it has one. */
  id: number;
  /** A bit for each thread sent since it got that number. */
  sent: number;
}

/** Sends the free workers among the first `threads` to an arena. Returns whether any has gone. */
export function summon(posting: Posting, threads: number): boolean {
  if (posting.id === 0 || board[CURRENT] !== posting.id) {
    posting.id = Atomics.add(board, CURRENT, 1) + 1;
    posting.sent = 0;
    ring();
  }
  const { id, arena: { module, memory, bytes } } = posting;
  for (let t = 1; t < threads && t <= workers.length; t++) {
    if (Atomics.load(board, FREE + t) === 0) continue;
    Atomics.store(board, FREE + t, 0);
    workers[t - 1].postMessage({ id, module, memory, bytes });
    posting.sent |= 1 << t;
  }
  return posting.sent !== 0;
}

/** Makes the workers let go of an arena now. */
export function dismiss(posting: Posting): void {
  if (posting.id === 0 || board[CURRENT] !== posting.id) return;
  Atomics.add(board, CURRENT, 1);
  ring();
}

/** Wakes the workers that sleep. */
export function ring(): void {
  Atomics.add(board, BELL, 1);
  if (Atomics.load(board, SLEEPERS) > 0) Atomics.notify(board, BELL);
}
