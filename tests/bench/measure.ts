/** Running the entrants on a problem, in turns, and checking each answer. */

import { createHash } from "node:crypto";
import { cpus, totalmem } from "node:os";
import * as library from "../../mod.ts";
import { type Check, check, type Solved, TOL } from "./check.ts";
import { solve } from "./ours.ts";
import type { Entrant } from "./parts.ts";
import type { Problem } from "./problems.ts";
import { type Columns, type Reply, takeColumns, writeCsr } from "./protocol.ts";
import { hasAnswer, outcomeOf, type Run } from "./records.ts";
import type { Solver, SolverName } from "./solvers.ts";

export interface Settings {
  /** An entrant runs this many times, or until it has had this many seconds on the problem. */
  runs: number;
  seconds: number;
  /** The cap for every peer, in place of its own. */
  cap?: number;
  /** Whether to run the slow peers, and to try every peer both on one core and on all. */
  slow: boolean;
  /** Whether to run only `eigs`, and in this process. */
  quick: boolean;
  /** A folder for the solvers' files. */
  root: string;
  solver(name: SolverName): Promise<Solver>;
  record(run: Run): void;
}

const SESSION = new Date().toISOString();
const MACHINE = `${cpus()[0].model.trim()}, ${navigator.hardwareConcurrency} cores, ` +
  `${(totalmem() / 2 ** 30).toFixed(0)} GiB, ${Deno.build.target}`;
const SLOW_CAP = 900;
/** A peer whose run takes a time between these is tried with the other number of cores too. */
const WORTH_TRYING = [0.1, 2];

const isPeer = ({ solver }: Entrant): boolean => solver === "scipy" || solver === "slepc";

/** Every entrant runs once before any runs again, so that a busy spell falls on all alike. */
export async function measure(
  problem: Problem,
  entrants: Entrant[],
  settings: Settings,
): Promise<void> {
  const folder = await Deno.makeTempDir({ dir: settings.root });
  try {
    const bench = new Bench(
      problem.name,
      await prepare(problem, folder, settings),
      folder,
      settings,
    );
    for (let round = 0; round < settings.runs; round++) {
      for (const entrant of entrants) await bench.turn(entrant);
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

async function prepare(problem: Problem, folder: string, { solver }: Settings): Promise<Solved> {
  const instance = await problem.load(), { A, B, reference } = instance;
  writeCsr(`${folder}/A`, A.csr);
  if (B) writeCsr(`${folder}/B`, B.csr);
  if (typeof reference !== "string") return { ...instance, reference };
  const job = { folder, options: {}, call: reference };
  const { values } = await (await solver("scipy")).run(job, SLOW_CAP, false);
  takeColumns(folder);
  return { ...instance, reference: values } as Solved;
}

class Bench {
  private readonly runs: Run[] = [];
  /** By digest, since an answer that has the same bits needs no second check. */
  private readonly checks = new Map<string, Check>();

  constructor(
    readonly name: string,
    readonly problem: Solved,
    readonly folder: string,
    readonly settings: Settings,
  ) {}

  async turn(entrant: Entrant): Promise<void> {
    const { slow, seconds } = this.settings, { label, parallel = false, solves } = entrant;
    if (entrant.cap === 0 && !slow) return;
    const before = outcomeOf(this.runs, this.name, label);
    if (before) {
      const mayEnd = hasAnswer(before) || before.status === "exhausted";
      if (mayEnd && !solves && before.runs * before.seconds < seconds) {
        await this.once(entrant, before.parallel);
      }
      return;
    }
    const first = await this.once(entrant, parallel), [least, most] = WORTH_TRYING;
    // On a busy machine, threads that wait for each other can be far slower than one alone.
    const isOpen = hasAnswer(first)
      ? first.seconds > least && (slow || first.seconds < most)
      : parallel && first.status === "capped";
    if (isPeer(entrant) && isOpen) await this.once(entrant, !parallel);
  }

  private async once(entrant: Entrant, parallel: boolean): Promise<Run> {
    const { problem, settings } = this;
    let about = "", answer: { reply: Reply; vectors: Columns | null };
    const busy = meter();
    try {
      const solver = await settings.solver(entrant.solver);
      about = solver.about, answer = await this.ask(solver, entrant, parallel);
    } catch (error) {
      console.error(`${this.name}, ${entrant.label}: ${(error as Error).message}`);
      takeColumns(this.folder);
      answer = { reply: { status: "error", values: [], seconds: 0, peak: 0 }, vectors: null };
    }
    const { reply: { values, ...reply }, vectors } = answer, hash = createHash("md5");
    const share = settings.quick ? null : busy();
    for (const part of [JSON.stringify(values), vectors?.re, vectors?.im]) hash.update(part ?? "");
    const digest = hash.digest("hex");
    if (!this.checks.has(digest)) this.checks.set(digest, check(problem, values, vectors));
    const run = {
      ...{ session: SESSION, machine: MACHINE, about, problem: this.name, n: problem.A.n },
      ...{
        entrant: entrant.label,
        parallel,
        ...reply,
        ...this.checks.get(digest)!,
        digest,
        busy: share,
      },
    };
    this.runs.push(run), settings.record(run);
    return run;
  }

  private async ask(solver: Solver, entrant: Entrant, parallel: boolean) {
    const { problem: { A, B, as }, folder, settings } = this, { call, solves } = entrant;
    const options = { ...this.problem.options, ...entrant.options };
    if (settings.quick) {
      const signal = AbortSignal.timeout(1000 * (settings.cap ?? entrant.cap));
      return solve(library, { A: A.csr, B: B?.csr }, { options: { ...options, signal }, as });
    }
    let { cap } = entrant;
    if (isPeer(entrant)) {
      cap = settings.cap ?? (settings.slow ? SLOW_CAP : cap);
      options.hermitian = A.symmetric;
      // A peer is never asked for a smaller residual than we reached.
      options.tol = Math.max(TOL, this.runs[0]?.accurate && this.runs[0].residual || 0);
    }
    const reply = await solver.run({ folder, options, call, as, solves }, cap, parallel);
    const vectors = takeColumns(folder);
    return { reply, vectors: reply.status === "capped" ? null : vectors };
  }
}

/**
 * Starts to meter the share of the cores' time that goes neither to our child processes nor to idling:
 * to other programs, or to other guests of the host. It reads null off Linux.
 */
function meter(): () => number | null {
  if (Deno.build.os !== "linux") return () => null;
  const read = () => {
    const ticks = Deno.readTextFileSync("/proc/stat").split(/\s+/, 9).slice(1).map(Number);
    const own = Deno.readTextFileSync("/proc/self/stat").split(") ").at(-1)!.split(" ").map(Number);
    const all = ticks.reduce((a, b) => a + b),
      idle = ticks[3] + ticks[4],
      children = own[13] + own[14];
    return [all, all - idle - children];
  };
  const [all, others] = read();
  return () => {
    const now = read();
    return Math.max(0, now[1] - others) / Math.max(1, now[0] - all);
  };
}
