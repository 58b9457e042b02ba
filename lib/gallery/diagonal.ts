/** Diagonal matrices: any spectrum, with nothing else in the way. */

import { type Complex, complex } from "../dense/complex.ts";
import { integer, noSurplus, reject } from "../errors.ts";
import { toComplex } from "../operators/algebra.ts";
import { type Matrix, matrix } from "../operators/matrix.ts";
import { isList, isNdArray, type RealVector, toPlanes } from "../operators/vector.ts";
import { withFacts } from "./facts.ts";
import { MAX_ORDER } from "./stencil.ts";

function named(name: string, re: Float64Array, im: Float64Array | null = null): Matrix {
  const n = re.length;
  const rows = Int32Array.from(re, (_, i) => i);
  const A = matrix({ n, rows, columns: rows, values: re, imag: im ?? undefined }, { name });
  const eigenvalues = (): Complex[] => Array.from(re, (x, i) => complex(x, im?.[i]));
  return withFacts(A, { eigenvalues, grid: null });
}

const tabulate = (length: number, entry: (i: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, i) => entry(i));

/**
 * The diagonal matrix with these entries, real or complex.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.diagonal([1, 2, { re: 0, im: 3 }]).complex); // true
 * ```
 */
export function diagonal(values: RealVector | readonly (number | Complex)[]): Matrix {
  noSurplus("gallery.diagonal", arguments, 1);
  const n = isNdArray(values) ? values.size : isList(values) ? values.length : 0;
  if (n === 0) reject("values", "a vector or an array with at least one entry", values);
  if (!Array.isArray(values)) return named("diagonal", toPlanes("values", values, n).re);
  const entries = Array.from(values, (value, i) => toComplex(`values[${i}]`, value));
  return named("diagonal", tabulate(n, (i) => entries[i].re), tabulate(n, (i) => entries[i].im));
}

/**
 * The matrix of the paper's sections 2 and 3: 20 eigenvalues spaced logarithmically in [0.001,
 * 0.9], which cluster at the origin, and 80 spaced evenly in [1, 2].
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.clustered().n); // 100
 * ```
 */
export function clustered(): Matrix {
  noSurplus("gallery.clustered", arguments, 0);
  return named("clustered", tabulate(100, (i) => i < 20 ? 1e-3 * 900 ** (i / 19) : (i + 59) / 79));
}

/**
 * diag(1, 2, …, n): the paper's Example 4 at n = 1000, and its Example 6 at n = 10,000.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.integers(3).apply([1, 1, 1]).get(2)); // 3
 * ```
 */
export function integers(n: number): Matrix {
  noSurplus("gallery.integers", arguments, 1);
  return named("integers", tabulate(integer("n", n, 1, MAX_ORDER), (i) => i + 1));
}

/**
 * diag(0.1, 0.2, …, 9.9, 10, 11, …, 9909, 20000): the paper's Examples 7 and 9. The last eigenvalue
 * stands so far out that polynomials of high degree are unstable.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * console.log(gallery.spectrum(gallery.outlier()).at(-1)?.re); // 20000
 * ```
 */
export function outlier(): Matrix {
  noSurplus("gallery.outlier", arguments, 0);
  const entry = (i: number): number => i < 99 ? (i + 1) / 10 : i < 9999 ? i - 89 : 20_000;
  return named("outlier", tabulate(10_000, entry));
}
