/** π(A) as a transform: how its Ritz values are ranked, and what it makes of the wanted region. */

import { abs, type Complex, complex, distance, div, ONE, polar } from "../dense/complex.ts";
import { sub, ZERO } from "../dense/complex.ts";
import { DoublePolynomial, type Polynomial } from "../polynomial/polynomial.ts";
import type { Preconditioned } from "../polynomial/preconditioned.ts";
import type { Eigenproblem } from "../problem/eigenproblem.ts";
import type { Interval, Region, Selection } from "../problem/selection.ts";
import { alongCurve, beyondAll, type Image, isEmpty, ofIntervals, ofPoints } from "./image.ts";
import { plainImage, windsRound } from "./image.ts";
import { levelsOf } from "./traits.ts";
import { identity, type Transform, UNDESCRIBED } from "./transform.ts";

/** Below this, π(λ) is lost among the rounding errors and ripples of π(A). */
const LEAST_IMAGE = 1e-6;
/** Values of π are cut off here, so that they can still be squared. */
const MOST_IMAGE = 1e150;
/** The secant method has settled when π is this near ν, and has failed after so many steps. */
const SECANT = { accuracy: 1e-12, steps: 40 };

/** Whether π is 1 at an edge of the spectrum rather than at the target, and grows beyond it. */
export const isOutward = ({ which, target }: Selection, point: Complex): boolean =>
  which !== "SM" || distance(point, target) > 0;

/**
 * The paper ranks by |1 − ν|. Near 1, |log ν| is the same; further out it follows the distance from
 * the target better, because π falls off much like an exponential. A wanted end of the spectrum
 * lies beyond the point where π is 1, and there π only grows.
 */
const RANKS = {
  paper: (nu: Complex): number => distance(nu, ONE),
  logarithm: (nu: Complex): number =>
    Math.hypot(Math.log(abs(nu) || Number.MIN_VALUE), Math.atan2(nu.im, nu.re)),
  modulus: (nu: Complex): number => -abs(nu),
};

export function polynomialTransform(
  problem: Eigenproblem,
  selection: Selection,
  P: Preconditioned,
  ranking: keyof typeof RANKS,
): Transform {
  const { polynomial: p } = P, { norm } = problem.sizes;
  if (p.degree === 0) return identity(problem, selection);
  const outward = isOutward(selection, p.target);
  return {
    op: P,
    description: { ...UNDESCRIBED, transform: "polynomial", polynomial: p },
    isIdentity: false,
    canMix: true,
    centre: p.target,
    harmonicShift: ONE,
    range: Infinity,
    corrector: "gmres",
    map: (z) => p.at(z),
    preimage: (nu) => preimage(p, nu, norm),
    // Markov's inequality: a polynomial that stays below 1 cannot fall faster than this.
    guess: (nu) =>
      preimage(p, nu, norm) ??
        complex(
          p.target.re + norm * Math.min(1, RANKS.paper(nu)) / (2 * p.degree ** 2),
          p.target.im,
        ),
    rank: RANKS[outward ? "modulus" : ranking],
    image(region: Region): Image {
      if (isEmpty(region)) return ofPoints([]);
      if (problem.hermitian) return onRealLine(p, region.intervals(beyondAll(problem, region)));
      return outward ? beyondEdge(p, plainImage(problem, region)) : ofDisc(p, region);
    },
  };
}

/** The z near the target with π(z) = ν, by the secant method; null if that does not settle. */
function preimage(p: Polynomial | DoublePolynomial, nu: Complex, norm: number): Complex | null {
  let a = p.target;
  let b = complex(a.re + 1e-3 * norm / p.degree ** 2, a.im);
  let [fa, fb] = [a, b].map((z) => sub(p.at(z), nu));
  for (let i = 0; i < SECANT.steps && abs(fb) > SECANT.accuracy; i++) {
    const next = sub(b, div(sub(b, a), div(sub(fb, fa), fb)));
    [a, fa, b, fb] = [b, fb, next, sub(p.at(next), nu)];
    if (i > 0 && !(abs(fb) < abs(fa))) return null;
  }
  return abs(fb) <= SECANT.accuracy ? b : null;
}

/** The image of an interval; null if p has a root in it. */
function imageOf(p: Polynomial, [from, to]: Interval): Interval | null {
  if (p.roots.some(({ re, im }) => im === 0 && (re - from) * (re - to) <= 0)) return null;
  const { refine } = alongCurve((t) => complex(from + (to - from) * t));
  const values = refine(p.roots).map((z) =>
    Math.max(-MOST_IMAGE, Math.min(MOST_IMAGE, p.at(z).re))
  );
  // An extreme between samples exceeds the nearest by less than the step to its neighbour.
  const extreme = (sign: number): number => {
    const signed = values.map((value) => sign * value);
    const i = signed.indexOf(signed.reduce((a, b) => Math.max(a, b)));
    const step = signed[i] - Math.min(signed[i - 1], signed[i + 1]);
    return sign * (signed[i] + (step || 0));
  };
  return [extreme(-1), extreme(1)];
}

function onRealLine(p: Polynomial | DoublePolynomial, intervals: Interval[]): Image {
  const [inner, outer] = levelsOf(p);
  const images = intervals.map((interval): Interval => {
    const image = imageOf(inner, interval);
    // An end next to the roots comes first, since samples are finest near t = 0.
    const onward = image && image.map((end) => 1 - end).sort((a, b) => Math.abs(a) - Math.abs(b));
    return (outer && onward ? imageOf(outer, onward as Interval) : image) ?? [-Infinity, Infinity];
  });
  const separated = images.every(([low, high]) => low > LEAST_IMAGE || high < -LEAST_IMAGE);
  return { ...ofIntervals(images), separated };
}

/** The argument principle: π takes the value ν in the disc if π of the rim winds round ν. */
function ofDisc(p: Polynomial | DoublePolynomial, region: Region): Image {
  const rim = region.edge(0), { outline, refine } = alongCurve((t) => p.at(rim(t)));
  const sizes = outline.map(abs);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const separated = least > LEAST_IMAGE && most < 1 / LEAST_IMAGE &&
    !windsRound(refine([ZERO]), ZERO);
  const contains = (nu: Complex): boolean =>
    abs(nu) > least / 2 && abs(nu) < 2 * most && windsRound(refine([nu]), nu);
  return { separated, contains, outline, refine };
}

/** With no root in the region, |π| is least on its edge, and the image lies outside that circle. */
function beyondEdge(p: Polynomial | DoublePolynomial, region: Image): Image {
  const roots = p instanceof DoublePolynomial ? null : p.roots;
  const level = Math.min(...region.refine(roots ?? []).map((z) => abs(p.at(z)) || Infinity));
  return {
    separated: roots !== null && !roots.some(region.contains) && level > LEAST_IMAGE,
    contains: (nu) => abs(nu) > level,
    ...alongCurve((t) => polar(level, 2 * Math.PI * t)),
  };
}
