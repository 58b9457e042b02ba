/** The choice of polynomial and subspace, and what to change when a pass goes badly. */

import { abs, type Complex, complex, ZERO } from "../dense/complex.ts";
import type { Steps } from "../krylov/steps.ts";
import { precondition } from "../polynomial/build.ts";
import { gmres, type Recipe } from "../polynomial/gmres.ts";
import { DoublePolynomial, type Polynomial } from "../polynomial/polynomial.ts";
import { compose, Preconditioned, tau } from "../polynomial/preconditioned.ts";
import { type Filter, plainFilter, polynomialFilter } from "./filter.ts";
import { keyOf } from "./goal.ts";
import type { Shape } from "./iteration.ts";
import type { Pass } from "./pass.ts";
import { plan, SINGLE_DEGREE, twoSided } from "./plan.ts";
import type { Problem } from "./problem.ts";
import type { Attempt } from "./records.ts";

export type Trouble = "mixed" | "noisy" | "slow";

const env = (k: string, d: number): number => +((globalThis as any).TUNE?.[k] ?? d);

const levelsOf = ({ polynomial: p }: Filter): Polynomial[] =>
  p === null ? [] : p instanceof DoublePolynomial ? [p.inner, p.outer] : [p];

const gmresDegree = (p: Polynomial): number => p.added.filter((added) => !added).length;

/** Enters a choice in the history. */
export function recordAttempt(
  { history, space }: Problem,
  filter: Filter,
  { maxDim, harmonic }: Shape,
  reason: string,
  damping: Recipe["damping"] = null,
  mvps: number = space.counters.mvps,
): void {
  const levels = levelsOf(filter);
  const degrees = levels.map(gmresDegree);
  history.attempts.push({
    degree: degrees.length === 2 ? degrees as Attempt["degree"] : degrees[0] ?? 0,
    damping: (levels.length > 0 && damping) || false,
    addedRoots: levels.reduce((sum, p) => sum + p.degree - gmresDegree(p), 0),
    extraction: harmonic ? "harmonic" : "ritz",
    maxDim,
    reason: [reason, ...levels.flatMap((p) => p.notes)].join(" "),
    polynomial: filter.polynomial,
    mvps,
  });
}

export class Strategy {
  shape: Shape;
  filter: Filter;
  #recipes: Recipe[];
  /** Where the polynomial is 1. For an end of the spectrum, plain Arnoldi has to find that first. */
  #anchor: Complex | null;
  #reason: string;
  #rebuild = true;
  #planned: boolean;
  /** A degree that mixed the spectrum or was unstable is not tried again. */
  #ceiling = 100 * SINGLE_DEGREE;

  constructor(private readonly problem: Problem) {
    const { settings: { maxDim, keep, extraction, recipes, free }, goal, A } = problem;
    this.shape = { maxDim, keep, harmonic: extraction === "harmonic" };
    this.filter = plainFilter(A, goal);
    this.#recipes = recipes;
    this.#anchor = goal.which === "SM" ? goal.target : null;
    this.#planned = !free.degree;
    this.#reason = this.#anchor === null
      ? "Plain Arnoldi comes first, to find the wanted end of the spectrum."
      : free.degree
      ? "GMRES ran until its residual showed that few eigenvalues were left near the target."
      : "This degree was asked for.";
  }

  /** Whether the solver may overrule a polynomial, or must follow it as the paper does. */
  get wary(): boolean {
    const { free, verify } = this.problem.settings;
    return free.degree || free.damping || verify;
  }

  /** Whether a polynomial was asked for, and waits only for its anchor. */
  get scouting(): boolean {
    return this.#anchor === null && !this.problem.settings.free.degree && this.#recipes.length > 0;
  }

  get #degree(): number {
    return this.#recipes.reduce(
      (total, { degree }) => total * degree,
      this.#recipes.length > 0 ? 1 : 0,
    );
  }

  /** Builds the filter for the latest choice. */
  *prepare(): Steps {
    const { problem } = this;
    const { A, goal, workshop, settings, space } = problem;
    const mvps = space.counters.mvps;
    if (this.#rebuild && this.#anchor !== null && this.#recipes.length > 0) {
      const P = this.#planned
        ? yield* precondition(workshop, A, this.#anchor, this.#recipes, settings.polynomialStarts)
        : yield* plan(problem, this.#anchor);
      this.#planned = true;
      this.filter = polynomialFilter(P, goal, !this.wary);
      this.#recipes = levelsOf(this.filter).map((p, i) => ({ ...this.#recipes[i], degree: gmresDegree(p) }));
    } else if (this.#rebuild) {
      this.filter = plainFilter(A, goal);
    }
    this.#rebuild = false;
    recordAttempt(problem, this.filter, this.shape, this.#reason, this.#recipes[0]?.damping, mvps);
  }

  /** The inner polynomial keeps its degree where it can: it is the one that learns the spectrum. */
  #setDegree(total: number): void {
    const { A, goal, settings } = this.problem;
    const [first = settings.recipes[0], second = first] = this.#recipes;
    const canCompose = A.symmetric || goal.which === "SM";
    const d1 = settings.free.degree && total > this.#degree ? Math.min(SINGLE_DEGREE, Math.max(first.degree, total / 3)) : first.degree;
    const d2 = Math.min(100, Math.floor(total / Math.floor(d1)));
    this.#recipes = total < 2 ? [] : d2 < 2 || !canCompose || (total > this.#degree && total <= 1.5 * SINGLE_DEGREE)
      ? [{ ...first, degree: Math.floor(total) }]
      : [{ ...first, degree: Math.floor(d1) }, { ...second, degree: d2, flat: false }];
  }

  #change(reason: string, rebuild = true): true {
    this.#reason = reason;
    this.#rebuild = rebuild;
    return true;
  }

  #lower(why: string): boolean {
    if (!this.filter.polynomial) return false;
    this.#ceiling = this.#degree / 2;
    this.#setDegree(this.#ceiling);
    return this.#change(`${why}, so the degree was halved.`);
  }

  #grow(why: string): boolean {
    const { A, settings, space } = this.problem;
    const { maxDim, keep } = this.shape;
    const bytes = 2 * maxDim * A.n * (space.complex ? 16 : 8);
    const room = maxDim < A.n && maxDim < 8 * settings.maxDim && bytes < 2 ** 30;
    if (!settings.free.subspace || !room || 3 * maxDim > space.capacity) return false;
    this.shape = { ...this.shape, maxDim: 2 * maxDim, keep: Math.max(2 * keep, maxDim - 10) };
    return this.#change(`${why}, so the subspace was doubled.`, false);
  }

  #dropAnchor({ outcome }: Pass): boolean {
    const { goal, locked, space, A, settings } = this.problem;
    const seen = [
      ...outcome?.estimates ?? [],
      ...locked.values.map((value) => ({ value, residual: 0 })),
    ];
    const [best] = seen.sort((a, b) => keyOf(goal, a.value) - keyOf(goal, b.value));
    if (!best || this.#recipes.length === 0) return false;
    const { value, residual } = best;
    const outward = goal.which === "LM"
      ? complex(value.re / abs(value), value.im / abs(value))
      : complex(goal.which === "LR" ? 1 : -1);
    const real = A.symmetric || !space.complex;
    this.#anchor = complex(
      value.re + residual * outward.re,
      real ? 0 : value.im + residual * outward.im,
    );
    if (!settings.free.degree) this.#setDegree(this.#degree);
    return this.#change("The polynomial is 1 just beyond the wanted end of the spectrum.");
  }

  /** Makes a new choice, or returns false if none is left. `prepare` carries it out. */
  cure(trouble: Trouble, pass: Pass): boolean {
    const { free, stabilize, extraction } = this.problem.settings;
    const { filter } = this;
    const levels = levelsOf(filter);
    if (trouble === "noisy") {
      return stabilize && this.#lower("Rounding errors in the polynomial held the residuals up");
    }
    if (trouble === "mixed") {
      const why = "The polynomial mixed wanted eigenvalues with others";
      if (
        levels.length > 0 && this.problem.goal.which === "SM" && !this.#recipes.some((r) => r.flat) &&
        levels.some(twoSided) && env("flat", 1)
      ) {
        this.#recipes = this.#recipes.map((recipe, i) => ({ ...recipe, flat: i === levels.findIndex(twoSided) }));
        return this.#change(`${why}, so it was made to peak at the target.`);
      }
      if (levels.length > 0 && !twoSided(levels[0]) && free.damping && !this.#recipes[0].damping) {
        this.#recipes = this.#recipes.map((r) => ({ ...r, damping: { power: 1, alpha: 0 } }));
        return this.#change(`${why}, so it was damped.`);
      }
      return this.#lower(why) || this.#grow("Too many Ritz values crowded the wanted region");
    }

    if (this.#anchor === null && this.#dropAnchor(pass)) return true;
    const why = "Convergence was slow";
    const ritz = pass.outcome!.cycle.ritz.filter(({ state }) => state !== "discarded");
    const depth = filter.polynomial
      ? Math.max(...ritz.map(({ value }) => Math.abs(Math.log(abs(value)))))
      : 0;
    if (free.degree && depth < 0.3 && 2 * Math.max(2, this.#degree) <= this.#ceiling) {
      const factor = Math.max(2, Math.min(6, Math.sqrt(0.5 / depth)));
      this.#setDegree(Math.min(this.#ceiling, factor * Math.max(2, this.#degree)));
      return this.#change(`${why}, so the degree was raised.`);
    }
    return this.#grow(why);
  }
}
