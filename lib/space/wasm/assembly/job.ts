// The job in hand, and how threads share it. The main thread describes a job and opens its tasks;
// any thread claims one by clearing its bit, and only then reads the description. No thread waits
// for another inside a task, and a worker never waits at all.

import { JOB, MAX_TASKS, OPEN_TASKS, TRAPEZOIDS, UNFINISHED } from "../format";
import { basisTask } from "./chunks";
import { sweepTask } from "./sweep";

@unmanaged
export class Job {
  kind: i32;
  tasks: i32;
  /** Threads from this number up should keep out. */
  threads: i32;
  /** The size of memory, which a worker may not have seen grow. */
  pages: i32;
  /** The bytes in a real vector, or in one part of a complex one. */
  length: usize;
  isComplex: bool;

  // For a sweep: the tiles, how many of them a row may reach across, and the operations to run.
  tiles: i32;
  tileBytes: usize;
  reach: i32;
  first: i32;
  depth: i32;

  // For a basis: lists of p and q vectors, p × q coefficients, and room for results.
  V: usize;
  p: i32;
  W: usize;
  q: i32;
  C: usize;
  results: usize;
  factor: f64;
}

@inline
export function job(): Job {
  return changetype<Job>(JOB);
}

/** How often an idle thread looks before it sleeps: some tens of microseconds. */
const SPINS = 200000;

function perform(task: i32, thread: i32): void {
  if (job().kind < TRAPEZOIDS) basisTask(task, thread);
  else sweepTask(task, thread);
}

/** Runs and counts open tasks, starting from this thread's share, which its cache may still hold. */
function claim(thread: i32): i32 {
  let count = 0;
  for (let open = atomic.load<u64>(OPEN_TASKS); open; open = atomic.load<u64>(OPEN_TASKS)) {
    const home = <u64> (job().tasks * thread / job().threads);
    const task = (ctz(rotr(open, home)) + home) % MAX_TASKS, bit = <u64> 1 << task;
    if (!(atomic.and<u64>(OPEN_TASKS, ~bit) & bit)) continue;
    if (memory.size() < job().pages) memory.grow(0);
    perform(<i32> task, thread);
    atomic.sub<i32>(UNFINISHED, 1);
    count++;
  }
  return count;
}

/**
 * Does the job with any workers that turn up, and returns whether it was really shared. A slow
 * worker may still be at its task.
 */
export function run(threads: i32): bool {
  const tasks = job().tasks;
  if (threads == 1) {
    for (let task = 0; task < tasks; task++) perform(task, 0);
    return false;
  }
  job().threads = threads, job().pages = memory.size();
  atomic.store<i32>(UNFINISHED, tasks);
  atomic.store<u64>(OPEN_TASKS, u64.MAX_VALUE >> (MAX_TASKS - tasks));
  const mine = claim(0);
  for (let spin = 0; spin < SPINS && atomic.load<i32>(UNFINISHED); spin++);
  return 0 < mine && mine < tasks;
}

/** A worker's part: returns when no task has come for a while. */
export function help(thread: i32): void {
  for (let spin = 0; spin < SPINS; spin++) {
    if (!atomic.load<u64>(OPEN_TASKS)) continue;
    if (thread < job().threads) claim(thread);
    spin = 0;
  }
}

/** Fixes the shape of the vectors and the tiles. */
export function configure(length: usize, isComplex: bool, tileBytes: usize, reach: i32): void {
  const j = job();
  j.length = length, j.isComplex = isComplex, j.tileBytes = tileBytes, j.reach = reach;
  j.tiles = <i32> ((length + tileBytes - 1) / tileBytes);
}
