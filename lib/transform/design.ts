/** Building the polynomial where the solver has a say in it. */

import { abs, type Complex, distance, times, ZERO } from "../dense/complex.ts";
import { columnCount, type Dense } from "../dense/matrix.ts";
import { extract } from "../krylov/extraction.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Planes } from "../operators/vector.ts";
import { chebyshev } from "../polynomial/chebyshev.ts";
import { type GmresRun, polynomialOf, type Recipe, runGmres } from "../polynomial/gmres.ts";
import type { Workshop } from "../polynomial/gmres.ts";
import { Polynomial } from "../polynomial/polynomial.ts";
import { compose, Preconditioned, tau } from "../polynomial/preconditioned.ts";
import type { Steps } from "../steps.ts";
import { bareDegree, isTame } from "./traits.ts";

/** GMRES this long fits in the memory of the Arnoldi basis, and costs about half a cycle. */
export const SINGLE_DEGREE = 44;
/** The most that a sound polynomial, and Chebyshev's on a nearly real spectrum, magnify a vector. */
const GAIN = { sound: 1.5, chebyshev: 3 };
/** An unsound degree is cut to this share, and tried again. */
const BACK_OFF = 0.75;
/** GMRES ends when π leaves this many times `keep` eigenvalues near 1: at each of the two levels. */
const ENOUGH = { inner: 0.8, outer: 1.5 };
/** With fewer times `keep` left than this, a second polynomial costs more than it saves. */
const SURPLUS = 20;
/** Chebyshev's polynomial is as steep as GMRES's at this share of the degree. */
const CHEBYSHEV_SHARE = 0.6;
/** A Ritz value has parted from the next when its residual is this share of their distance. */
const PARTED = 0.1;

/** Where a polynomial is built, on what, and about which point. */
export interface Site {
  workshop: Workshop;
  A: Operator;
  /** The normalization point, at which π is 1. */
  point: Complex;
  starts: readonly Planes[];
}

/** The factor by which P scales a random vector, at the last of `steps` of the power method. */
export function* gain({ space, random }: Workshop, P: Operator, steps: number): Steps<number> {
  let [x, y] = [random(), ...space.acquire(1)];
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
function* steeper(shop: Workshop, T: Operator, H: Dense, degree: number): Steps<Polynomial | null> {
  const p = chebyshev(H, degree);
  if (!p || T.symmetric) return p;
  return (yield* gain(shop, new Preconditioned(T, p), 2)) < GAIN.chebyshev ? p : null;
}

/**
 * The polynomial of a run, at a lower degree if need be. A root that is added near the target
 * multiplies π at the far end of the spectrum, and one random vector shows whether that ruins it.
 */
function* sound(shop: Workshop, B: Operator, run: GmresRun, recipe: Recipe): Steps<Polynomial> {
  const asked = Math.min(recipe.degree, columnCount(run.H));
  for (let degree = asked;; degree = Math.floor(BACK_OFF * degree)) {
    const p = polynomialOf(run, { ...recipe, degree });
    const isSound = p.degree === bareDegree(p) ||
      (yield* gain(shop, new Preconditioned(B, p), 1)) < GAIN.sound;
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
 * π₁ treats the normalization point and its negative alike.
 */
export function* follow(
  { workshop, A, point, starts }: Site,
  [first, second]: readonly Recipe[],
  { steep, mirrored }: { steep: boolean; mirrored: boolean },
): Steps<Preconditioned> {
  const inner = mirrored
    ? square(point)
    : yield* sound(workshop, A, yield* runGmres(workshop, A, point, first, starts), first);
  if (!second || inner.degree === 0) return new Preconditioned(A, inner);

  const T = tau(A, inner), { degree } = second;
  if (steep) {
    const survey = { ...second, damping: null, degree: Math.min(SINGLE_DEGREE, 10 + degree) };
    const { H } = yield* runGmres(workshop, T, ZERO, survey);
    const outer = yield* steeper(workshop, T, H, degree);
    if (outer) return compose(A, inner, outer);
  }
  const recipe = { ...second, degree: steep ? Math.min(degree, 2 * SINGLE_DEGREE) : degree };
  const run = yield* runGmres(workshop, T, ZERO, recipe, starts);
  return compose(A, inner, yield* sound(workshop, T, run, recipe));
}

/** The first polynomial, and what its GMRES residual says of the need for a second. */
export interface Survey {
  inner: Polynomial;
  /** The steps that GMRES took for it. */
  steps: number;
  /** How many times `keep` eigenvalues it leaves near 1. */
  surplus: number;
  /** Whether GMRES stopped because that was few enough, rather than at its longest. */
  isEnough: boolean;
  /** The most steps of GMRES for a second polynomial; 0 if none is called for. */
  outerDegree: number;
}

/** What a survey may spend, and what it aims at. */
export interface Brief {
  recipes: readonly Recipe[];
  /** The dimension after a restart. */
  keep: number;
  /** The highest degree that leaves the budget room for a few cycles. */
  most: number;
  canCompose: boolean;
}

/**
 * The first choice of degree, with no trial cycle.
 *
 * For a random b, n·‖π(A)·b‖²/‖b‖² is about Σ|π(λ)|²: the number of eigenvalues under π's peak. So
 * GMRES runs until about as many are left as Arnoldi keeps. Non-normality and multiple eigenvalues
 * inflate that count, so a second polynomial is added on its word only where the spectrum is tame.
 */
export function* survey({ workshop, A, point, starts }: Site, brief: Brief): Steps<Survey> {
  const left = (residual: number): number => A.n * residual ** 2 / brief.keep;
  const recipe = { ...brief.recipes[0], degree: Math.min(brief.most, SINGLE_DEGREE) };
  const run = yield* runGmres(workshop, A, point, {
    ...recipe,
    enough: (residual, H) => columnCount(H) >= 2 && left(residual) <= ENOUGH.inner,
  }, starts);
  const inner = yield* sound(workshop, A, run, recipe), surplus = left(run.residual);
  const room = Math.min(SINGLE_DEGREE, Math.floor(brief.most / recipe.degree));
  const isCalledFor = surplus >= SURPLUS && room >= 3 && brief.canCompose && isTame(inner);
  const outerDegree = isCalledFor ? Math.min(room, Math.ceil(2 * Math.sqrt(surplus))) : 0;
  return {
    inner,
    steps: bareDegree(inner),
    surplus,
    isEnough: surplus <= ENOUGH.inner,
    outerDegree,
  };
}

/** Whether the two Ritz values nearest 0 have parted from their neighbours. */
function isResolved(H: Dense): boolean {
  const ritz = extract(H, false).ritz.sort((a, b) => abs(a.value) - abs(b.value));
  return ritz.length > 4 &&
    [0, 1].every((i) => ritz[i].estimate < PARTED * distance(ritz[i].value, ritz[i + 1].value));
}

/** The surveyed polynomial, with a second one on top if that was called for. */
export function* complete(
  { workshop, A, starts }: Site,
  { recipes: [, second], keep }: Brief,
  { inner, outerDegree }: Survey,
): Steps<Preconditioned> {
  if (outerDegree === 0) return new Preconditioned(A, inner);
  const T = tau(A, inner);
  let resolved = false;
  const outer = yield* runGmres(workshop, T, ZERO, {
    ...second,
    degree: outerDegree,
    enough: (residual, H) =>
      A.n * residual ** 2 / keep <= ENOUGH.outer || (resolved = isResolved(H)),
  }, starts);
  // Once the wanted values stand apart, a much lower degree keeps them all above the ripples.
  const degree = Math.floor(columnCount(outer.H) / (resolved ? 4 : 1));
  if (degree < 2) return new Preconditioned(A, inner);
  const steep = yield* steeper(workshop, T, outer.H, Math.ceil(degree * CHEBYSHEV_SHARE));
  return compose(A, inner, steep ?? (yield* sound(workshop, T, outer, { ...second, degree })));
}
