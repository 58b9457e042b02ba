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

/** Whether there are roots on both sides of the target, all of them near the real line. */
function twoSided({ factors }: Polynomial): boolean {
  return factors.some(({ root }) => root.re < 0) && factors.some(({ root }) => root.re > 0);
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
  #ceiling = 10_000;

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
        : yield* this.#plan(this.#anchor);
      this.filter = polynomialFilter(P, goal, !this.wary);
    } else if (this.#rebuild) {
      this.filter = plainFilter(A, goal);
    }
    this.#rebuild = false;
    recordAttempt(problem, this.filter, this.shape, this.#reason, this.#recipes[0]?.damping, mvps);
  }

  /**
   * For a random b, n·‖π(A)·b‖²/‖b‖² is about Σ|π(λ)|²: the number of eigenvalues under π's peak.
   * So GMRES can stop at the degree that leaves a few times nev of them, with no trial cycle.
   */
  *#plan(anchor: Complex): Steps<Preconditioned> {
    const { A, workshop, settings, nev, goal } = this.problem;
    const aim = Math.sqrt(env("count", 3) * (nev + 5) / A.n);
    const most = Math.max(2, Math.floor(settings.maxProducts / (4 * settings.maxDim * A.products)));
    const single = !A.symmetric && goal.which !== "SM";
    let reached = false;
    const enough = (residuals: readonly number[]): boolean => {
      const d = residuals.length - 1;
      reached = d >= 2 && residuals[d] <= aim;
      if (reached || d < 12 || single) return reached;
      const slope = Math.max(0.5, Math.log2(residuals[Math.round(d / 2)] / residuals[d]));
      const needed = Math.min(most, d * (residuals[d] / aim) ** (1 / slope));
      return needed > env("single", 40) && d >= Math.min(30, Math.sqrt(needed));
    };
    const [first, second] = this.#recipes;
    const starts = settings.polynomialStarts;
    let inner = yield* gmres(
      workshop,
      A,
      anchor,
      { ...first, degree: Math.min(most, 44), enough },
      starts,
    );
    const d1 = gmresDegree(inner);
    this.#planned = true;
    this.#recipes = [{ ...first, degree: d1 }];
    if (reached || single || inner.notes.length > 0 || most < 2 * d1) {
      return new Preconditioned(A, inner);
    }

    const outer = yield* gmres(workshop, tau(A, inner), ZERO, {
      ...second,
      degree: Math.min(48, Math.floor(most / d1)),
      enough: (residuals) => residuals.length > 2 && residuals.at(-1)! <= aim,
    }, starts);
    this.#recipes.push({ ...second, degree: Math.max(1, gmresDegree(outer)) });
    return compose(A, inner, outer);
  }

  #setDegree(total: number): void {
    const { A, goal, settings } = this.problem;
    const [first = settings.recipes[0], second = first] = this.#recipes;
    const single = total <= 48 || (!A.symmetric && goal.which !== "SM") ||
      (!settings.free.degree && this.#recipes.length === 1);
    const d1 = Math.round(Math.sqrt(total));
    this.#recipes = total < 2
      ? []
      : single
      ? [{ ...first, degree: Math.floor(total) }]
      : [{ ...first, degree: d1 }, { ...second, degree: Math.floor(total / d1) }];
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
        levels.length > 0 && this.problem.goal.which === "SM" && !this.#recipes[0].flat &&
        levels.some(twoSided) && env("flat", 1)
      ) {
        this.#recipes = this.#recipes.map((recipe, i) => ({ ...recipe, flat: true }));
        return this.#change(`${why}, so it was made to peak at the target.`);
      }
      if (levels.length > 0 && free.damping && !this.#recipes[0].damping) {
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
