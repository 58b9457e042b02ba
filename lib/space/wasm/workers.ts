/** The process's workers. Each serves one arena at a time, and lets go of all when it falls idle. */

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
/** Counts the arenas that workers have been told to let go of. */
const DISMISSALS = 4;
/** FREE + t is 1 when thread t has started and waits for a message. */
const FREE = 5;

/** A worker lets go of an arena after this many idle milliseconds. */
const PATIENCE = 500;

const SOURCE = `
let board, thread, dismissals, timer, uncollected = 0;
// By posting. A solve goes back and forth between two arenas, too fast for a message each time.
const known = new Map();

function forget(kept = 0) {
  for (const [id, { bytes }] of known) {
    if (known.size > kept && known.delete(id)) uncollected += bytes;
  }
}

function serve({ id, module, memory, bytes, dismissed }) {
  clearTimeout(timer);
  forget(dismissed === dismissals ? 1 : 0);
  dismissals = dismissed;
  known.set(id, { ...new WebAssembly.Instance(module, { env: { memory } }).exports, bytes });
  for (;;) {
    const bell = Atomics.load(board, ${BELL}), posting = known.get(Atomics.load(board, ${CURRENT}));
    if (Atomics.load(board, ${DISMISSALS}) !== dismissals) return forget();
    if (!posting) return timer = setTimeout(() => (idle(), setTimeout(collect)), ${PATIENCE});
    posting.help(thread);
    Atomics.add(board, ${SLEEPERS}, 1);
    const outcome = Atomics.wait(board, ${BELL}, bell, ${PATIENCE});
    Atomics.sub(board, ${SLEEPERS}, 1);
    if (outcome === "timed-out") return idle();
  }
}

function idle() {
  forget();
  uncollected = Infinity;
}

// In a later turn, when the stack no longer refers to the memory.
function collect() {
  if (uncollected > ${COLLECTION_BYTES}) {
    uncollected = 0;
    try { new ArrayBuffer(${IMPOSSIBLE_BYTES}); } catch {}
  }
}

function rest() {
  collect();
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
let postings = 0;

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
  posting.id ||= ++postings;
  if (Atomics.exchange(board, CURRENT, posting.id) !== posting.id) ring();
  const { id, arena: { module, memory, bytes } } = posting;
  for (let t = 1; t < threads && t <= workers.length; t++) {
    if (Atomics.load(board, FREE + t) === 0) continue;
    Atomics.store(board, FREE + t, 0);
    workers[t - 1].postMessage({ id, module, memory, bytes, dismissed: board[DISMISSALS] });
    posting.sent |= 1 << t;
  }
  return posting.sent !== 0;
}

/** Makes the workers let go of an arena now. */
export function dismiss(posting: Posting): void {
  if (posting.id === 0) return;
  posting.id = posting.sent = 0;
  Atomics.add(board, DISMISSALS, 1);
  ring();
}

/** Wakes the workers that sleep. */
export function ring(): void {
  Atomics.add(board, BELL, 1);
  if (Atomics.load(board, SLEEPERS) > 0) Atomics.notify(board, BELL);
}
