/** Finite-difference matrices on N interior points an axis, scaled by 1/h² with h = 1/(N + 1). */

import { add, type Complex, complex, times } from "../dense/complex.ts";
import { setEntry, zeros } from "../dense/matrix.ts";
import { eigenvalues } from "../dense/eigen/schur.ts";
import { diagonalizeTridiagonal } from "../dense/eigen/tridiagonal.ts";
import { finite, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import { Matrix } from "../operators/matrix.ts";
import { withFacts } from "./facts.ts";
import { axisSpectrum, MAX_ORDER, stencil } from "./stencil.ts";

/** Options of `laplacian`. */
export interface GridOptions {
  /** 1, 2 or 3. Default 2. */
  dimensions?: number;
}

/** Options of `uniformFlow`. */
export interface FlowOptions extends GridOptions {
  /** A speed along x, or one for each axis, which then sets `dimensions`. Default 20. */
  velocity?: number | readonly number[];
}

/** A matrix on a grid, before any of its rows is built. */
export interface Scheme {
  name: string;
  N: number;
  velocity: readonly number[];
  weight?: (row: number) => number;
  /** In any order, among them the `count` of smallest magnitude. */
  eigenvalues(count: number): Complex[];
}

function built({ name, N, velocity, weight, eigenvalues }: Scheme): Matrix {
  const A = new Matrix(stencil(N, velocity, weight), { name });
  return withFacts(A, { grid: velocity.map(() => N), eigenvalues });
}

const side = (N: number, dimensions: number): number =>
  integer("N", N, 1, Math.floor(MAX_ORDER ** (1 / dimensions)));

/**
 * The paper's Examples 1 and 8, of order N²: −Δu + 20uₓ on the lower half of the unit square, and
 * 100 times that on the upper half. All N² of its eigenvalues take `spectrum` a time of order N³.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.convectionDiffusion(50).n); // 2500
 * ```
 */
export function convectionDiffusion(N: number): Matrix {
  noSurplus("gallery.convectionDiffusion", arguments, 1);
  return built(convectionDiffusionScheme(N));
}

export function convectionDiffusionScheme(N: number): Scheme {
  const weights = Array.from({ length: side(N, 2) }, (_, j) => j < N / 2 ? 1 : 100);
  return {
    name: "convection–diffusion",
    N,
    velocity: [20, 0],
    weight: (row) => weights[Math.floor(row / N)],
    eigenvalues(count) {
      // Every eigenvalue in y rises with a real ξ, so later modes in x cannot be among the first.
      const modes = axisSpectrum(N, 20);
      return modes.slice(0, modes[0].im === 0 ? count : N).flatMap((xi) => layered(weights, xi));
    },
  };
}

/** The eigenvalues of W·(−∂²/∂y² + ξ), by way of the symmetric W^½·(−∂²/∂y² + ξ)·W^½. */
function layered(weights: readonly number[], xi: Complex): Complex[] {
  const N = weights.length, unit = (N + 1) ** 2;
  const centre = (j: number): Complex => times(add(complex(2), times(xi, 1 / unit)), weights[j]);
  const e = Float64Array.from(weights, (w, j) => -Math.sqrt(w * (weights[j + 1] ?? 0)));
  if (xi.im === 0) {
    const d = e.map((_, j) => centre(j).re);
    diagonalizeTridiagonal(d, e, null);
    return Array.from(d, (value) => complex(value * unit));
  }
  const T = zeros(N, N, true);
  for (let j = 0; j < N; j++) setEntry(T, j, j, centre(j));
  for (let j = 1; j < N; j++) {
    T.re.set(j, j - 1, e[j - 1]);
    T.re.set(j - 1, j, e[j - 1]);
  }
  return eigenvalues(T).map((value) => times(value, unit));
}

function separable(name: string, N: number, velocity: readonly number[]): Scheme {
  return {
    name,
    N: side(N, velocity.length),
    velocity,
    eigenvalues(count) {
      const axes = velocity.map((v) => axisSpectrum(N, v));
      // Real ones are positive and ascend, so later modes cannot be among the first.
      const isReal = axes.every((axis) => axis[0].im === 0);
      return axes.map((axis) => axis.slice(0, isReal ? count : N))
        .reduce((sums, axis) => sums.flatMap((a) => axis.map((b) => add(a, b))));
    },
  };
}

/**
 * −Δu on the unit interval, square or cube. It is symmetric, and in 2 or 3 dimensions most of its
 * eigenvalues are multiple.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.laplacian(10, { dimensions: 3 }).n); // 1000
 * ```
 */
export function laplacian(N: number, options: GridOptions = {}): Matrix {
  noSurplus("gallery.laplacian", arguments, 2);
  return built(laplacianScheme(N, options));
}

export function laplacianScheme(N: number, options: GridOptions): Scheme {
  knownKeys("the options of laplacian", options, ["dimensions"]);
  const dimensions = integer("dimensions", options.dimensions ?? 2, 1, 3);
  return separable("Laplacian", N, Array(dimensions).fill(0));
}

/**
 * Convection–diffusion with constant coefficients, −Δu + v·∇u, on the unit interval, square or
 * cube. The eigenvalues are real while no speed exceeds 2(N + 1), but their condition numbers grow
 * like e^(|v|/2).
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.uniformFlow(10, { velocity: [10, 5, 2] }).n); // 1000
 * ```
 */
export function uniformFlow(N: number, options: FlowOptions = {}): Matrix {
  noSurplus("gallery.uniformFlow", arguments, 2);
  return built(uniformFlowScheme(N, options));
}

export function uniformFlowScheme(N: number, options: FlowOptions): Scheme {
  knownKeys("the options of uniformFlow", options, ["dimensions", "velocity"]);
  const { velocity = 20 } = options;
  const given = Array.isArray(velocity) ? velocity.length : undefined;
  const length = integer("dimensions", options.dimensions ?? given ?? 2, 1, 3);
  if ((given ?? length) !== length) reject("velocity", `a number or ${length} of them`, velocity);
  const speed = (axis: number): number =>
    Array.isArray(velocity)
      ? finite(`velocity[${axis}]`, velocity[axis])
      : finite("velocity", axis === 0 ? velocity : 0);
  return separable("uniform flow", N, Array.from({ length }, (_, axis) => speed(axis)));
}
