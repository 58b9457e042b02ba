/** The bounds of section 3 for a symmetric matrix, whose constant κ(Ω) is 1. */

import { zeros } from "../dense/matrix.ts";
import { singularValues } from "../dense/svd.ts";
import { finite, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import { type ComplexVector, isList, type RealVector, toStarts } from "../operators/vector.ts";
import { logError, logMinimax } from "./minimax.ts";
import { hull, mapSpectrum, outside, realParts } from "./spectrum.ts";
import type { Spectrum, SpectrumOptions } from "./spectrum.ts";

/** Options of `gapBound`. */
export interface GapBoundOptions extends SpectrumOptions {
  /** The start vector's component along each eigenvector, in the order of the spectrum. */
  components: RealVector | ComplexVector;
  /** The dimension of the Krylov subspace. */
  dimension: number;
  /** After restarts: every Ritz value of π(A) that they have discarded. */
  shifts?: readonly number[];
}

/**
 * A bound on the containment gap between the wanted eigenvectors of a symmetric A and a Krylov
 * subspace of π(A). Without `shifts` it is the paper's Theorem 3.1, with the best polynomial on the
 * interval Ω_b. With them it is the bound of section 3.2, on the unwanted π(λ) themselves.
 *
 * It is ∞ where the theory is silent: below a dimension of 2·nev, for a multiple wanted eigenvalue,
 * for a start that lacks one, and without restarts when π maps one into Ω_b.
 *
 * @example
 * ```ts
 * import { gapBound } from "../../mod.ts";
 *
 * const spectrum = Array.from({ length: 100 }, (_, j) => j + 1);
 * console.log(gapBound(spectrum, { nev: 1, components: Array(100).fill(1), dimension: 40 }));
 * ```
 */
export function gapBound(spectrum: Spectrum, options: GapBoundOptions): number {
  noSurplus("gapBound", arguments, 2);
  const known = ["nev", "polynomial", "components", "dimension", "shifts"];
  knownKeys("the options of gapBound", options, known);
  const { components, dimension, shifts = [] } = options;
  if (!isList(shifts)) reject("shifts", "a list of numbers", shifts);
  return gapBounds(spectrum, components, options)(
    integer("dimension", dimension, 1),
    Array.from(shifts, (shift, i) => finite(`shifts[${i}]`, shift)),
  );
}

/** The bound for each dimension and set of shifts. They share its constant. */
export function gapBounds(
  spectrum: Spectrum,
  components: RealVector | ComplexVector,
  options: SpectrumOptions,
): (dimension: number, shifts: readonly number[]) => number {
  const { nev } = options, { images, order } = mapSpectrum(spectrum, options);
  const [{ re, im }, extra] = toStarts("components", components, order.length);
  if (extra) reject("components", "one vector", components);
  const values = realParts(images);
  const logBias = Math.log(bias(values, order.map((j) => Math.hypot(re[j], im?.[j] ?? 0)), nev));
  const unwanted = values.slice(nev), interval = hull(unwanted);
  const wanted = values.slice(0, nev).sort((a, b) => outside(a, interval) - outside(b, interval));

  return (dimension, shifts) => {
    if (dimension < 2 * nev || logBias === Infinity) return Infinity;
    if (shifts.length === 0 && outside(wanted[0], interval) === 0) return Infinity;
    const log = shifts.length === 0
      ? logMinimax(wanted, interval, dimension - 2 * nev)
      : hull(unwanted.map(logError(wanted, shifts)))[1];
    // A shift that equals a wanted value has removed its eigenvector.
    return Number.isNaN(log) ? Infinity : Math.exp(logBias + log);
  };
}

/**
 * C₁, the most that ‖ψ(π(A))·P_b·v‖/‖ψ(π(A))·P_g·v‖ can be for ψ of degree below nev. In the
 * Lagrange basis on the wanted values the denominator is a plain norm, so C₁ is that of a matrix.
 */
function bias(values: readonly number[], sizes: readonly number[], nev: number): number {
  const M = zeros(values.length - nev, nev);
  for (let j = 0; j < nev; j++) {
    for (let i = nev; i < values.length; i++) {
      let entry = sizes[i] / sizes[j];
      for (let l = 0; l < nev; l++) {
        if (l !== j) entry *= (values[i] - values[l]) / (values[j] - values[l]);
      }
      if (!Number.isFinite(entry)) return Infinity;
      M.re.set(i - nev, j, entry);
    }
  }
  return singularValues(M)[0];
}
