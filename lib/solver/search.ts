/**
 * The search for missed eigenvalues: Arnoldi from a fresh random vector v₁, deflated against the
 * locked vectors.
 *
 * Its newest vector is v = q(P)·v₁, where the polynomial q has a zero at each Ritz value, present
 * or discarded. A missed eigenvalue λ has a unit left eigenvector w, and wᴴv = q(π(λ))·wᴴv₁. Since
 * |wᴴv| ≤ 1, a q that exceeds √n/η on the whole wanted region leaves |wᴴv₁| < η/√n, which a random
 * v₁ does with probability below η. None of this needs A to be normal. If q∘π has no zero in the
 * region, it is least on the edge, and only the edge need be looked at.
 */

import { abs, type Complex, distance } from "../dense/complex.ts";
import { countOf, valuesOf } from "../krylov/extraction.ts";
import type { Steps } from "../steps.ts";
import type { Choice } from "./forecast.ts";
import { keyOf } from "./goal.ts";
import type { Iteration, Outcome } from "./iteration.ts";
import type { Pass, Verdict } from "./pass.ts";
import type { Problem } from "./problem.ts";
import type { Search } from "./records.ts";
import { type Region, regionOf } from "./region.ts";
import { Sensitivity } from "./sensitivity.ts";

/** η: the chance that a search overlooks an eigenvalue that is missing. */
const RISK = 1e-6;

/** log₁₀(√n/η). */
export const growthNeeded = (n: number): number => Math.log10(Math.sqrt(n) / RISK);

/**
 * The keys between which a value ties with the last wanted one. Only what is nearer has to be ruled
 * out: an eigenvalue at the cut may have any number of copies.
 */
export function cutsOf(problem: Problem): { inner: number; outer: number } {
  const { best, goal } = problem;
  const edge = best.at(-1)!;
  const blur = 4 * problem.tolerance(edge);
  // At a loose tolerance many values would tie, and none of them is worth locking for its order.
  const tie = Math.min(blur, Math.max(1e-7 * abs(edge), 4 * problem.floor));
  return { inner: keyOf(goal, edge) - blur, outer: keyOf(goal, edge) + tie };
}

/** Whether no eigenvalue could be more wanted than those that are locked. */
export function nothingToSearch(problem: Problem): boolean {
  const { locked, goal, A } = problem;
  if (locked.values.length === A.n || problem.norm === 0) return true;
  return goal.which === "SM" && cutsOf(problem).inner <= 0;
}

function log10Product(nu: Complex, zeros: readonly Complex[]): number {
  return zeros.reduce((sum, zero) => sum + Math.log10(distance(nu, zero)), 0);
}

export class Searching implements Pass {
  readonly deficits: number[] = [];
  readonly record: Search;
  outcome?: Outcome;
  /** The regions within the two cuts of `cutsOf`. */
  #inner!: Region;
  #outer!: Region;
  /** Of the shifts so far: how many are entered, their log-product on the outline, any inside. */
  #past = { count: 0, logs: [] as number[], inside: false };
  /** log₁₀ of the least |q| on the edge of the region, when last judged. */
  #growth = 0;

  constructor(readonly iteration: Iteration) {
    const attempt = iteration.problem.history.attempts.length - 1;
    this.record = { attempt, outcome: "abandoned", found: [], evidence: [], image: [], ritz: [] };
    this.#survey();
    const { problem, filter, krylov } = iteration;
    if (!problem.A.symmetric) {
      krylov.witness = problem.sensitivity = new Sensitivity(problem, filter, krylov.locked);
    }
  }

  /** Maps the regions anew, as at the start and whenever a find has moved the cut. */
  #survey(): void {
    const { problem, filter } = this.iteration;
    const { inner, outer } = cutsOf(problem);
    this.#inner = regionOf(problem, filter, inner);
    this.#outer = regionOf(problem, filter, outer);
    this.#past = { count: 0, logs: this.#inner.outline.map(() => 0), inside: false };
    this.record.image = this.#inner.outline;
  }

  /** Ritz values in the region, and new ones that tie, so that ties fall in their stated order. */
  #choose(): Choice {
    const { problem, filter } = this.iteration;
    const extraction = this.iteration.extract();
    const isNew = (nu: Complex): boolean =>
      problem.locked.values.every((z) => {
        const blurred = filter.map({ re: z.re + problem.tolerance(z), im: z.im });
        return distance(nu, filter.map(z)) > 2 * distance(blurred, filter.map(z));
      });
    const wanted = extraction.ritz.filter(({ value }) =>
      this.#outer.contains(value) && (isNew(value) || this.#inner.contains(value))
    );
    return { extraction, wanted };
  }

  #enterShifts(): void {
    const past = this.#past;
    const fresh = this.iteration.shifts.slice(past.count);
    past.count += fresh.length;
    past.inside ||= fresh.some(this.#inner.contains);
    past.logs = past.logs.map((log, i) => log + log10Product(this.#inner.outline[i], fresh));
  }

  /** Whether q rules out any eigenvalue in the region. */
  #isClear({ extraction, wanted }: Choice): boolean {
    const { problem, krylov, shifts } = this.iteration;
    const region = this.#inner;
    const ritz = this.record.ritz = extraction.ritz.flatMap(valuesOf);
    const scale = krylov.logScale / Math.LN10 + Math.log10(extraction.stretch);
    // A tie that is slow to converge must not hold up the verdict for ever.
    const needed = growthNeeded(problem.A.n) + (wanted.length > 0 ? 8 : 0);

    const logs = region.outline.map((nu, i) => this.#past.logs[i] + log10Product(nu, ritz));
    let growth = Math.min(...logs) - scale;
    const free = !this.#past.inside && !wanted.some(({ value }) => region.contains(value));
    if (free && growth >= needed) {
      const zeros = [...shifts, ...ritz];
      for (const nu of region.refine(zeros)) {
        growth = Math.min(growth, log10Product(nu, zeros) - scale);
      }
    }
    this.#growth = Math.max(-30, Math.min(30, growth || 0));
    const log10Growth = free ? this.#growth : Math.min(0, this.#growth);
    this.record.evidence.push({ mvps: problem.space.counters.mvps, log10Growth });
    return free && growth >= needed;
  }

  *cycle(): Steps<Verdict> {
    const { iteration, record } = this;
    const { problem } = iteration;
    const { values } = problem.locked;
    // For symmetric A, one Ritz value in the region proves an eigenvalue there.
    const hasty = iteration.spares.length > 0 && problem.A.symmetric;
    let clear = false;
    let judged: Choice | undefined;
    const judge = (choice: Choice): boolean => {
      judged = choice;
      clear = this.#isClear(choice);
      return clear;
    };
    const hasFound = (choice: Choice): boolean =>
      choice.wanted.length > 0 && (hasty || iteration.forecast.isRipe(choice));
    const choice = yield* iteration.expand(() => this.#choose(), (c) => judge(c) || hasFound(c));
    if (!choice) return "noisy";
    if (choice !== judged) judge(choice);
    if (clear) {
      iteration.conclude(choice);
      record.outcome = "clear";
      return "clear";
    }

    // Something may be missing, and it can only be locked without the spares.
    if (iteration.spares.length > 0 && choice.wanted.length > 0) {
      iteration.conclude(choice);
      return "again";
    }

    const before = values.length;
    const { inner } = cutsOf(problem);
    const crowded = countOf(choice.wanted) > 0.6 * iteration.dimensions.m;
    const outcome = this.outcome = yield* iteration.restart(choice);
    const found = values.slice(before);
    record.found.push(...found);
    if (record.found.length > 0) record.outcome = "found";
    if (nothingToSearch(problem) || iteration.spent) return "again";
    if (found.some((z) => keyOf(problem.goal, z) < inner)) this.#survey();
    this.#enterShifts();
    this.deficits.push(outcome.deficit + Math.max(0, growthNeeded(problem.A.n) - this.#growth));

    if (iteration.forecast.noisy) return "noisy";
    if (crowded && iteration.filter.polynomial && found.length === 0) return "mixed";
    // A zero of q inside the region is there for good, so only a fresh vector can clear it.
    if (this.#past.inside && outcome.complete) return record.found.length > 0 ? "again" : "mixed";
    return "unfinished";
  }
}
