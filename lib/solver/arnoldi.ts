/** Arnoldi by hand: the pass that `eigs` drives, one step or one cycle at a time. */

import { distance } from "../dense/complex.ts";
import { type Dense, zeros } from "../dense/matrix.ts";
import { InputError, knownKeys, noSurplus, quote } from "../errors.ts";
import { finish, type Steps } from "../steps.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { Preconditioned } from "../polynomial/preconditioned.ts";
import { recordAttempt } from "./attempt.ts";
import { firstVector } from "./driver.ts";
import { plainFilter, polynomialFilter } from "./filter.ts";
import { Iteration } from "./iteration.ts";
import { ARNOLDI_KEYS, type ArnoldiOptions, resolve } from "./options.ts";
import { isHopeless } from "./pace.ts";
import { bestPairs } from "./pairs.ts";
import { Gather } from "./pass.ts";
import { Problem } from "./problem.ts";
import type { ArnoldiCycle, ArnoldiStep, Result } from "./records.ts";
import { report, type Stop } from "./report.ts";

/** The first pass of a solve on P, with nothing left to the solver's choice. */
export function beginPass(P: Operator, options: ArnoldiOptions): Gather {
  const preconditioned = P instanceof Preconditioned ? P : null;
  const A = preconditioned?.base ?? P;
  const anchor = preconditioned?.polynomial.target;
  const target = options.target ?? ((options.which ?? "SM") === "SM" ? anchor : undefined);
  const settings = resolve(A, { ...options, target, degree: 0, damping: false, verify: false });
  const { request, goal, maxDim, keep, extraction } = settings;
  if (anchor && goal.which === "SM" && distance(anchor, request.target) > 0) {
    const [needed, given] = [anchor, options.target].map(quote);
    throw new InputError(
      `target must be ${needed}, where the polynomial is 1, but is ${given}; ` +
        "give the target to gmresPolynomial",
    );
  }
  const problem = new Problem(A, settings, P.complex);
  const filter = preconditioned
    ? polynomialFilter(preconditioned, goal, { asInPaper: true })
    : plainFilter(A, goal);
  const shape = { maxDim, keep, harmonic: extraction === "harmonic", thick: false };
  recordAttempt(problem, filter, shape, "This operator was given.");
  const start = finish(firstVector(problem));
  return new Gather(new Iteration(problem, filter, shape, "converge", start), { wary: false });
}

/** Thick-restart Arnoldi, paused. Iterate over it to get each remaining cycle. */
export class ArnoldiRun implements Iterable<ArnoldiCycle> {
  #pass: Gather;
  #problem: Problem;
  #steps: Steps<Stop>;
  #stop: Stop | null = null;
  #result?: Result;
  /** Products that the next piece of work will take. */
  #due = 0;

  /** @internal */
  constructor(pass: Gather) {
    this.#pass = pass;
    this.#problem = pass.iteration.problem;
    this.#steps = this.#cycles();
  }

  *#cycles(): Steps<Stop> {
    for (;;) {
      const verdict = yield* this.#pass.cycle();
      if (verdict !== "unfinished") return verdict === "again" ? "found" : verdict;
      if (isHopeless(this.#pass, this.#problem)) return "slow";
    }
  }

  /** Works until `counter` changes or the run ends. */
  #advance(counter: () => number): void {
    const before = counter();
    while (!this.done && counter() === before) {
      if (!this.#problem.affords(this.#due)) {
        this.#stop = "exhausted";
        return;
      }
      const { done, value } = this.#steps.next();
      if (done) this.#stop = value;
      else this.#due = value;
    }
  }

  /** Whether the wanted pairs have converged, or the run can go no further. */
  get done(): boolean {
    return this.#stop !== null;
  }

  /** The state now, with no further work. */
  get state(): ArnoldiStep {
    return this.#pass.iteration.describe(this.#pass.choose());
  }

  /** One Arnoldi step, after a restart if the cycle was full. Once done, it changes nothing. */
  step(): ArnoldiStep {
    noSurplus("step", arguments, 0);
    this.#advance(() => this.#pass.iteration.steps);
    return this.state;
  }

  /** To the end of the cycle, and through the restart. Once done, it returns the last cycle. */
  cycle(): ArnoldiCycle {
    noSurplus("cycle", arguments, 0);
    const problem = this.#problem;
    this.#advance(() => problem.history.cycles.length);
    if (problem.latest) return problem.latest;
    return this.#pass.iteration.conclude(this.#pass.choose());
  }

  /** Each remaining cycle. */
  *[Symbol.iterator](): Iterator<ArnoldiCycle> {
    while (!this.done) yield this.cycle();
  }

  /** A copy of the orthonormal basis, n × dimension, with the locked vectors first. */
  basis(): Dense {
    noSurplus("basis", arguments, 0);
    const { space, locked, A: { n } } = this.#problem;
    const { krylov, spent } = this.#pass.iteration;
    const V = [...locked.vectors, ...krylov.V.slice(0, spent ? 0 : krylov.size)];
    const out = zeros(n, V.length, space.complex);
    V.forEach((v, j) => {
      const [re, im] = [out.re, out.im].map((plane) => plane?.data.subarray(j * n, (j + 1) * n));
      space.read(v, re!, im);
    });
    return out;
  }

  /**
   * The best pairs so far. Success is `"unverified"`: pass it to `verify` to make sure of the set.
   * Before the end the status is `"aborted"`, and the run can still go on.
   */
  result(): Result {
    noSurplus("result", arguments, 0);
    if (this.#result) return this.#result;
    const pairs = bestPairs(this.#problem, this.#pass.iteration);
    const result = report(this.#problem, pairs, this.#stop ?? "aborted");
    if (this.done) this.#result = result;
    return result;
  }
}

/**
 * Arnoldi on P, to be stepped by hand. For P = π(A) it finds eigenvalues of A, taking those Ritz
 * values of P that are nearest 1, and judges convergence on A. On any other P it is plain Arnoldi.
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
export function arnoldi(P: Operator | MatrixInput, options: ArnoldiOptions = {}): ArnoldiRun {
  noSurplus("arnoldi", arguments, 2);
  knownKeys("the options of arnoldi", options, ARNOLDI_KEYS);
  return new ArnoldiRun(beginPass(toOperator(P), options));
}
