/** What the strategy and the records need to know of a transform's polynomial, if it has one. */

import { DoublePolynomial, type Polynomial } from "../polynomial/polynomial.ts";
import type { Description } from "./transform.ts";

/** Roots with a slope below this count as lying along the real line. */
const TAME_SLOPE = 0.3;
/** With a pof above 10 to this power and no added root, rounding is magnified past all use. */
const UNSTABLE = 12;

export interface Traits {
  /** Of each level of the polynomial, without added roots. */
  degrees: number[];
  addedRoots: number;
  roots: { tame: boolean; unstable: boolean };
  notes: string[];
}

/** None, one polynomial, or the inner and the outer. */
export const levelsOf = (p: Description["polynomial"]): Polynomial[] =>
  p === null ? [] : p instanceof DoublePolynomial ? [p.inner, p.outer] : [p];

/** The degree before roots were added. */
export const bareDegree = (p: Polynomial): number => p.added.filter((added) => !added).length;

/** Whether there are roots on both sides of the target. */
const isTwoSided = ({ factors }: Polynomial): boolean =>
  factors.some(({ root }) => root.re < 0) && factors.some(({ root }) => root.re > 0);

/** Whether the roots lie near the real line, on one side of the target. */
export const isTame = (p: Polynomial): boolean =>
  !isTwoSided(p) &&
  p.factors.every(({ root }) => Math.abs(root.im) < TAME_SLOPE * Math.abs(root.re));

export function traitsOf({ polynomial }: Description): Traits {
  const levels = levelsOf(polynomial), added = levels.map((p) => p.degree - bareDegree(p));
  return {
    degrees: levels.map(bareDegree),
    addedRoots: added.reduce((a, b) => a + b, 0),
    roots: {
      tame: levels.every(isTame),
      unstable: levels.some((p, i) => added[i] === 0 && Math.max(...p.log10Pof) > UNSTABLE),
    },
    notes: levels.flatMap((p) => p.notes),
  };
}
