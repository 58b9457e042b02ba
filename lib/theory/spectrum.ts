/** A known spectrum, put in order and mapped by a polynomial. */

import { abs, type Complex, distance, ZERO } from "../dense/complex.ts";
import { integer, reject } from "../errors.ts";
import { toComplex } from "../operators/algebra.ts";
import { isList } from "../operators/vector.ts";
import { DoublePolynomial, type Polynomial, requirePolynomial } from "../polynomial/polynomial.ts";

/** All the eigenvalues of a matrix, in any order, such as those from `gallery.spectrum`. */
export type Spectrum = readonly (number | Complex)[] | Float64Array;

/** Which eigenvalues are wanted, and what maps them. */
export interface SpectrumOptions {
  /** The `nev` nearest the polynomial's target are wanted; with no polynomial, those nearest 0. */
  nev: number;
  /** Default: none, which is plain Arnoldi. */
  polynomial?: Polynomial | DoublePolynomial | null;
}

/** π(λ) for each λ, most wanted first, and the place in `spectrum` that each came from. */
export function mapSpectrum(
  spectrum: Spectrum,
  { nev, polynomial: p }: SpectrumOptions,
): { images: Complex[]; order: number[] } {
  if (!isList(spectrum) || spectrum.length < 2) {
    reject("spectrum", "a list of at least two eigenvalues", spectrum);
  }
  integer("nev", nev, 1, spectrum.length - 1);
  if (p != null && !(p instanceof DoublePolynomial)) requirePolynomial("polynomial", p);
  const values = Array.from(spectrum, (z, j) => toComplex(`spectrum[${j}]`, z));
  const reach = values.map((z) => distance(z, p?.target ?? ZERO));
  const order = values.map((_, j) => j).sort((i, j) => reach[i] - reach[j]);
  const images = order.map((j) => p?.at(values[j]) ?? values[j]);
  const overflow = images.findIndex((z) => !Number.isFinite(abs(z)));
  if (overflow >= 0) reject(`π(spectrum[${order[overflow]}])`, "finite", images[overflow]);
  return { images, order };
}

/** The theory of intervals needs a real spectrum and a real polynomial. */
export function realParts(images: readonly Complex[]): number[] {
  return images.map((z) => z.im === 0 ? z.re : reject("each eigenvalue of π(A)", "real", z));
}

export type Interval = [low: number, high: number];

export function hull(values: readonly number[]): Interval {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** The distance from x to an interval; 0 inside it. */
export const outside = (x: number, [low, high]: Interval): number => Math.max(low - x, x - high, 0);
