/** The course of a solve: gather, search, and change course when a pass goes badly. */

import type { Complex } from "../dense/complex.ts";
import type { Vector } from "../space/space.ts";
import type { Steps } from "../steps.ts";
import { load } from "../polynomial/gmres.ts";
import { keyOf } from "./goal.ts";
import { Iteration } from "./iteration.ts";
import { isHopeless } from "./pace.ts";
import { bestPairs, type Pairs } from "./pairs.ts";
import { Gather, type Pass, type Verdict } from "./pass.ts";
import { adopt, sumOf } from "./polish.ts";
import type { Problem } from "./problem.ts";
import type { Search } from "./records.ts";
import { regionOf } from "./region.ts";
import type { Course, Ending } from "./report.ts";
import { cutsOf, nothingToSearch, Searching } from "./search.ts";
import { takeSpares } from "./spares.ts";
import { Strategy } from "./strategy.ts";
import { doubtOf, excessOf } from "./trust.ts";

/** A dense solve of this order takes some ten seconds. */
const MAX_DENSE = 1500;

/** The first vector: random, or from the user. In a warm start, what has converged is locked. */
export function* firstVector(problem: Problem): Steps<Vector> {
  const { settings, space } = problem;
  const given = settings.starts.flatMap((planes) => load(space, planes));
  // A lone vector may just be a start. Locking it at once is safe only if a search is to follow.
  const isWarm = settings.starts.length > (settings.verify ? 0 : 1);
  return blend(problem, isWarm ? yield* adopt(problem, given) : given);
}

/** The sum of Y, which it releases; a random vector if there are none. */
function blend(problem: Problem, Y: Vector[]): Vector {
  const start = Y.length > 0 ? sumOf(problem, Y) : problem.random();
  problem.space.release(Y);
  return start;
}

export class Driver implements Course {
  readonly searches: Search[] = [];
  dense = false;
  first: Complex[] | null = null;
  /** The pass under way, or the last one. */
  #pass: Pass | null = null;
  #pairs: Pairs | null = null;
  #strategy: Strategy;
  #start: Vector | null = null;

  constructor(private readonly problem: Problem) {
    this.#strategy = new Strategy(problem);
  }

  *run(): Steps<Ending> {
    const { problem } = this;
    if (this.#denseIsCheaper()) return yield* this.#solveDensely();
    this.#start = yield* firstVector(problem);
    yield* this.#strategy.prepare();
    const ending = yield* this.#iterate();
    if (ending !== "found" && ending !== "clear") return ending;

    // Schur vectors that meet the tolerance can add up to an eigenvector that does not, and an
    // ill-conditioned eigenvalue needs a smaller residual. So ask more, and find again what
    // cannot give it.
    for (let round = 0; round < 2 && !this.dense; round++) {
      this.#endPass();
      const pairs = this.pairs();
      const doubt = ending === "clear" ? doubtOf(problem, pairs) : 0;
      const excess = Math.max(excessOf(problem, pairs), doubt);
      if (excess <= 1) break;
      problem.strictness *= 0.1 / excess;
      const rest = yield* adopt(problem, problem.unlock());
      if (rest.length > 0) {
        this.#start = blend(problem, rest);
        if ((yield* this.#iterate()) !== ending) break;
      }
      this.#pairs = null;
    }
    return ending;
  }

  /** The best pairs that are to be had. A second round that fails leaves those of the first. */
  pairs(): Pairs {
    return this.#pairs ??= bestPairs(this.problem, this.#pass?.iteration);
  }

  /** Pass after pass, with a new polynomial after each that fails. */
  *#iterate(): Steps<Ending> {
    const { problem } = this;
    const { verify } = problem.settings;
    const strategy = this.#strategy;
    for (let idle = 0;;) {
      const before = this.#standing();
      const pass = this.#beginPass();
      let verdict = yield* this.#see(pass);
      if (verdict === "dense") return yield* this.#solveDensely();
      if (verdict === "clear" || (verdict === "found" && !verify)) return verdict;
      if (verify && problem.best.length === problem.nev && nothingToSearch(problem)) return "clear";
      if (verdict === "found" || verdict === "again") {
        // Passes that keep ending with no better answer are chasing what the polynomial lets in.
        idle = this.#hasImprovedOn(before) ? 0 : idle + 1;
        if (idle < 3) continue;
        verdict = "mixed";
      }
      idle = 0;
      if (verdict === "slow" || (verdict !== "replaced" && !strategy.cure(verdict))) {
        return this.#denseIsAllowed() ? yield* this.#solveDensely() : verdict;
      }
      // What a mixing polynomial favoured is no good start for the next one.
      if (verdict !== "mixed" && pass instanceof Gather) {
        this.#start = blend(problem, pass.iteration.leading(problem.nev - problem.best.length));
      }
      this.#endPass();
      yield* strategy.prepare();
    }
  }

  /** How wanted each of the best locked values is. */
  #standing(): number[] {
    return this.problem.best.map((z) => keyOf(this.problem.goal, z));
  }

  /** Whether there are more of the best values than in an earlier standing, or better ones. */
  #hasImprovedOn(before: readonly number[]): boolean {
    const { problem } = this;
    return problem.best.some((z, j) => {
      const isNoBetter = keyOf(problem.goal, z) >= before[j] - 4 * problem.tolerance(z);
      return !isNoBetter;
    });
  }

  /** Sees a pass through, until it ends or something else looks better. */
  *#see(pass: Pass): Steps<Exclude<Verdict, "unfinished"> | "slow" | "replaced" | "dense"> {
    for (;;) {
      const verdict = yield* pass.cycle();
      if (verdict === "clear") return verdict;
      if (verdict !== "found" && this.#denseIsCheaper()) return "dense";
      if (verdict !== "unfinished") return verdict;
      if (this.#strategy.review(pass)) return "replaced";
      if (isHopeless(pass, this.problem)) return "slow";
    }
  }

  #beginPass(): Pass {
    const { problem } = this;
    const { filter, shape, wary } = this.#strategy;
    const isFull = problem.best.length === problem.nev;
    if (isFull) this.first ??= problem.best;
    const searching = problem.settings.verify && isFull && !nothingToSearch(problem) &&
      regionOf(problem, filter, cutsOf(problem).outer).separated;
    const spares = searching && this.#pass instanceof Gather
      ? takeSpares(this.#pass.iteration)
      : [];
    this.#endPass();
    // A search proves nothing unless its first vector is random.
    if (searching && this.#start !== null) problem.space.release([this.#start]);
    const start = searching ? problem.random() : this.#start ?? problem.random();
    this.#start = null;
    const purpose = searching ? "verify" : "converge";
    const iteration = new Iteration(problem, filter, shape, purpose, start, spares);
    const pass = searching ? new Searching(iteration) : new Gather(iteration, { wary });
    this.#pass = pass;
    if (pass instanceof Searching) this.searches.push(pass.record);
    return pass;
  }

  #endPass(): void {
    this.#pass?.iteration.krylov.release();
    this.problem.space.release(this.#pass?.iteration.spares ?? []);
    this.#pass = null;
  }

  #denseIsAllowed(): boolean {
    const { A, settings } = this.problem;
    const affordable = this.problem.affords(A.n * A.products);
    return settings.free.degree && settings.free.subspace && affordable && A.n <= MAX_DENSE;
  }

  /** Whether the iteration has cost as much as a full Schur decomposition, or is sure to. */
  #denseIsCheaper(): boolean {
    const { A, settings, work } = this.problem;
    const cost = (A.symmetric ? 10 : 25) * A.n ** 2;
    return this.#denseIsAllowed() && (A.n <= 2 * settings.maxDim || work.cost > cost);
  }

  /** Locks the unit vectors, with no values: the final Rayleigh–Ritz step does all the work. */
  *#solveDensely(): Steps<Ending> {
    const { problem } = this;
    const { space, A } = problem;
    yield A.n * A.products;
    this.#endPass();
    space.release(problem.unlock());
    const vectors = space.acquire(A.n);
    const unit = new Float64Array(A.n);
    vectors.forEach((v, j) => {
      unit[j] = 1;
      space.write(v, unit);
      unit[j] = 0;
    });
    problem.lock({ vectors, values: [], residuals: [] });
    problem.sensitivity = null;
    this.dense = true;
    return problem.settings.verify ? "clear" : "found";
  }
}
