/** One timed solve on every rank. Rank 0 prints it as JSON. */

import { join } from "../../../lib/space/mpi/session.ts";
import { World } from "../../../lib/space/mpi/world.ts";
import { eigs, type EigsOptions, gallery, mpi } from "../../../mod.ts";

export interface Job {
  /** `convectionDiffusion(N)`, or with a velocity `uniformFlow(N)`. */
  N: number;
  velocity?: number[];
  options: EigsOptions;
  /** Microseconds added to each message. */
  delay?: number;
}

export interface Timing {
  status: string;
  seconds: number;
  /** The share of the time for which a rank waited for another, averaged over the ranks. */
  waiting: number;
  mvps: number;
  reductions: number;
  messages: number;
  /** The largest relative distance of a value from the closed form's. */
  error: number;
  /** The largest ‖Ax − λx‖/|λ|, as the solver reports it. */
  residual: number;
  /** The largest resident size of a rank, in bytes. */
  memory: number;
}

const { N, velocity, options, delay = 0 }: Job = JSON.parse(Deno.args[0]);
const { world } = join();

// Boundary entries arrive no sooner than the delay after they were posted. A reduction between two
// ranks is one message each way, and ends the delay later than it would.
const { post, wait } = World.prototype, posted = new WeakMap<object, number>();
let waited = 0;
World.prototype.post = function (...args) {
  const pending = post.apply(this, args);
  posted.set(pending, performance.now());
  return pending;
};
World.prototype.wait = function (pending) {
  const began = performance.now();
  wait.call(this, pending);
  const due = (posted.get(pending) ?? performance.now()) + delay / 1000;
  while (performance.now() < due);
  waited += performance.now() - began;
};

const A = velocity ? mpi.uniformFlow(N, { velocity }) : mpi.convectionDiffusion(N);
let memory = 0;
const onCycle = () => void (memory = Math.max(memory, Deno.memoryUsage().rss));
const began = performance.now();
waited = 0;
const { status, values, residuals, work } = await eigs(A, { threads: 1, ...options, onCycle });
const elapsed = world.max(performance.now() - began), share = [waited / elapsed / world.size];
world.reduce("sum", share);

const exact = gallery.spectrum(A, { count: options.nev });
const timing: Timing = {
  status,
  seconds: elapsed / 1000,
  waiting: share[0],
  mvps: work.mvps,
  reductions: work.reductions!,
  messages: work.messages!,
  error: Math.max(...exact.map(({ re }, j) => Math.hypot(values[j].re - re, values[j].im) / re)),
  residual: Math.max(...residuals.map((r, j) => r / values[j].re)),
  memory: world.max(memory),
};
if (world.rank === 0) console.log(JSON.stringify(timing));
