/**
 * The first choice of degree, with no trial cycle.
 *
 * For a random b, n·‖π(A)·b‖²/‖b‖² is about Σ|π(λ)|²: the number of eigenvalues under π's peak. So
 * GMRES runs until about as many are left as Arnoldi keeps. Non-normality and multiple eigenvalues
 * inflate that count, so a second polynomial is added on its word only where the spectrum is tame.
 */

import { abs, type Complex, distance, ZERO } from "../dense/complex.ts";
import { columnCount, type Dense } from "../dense/matrix.ts";
import { extract } from "../krylov/extraction.ts";
import type { Steps } from "../krylov/steps.ts";
import { polynomialOf, runGmres } from "../polynomial/gmres.ts";
import type { Polynomial } from "../polynomial/polynomial.ts";
import { compose, Preconditioned, tau } from "../polynomial/preconditioned.ts";
import type { Problem } from "./problem.ts";

const env = (k: string, d: number): number => +((globalThis as any).TUNE?.[k] ?? d);

/** GMRES this long fits in the memory of the Arnoldi basis, and costs about half a cycle. */
export const SINGLE_DEGREE = env("d1", 44);

/** Whether there are roots on both sides of the target. */
export function twoSided({ factors }: Polynomial): boolean {
  return factors.some(({ root }) => root.re < 0) && factors.some(({ root }) => root.re > 0);
}

const isTame = (p: Polynomial): boolean =>
  !twoSided(p) && p.factors.every(({ root }) => Math.abs(root.im) < 0.3 * Math.abs(root.re));

/** Whether the two Ritz values nearest 0 have parted from their neighbours. */
function isResolved(H: Dense): boolean {
  const ritz = extract(H, false).ritz.sort((a, b) => abs(a.value) - abs(b.value));
  return ritz.length > 4 &&
    [0, 1].every((i) => ritz[i].estimate < 0.1 * distance(ritz[i].value, ritz[i + 1].value));
}

export function* plan(problem: Problem, anchor: Complex): Steps<Preconditioned> {
  const { A, workshop, settings, goal } = problem;
  const { recipes: [first, second], polynomialStarts: starts, keep, maxDim } = settings;
  const left = (residual: number): number => A.n * residual ** 2 / keep;
  // Leave a small budget room for a few cycles.
  const most = Math.max(2, Math.floor(settings.maxProducts / (4 * maxDim * A.products)));

  const recipe = { ...first, degree: Math.min(most, SINGLE_DEGREE) };
  const run = yield* runGmres(workshop, A, anchor, {
    ...recipe,
    enough: (residual, H) => columnCount(H) >= 2 && left(residual) <= env("count", 0.8),
  }, starts);
  const inner = polynomialOf(run, recipe);
  const surplus = left(run.residual);
  const room = Math.min(SINGLE_DEGREE, Math.floor(most / recipe.degree));
  const canCompose = (A.symmetric || goal.which === "SM") && room >= 3 && isTame(inner);
  if (!canCompose || surplus < env("surplus", 20)) return new Preconditioned(A, inner);

  let resolved = false;
  const outer = yield* runGmres(workshop, tau(A, inner), ZERO, {
    ...second,
    degree: Math.min(room, Math.ceil(2 * Math.sqrt(surplus))),
    enough: (residual, H) => left(residual) <= env("count2", 1.5) || (resolved = isResolved(H)),
  }, starts);
  const degree = Math.floor(columnCount(outer.H) / (resolved ? 4 : 1));
  if (degree < 2) return new Preconditioned(A, inner);
  return compose(A, inner, polynomialOf(outer, { ...second, degree }));
}
