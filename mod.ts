/**
 * A few eigenvalues of a large sparse matrix, by the polynomial preconditioned Arnoldi method of
 * Mark Embree, Jennifer A. Loe and Ronald B. Morgan, or by shift-invert where that is far cheaper.
 *
 * @example
 * ```ts
 * import { eigs, gallery } from "./mod.ts";
 *
 * const result = await eigs(gallery.convectionDiffusion(50), { nev: 15 });
 * console.log(result.status, result.values[0]);
 * ```
 *
 * @module
 */

export { InputError } from "./lib/errors.ts";
export type { AnyNdArray, NdArray } from "./lib/deps.ts";
export type { Complex } from "./lib/dense/complex.ts";
export type { Dense } from "./lib/dense/matrix.ts";
export type { Csr } from "./lib/space/csr.ts";

export { product, scale, shift, sum } from "./lib/operators/algebra.ts";
export type { CompressedRows, DenseRows, MatrixInput, Triplets } from "./lib/operators/assemble.ts";
export type { IndexedInput, Indices } from "./lib/operators/assemble.ts";
export { type Matrix, matrix, type MatrixOptions } from "./lib/operators/matrix.ts";
export { operator, type OperatorOptions } from "./lib/operators/matrix_free.ts";
export type { ComplexOperatorOptions } from "./lib/operators/matrix_free.ts";
export type { Operator } from "./lib/operators/operator.ts";
export type { Reading } from "./lib/operators/reading.ts";
export type { ComplexVector, RealVector, Vectors } from "./lib/operators/vector.ts";

export { doublePreconditioned, gmresPolynomial } from "./lib/polynomial/build.ts";
export type { DoubleOptions, PolynomialOptions, StartOptions } from "./lib/polynomial/build.ts";
export type { Damping } from "./lib/polynomial/gmres.ts";
export type { DoublePolynomial, Polynomial } from "./lib/polynomial/polynomial.ts";
export { polyPreconditioned, type Preconditioned, tau } from "./lib/polynomial/preconditioned.ts";
export { stabilize } from "./lib/polynomial/stabilize.ts";

export { shiftInvert, type ShiftInverted } from "./lib/transform/shift_invert.ts";
export type { ShiftInvertOptions } from "./lib/transform/shift_invert.ts";

export { arnoldi, type ArnoldiRun } from "./lib/solver/arnoldi.ts";
export { checkDamping, dampingHeuristic } from "./lib/solver/damping.ts";
export type { CheckOptions, HeuristicOptions } from "./lib/solver/damping.ts";
export { eigs } from "./lib/solver/eigs.ts";
export { verify, type VerifyOptions } from "./lib/solver/verify.ts";
export type { ArnoldiOptions, EigsOptions, WithSynonyms } from "./lib/solver/options.ts";
export type * from "./lib/solver/records.ts";

export * from "./lib/io/mod.ts";
export * as gallery from "./lib/gallery/mod.ts";
export * as mpi from "./lib/mpi/mod.ts";
export * from "./lib/theory/mod.ts";
export * from "./lib/display/mod.ts";
