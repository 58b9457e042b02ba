/**
 * What is known about each matrix. It is kept apart from the matrix, where no solver can use it.
 */

import { abs, type Complex } from "../dense/complex.ts";
import { integer, knownKeys, noSurplus, reject } from "../errors.ts";
import type { Operator } from "../operators/operator.ts";
import { type Domain, positions, siteCount } from "./domain.ts";

interface Facts {
  /** Eigenvalues in any order, among them the `count` of smallest magnitude. */
  eigenvalues(count: number): Complex[];
  grid: readonly number[] | null;
}

const known = new WeakMap<Operator, Facts>();

const domains = new WeakMap<Operator, Domain>();

export function withDomain<T extends Operator>(A: T, domain: Domain): T {
  domains.set(A, domain);
  return A;
}

/** Where the unknowns of A lie, if the gallery built it on a grid or a mesh. */
export function domainOf(A: Operator): Domain | undefined {
  const axes = known.get(A)?.grid?.map((size) => ({ size, from: 0, to: 1 }));
  return axes ? { axes } : domains.get(A);
}

export function withFacts<T extends Operator>(A: T, facts: Facts): T {
  known.set(A, facts);
  return A;
}

/**
 * The eigenvalues of a gallery matrix, by increasing magnitude: all, or the first `count`. They
 * come from a closed form or from separation of variables, never from Arnoldi.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * const [first] = gallery.spectrum(gallery.convectionDiffusion(100), { count: 15 });
 * console.log(first.re.toFixed(4)); // 138.5311
 * ```
 */
export function spectrum(A: Operator, options: { count?: number } = {}): Complex[] {
  noSurplus("gallery.spectrum", arguments, 2);
  const facts = known.get(A) ?? reject("A", "a matrix from the gallery whose spectrum is known", A);
  knownKeys("the options of spectrum", options, ["count"]);
  const count = integer("count", options.count ?? A.n, 1, A.n);
  return facts.eigenvalues(count)
    .sort((a, b) => abs(a) - abs(b) || a.re - b.re || b.im - a.im)
    .slice(0, count);
}

/**
 * The number of grid points along each axis, or null if A is not a gallery matrix on a whole grid.
 * The first axis, x, runs fastest: point (i, j) of an N × N grid is entry i + N·j of a vector.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.grid(gallery.laplacian(8, { dimensions: 3 }))); // [8, 8, 8]
 * ```
 */
export function grid(A: Operator): number[] | null {
  noSurplus("gallery.grid", arguments, 1);
  const domain = domainOf(A);
  const isWhole = domain && "axes" in domain && siteCount(domain) === A.n;
  return isWhole ? domain.axes.map(({ size }) => size) : null;
}

/**
 * The coordinates of each unknown of a matrix that the gallery built on a grid or a mesh.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.points(gallery.gridLaplacian([3], { x: [-2, 2] }))); // [[-1], [0], [1]]
 * ```
 */
export function points(A: Operator): number[][] {
  noSurplus("gallery.points", arguments, 1);
  return positions(domainOf(A) ?? reject("A", "a gallery matrix on a grid or a mesh", A));
}
