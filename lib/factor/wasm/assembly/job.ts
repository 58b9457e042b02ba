// The job in hand, and how threads share it. The main thread describes a job and opens its tasks;
// any thread claims the next by counting them down, and only then reads the description.

import { OPEN_TASKS, UNFINISHED } from "../../../space/wasm/format";
import { ADVANCE, FORWARD, JOB, TASKS, UPDATE } from "../format";
import { advance } from "./numeric/eliminate";
import { Piece, system } from "./records";
import { entry, item } from "./scalar";
import { backward, forward } from "./solve/substitute";
import { update } from "./numeric/update";

@unmanaged
class Job {
  kind: i32;
  /** Each is a piece, listed at TASKS, or else a part of the first one's update. */
  tasks: i32;
  /** Threads from this number up should keep out. */
  threads: i32;
  /** The size of memory, which a worker may not have seen grow. */
  pages: i32;
  /** The arguments of `advance`, those of `update`, or the side of a solve. */
  a: f64;
  b: f64;
  /** An integer for each label, for each thread. */
  scratch: usize;
}

@inline
function job(): Job {
  return changetype<Job>(JOB);
}

/** How often an idle thread looks before it sleeps: some tens of microseconds. */
const SPINS = 200000;

export function plan(kind: i32, tasks: i32, a: f64, b: f64, scratch: usize): void {
  const j = job();
  j.kind = kind, j.tasks = tasks, j.a = a, j.b = b, j.scratch = scratch;
}

function perform<T>(task: i32, thread: i32): void {
  const j = job(), t = changetype<Piece>(item<usize>(TASKS, j.kind == UPDATE ? 0 : task));
  const positions = entry<i32>(j.scratch, thread * system().n);
  if (j.kind == ADVANCE) t.state = advance<T>(t, j.a, j.b, positions);
  else if (j.kind == UPDATE) update<T>(t, <i32> j.a + task, <i32> j.b);
  else if (j.kind == FORWARD) forward<T>(t, <i32> j.a);
  else backward<T>(t, <i32> j.a);
}

/** Runs and counts open tasks. */
function claim(thread: i32): i32 {
  let count = 0;
  for (let open = atomic.load<i32>(OPEN_TASKS); open; open = atomic.load<i32>(OPEN_TASKS)) {
    if (atomic.cmpxchg<i32>(OPEN_TASKS, open, open - 1) != open) continue;
    if (memory.size() < job().pages) memory.grow(0);
    if (system().isComplex) perform<v128>(job().tasks - open, thread);
    else perform<f64>(job().tasks - open, thread);
    atomic.sub<i32>(UNFINISHED, 1);
    count++;
  }
  return count;
}

/** Does the job with any workers that turn up, and returns whether one did. It may not be done. */
export function run(threads: i32): bool {
  const tasks = job().tasks;
  if (threads == 1) {
    for (let task = 0; task < tasks; task++) {
      if (system().isComplex) perform<v128>(task, 0);
      else perform<f64>(task, 0);
    }
    return false;
  }
  job().threads = threads, job().pages = memory.size();
  atomic.store<i32>(UNFINISHED, tasks);
  atomic.store<i32>(OPEN_TASKS, tasks);
  const mine = claim(0);
  for (let spin = SPINS; spin > 0 && atomic.load<i32>(UNFINISHED); spin--);
  return mine < tasks;
}

/** A worker's part: returns when no task has come for a while. */
export function help(thread: i32): void {
  for (let spin = SPINS; spin > 0; spin--) {
    if (atomic.load<i32>(OPEN_TASKS) && thread < job().threads && claim(thread)) spin = SPINS;
  }
}
