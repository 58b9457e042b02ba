/** The gap that Arnoldi really leaves, measured beside its bound. */

import { adjoint, multiply, pickColumns } from "../dense/algebra.ts";
import { type Dense, zeros } from "../dense/matrix.ts";
import { diagonalValues, schur } from "../dense/eigen/schur.ts";
import { randomVector } from "../gallery/random.ts";
import { InputError, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import { Matrix } from "../operators/matrix.ts";
import { type Operator, requireOperator } from "../operators/operator.ts";
import { type RealVector, toStarts } from "../operators/vector.ts";
import { Preconditioned } from "../polynomial/preconditioned.ts";
import { arnoldi } from "../solver/arnoldi.ts";
import { gapBounds } from "./bound.ts";
import { orthonormalGap } from "./gap.ts";
import { mapSpectrum, type Spectrum } from "./spectrum.ts";

/** The largest matrix whose eigenvectors are worth computing densely. */
const MAX_DENSE = 1000;

/** Options of `gapHistory`. */
export interface GapHistoryOptions {
  /** How many eigenvalues are wanted. */
  nev: number;
  /** The most Arnoldi steps to take. Default 100. */
  steps?: number;
  /** Restart at this dimension; the paper takes 2·nev. Default: no restarts. */
  maxDim?: number;
  /** The dimension after a restart. Default `nev`. */
  keep?: number;
  /** Arnoldi's first vector. Default: a random one. */
  start?: RealVector;
  /** Fixes the random vector. Default 1. */
  seed?: number;
}

/** The state of convergence after one Arnoldi step. */
export interface GapStep {
  /** Arnoldi steps so far, over all cycles. */
  step: number;
  /** Products with A so far, without those that built the polynomial. */
  products: number;
  /** The containment gap between the wanted eigenvectors and the Krylov subspace. */
  gap: number;
  /** `gapBound` for this subspace, or null where the theory is silent. It ignores rounding. */
  bound: number | null;
}

/** The eigenvalues of a symmetric operator, and what is needed of its eigenvectors. */
interface Eigensystem {
  spectrum: Spectrum;
  vectors(places: number[]): Dense;
  components(x: Dense): Dense;
}

function eigensystem(A: Operator): Eigensystem {
  const { n } = A;
  if (A instanceof Matrix && isDiagonal(A)) {
    const { indices, data } = A.csr, spectrum = new Float64Array(n);
    indices.forEach((j, k) => spectrum[j] = data[k]);
    return { spectrum, vectors: (places) => unitVectors(n, places), components: (x) => x };
  }
  if (n > MAX_DENSE) {
    reject("the order of a matrix that is not diagonal", `at most ${MAX_DENSE}`, n);
  }
  const M = zeros(n, n, A.complex);
  for (let j = 0; j < n; j++) {
    const { re, im } = A.apply({ re: unitVectors(n, [j]).re });
    M.re.data.set(re.data, j * n);
    M.im?.data.set(im!.data, j * n);
  }
  const { T, Z } = schur(M, { hermitian: true });
  return {
    spectrum: diagonalValues(T),
    vectors: (places) => pickColumns(Z, places),
    components: (x) => multiply(adjoint(Z), x),
  };
}

const isDiagonal = ({ csr: { indptr, indices } }: Matrix): boolean =>
  indices.every((j, k) => indptr[j] <= k && k < indptr[j + 1]);

function unitVectors(n: number, places: number[]): Dense {
  const E = zeros(n, places.length);
  places.forEach((i, j) => E.re.set(i, j, 1));
  return E;
}

/**
 * Steps Arnoldi on P, which is a symmetric A or π(A), until it converges, and measures the gap to
 * the wanted eigenvectors: the paper's Figure 3.1. A is diagonal, or of order 1000 at most.
 *
 * @example
 * ```ts
 * import { gallery, gapHistory, gmresPolynomial, polyPreconditioned } from "../../mod.ts";
 *
 * const A = gallery.clustered();
 * const P = polyPreconditioned(A, gmresPolynomial(A, { degree: 8 }));
 * console.log(gapHistory(P, { nev: 5 }).at(-1)); // without restarts
 * console.log(gapHistory(P, { nev: 5, maxDim: 10 }).at(-1)); // and with them
 * ```
 */
export function gapHistory(P: Operator, options: GapHistoryOptions): GapStep[] {
  noSurplus("gapHistory", arguments, 2);
  const known = ["nev", "steps", "maxDim", "keep", "start", "seed"];
  knownKeys("the options of gapHistory", options, known);
  const [A, polynomial] = P instanceof Preconditioned ? [P.base, P.polynomial] : [P, null];
  if (!requireOperator("P", P).symmetric || !A.symmetric) {
    throw new InputError(`P must be symmetric, with a real polynomial, but ${P.formula} is not`);
  }
  const { n } = A, { nev, maxDim, keep = nev, seed } = options;
  const steps = integer("steps", options.steps ?? 100, 1);
  const start = options.start ?? randomVector(n, { seed });
  const [{ re, im }, extra] = toStarts("start", start, n);
  if (im || extra) reject("start", "one real vector", start);
  const x = zeros(n, 1);
  x.re.data.set(re);

  const { spectrum, vectors, components } = eigensystem(A);
  const U = vectors(mapSpectrum(spectrum, { nev, polynomial }).order.slice(0, nev));
  const bounds = gapBounds(spectrum, components(x), { nev, polynomial });
  const shifts: number[] = [];
  const run = arnoldi(P, {
    nev,
    keep,
    maxDim: maxDim ?? Math.max(steps, keep + 2),
    start,
    tol: 0,
    extraction: "ritz",
    maxProducts: Infinity,
    onCycle: ({ ritz }) =>
      shifts.push(...ritz.filter(({ state }) => state === "discarded").map((r) => r.value.re)),
  });
  // The products that estimated ‖A‖ are no part of the subspace.
  const before = run.state.work.mvps;

  const history: GapStep[] = [];
  for (let step = 1; step <= steps; step++) {
    const { cycle, dimension, work } = run.step();
    if (run.done || (maxDim === undefined && cycle > 1)) break;
    const gap = orthonormalGap(U, run.basis()), bound = bounds(dimension, shifts);
    history.push({
      step,
      products: work.mvps - before,
      gap,
      bound: bound < Infinity ? bound : null,
    });
  }
  return history;
}
