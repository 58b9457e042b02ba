/** Where a transform takes the wanted region: sets in the plane, known by their edges. */

import { type Complex, complex, distance } from "../dense/complex.ts";
import type { Eigenproblem } from "../problem/eigenproblem.ts";
import { type Curve, disc, type Interval, type Region } from "../problem/selection.ts";

export interface Image {
  /** False if it reaches into the bulk of the spectrum, which a polynomial takes near 0. */
  separated: boolean;
  /** Whether ν lies in the image. */
  contains(nu: Complex): boolean;
  /** Points on the edge of the image; none if the region is empty. */
  outline: Complex[];
  /** The same, with more points wherever one of `zeros` comes close. */
  refine(zeros: readonly Complex[]): Complex[];
}

/** Points on a curve before any refinement. */
const SAMPLES = 64;
/** A chord is split while a zero is within this many lengths of it. */
const NEARNESS = 3;
/** Refinement ends here, where a zero lies on the curve itself. */
const FINEST = { share: 1e-14, step: 1e-60, points: 1e5 };

/** An image with these points for its edge, which hold nothing between them. */
export const ofPoints = (outline: Complex[]): Image => ({
  separated: true,
  contains: () => false,
  outline,
  refine: () => outline,
});

export const ofIntervals = (intervals: readonly Interval[]): Image => ({
  ...ofPoints(intervals.flat().map((end) => complex(end))),
  contains: ({ re }) => intervals.some(([low, high]) => low <= re && re <= high),
});

export const ascending = (ends: Interval): Interval => [Math.min(...ends), Math.max(...ends)];

/** Beyond every eigenvalue, and beyond the cut. The estimate of a norm is short by at most √n. */
export function beyondAll({ A, sizes }: Eigenproblem, region: Region): number {
  const [[cut]] = region.intervals(0);
  return 16 * Math.max(Math.sqrt(A.n) * sizes.norm, Math.abs(cut));
}

export const isEmpty = (region: Region): boolean => region.within(disc(Infinity)).length === 0;

/** The region itself. */
export function plainImage(problem: Eigenproblem, region: Region): Image {
  if (isEmpty(region)) return ofPoints([]);
  const far = beyondAll(problem, region);
  if (problem.hermitian) return ofIntervals(region.intervals(far).map(ascending));
  return { separated: true, contains: region.contains, ...alongCurve(region.edge(far)) };
}

/** Samples a curve so finely that each chord is short beside its distance from any of `zeros`. */
function trace(curve: Curve, coarse: readonly Complex[], zeros: readonly Complex[]): Complex[] {
  const points = [coarse[0]];
  const split = (s: number, t: number, b: Complex, rivals: readonly Complex[]): void => {
    const a = points.at(-1)!;
    const near = rivals.filter((zero) => distance(zero, a) < NEARNESS * distance(a, b));
    if (
      near.length === 0 || t - s <= FINEST.share * t + FINEST.step || points.length > FINEST.points
    ) {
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

export function alongCurve(curve: Curve): Pick<Image, "outline" | "refine"> {
  const outline = Array.from({ length: SAMPLES + 1 }, (_, i) => curve(i / SAMPLES));
  return { outline, refine: (zeros) => trace(curve, outline, zeros) };
}

/** Whether a closed polygon winds round `centre`. */
export function windsRound(polygon: readonly Complex[], centre: Complex): boolean {
  const angles = polygon.map(({ re, im }) => Math.atan2(im - centre.im, re - centre.re));
  let turns = 0;
  for (let i = 1; i < angles.length; i++) {
    turns += Math.round((angles[i - 1] - angles[i]) / (2 * Math.PI));
  }
  return turns + Math.round((angles.at(-1)! - angles[0]) / (2 * Math.PI)) !== 0;
}
