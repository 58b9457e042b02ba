/**
 * A polynomial that passes one interval of a real spectrum. It is Chebyshev's for the whole
 * spectrum, less the two roots beside the interval: in the angle arccos z that is a cosine window,
 * with one lobe three root spacings wide, and ripples under a tenth of it that die away.
 */

import { complex } from "../dense/complex.ts";
import { extract } from "../krylov/extraction.ts";
import { type Action, Factorization } from "../krylov/factorization.ts";
import { lanczos } from "../krylov/lanczos.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import { chebyshevFactors } from "../polynomial/chebyshev.ts";
import type { Workshop } from "../polynomial/gmres.ts";
import { Polynomial } from "../polynomial/polynomial.ts";
import type { Interval } from "../problem/selection.ts";
import type { Steps } from "../steps.ts";

/** Root spacings that the interval spans. π falls to about ⅔ at its ends. */
const SPAN = 1.3;
/** Ordering the roots takes time that grows as the square of the degree. */
const MAX_DEGREE = 4000;
/** Below this degree the lobe is as wide as the spectrum. */
const MIN_DEGREE = 4;
/** Lanczos steps that find the ends of a spectrum to within about the margin. */
const ENDS = { steps: 48, margin: 0.005 };

/** The part of a spectrum that a polynomial is to pass. */
export interface Band {
  spectrum: Interval;
  ends: Interval;
}

/** An interval that holds the spectrum of the Hermitian A, unless a random vector missed an end. */
export function* spectrumOf({ space, random }: Workshop, A: Operator): Steps<Interval> {
  const action: Action = (out, x) => A.emit(space, out, x, PLAIN);
  const krylov = new Factorization(space, action, [], lanczos(space));
  krylov.resume(random());
  do yield A.products; while (krylov.step() && krylov.size < ENDS.steps && !krylov.closed);
  const ritz = extract(krylov.H, true).ritz.sort((a, b) => a.value.re - b.value.re);
  krylov.release();
  const [first, last] = [ritz[0], ritz.at(-1)!];
  const width = last.value.re - first.value.re, rounding = 1e-8 * Math.abs(last.value.re);
  const margin = Math.max(ENDS.margin * width, rounding) || 1;
  return [first.value.re - first.estimate - margin, last.value.re + last.estimate + margin];
}

/** From 0 at the low end of the spectrum to π at the high end. */
export function angleOf([low, high]: Interval, x: number): number {
  return 2 * Math.asin(Math.sqrt(Math.min(1, Math.max(0, (x - low) / (high - low)))));
}

export function pointAt([low, high]: Interval, angle: number): number {
  return low + (high - low) * Math.sin(angle / 2) ** 2;
}

export function bandDegree({ spectrum, ends: [a, b] }: Band): number {
  if (b <= spectrum[0] || a >= spectrum[1]) return MIN_DEGREE;
  const degree = SPAN * Math.PI / (angleOf(spectrum, b) - angleOf(spectrum, a));
  return Math.max(MIN_DEGREE, Math.min(MAX_DEGREE, Math.round(degree)));
}

/** The band, widened about its middle until it takes no more than this degree. */
export function widened(band: Band, degree: number): Band {
  if (bandDegree(band) <= degree) return band;
  const { spectrum, ends } = band, half = SPAN * Math.PI / degree / 2;
  const middle = (angleOf(spectrum, ends[0]) + angleOf(spectrum, ends[1])) / 2;
  const from = Math.max(0, Math.min(middle - half, Math.PI - 2 * half));
  return { spectrum, ends: [pointAt(spectrum, from), pointAt(spectrum, from + 2 * half)] };
}

/**
 * The polynomial for an interval. Each `variant` is a little different, since one that is even
 * about the middle of a symmetric spectrum cannot tell an eigenvalue from its mirror image.
 */
export function bandPolynomial({ spectrum, ends: band }: Band, variant: number): Polynomial {
  const [from, to] = band.map((x) => angleOf(spectrum, x) / Math.PI), middle = (from + to) / 2;
  const stretch = (variant + 1) * ENDS.margin * (spectrum[1] - spectrum[0]) / Math.E;
  const [low, high] = middle < 0.5 ? [spectrum[0], spectrum[1] + stretch] : [
    spectrum[0] - stretch,
    spectrum[1],
  ];
  const [a, b] = band.map((x) => angleOf([low, high], x) / Math.PI), centre = (a + b) / 2;
  // Of the degrees near the ideal, the one that puts the centre most nearly between two roots.
  const ideal = bandDegree({ spectrum, ends: band });
  const offset = (d: number): number => Math.abs(d * centre - Math.round(d * centre));
  const degree = Array.from({ length: Math.ceil(ideal / 5) }, (_, i) => ideal - i)
    .reduce((best, d) => offset(d) < offset(best) - 0.02 ? d : best);
  // Root i has the angle (i + ½)/degree, and none may be left close to the band.
  const isKept = (i: number): boolean =>
    Math.abs(i + 0.5 - degree * centre) > Math.max(1, degree * (b - a) / 2 + 0.3);
  const point = pointAt([low, high], Math.PI * centre);
  const factors = chebyshevFactors(low - point, high - point, degree, isKept);
  return new Polynomial(factors, complex(point));
}
