/**
 * A polynomial for wanted values that huddle at an end of a real spectrum, behind a few outliers
 * that are locked. GMRES would put roots at the outliers, inside the wanted region. Chebyshev's
 * polynomial for the rest of the spectrum leaves them out.
 */

import { complex } from "../dense/complex.ts";
import { chebyshevFactors } from "../polynomial/chebyshev.ts";
import { Polynomial } from "../polynomial/polynomial.ts";
import type { Interval } from "../problem/selection.ts";

/** π rises by e to this power from the fence to the first wanted value. */
const RISE = 2.5;
/** And by no more than this to an outlier, whose rounding errors it magnifies. */
const MOST_RISE = 20;

/** From the outside in: the furthest outlier, the first value still wanted, and the first unwanted. */
export interface Fence {
  outlier: number;
  first: number;
  foot: number;
}

export function fencePolynomial({ outlier, first, foot }: Fence, spectrum: Interval): Polynomial {
  const width = spectrum[first < foot ? 1 : 0] - foot;
  const rate = (x: number): number => Math.acosh(1 + 2 * Math.abs((foot - x) / width));
  const degree = Math.max(1, Math.floor(Math.min(RISE / rate(first), MOST_RISE / rate(outlier))));
  const note = "It is Chebyshev's for the unwanted part of the spectrum.";
  return new Polynomial(chebyshevFactors(0, width, degree), complex(foot), [note]);
}
