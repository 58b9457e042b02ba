/** The choice of polynomial and subspace, and what to change when a pass goes badly. */

import { abs, type Complex, complex } from "../dense/complex.ts";
import type { Steps } from "../steps.ts";
import { precondition } from "../polynomial/build.ts";
import type { Recipe } from "../polynomial/gmres.ts";
import { bareDegree, levelsOf, recordAttempt } from "./attempt.ts";
import { type Filter, plainFilter, polynomialFilter } from "./filter.ts";
import type { Shape } from "./iteration.ts";
import { cyclesToGo } from "./pace.ts";
import type { Pass } from "./pass.ts";
import { canCompose, follow, isTame, isTwoSided, plan, SINGLE_DEGREE } from "./plan.ts";
import type { Problem } from "./problem.ts";
import { beyondBest, depthsOf, isInterior, wantsBothEnds } from "./symptoms.ts";

const MAX_DEGREE = 10_000;

const totalDegree = (recipes: readonly Recipe[]): number =>
  recipes.reduce((total, { degree }) => total * degree, 1);

export class Strategy {
  /** Shared with the running iteration, which takes up a change at its next cycle. */
  readonly shape: Shape;
  filter: Filter;
  /** Whether the solver may overrule a polynomial, or must follow it as the paper does. */
  readonly wary: boolean;
  #recipes: Recipe[];
  /** Where the polynomial is 1; null until plain Arnoldi has found the wanted end. */
  #anchor: Complex | null;
  #reason: string;
  /** Whether the recipes' degrees have yet to be chosen. */
  #unplanned: boolean;
  /** Whether the outer polynomial may be Chebyshev's. */
  #steep: boolean;
  /** Whether the inner one is z², for both ends of a real spectrum. */
  #mirrored = false;
  /** A degree that mixed the spectrum or was unstable is not tried again. */
  #ceiling = MAX_DEGREE;
  /** How often the anchor has moved, and how often Arnoldi has begun afresh for rounding. */
  #moves = 0;
  #renewals = 0;
  /** The cycle of the current pass at which the shape last changed. */
  #reshaped = { pass: null as Pass | null, at: 0 };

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
        ? follow(problem, anchor, recipes, { steep: this.#steep, mirrored: this.#mirrored })
        : precondition(workshop, A, anchor, recipes, settings.polynomialStarts);
      this.#unplanned = false;
      this.filter = polynomialFilter(P, goal, { asInPaper: !wary });
      const asked = totalDegree(recipes);
      if (this.#degree < 0.7 * asked) this.#ceiling = Math.min(this.#ceiling, asked / 2);
      const degrees = levelsOf(this.filter).map(bareDegree);
      this.#recipes = degrees.map((degree, level) => ({ ...recipes[level], degree }));
    }
    this.#record(mvps);
  }

  #record(mvps?: number): void {
    const damping = this.#recipes[0]?.damping;
    recordAttempt(this.problem, this.filter, this.shape, this.#reason, damping, mvps);
  }

  /** Chooses another polynomial after a pass has failed, or returns false if none is left. */
  cure(trouble: "mixed" | "noisy"): boolean {
    const { free, stabilize } = this.problem.settings;
    if (trouble === "noisy") {
      if (!stabilize) return false;
      if (this.#lower("Rounding errors in the polynomial held the residuals up")) return true;
      this.#reason = "Rounding errors had built up over the restarts, so Arnoldi began afresh.";
      // Where the products themselves are that inexact, there is no margin to be had.
      if (this.#renewals > 0) this.problem.strictness = 0.9;
      return ++this.#renewals <= 3;
    }
    const why = "The polynomial mixed wanted eigenvalues with others";
    const levels = levelsOf(this.filter);
    const recipes = this.#recipes;
    if (levels.length === 0) return this.#grow("Too many Ritz values crowded the wanted region");
    this.#steep &&= this.problem.A.symmetric || levels.length < 2;
    const canDamp = free.damping && !recipes[0].damping;
    const canFlatten = !this.filter.outward && isTwoSided(levels[0]) && !recipes[0].flat;
    // Inside the spectrum π₁ returns to 1 beside the target, and π₂ cannot tell the two apart.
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
   * Looks at the pace of a pass. It may change the shape, which the pass survives, or choose
   * another polynomial, and then it returns true.
   */
  review(pass: Pass): boolean {
    const { problem, filter, shape } = this;
    const { free, maxDim, extraction } = problem.settings;
    const scouting = this.#anchor === null && this.#recipes.length > 0;
    if (scouting && !free.degree) return this.#moveAnchor(pass);

    const deficits = pass.deficits.slice(this.#reshaped.pass === pass ? this.#reshaped.at : 0);
    const [done, remaining] = [deficits.length, cyclesToGo(deficits)];
    if (!this.wary || done < (free.degree ? 3 : 20) || remaining < done + 6) return false;
    if (scouting) return this.#moveAnchor(pass);

    const why = "Convergence was slow";
    const { first, last } = depthsOf(pass);
    const tame = levelsOf(filter).every(isTame);
    const huddled = Math.abs(first) > 2 * (last - first) && (tame || filter.outward) &&
      !this.#mirrored;
    if (huddled && this.#moves < 3 && this.#moveAnchor(pass)) return true;
    if (last > 3) return this.#lower("The polynomial left the wanted values next to nothing");

    const canRaise = free.degree && last < 0.3 && 2 * this.#degree <= this.#ceiling;
    // A larger subspace costs little beside a dear polynomial, and suits a spectrum not tame.
    const isCheap = filter.P.cost > 8 * shape.maxDim && shape.maxDim * filter.P.n < 2 ** 23;
    const mayGrow = canRaise
      ? isCheap && !tame && shape.maxDim === maxDim
      : filter.P.cost > 4 * shape.maxDim || remaining > 10 * done + 50;
    const grown = mayGrow && this.#grow(why);
    const turned = extraction === "auto" && !shape.harmonic && isInterior(pass);
    if (turned) {
      shape.harmonic = true;
      this.#reason = (grown ? this.#reason : `${why}.`) +
        " The wanted values lay inside the spectrum, so restarts became harmonic.";
    }
    if (grown || turned) {
      this.#reshaped = { pass, at: pass.deficits.length - 1 };
      this.#record();
    } else if (canRaise && remaining > 2 * done + 10) {
      // Depth grows as the square of the degree, and about ½ is best.
      return this.#raise(why, Math.min(6, Math.max(2, Math.sqrt(0.5 / Math.max(last, 0)))));
    }
    return false;
  }

  /** The inner polynomial grows first: it is the one that learns where the spectrum lies. */
  #raise(why: string, factor: number): true {
    const [first = this.problem.settings.recipes[0], second = { ...first, flat: false }] =
      this.#recipes;
    const total = Math.floor(Math.min(this.#ceiling, factor * Math.max(2, this.#degree)));
    if (this.#mirrored) {
      this.#recipes = [first, { ...second, degree: Math.floor(total / 2) }];
    } else if (total <= 1.5 * SINGLE_DEGREE || !canCompose(this.problem, this.#anchor!)) {
      this.#recipes = [{ ...first, degree: Math.min(total, 2 * SINGLE_DEGREE) }];
      if (total >= 2 * SINGLE_DEGREE) this.#ceiling = 2 * SINGLE_DEGREE;
    } else {
      const inner = Math.max(first.degree, Math.min(SINGLE_DEGREE, Math.floor(total / 3)));
      const outer = Math.floor(total / inner);
      this.#recipes = [{ ...first, degree: inner }, { ...second, degree: outer }];
    }
    this.#reason = `${why}, so the degree was raised.`;
    return true;
  }

  /** Halves the outermost degree, or drops that level. False if there is no polynomial. */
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

  /** Doubles the subspace, if the user left it free and there is room. */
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

  /** Moves the point where π is 1 to just beyond the most wanted eigenvalue, and plans afresh. */
  #moveAnchor(pass: Pass): boolean {
    const { A, space, goal, settings: { recipes, free } } = this.problem;
    const edge = beyondBest(pass);
    if (edge === null) return false;
    const anchor = A.symmetric || !space.complex ? complex(edge.re) : edge;
    const mirrored = wantsBothEnds(pass);
    if (goal.which === "LM" && !A.symmetric && (mirrored || abs(anchor) < 0.95 * abs(edge))) {
      // The wanted values lie on several sides of the spectrum, and no one anchor is near them all.
      if (this.#anchor === null) [this.#recipes, this.#ceiling] = [[], 0];
      return false;
    }

    const [first] = recipes;
    const total = free.degree ? 16 : totalDegree(recipes);
    const ofDegree = (degree: number): Recipe => ({ ...first, degree });
    if (mirrored) {
      this.#recipes = [2, Math.min(Math.ceil(total / 2), 2 * SINGLE_DEGREE)].map(ofDegree);
    } else if (free.degree || canCompose(this.problem, anchor)) {
      this.#recipes = recipes;
    } else {
      this.#recipes = [ofDegree(Math.min(total, Math.max(first.degree, 2 * SINGLE_DEGREE)))];
    }
    this.#anchor = anchor;
    this.#mirrored = mirrored;
    this.#unplanned = free.degree && !mirrored;
    this.#ceiling = MAX_DEGREE;
    this.#moves++;
    this.#reason = "The polynomial was made 1 just beyond the most wanted eigenvalue" +
      (mirrored ? ", at both ends of the spectrum." : ".");
    return true;
  }
}
