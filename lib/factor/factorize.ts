/** The numerical step: the factors of A − σB, by the first way that is stable and affordable. */

import type { Complex } from "../dense/complex.ts";
import type { Steps } from "../steps.ts";
import type { Analysis } from "./analysis.ts";
import {
  type Attempt,
  attempt,
  type FactorOptions,
  MULTIPLIER,
  runawayFlops,
  steadily,
} from "./attempt.ts";
import { type Inertia, inertiaOf } from "./inertia.ts";
import { isGraded, type Matched, matched, matchingCost, unmatched, weakShare } from "./matched.ts";
import { type Elimination, total } from "./multifrontal.ts";
import { type Shifted, shifted } from "./pencil.ts";
import { Refinement, STABLE } from "./refinement.ts";
import { Substitution } from "./substitution.ts";
import { summarize, type Summary } from "./summary.ts";
import { ENTRIES, FLOPS, NULLS } from "./wasm/format.ts";

export interface Factors {
  /** As it turned out. */
  summary: Summary;
  /** x ← (A − σB)⁻¹x, where `im` is null just if the pencil is real. It refines where it must. */
  solve(re: Float64Array, im: Float64Array | null): void;
  /** x ← (A − σB)⁻ᴴx. */
  solveAdjoint(re: Float64Array, im: Float64Array | null): void;
  /** Null unless the pencil is Hermitian. */
  inertia: Inertia | null;
  /** Pivots that were zero to working precision, and were replaced by tiny ones. */
  nullPivots: number;
  /** Normwise, of a test solve, without and with refinement; Infinity if the solution overflows. */
  backwardError: { raw: number; refined: number };
  /** Gives back the memory. */
  close(): void;
}

/** Factors whose backward error refinement cannot bring down to this are made again. */
const ACCEPTABLE = 5e-14;
/** A matching is looked for once delays have multiplied the flops by this much, and paid for it. */
const DELAY_RATIO = 3;

function* factorsOf(
  runs: Elimination[],
  { summary: { ordering }, pencil }: Analysis,
  tolerance: number,
): Steps<Factors> {
  const { system } = runs[0], { heap } = system;
  const solver = new Refinement(yield* Substitution.of(runs));
  yield* solver.test(tolerance);
  const cost = { below: total(runs, ENTRIES), bytes: heap.peak, flops: total(runs, FLOPS) };
  const summary = summarize(system.tree, ordering, system, cost);
  // Real factors take the two parts of a complex vector in turn.
  summary.solveFlops *= (1 + solver.steps) * (pencil.complex && !system.complex ? 2 : 1);
  return {
    summary,
    solve: (re, im) => solver.solve(re, im, false),
    solveAdjoint: (re, im) => solver.solve(re, im, true),
    inertia: system.hermitian ? inertiaOf(runs) : null,
    nullPivots: total(runs, NULLS),
    backwardError: solver.backwardError,
    close: () => heap.close(),
  };
}

/** The ways to factorize one matrix. Each returns null if it fails. */
class Ways {
  /** Whether some factors have been turned down for their backward error. */
  wasUnstable = false;
  /** With a heavy diagonal: undefined until it is wanted, and null if it is of no use. */
  #matched: Matched | null | undefined;

  constructor(readonly analysis: Analysis, readonly M: Shifted, readonly options: FactorOptions) {
    if (analysis.pencil.hermitian) this.#matched = null;
  }

  *#factors(
    { analysis, M }: Pick<Attempt, "analysis" | "M">,
    maxMultiplier: number,
    givesUp: Attempt["givesUp"],
    worst = ACCEPTABLE,
  ): Steps<Factors | null> {
    const { options } = this, { tolerance = STABLE } = options;
    const plan = { analysis, M, maxMultiplier, givesUp, keepsFactors: true };
    const factors = yield* attempt(plan, options, (runs) => factorsOf(runs, analysis, tolerance));
    if (!factors || factors.backwardError.refined <= Math.max(worst, tolerance)) return factors;
    factors.close();
    this.wasUnstable = true;
    return null;
  }

  get #overrun(): number {
    return DELAY_RATIO * this.analysis.summary.flops + matchingCost(this.M);
  }

  /** Whether a matching is forecast to take at most so many flops. */
  *#matchingTakes(flops: number): Steps<boolean> {
    if (this.#matched === undefined) this.#matched = yield* matched(this.M, this.analysis);
    return this.#matched !== null && this.#matched.analysis.summary.flops <= flops;
  }

  *withMatching(maxFlops = Infinity): Steps<Factors | null> {
    if (!(yield* this.#matchingTakes(maxFlops))) return null;
    const other = this.#matched!, limit = runawayFlops(other.analysis);
    this.#matched = null;
    const factors = yield* this.#factors(other, MULTIPLIER.usual, (flops) => flops > limit);
    return factors && { ...factors, ...unmatched(factors, other.columnOf) };
  }

  /** Where most of the diagonal is weak, delays are as good as certain. */
  *matchedIfWeak(): Steps<Factors | null> {
    const isWorthIt = this.#matched !== null && this.analysis.summary.flops > matchingCost(this.M);
    return isWorthIt && weakShare(this.M) > 0.5 ? yield* this.withMatching(this.#overrun) : null;
  }

  usual(): Steps<Factors | null> {
    const givesUp = (flops: number) =>
      flops > runawayFlops(this.analysis) || (flops > this.#overrun && this.#matchingTakes(flops));
    return this.#factors(this, MULTIPLIER.usual, givesUp);
  }

  /** A pivot may look null only for want of a better scaling, and the matching's is the best. */
  *confirmed(factors: Factors): Steps<Factors> {
    if (factors.nullPivots === 0 || this.#matched === null || !isGraded(this.M)) return factors;
    let kept = null;
    try {
      const other = yield* this.withMatching(this.#overrun);
      kept = other && other.nullPivots < factors.nullPivots ? other : factors;
      if (kept !== other) other?.close();
      return kept;
    } finally {
      if (kept !== factors) factors.close();
    }
  }

  loose(): Steps<Factors | null> {
    return this.#factors(this, MULTIPLIER.loose, (flops) => flops > runawayFlops(this.analysis));
  }

  /** Whatever it costs, and whatever comes of it. */
  last(maxMultiplier: number): Steps<Factors | null> {
    return this.#factors(this, maxMultiplier, () => false, Infinity);
  }
}

/** The factors of A − σB, or null if delayed pivots outgrow the memory. */
export function* factorize(
  analysis: Analysis,
  shift: Complex,
  options: FactorOptions = {},
): Steps<Factors | null> {
  const { pencil } = analysis;
  if (shift.im !== 0 && (pencil.hermitian || !pencil.complex)) {
    throw new RangeError("a complex shift needs a pencil that is complex, and not Hermitian");
  }
  const ways = new Ways(analysis, shifted(pencil, shift), steadily(options));
  const factors = (yield* ways.matchedIfWeak()) ?? (yield* ways.usual()) ??
    (yield* ways.withMatching());
  if (factors) return yield* ways.confirmed(factors);
  if (ways.wasUnstable) return yield* ways.last(MULTIPLIER.strict);
  return (yield* ways.loose()) ?? (yield* ways.last(MULTIPLIER.usual));
}
