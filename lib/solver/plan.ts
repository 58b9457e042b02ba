/** Building the polynomial where the solver has a say in it. */

import { abs, type Complex, distance, times, ZERO } from "../dense/complex.ts";
import { columnCount, type Dense } from "../dense/matrix.ts";
import { extract } from "../krylov/extraction.ts";
import type { Steps } from "../steps.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import { chebyshev } from "../polynomial/chebyshev.ts";
import { type GmresRun, polynomialOf, type Recipe, runGmres } from "../polynomial/gmres.ts";
import { Polynomial } from "../polynomial/polynomial.ts";
import { compose, Preconditioned, tau } from "../polynomial/preconditioned.ts";
import { bareDegree } from "./attempt.ts";
import { isOutward } from "./filter.ts";
import type { Problem } from "./problem.ts";

/** GMRES this long fits in the memory of the Arnoldi basis, and costs about half a cycle. */
export const SINGLE_DEGREE = 44;

/** Whether there are roots on both sides of the target. */
export function isTwoSided({ factors }: Polynomial): boolean {
  return factors.some(({ root }) => root.re < 0) && factors.some(({ root }) => root.re > 0);
}

/** Whether the roots lie near the real line, on one side of the target. */
export const isTame = (p: Polynomial): boolean =>
  !isTwoSided(p) && p.factors.every(({ root }) => Math.abs(root.im) < 0.3 * Math.abs(root.re));

/** Whether a double polynomial will do. At an end of a complex spectrum, region.ts needs roots. */
export const canCompose = ({ A, goal }: Problem, anchor: Complex): boolean =>
  A.symmetric || !isOutward(goal, anchor);

/** The factor by which p(B) scales a random vector, at the last of `steps` of the power method. */
function* gain(
  { space, workshop }: Problem,
  B: Operator,
  p: Polynomial,
  steps: number,
): Steps<number> {
  const P = new Preconditioned(B, p);
  let [x, y] = [workshop.random(), ...space.acquire(1)];
  let { norm } = space.orthonormalize([], x);
  for (let i = 0; i < steps && norm > 0; i++, [x, y] = [y, x]) {
    yield P.products;
    P.emit(space, y, x, PLAIN);
    norm = space.orthonormalize([], y).norm;
  }
  space.release([x, y]);
  return norm;
}

/**
 * Chebyshev's polynomial for τ(A), if its spectrum is real enough. Complex Ritz values do not
 * settle that, since a non-normal operator has them too; two steps of the power method show the
 * worst cases, and the others are cured when they mix the spectrum.
 */
function* steeper(
  problem: Problem,
  T: Operator,
  H: Dense,
  degree: number,
): Steps<Polynomial | null> {
  const p = chebyshev(H, degree);
  return p && (T.symmetric || (yield* gain(problem, T, p, 2)) < 3) ? p : null;
}

/**
 * The polynomial of a run, at a lower degree if need be. A root that is added near the target
 * multiplies π at the far end of the spectrum, and one random vector shows whether that ruins it.
 */
function* sound(problem: Problem, B: Operator, run: GmresRun, recipe: Recipe): Steps<Polynomial> {
  const asked = Math.min(recipe.degree, columnCount(run.H));
  for (let degree = asked;; degree = Math.floor(0.75 * degree)) {
    const p = polynomialOf(run, { ...recipe, degree });
    const isSound = p.degree === bareDegree(p) || (yield* gain(problem, B, p, 1)) < 1.5;
    if (!isSound) continue;
    if (degree === asked) return p;
    const note = `At degree ${asked}, the added roots made the polynomial large on the spectrum.`;
    return new Polynomial(p.factors, p.target, [...p.notes, note]);
  }
}

/** z²/c², which takes both ends of a real spectrum within ±c to 1. */
function square(c: Complex): Polynomial {
  return new Polynomial(Array(2).fill({ root: times(c, -1), size: 1, added: false }), c);
}

/**
 * π(A) or π₂(τ(A)) by the recipes. If `steep`, π₂ is Chebyshev's where that fits. If `mirrored`,
 * π₁ treats the anchor and its negative alike.
 */
export function* follow(
  problem: Problem,
  anchor: Complex,
  [first, second]: readonly Recipe[],
  { steep, mirrored }: { steep: boolean; mirrored: boolean },
): Steps<Preconditioned> {
  const { A, workshop, settings: { polynomialStarts: starts } } = problem;
  const inner = mirrored
    ? square(anchor)
    : yield* sound(problem, A, yield* runGmres(workshop, A, anchor, first, starts), first);
  if (!second || inner.degree === 0) return new Preconditioned(A, inner);

  const T = tau(A, inner);
  // Make up for any degree that the inner polynomial lost.
  const degree = Math.round(second.degree * (steep ? first.degree / bareDegree(inner) : 1));
  if (steep) {
    const survey = { ...second, damping: null, degree: Math.min(SINGLE_DEGREE, 10 + degree) };
    const { H } = yield* runGmres(workshop, T, ZERO, survey);
    const outer = yield* steeper(problem, T, H, degree);
    if (outer) return compose(A, inner, outer);
  }
  const recipe = { ...second, degree: steep ? Math.min(degree, 2 * SINGLE_DEGREE) : degree };
  const run = yield* runGmres(workshop, T, ZERO, recipe, starts);
  return compose(A, inner, yield* sound(problem, T, run, recipe));
}

/** Whether the two Ritz values nearest 0 have parted from their neighbours. */
function isResolved(H: Dense): boolean {
  const ritz = extract(H, false).ritz.sort((a, b) => abs(a.value) - abs(b.value));
  return ritz.length > 4 &&
    [0, 1].every((i) => ritz[i].estimate < 0.1 * distance(ritz[i].value, ritz[i + 1].value));
}

/**
 * The first choice of degree, with no trial cycle.
 *
 * For a random b, n·‖π(A)·b‖²/‖b‖² is about Σ|π(λ)|²: the number of eigenvalues under π's peak. So
 * GMRES runs until about as many are left as Arnoldi keeps. Non-normality and multiple eigenvalues
 * inflate that count, so a second polynomial is added on its word only where the spectrum is tame.
 */
export function* plan(problem: Problem, anchor: Complex): Steps<Preconditioned> {
  const { A, workshop, settings } = problem;
  const { recipes: [first, second], polynomialStarts: starts, keep, maxDim } = settings;
  const left = (residual: number): number => A.n * residual ** 2 / keep;
  // Leave a small budget room for a few cycles.
  const most = Math.max(2, Math.floor(settings.maxProducts / (4 * maxDim * A.products)));

  const recipe = { ...first, degree: Math.min(most, SINGLE_DEGREE) };
  const run = yield* runGmres(workshop, A, anchor, {
    ...recipe,
    enough: (residual, H) => columnCount(H) >= 2 && left(residual) <= 0.8,
  }, starts);
  const inner = yield* sound(problem, A, run, recipe);
  const surplus = left(run.residual);
  const room = Math.min(SINGLE_DEGREE, Math.floor(most / recipe.degree));
  if (surplus < 20 || room < 3 || !canCompose(problem, anchor) || !isTame(inner)) {
    return new Preconditioned(A, inner);
  }

  const T = tau(A, inner);
  let resolved = false;
  const outer = yield* runGmres(workshop, T, ZERO, {
    ...second,
    degree: Math.min(room, Math.ceil(2 * Math.sqrt(surplus))),
    enough: (residual, H) => left(residual) <= 1.5 || (resolved = isResolved(H)),
  }, starts);
  const degree = Math.floor(columnCount(outer.H) / (resolved ? 4 : 1));
  if (degree < 2) return new Preconditioned(A, inner);
  // Chebyshev's polynomial is as steep at 0.6 of the degree.
  const steep = yield* steeper(problem, T, outer.H, Math.ceil(degree * 0.6));
  return compose(A, inner, steep ?? (yield* sound(problem, T, outer, { ...second, degree })));
}
