/** The course of a solve: transform, iterate, certify, or change course. */

import { census, countPast, hasItsCount } from "../certify/inertia.ts";
import type { Search } from "../certify/evidence.ts";
import type { Ending, Findings, Proof, Stop, Trouble } from "../certify/status.ts";
import { tighter } from "../certify/trust.ts";
import type { Complex } from "../dense/complex.ts";
import { load } from "../polynomial/gmres.ts";
import { TIE } from "../problem/accuracy.ts";
import { refineAndLock, sumOf } from "../problem/refine.ts";
import type { Task } from "../problem/task.ts";
import type { Vector } from "../space/space.ts";
import type { Steps } from "../steps.ts";
import { keepsRun, type Move, type Word } from "../strategy/plan.ts";
import { IDLE_RUNS, TIGHTENING_COST, TIGHTENINGS } from "../strategy/thresholds.ts";
import { bestPairs, findingsOf, proofOf, reserveFor, type Surroundings } from "./answer.ts";
import type { Job } from "./job.ts";
import { type Opening, Pilot } from "./pilot.ts";
import { takeDeflation } from "./runs/deflation.ts";
import { Gather } from "./runs/gather.ts";
import type { Run, Verdict } from "./runs/run.ts";
import { Searching } from "./runs/search.ts";
import { denseCost, solveDensely } from "./ways/dense.ts";
import type { Answer, Way } from "./ways/way.ts";

/** The sum of Y, which it releases; null if there are none. */
function blend({ problem: { space } }: Task, Y: Vector[]): Vector | null {
  const start = Y.length > 0 ? sumOf(space, Y) : null;
  space.release(Y);
  return start;
}

/** The user's first vector, if any. In a warm start, what has converged is locked. */
export function* firstVector({ settings }: Job, task: Task): Steps<Vector | null> {
  const { starts, verify, stabilize } = settings;
  const given = starts.flatMap((planes) => load(task.problem.space, planes));
  // A lone vector may just be a start. Locking it at once is safe only if a search is to follow.
  const isWarm = starts.length > (verify ? 0 : 1);
  return blend(
    task,
    isWarm ? yield* refineAndLock(task, stabilize ? "gmres" : "none", given) : given,
  );
}

export class Course implements Way {
  #pilot: Pilot;
  /** The run under way, or the last one. */
  #run: Run | null = null;
  #start: Vector | null = null;
  #searches: Search[] = [];
  #around?: Surroundings;
  #proof: Proof = "search";
  #isDense = false;
  /** The first nev values that were locked: the answer as it stood before verification. */
  #first: Complex[] | null = null;
  /** The last answer that was complete. It stands if tightening fails. */
  #findings: Findings | null = null;
  /** The cost at which the iteration gives up. */
  #limit = Infinity;

  constructor(
    private readonly job: Job,
    readonly task: Task,
    private readonly opening: Opening = {},
  ) {
    this.#pilot = new Pilot(job, task, opening);
  }

  *run(): Steps<Ending> {
    const { job, task } = this;
    if (this.opening.dense || this.#denseIsCheaper()) return yield* this.#solveDensely();
    if (!task.selection.slice) this.#start = yield* firstVector(job, task);
    const ending = yield* this.#iterate(this.#pilot.first);
    return ending === "found" || ending === "clear" ? yield* this.#tighten(ending) : ending;
  }

  /** Run after run, until the set is found and certified, or nothing is left to try. */
  *#iterate(move: Move | null): Steps<Ending> {
    const { task } = this, pilot = this.#pilot;
    for (let idle = 0;;) {
      // Transform.
      if (move && !(yield* pilot.make(move))) return yield* this.#giveUp("slow");
      if (yield* this.#isProven()) return "clear";
      if (this.#denseIsCheaper(pilot.leastCost)) return yield* this.#solveDensely();

      // Iterate: gather the wanted values, or search for any that are missing.
      const before = task.best, run = this.#begin();
      let end = yield* this.#follow(run);
      if (end === "dense") return yield* this.#solveDensely();
      if (end === "found" && !this.#needsProof) return end;

      // Certify.
      if (end === "clear") end = yield* this.#count();
      if (end === "clear") return end;
      if (end === "found" || end === "again") {
        [move, idle] = [null, this.#hasImprovedOn(before) ? 0 : idle + 1];
        if (idle < IDLE_RUNS || this.#isSettled()) continue;
        end = "mixed";
      }

      // Or change course.
      const next = typeof end === "string" ? yield* pilot.cure(run, end) : end;
      if (typeof next === "string") return yield* this.#giveUp(next);
      yield* this.#salvage(run, end);
      [move, idle] = [next, 0];
    }
  }

  /** A slice is only ever searched, so its proof comes with it. */
  get #needsProof(): boolean {
    return this.job.settings.verify || this.task.selection.slice !== null;
  }

  *#isProven(): Steps<boolean> {
    if (!this.#needsProof) return false;
    return this.#isSettled() || (this.#pilot.isCountCheap && (yield* this.#isCountedOut()));
  }

  /** Ends a run, and keeps what it has gained as the start of the next. */
  *#salvage(run: Run, end: Trouble | Move): Steps {
    const { task } = this, { corrector } = run.transform;
    // What a mixing transform favoured is no good start for the next one.
    const isWarm = end !== "mixed" && end !== "swamped" && run instanceof Gather;
    const held = isWarm ? run.leading(task.selection.nev - task.best.length) : [];
    this.#end();
    // Under shift-invert a solve or two lock what has all but converged, before the shift moves.
    const rest = typeof corrector === "string" ? held : yield* refineAndLock(task, corrector, held);
    this.#start = blend(task, rest);
  }

  *#giveUp(trouble: Trouble): Steps<Ending> {
    const canGoDense = trouble !== "doubtful" && this.#denseCost < Infinity;
    return canGoDense ? yield* this.#solveDensely() : trouble;
  }

  /** Sees a run through, until it ends or something else looks better. */
  *#follow(run: Run): Steps<Exclude<Verdict, "paused"> | Trouble | Move | "dense"> {
    const pilot = this.#pilot;
    let word = "go on" as Word | "dense";
    const review = function* (this: Course): Steps<boolean> {
      const isOver = pilot.spent > this.#limit;
      word = this.#denseIsCheaper(pilot.outlook(run))
        ? "dense"
        : isOver
        ? "give up"
        : yield* pilot.review(run, null);
      return word !== "go on";
    };
    for (;;) {
      const verdict = yield* run.go(pilot.setup.shape, review.bind(this));
      if (run instanceof Searching) {
        this.#around = { neighbours: run.neighbours, coupling: run.sensitivity?.estimate ?? null };
      }
      const { selection, locked } = this.task;
      if (verdict === "found" && !selection.slice) this.job.requireFinite(locked.values.length);
      if (verdict !== "paused") return verdict;
      if (typeof word === "string") return word === "dense" || word === "doubtful" ? word : "slow";
      if (!keepsRun(word)) return word;
      yield* pilot.make(word);
    }
  }

  /** A search where the wanted region is known and the transform sets it apart; else a gathering. */
  #begin(): Run {
    const { task, task: { selection, locked }, job } = this, { setup, facts } = this.#pilot;
    const isComplete = selection.isComplete(locked.values);
    if (isComplete) this.#first ??= task.best;
    const isSearch = !!selection.slice || (job.settings.verify && isComplete &&
      setup.transform.image(selection.region(task.cuts.outer)).separated);
    const last = this.#run, start = this.#start;
    const deflation = isSearch && last instanceof Gather ? takeDeflation(last) : undefined;
    this.#end();
    this.#start = null;
    if (!isSearch) return this.#run = new Gather(setup, start, facts.wary ? "wary" : "trusting");
    // A search proves nothing unless its first vector is random.
    if (start !== null) task.problem.space.release([start]);
    const search = this.#run = new Searching(setup, deflation);
    this.#searches.push(search.record);
    this.#proof = "search";
    return search;
  }

  #end(): void {
    this.#run?.release();
    this.#run = null;
  }

  /** Whether the set is complete with no search. */
  #isSettled(): boolean {
    const { task, task: { problem, selection, locked, accuracy } } = this;
    const settle = (proof: Proof): true => (this.#proof = proof, true);
    if (hasItsCount(task)) return settle("inertia");
    if (task.isExhaustive) return settle("dense");
    if (selection.slice || !selection.isComplete(locked.values)) return false;
    // Above the floor, a search has yet to show whether another eigenvalue lies close by.
    const edge = task.best.at(-1)!, isSharp = accuracy.tolerance(edge) <= problem.floor(edge);
    const isAtTarget = selection.which === "SM" && task.cuts.inner <= 0;
    return (problem.sizes.norm === 0 || (problem.hermitian && isAtTarget && isSharp)) &&
      settle("bound");
  }

  /** Whether a count just past the last wanted value shows that no search is needed. */
  *#isCountedOut(): Steps<boolean> {
    const { task, task: { selection, locked } } = this;
    if (selection.slice || !selection.isComplete(locked.values)) return false;
    const beyond = yield* countPast(task, this.job.factorizer!);
    if (!beyond) return false;
    [this.#proof, this.#around] = ["inertia", { neighbours: [beyond], coupling: null }];
    return true;
  }

  /** Holds a search's verdict against the inertia, where that is to be had. */
  *#count(): Steps<"clear" | "mixed" | Move> {
    const { task, job } = this, pilot = this.#pilot;
    if (!pilot.canCount) return "clear";
    this.#end();
    if (!task.selection.slice) pilot.shelve();
    const outcome = yield* census(task, job.factorizer!);
    if (outcome === "counted") this.#proof = "inertia";
    if (typeof outcome !== "string") return pilot.pursue(outcome.lacking) ?? "mixed";
    return "clear";
  }

  /** Whether there are more of the best values than before, or better ones. */
  #hasImprovedOn(before: readonly Complex[]): boolean {
    const { best, selection: { key }, accuracy } = this.task;
    return best.length > before.length ||
      best.some((z, j) =>
        key(z) < key(before[j]) - TIE * Math.min(accuracy.tolerance(z), this.task.resolution(z))
      );
  }

  /** Asks for more where the pairs turn out to need it, and finds again what cannot give it. */
  *#tighten(ending: "found" | "clear"): Steps<Ending> {
    const { task, job } = this;
    this.#limit = TIGHTENING_COST * this.#pilot.spent;
    for (let round = 0;; round++) {
      this.#end();
      const findings = this.#conclude(ending);
      this.#findings = findings;
      if (this.#isDense || round === TIGHTENINGS) return ending;
      const needed = tighter(task, findings.pairs, ending === "clear" && !task.selection.slice);
      if (!needed) return ending;

      yield* this.#pilot.restore();
      const corrector = job.settings.stabilize ? this.#pilot.setup.transform.corrector : "none";
      const { best, isExhaustive, accuracy } = task, { key } = task.selection;
      const rest = yield* refineAndLock(task, corrector, task.unlock(needed.accuracy));
      if (rest.length === 0 && isExhaustive) {
        task.lock({ vectors: [], values: [], residuals: [] }, true);
      }
      const isSame = task.best.length === best.length &&
        task.best.every((z, j) => Math.abs(key(z) - key(best[j])) <= accuracy.tolerance(z));
      this.#start = blend(task, rest);
      if (
        isSame && !needed.unsettles &&
        (rest.length === 0 || task.best.length === task.selection.nev)
      ) {
        // Buffer values that could not keep up are still the nearest neighbours.
        if (this.#around) this.#around = { ...this.#around, neighbours: findings.pairs.others };
      } else if ((yield* this.#iterate(null)) !== ending) return ending;
    }
  }

  /** A dense solve would not know which of a slice's values belong to another. */
  get #denseCost(): number {
    return this.task.selection.slice ? Infinity : denseCost(this.job);
  }

  /** Whether the iteration has cost as much as a full Schur decomposition, or is sure to. */
  #denseIsCheaper(outlook = 0): boolean {
    const { problem: { A }, settings: { maxDim, factorize } } = this.job, cost = this.#denseCost;
    return factorize !== true && cost < Infinity &&
      (A.n <= 2 * maxDim || (factorize ? outlook : this.#pilot.spent) > cost);
  }

  *#solveDensely(): Steps<Ending> {
    this.#end();
    this.job.ledger.activity = { activity: "solving densely", fraction: null };
    this.#around = yield* solveDensely(this.task, this.job.settings.schur);
    [this.#isDense, this.#proof] = [true, "dense"];
    return this.job.settings.verify ? "clear" : "found";
  }

  #conclude(stop: Stop): Findings {
    const { job, task } = this, isDone = stop === "found" || stop === "clear";
    const pairs = bestPairs(
      job,
      task,
      isDone ? null : this.#run,
      this.#around,
    );
    const proof = stop === "clear"
      ? proofOf(task, this.#proof, this.#first ?? [], pairs.values)
      : null;
    return findingsOf(job, task, pairs, stop, proof);
  }

  answer(stop: Stop): Answer {
    const findings = this.#findings ?? this.#conclude(stop);
    this.#end();
    return {
      ...findings,
      stop,
      searches: this.#searches,
      isDense: this.#isDense,
      isDefinite: this.task.problem.hermitian,
      slices: null,
    };
  }

  get reserve(): number {
    return reserveFor(this.task);
  }

  get locked(): number {
    return this.task.best.length;
  }

  agree(x: number): number {
    return this.task.problem.space.agree(x);
  }
}
