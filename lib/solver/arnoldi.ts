/** Arnoldi by hand: the run that `eigs` drives, one step or one cycle at a time. */

import type { Stop } from "../certify/status.ts";
import type { Dense } from "../dense/matrix.ts";
import { noSurplus } from "../errors.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { readAll } from "../problem/pairs.ts";
import { finish, type Steps } from "../steps.ts";
import { isHopeless } from "../strategy/moves.ts";
import { MOST } from "../strategy/thresholds.ts";
import { ShiftInverted } from "../transform/shift_invert.ts";
import { bestPairs, findingsOf, reserveFor } from "./answer.ts";
import { drive } from "./drive.ts";
import { Ledger } from "./ledger.ts";
import { observed } from "./observer.ts";
import { ARNOLDI_KEYS, type ArnoldiOptions, knownOptions, type WithSynonyms } from "./options.ts";
import { ArnoldiCycle, type ArnoldiStep, type Result } from "./records.ts";
import { report } from "./report.ts";
import { Gather } from "./runs/gather.ts";
import { given, openRun } from "./runs/given.ts";
import { measure } from "./runs/measure.ts";

/** Thick-restart Arnoldi, paused. Iterate over it to get each remaining cycle. */
export class ArnoldiRun implements Iterable<ArnoldiCycle>, AsyncIterable<ArnoldiCycle> {
  #ledger: Ledger;
  #opening: Steps<Gather>;
  #opened: Gather | null = null;
  #steps: Steps<Stop> = this.#cycles();
  #stop: Stop | null = null;
  #result?: Result;
  #last?: ArnoldiCycle;
  /** Products that the next piece of work will take. */
  #due = 0;

  /** @internal */
  constructor(private readonly P: Operator, options: WithSynonyms<ArnoldiOptions>) {
    this.#ledger = new Ledger(given(P, options)[1]);
    this.#opening = openRun(P, options, this.#ledger, "trusting");
    // A factorization waits for the first step, where `for await` can stop it.
    try {
      this.#working(() => P instanceof ShiftInverted || this.#run);
    } catch (error) {
      this.#ledger.release();
      throw error;
    }
  }

  get #run(): Gather {
    return this.#opened ??= finish(this.#opening);
  }

  #working<T>(action: () => T): T {
    this.#ledger.isRunning = true;
    try {
      return action();
    } finally {
      this.#ledger.isRunning = false;
    }
  }

  *#cycles(): Steps<Stop> {
    for (let renewals = 0;; renewals++) {
      const run = this.#run, { job, task, shape } = run, { maxProducts, free } = job.settings;
      const verdict = yield* run.go(shape, function* () {
        yield 0;
        return isHopeless(
          { maxProducts, free: { ...free, extraction: false } },
          measure(run, null),
        );
      });
      if (verdict === "found") job.requireFinite(task.locked.values.length);
      if (verdict === "paused") return "slow";
      const isRenewed = verdict === "again" ||
        (verdict === "noisy" && this.P instanceof ShiftInverted);
      if (!isRenewed || renewals === MOST.renewals) return verdict === "again" ? "found" : verdict;
      if (task.selection.isComplete(task.locked.values)) return "found";
      // Deflating what is locked rids the operator of the huge eigenvalues that were to blame.
      run.release();
      this.#opened = new Gather(run, null, "trusting");
    }
  }

  /** Works until `counter` changes or the run ends. */
  *#advance(counter: () => number): Steps {
    while (!this.#opened) {
      const { done, value } = this.#opening.next();
      if (done) this.#opened = value;
      else yield 0;
    }
    for (const before = counter(); !this.done && counter() === before; yield 0) {
      const { task, task: { problem: { A, space } } } = this.#run;
      if (!this.#ledger.affords(this.#due * A.callsPerProduct(space) + reserveFor(task))) {
        this.#stop = "exhausted";
        return;
      }
      const { done, value } = this.#steps.next();
      if (done) this.#stop = value;
      else this.#due = value;
    }
  }

  /** The cycle that has just ended, marked if it was the last. */
  #ended(): ArnoldiCycle {
    const cycle = this.#ledger.latest ?? this.#run.conclude(this.#run.choose());
    return this.done ? this.#last ??= new ArnoldiCycle({ ...cycle, done: true }) : cycle;
  }

  /** Whether the wanted pairs have converged, or the run can go no further. */
  get done(): boolean {
    return this.#stop !== null;
  }

  /** The state now, with no further work. */
  get state(): ArnoldiStep {
    return this.#working(() => this.#run.describe(this.done));
  }

  /** One Arnoldi step, after a restart if the cycle was full. Once done, it changes nothing. */
  step(): ArnoldiStep {
    noSurplus("step", arguments, 0);
    this.#working(() => finish(this.#advance(() => this.#run.steps)));
    return this.state;
  }

  /** To the end of the cycle, and through the restart. Once done, it returns the last cycle. */
  cycle(): ArnoldiCycle {
    noSurplus("cycle", arguments, 0);
    this.#working(() => finish(this.#advance(() => this.#ledger.history.cycles.length)));
    return this.#ended();
  }

  /** Each remaining cycle. */
  *[Symbol.iterator](): Iterator<ArnoldiCycle> {
    while (!this.done) yield this.cycle();
  }

  /** The same, but a notebook's stop button can end the loop, and the run can go on after that. */
  async *[Symbol.asyncIterator](): AsyncIterator<ArnoldiCycle> {
    const ledger = this.#ledger;
    while (!this.done) {
      yield await observed(async (watch) => {
        const { selection, best } = this.#opened?.task ?? { selection: { nev: 0 }, best: [] };
        const way = { reserve: -Infinity, locked: best.length, agree: (x: number) => x };
        const driving = { ledger, way, nev: selection.nev, calls: 1, isAlone: true, watch };
        ledger.isRunning = true;
        await drive(this.#advance(() => ledger.history.cycles.length), driving)
          .finally(() => ledger.isRunning = false);
        return this.#ended();
      });
    }
  }

  /** A copy of the orthonormal basis, n × dimension, with the locked vectors first. */
  basis(): Dense {
    noSurplus("basis", arguments, 0);
    const { task: { problem, locked }, krylov, spent } = this.#run;
    return readAll(problem.space, [
      ...locked.vectors,
      ...krylov.V.slice(0, spent ? 0 : krylov.size),
    ]);
  }

  /**
   * The best pairs so far. Success is `"unverified"`: pass it to `verify` to make sure of the set.
   * Before the end the status is `"aborted"`, and the run can still go on.
   */
  result(): Result {
    noSurplus("result", arguments, 0);
    const result = this.#result ?? this.#working(() => {
      const run = this.#run, { job, task } = run, stop = this.#stop ?? "aborted";
      const pairs = bestPairs(job, task, stop === "found" ? null : run);
      const rest = {
        searches: [],
        isDense: false,
        isDefinite: task.problem.hermitian,
        slices: null,
      };
      const answer = { ...findingsOf(job, task, pairs, stop, null), ...rest };
      return report(task.problem.A, job.settings, this.#ledger, answer);
    });
    if (this.done) this.#result = result;
    return result;
  }
}

/**
 * Arnoldi on P, to be stepped by hand. For P = π(A) it finds eigenvalues of A, taking those Ritz
 * values of P that are nearest 1, and judges convergence on A. For P from `shiftInvert` it finds those nearest the shift. On any other P it is plain Arnoldi.
 *
 * @example
 * ```ts
 * import { arnoldi, gallery, gmresPolynomial, polyPreconditioned } from "../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(30);
 * const run = arnoldi(polyPreconditioned(A, gmresPolynomial(A, { degree: 10 })), { nev: 4 });
 * run.step();
 * for (const cycle of run) console.log(cycle.locked);
 * console.log(run.result().values);
 * ```
 */
export function arnoldi(
  P: Operator | MatrixInput,
  options: WithSynonyms<ArnoldiOptions> = {},
): ArnoldiRun {
  noSurplus("arnoldi", arguments, 2);
  knownOptions("arnoldi", options, ARNOLDI_KEYS);
  return new ArnoldiRun(toOperator(P), options);
}
