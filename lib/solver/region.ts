/** The wanted region {z : key(z) < cut}, as the polynomial maps it. */

import { abs, add, type Complex, complex, distance, polar, ZERO } from "../dense/complex.ts";
import { DoublePolynomial, type Polynomial } from "../polynomial/polynomial.ts";
import { levelsOf } from "./attempt.ts";
import type { Filter } from "./filter.ts";
import { type Goal, keyOf } from "./goal.ts";
import type { Problem } from "./problem.ts";

export interface Region {
  /** False if π comes near 0 in the region, and so mixes it with the bulk of the spectrum. */
  separated: boolean;
  /** Whether ν lies in the image. */
  contains(nu: Complex): boolean;
  /** Points on the edge of the image. */
  outline: Complex[];
  /** The same, with more points wherever one of `zeros` comes close. */
  refine(zeros: readonly Complex[]): Complex[];
}

/** Below this, π(λ) is lost among the rounding errors and ripples of π(A). */
const LEAST_IMAGE = 1e-6;
const SAMPLES = 64;

/** The image under the filter of all that is more wanted than `cut`. */
export function regionOf(problem: Problem, filter: Filter, cut: number): Region {
  // The estimate of ‖A‖ is short by at most √n, so an unbounded region can end here.
  const far = 16 * Math.max(Math.sqrt(problem.A.n) * problem.norm, Math.abs(cut));
  return problem.A.symmetric
    ? onRealLine(intervalsOf(problem.goal, cut, far), filter)
    : inPlane(problem.goal, cut, far, filter);
}

type Interval = [number, number];

function intervalsOf({ which, target }: Goal, cut: number, far: number): Interval[] {
  if (which === "SM") return [[target.re - cut, target.re + cut]];
  if (which === "LM") return [[-cut, far], [cut, -far]];
  return which === "SR" ? [[cut, -far]] : [[-cut, far]];
}

/** The image of an interval; null if p has a root in it. */
function imageOf(p: Polynomial, [from, to]: Interval): Interval | null {
  if (p.roots.some(({ re, im }) => im === 0 && (re - from) * (re - to) <= 0)) return null;
  const { refine } = alongCurve((t) => complex(from + (to - from) * t));
  const values = refine(p.roots).map((z) => Math.max(-1e150, Math.min(1e150, p.at(z).re)));
  // An extreme between samples exceeds the nearest by less than the step to its neighbour.
  const extreme = (sign: number): number => {
    const signed = values.map((value) => sign * value);
    const i = signed.indexOf(signed.reduce((a, b) => Math.max(a, b)));
    const step = signed[i] - Math.min(signed[i - 1], signed[i + 1]);
    return sign * (signed[i] + (step || 0));
  };
  return [extreme(-1), extreme(1)];
}

function onRealLine(intervals: Interval[], filter: Filter): Region {
  const [inner, outer] = levelsOf(filter);
  const images = intervals.map((interval): Interval | null => {
    if (!inner) return [Math.min(...interval), Math.max(...interval)];
    const image = imageOf(inner, interval);
    // An end next to the roots comes first, since samples are finest near t = 0.
    const onward = image && image.map((end) => 1 - end).sort((a, b) => Math.abs(a) - Math.abs(b));
    return outer && onward ? imageOf(outer, onward as Interval) : image;
  });
  const known = images.map((image): Interval => image ?? [-Infinity, Infinity]);
  const outline = known.flat().map((end) => complex(end));
  return {
    separated: !inner || known.every(([lo, hi]) => lo > LEAST_IMAGE || hi < -LEAST_IMAGE),
    contains: ({ re }) => known.some(([lo, hi]) => lo <= re && re <= hi),
    outline,
    refine: () => outline,
  };
}

/** A curve, for t from 0 to 1. */
type Curve = (t: number) => Complex;

function edgeOf({ which, target }: Goal, cut: number, far: number): Curve {
  if (which === "SM") return (t) => add(target, polar(cut, 2 * Math.PI * t));
  if (which === "LM") return (t) => polar(-cut, 2 * Math.PI * t);
  return (t) => complex(which === "SR" ? cut : -cut, far * (2 * t - 1) ** 3);
}

/** Samples a curve so finely that each chord is short beside its distance from any of `zeros`. */
function trace(curve: Curve, coarse: readonly Complex[], zeros: readonly Complex[]): Complex[] {
  const points = [coarse[0]];
  const split = (s: number, t: number, b: Complex, rivals: readonly Complex[]): void => {
    const a = points.at(-1)!;
    const near = rivals.filter((zero) => distance(zero, a) < 3 * distance(a, b));
    if (near.length === 0 || t - s <= 1e-14 * t || points.length > 1e5) {
      points.push(b);
    } else {
      const middle = (s + t) / 2;
      split(s, middle, curve(middle), near);
      split(middle, t, b, near);
    }
  };
  for (let i = 0; i < SAMPLES; i++) split(i / SAMPLES, (i + 1) / SAMPLES, coarse[i + 1], zeros);
  return points;
}

/** Whether a closed polygon winds round `centre`. */
function windsRound(polygon: readonly Complex[], centre: Complex): boolean {
  const angles = polygon.map(({ re, im }) => Math.atan2(im - centre.im, re - centre.re));
  let turns = 0;
  for (let i = 1; i < angles.length; i++) {
    turns += Math.round((angles[i - 1] - angles[i]) / (2 * Math.PI));
  }
  return turns + Math.round((angles.at(-1)! - angles[0]) / (2 * Math.PI)) !== 0;
}

function alongCurve(curve: Curve): Pick<Region, "outline" | "refine"> {
  const outline = Array.from({ length: SAMPLES + 1 }, (_, i) => curve(i / SAMPLES));
  return { outline, refine: (zeros) => trace(curve, outline, zeros) };
}

function inPlane(
  goal: Goal,
  cut: number,
  far: number,
  { map, polynomial, outward }: Filter,
): Region {
  const edge = edgeOf(goal, cut, far);
  const plain = {
    separated: true,
    contains: (z: Complex) => keyOf(goal, z) < cut,
    ...alongCurve(edge),
  };
  if (!polynomial) return plain;

  if (!outward) {
    // The argument principle: π takes the value ν in the disc if π of the rim winds round ν.
    const { outline, refine } = alongCurve((t) => map(edge(t)));
    const sizes = outline.map(abs);
    const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
    const separated = least > LEAST_IMAGE && most < 1 / LEAST_IMAGE &&
      !windsRound(refine([ZERO]), ZERO);
    const contains = (nu: Complex): boolean =>
      abs(nu) > least / 2 && abs(nu) < 2 * most && windsRound(refine([nu]), nu);
    return { separated, contains, outline, refine };
  }

  // With no root in the region, |π| is least on its edge, and the image lies outside that circle.
  const roots = polynomial instanceof DoublePolynomial ? null : polynomial.roots;
  const level = Math.min(...plain.refine(roots ?? []).map((z) => abs(map(z)) || Infinity));
  return {
    separated: roots !== null && !roots.some(plain.contains) && level > LEAST_IMAGE,
    contains: (nu) => abs(nu) > level,
    ...alongCurve((t) => polar(level, 2 * Math.PI * t)),
  };
}
