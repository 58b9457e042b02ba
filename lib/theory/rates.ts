/** How well a polynomial separates the wanted eigenvalues from the rest. */

import { distance } from "../dense/complex.ts";
import { integer, knownKeys, noSurplus } from "../errors.ts";
import { hull, mapSpectrum, outside, realParts } from "./spectrum.ts";
import type { Spectrum, SpectrumOptions } from "./spectrum.ts";

/** One row of the paper's Table 1. */
export interface ConvergenceRate {
  /** Ω_g: the least interval that holds π of the wanted eigenvalues. */
  wanted: [number, number];
  /** Ω_b: the least interval that holds π of the others. */
  unwanted: [number, number];
  /** The far end of Ω_b over its near end, seen from the nearest wanted value; ∞ from inside. */
  K: number;
  /** ρ = (√K − 1)/(√K + 1): the factor by which, in the end, each step shrinks the bound. */
  rho: number;
  /** ρ^(1/d): the same for each product with A. */
  rhoPerProduct: number;
}

/**
 * The asymptotic rate at which Arnoldi on π(A) captures the wanted eigenvectors of a symmetric A.
 *
 * @example
 * ```ts
 * import { convergenceRate, gallery, gmresPolynomial } from "../../mod.ts";
 *
 * const A = gallery.clustered();
 * const polynomial = gmresPolynomial(A, { degree: 8, start: Array(A.n).fill(1) });
 * console.log(convergenceRate(gallery.spectrum(A), { nev: 5, polynomial }).rho); // 0.665…
 * ```
 */
export function convergenceRate(spectrum: Spectrum, options: SpectrumOptions): ConvergenceRate {
  noSurplus("convergenceRate", arguments, 2);
  knownKeys("the options of convergenceRate", options, ["nev", "polynomial"]);
  const images = realParts(mapSpectrum(spectrum, options).images);
  const good = images.slice(0, options.nev), unwanted = hull(images.slice(options.nev));
  const [near] = hull(good.map((x) => outside(x, unwanted)));
  const K = near === 0 ? Infinity : 1 + (unwanted[1] - unwanted[0]) / near;
  const rho = 1 - 2 / (Math.sqrt(K) + 1);
  const rhoPerProduct = rho ** (1 / (options.polynomial?.degree || 1));
  return { wanted: hull(good), unwanted, K, rho, rhoPerProduct };
}

/**
 * |π(λ_nev) − π(λ_keep+1)| over the greatest distance from π(λ_keep+1) to the image of a later
 * eigenvalue. The larger it is, the sooner the last wanted eigenvalue converges when restarts keep
 * `keep` vectors (default `nev`), provided that π maps no later eigenvalue in among the wanted.
 *
 * @example
 * ```ts
 * import { gallery, gapRatio } from "../../mod.ts";
 *
 * const spectrum = gallery.spectrum(gallery.convectionDiffusion(100));
 * console.log(gapRatio(spectrum, { nev: 15, keep: 20 }).toPrecision(5)); // 0.000020033
 * ```
 */
export function gapRatio(spectrum: Spectrum, options: SpectrumOptions & { keep?: number }): number {
  noSurplus("gapRatio", arguments, 2);
  knownKeys("the options of gapRatio", options, ["nev", "keep", "polynomial"]);
  const { images } = mapSpectrum(spectrum, options), { nev } = options;
  const keep = integer("keep", options.keep ?? nev, nev, images.length - 1);
  const gap = distance(images[nev - 1], images[keep]);
  const [, spread] = hull(images.slice(keep).map((z) => distance(z, images[keep])));
  return gap === 0 ? 0 : gap / spread;
}
