/** Decides when a job is shared with workers. The result never depends on the decision. */

import type { Arena, Kernels } from "./arena.ts";
import { MAX_THREADS, UNFINISHED } from "./format.ts";
import {
  awaitWorkers,
  dismiss,
  type Posting,
  ring,
  startWorker,
  summon,
  workerCount,
  workersFailed,
} from "./workers.ts";

// Work is counted in accesses to memory, of which a core makes about five in a nanosecond.
/** The least work that is worth handing to another thread. */
export const TASK_WORK = 20_000;
/** The work per running thread that earns the start of another, which holds us up for 25 ms. */
const START_WORK = 2e8;

// On a busy machine a worker is descheduled in mid-task, or takes turns with us on one core.
// Times are in milliseconds.
/** The share of the time that may be lost so, and the burst that is put up with beyond it. */
const TOLERATED_SHARE = 0.25, TOLERATED_BURST = 8;
/**
 * The spell for which we then work alone doubles, between these bounds, while the trouble lasts.
 */
const SHORTEST_SPELL = 25, LONGEST_SPELL = 400;

let earned = 0;
let lost = 0, lostAt = 0, spell = SHORTEST_SPELL, aloneUntil = 0;

function recordLoss(time: number, now: number): void {
  lost = Math.max(0, lost - TOLERATED_SHARE * (now - time - lostAt)) + time;
  lostAt = now;
  if (lost < TOLERATED_BURST) return;
  spell = now - aloneUntil < 100 ? Math.min(2 * spell, LONGEST_SPELL) : SHORTEST_SPELL;
  aloneUntil = now + spell;
  lost = 0;
}

/** Starts another worker, of at most `threads` − 1, if the work so far has paid for it. */
export function earn(work: number, threads: number = navigator.hardwareConcurrency): void {
  if (workerCount() >= Math.min(threads, MAX_THREADS) - 1 || workersFailed()) return;
  if ((earned += work) <= START_WORK * (workerCount() + 1)) return;
  earned = 0;
  startWorker();
}

/** A module whose threads share jobs: it also exports `help`, and counts down at UNFINISHED. */
interface Runner {
  run(threads: number): number;
}

/** The threads that serve one arena. */
export class Team<K extends Runner = Kernels> implements Posting {
  readonly threads: number;
  id = 0;
  sent = 0;

  constructor(readonly arena: Arena<K>, threads: number = navigator.hardwareConcurrency) {
    this.threads = Math.min(threads, MAX_THREADS);
  }

  /** A bound on the number of any thread that may take a task, a straggler from an old job too. */
  get bound(): number {
    return Math.max(this.threads, workerCount() + 1);
  }

  /** How many threads to plan for, given the work in each job and in all that are coming. */
  enlist(work: number, total: number = work): number {
    const wanted = Math.min(this.threads, Math.floor(work / TASK_WORK));
    if (wanted < 2 || workersFailed()) return 1;
    earn(total, wanted);
    if (performance.now() < aloneUntil || !summon(this, wanted)) return 1;
    return Math.min(wanted, workerCount() + 1);
  }

  /** Runs the job that has just been planned. */
  run(threads: number): void {
    const { arena } = this;
    if (threads === 1) return void arena.kernels.run(1);
    const start = performance.now();
    ring();
    const shared = arena.kernels.run(threads), idle = performance.now();
    // Sleeping frees this core for the worker.
    awaitWorkers(arena.i32, UNFINISHED / 4, idle - start);
    const now = performance.now();
    // Alone, we should have spent about as long again as on our own share. A job that was not
    // shared has paid for waking a worker in vain.
    const loss = shared ? now - idle - (idle - start) : (now - start) / 2;
    if (loss > 0) recordLoss(loss, now);
  }

  close(): void {
    dismiss(this);
  }
}
