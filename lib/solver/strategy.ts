/** The choice of polynomial and subspace, and what to change when a pass goes badly. */

import { abs, add, type Complex, complex, times } from "../dense/complex.ts";
import type { Steps } from "../krylov/steps.ts";
import { precondition } from "../polynomial/build.ts";
import type { Recipe } from "../polynomial/gmres.ts";
import { bareDegree, levelsOf, recordAttempt } from "./attempt.ts";
import { type Filter, plainFilter, polynomialFilter } from "./filter.ts";
import { keyOf } from "./goal.ts";
import type { Shape } from "./iteration.ts";
import { cyclesToGo } from "./pace.ts";
import type { Pass } from "./pass.ts";
import { canCompose, follow, isTame, isTwoSided, plan, SINGLE_DEGREE } from "./plan.ts";
import type { Problem } from "./problem.ts";

const env = (k: string, d: number): number => +((globalThis as any).TUNE?.[k] ?? d);

export class Strategy {
  /** Shared with the running iteration, which takes up a change at its next cycle. */
  readonly shape: Shape;
  filter: Filter;
  /** Whether the solver may overrule a polynomial, or must follow it as the paper does. */
  readonly wary: boolean;
  #recipes: Recipe[];
  /** Where the polynomial is 1. For an end of the spectrum, plain Arnoldi has to find that first. */
  #anchor: Complex | null;
  #reason: string;
  /** Whether the recipes' degrees have yet to be chosen. */
  #unplanned: boolean;
  #steep: boolean;
  /** A degree that mixed the spectrum or was unstable is not tried again. */
  #ceiling = 10_000;
  /** The cycle of the current pass at which something was last changed. */
  #changed = { pass: null as Pass | null, at: 0 };

  constructor(private readonly problem: Problem) {
    const { settings: { maxDim, keep, extraction, recipes, free, verify }, goal, A } = problem;
    this.wary = free.degree || free.damping || verify;
    this.shape = { maxDim, keep, harmonic: extraction === "harmonic", thick: free.subspace };
    this.filter = plainFilter(A, goal);
    this.#recipes = recipes;
    this.#anchor = goal.which === "SM" ? goal.target : null;
    this.#unplanned = this.#steep = free.degree;
    this.#reason = this.#anchor === null && recipes.length > 0
      ? "Plain Arnoldi comes first, to find the wanted end of the spectrum."
      : free.degree
      ? "GMRES ran until its residual showed that few eigenvalues were left near the target."
      : "This degree was asked for.";
  }

  get #degree(): number {
    return levelsOf(this.filter).reduce((total, p) => total * bareDegree(p), 1);
  }

  /** Builds the filter for the latest choice. */
  *prepare(): Steps {
    const { problem, wary } = this;
    const { A, goal, workshop, settings, space } = problem;
    const [anchor, recipes, mvps] = [this.#anchor, this.#recipes, space.counters.mvps];
    if (anchor === null || recipes.length === 0) {
      this.filter = plainFilter(A, goal);
    } else {
      const P = yield* this.#unplanned
        ? plan(problem, anchor)
        : wary
        ? follow(problem, anchor, recipes, this.#steep)
        : precondition(workshop, A, anchor, recipes, settings.polynomialStarts);
      this.#unplanned = false;
      this.filter = polynomialFilter(P, goal, !wary);
      const asked = recipes.reduce((total, { degree }) => total * degree, 1);
      if (this.#degree < 0.7 * asked) this.#ceiling = Math.min(this.#ceiling, asked / 2);
      this.#recipes = levelsOf(this.filter).map((p, i) => ({
        ...recipes[i],
        degree: bareDegree(p),
      }));
    }
    this.#record(mvps);
  }

  #record(mvps?: number): void {
    const damping = this.#recipes[0]?.damping;
    recordAttempt(this.problem, this.filter, this.shape, this.#reason, damping, mvps);
  }

  /** Chooses another polynomial after a pass has failed, or returns false if none is left. */
  cure(trouble: "mixed" | "noisy"): boolean {
    const { settings: { free, stabilize }, goal } = this.problem;
    if (trouble === "noisy") {
      return stabilize && this.#lower("Rounding errors in the polynomial held the residuals up");
    }
    const why = "The polynomial mixed wanted eigenvalues with others";
    const levels = levelsOf(this.filter);
    const recipes = this.#recipes;
    if (levels.length === 0) return this.#grow("Too many Ritz values crowded the wanted region");
    const canDamp = free.damping && !recipes[0].damping;
    const canFlatten = goal.which === "SM" && isTwoSided(levels[0]) && !recipes[0].flat;
    // Inside the spectrum π₁ returns to 1 beside the target, and π₂ cannot tell the two points apart.
    if (canFlatten && (levels.length === 2 || !canDamp)) {
      this.#recipes = recipes.with(0, { ...recipes[0], flat: true });
      this.#reason = `${why}, so it was made to peak at the target.`;
    } else if (canDamp) {
      this.#recipes = recipes.map((recipe) => ({ ...recipe, damping: { power: 1, alpha: 0 } }));
      this.#reason = `${why}, so it was damped.`;
    } else {
      return this.#lower(why);
    }
    return true;
  }

  /**
   * Looks at the pace of a pass. It may change the shape, which the pass survives, or choose another
   * polynomial, and then it returns true.
   */
  review(pass: Pass): boolean {
    const { free, extraction } = this.problem.settings;
    const unanchored = this.#anchor === null && this.#recipes.length > 0;
    if (unanchored && !free.degree) return this.#dropAnchor(pass);

    const deficits = pass.deficits.slice(this.#changed.pass === pass ? this.#changed.at : 0);
    if (!this.wary || deficits.length < (free.degree ? 3 : 20)) return false;
    const remaining = cyclesToGo(deficits);
    if (remaining < deficits.length + 6) return false;
    if (unanchored) return this.#dropAnchor(pass);

    const why = "Convergence was slow";
    const { P, polynomial, pole } = this.filter;
    const { ritz } = pass.outcome!.cycle;
    const kept = ritz.filter(({ state }) => state === "wanted" || state === "kept").slice(
      0,
      this.problem.settings.keep,
    );
    const depth = polynomial ? Math.max(...kept.map(({ value }) => this.filter.rank(value))) : 0;
    const canRaise = free.degree && 2 * this.#degree <= this.#ceiling && depth < env("depth", 0.3);
    const isCheap = P.cost > 8 * this.shape.maxDim && 2 * this.shape.maxDim * P.n < 2 ** 24;
    const tame = levelsOf(this.filter).every(isTame);
    this.#changed = { pass, at: pass.deficits.length - 1 };
    if (isCheap && !tame && this.shape.maxDim === this.problem.settings.maxDim && this.#grow(why)) {
      this.#record();
    } else if (canRaise && remaining > 2 * deficits.length + 10) {
      return this.#raise(why, Math.max(2, Math.min(6, Math.sqrt(0.5 / depth))));
    } else if (
      !canRaise && (P.cost > 4 * this.shape.maxDim || remaining > 10 * deficits.length + 50) &&
      this.#grow(why)
    ) {
      this.#record();
    } else {
      this.#changed = { pass, at: pass.deficits.length - deficits.length };
    }
    return false;
  }

  /** The inner polynomial grows first: it is the one that learns where the spectrum lies. */
  #raise(why: string, factor: number): true {
    const [first = this.problem.settings.recipes[0], second = { ...first, flat: false }] =
      this.#recipes;
    const total = Math.floor(Math.min(this.#ceiling, factor * Math.max(2, this.#degree)));
    if (total <= 1.5 * SINGLE_DEGREE || !canCompose(this.problem)) {
      this.#recipes = [{ ...first, degree: Math.min(total, 2 * SINGLE_DEGREE) }];
      if (total >= 2 * SINGLE_DEGREE) this.#ceiling = 2 * SINGLE_DEGREE;
    } else {
      const inner = Math.max(first.degree, Math.min(SINGLE_DEGREE, Math.floor(total / 3)));
      this.#recipes = [{ ...first, degree: inner }, {
        ...second,
        degree: Math.floor(total / inner),
      }];
    }
    this.#reason = `${why}, so the degree was raised.`;
    return true;
  }

  #lower(why: string): boolean {
    const last = this.#recipes.at(-1);
    if (!this.filter.polynomial || !last) return false;
    this.#ceiling = Math.min(this.#ceiling, this.#degree / 2);
    const degree = Math.floor(last.degree / 2);
    this.#recipes = degree < 2
      ? this.#recipes.slice(0, -1)
      : this.#recipes.with(-1, { ...last, degree });
    this.#reason = `${why}, so the degree was halved.`;
    return true;
  }

  #grow(why: string): boolean {
    const { A, settings, space } = this.problem;
    const { maxDim, keep } = this.shape;
    const bytes = 2 * maxDim * A.n * (space.complex ? 16 : 8);
    const room = maxDim < A.n && maxDim < 8 * settings.maxDim && bytes < 2 ** 30;
    if (!settings.free.subspace || !room || 4 * maxDim > space.capacity) return false;
    Object.assign(this.shape, { maxDim: 2 * maxDim, keep: 2 * keep });
    this.#reason = `${why}, so the subspace was doubled.`;
    return true;
  }

  /** Puts the anchor just beyond the best estimate of the wanted end. */
  #dropAnchor({ outcome }: Pass): true {
    const { goal, locked, space, A } = this.problem;
    const [{ value, residual }] = [
      ...outcome!.estimates,
      ...locked.values.map((value) => ({ value, residual: 0 })),
    ]
      .sort((a, b) => keyOf(goal, a.value) - keyOf(goal, b.value));
    const outward = goal.which === "LM"
      ? times(value, 1 / (abs(value) || 1))
      : complex(goal.which === "LR" ? 1 : -1);
    const anchor = add(value, times(outward, residual));
    this.#anchor = A.symmetric || !space.complex ? complex(anchor.re) : anchor;
    this.#reason = "The polynomial is 1 just beyond the wanted end of the spectrum.";
    return true;
  }
}
