/** The raw form on which the inner loops run, and its scaling by powers of two. */

import { type NdArray, ndarray } from "../deps.ts";
import { reject } from "../errors.ts";
import { type Complex, complex } from "./complex.ts";
import { columnCount, copy, type Dense, rowCount } from "./matrix.ts";
import { inWorkspace, type Matrix, type Workspace } from "./wasm/workspace.ts";

export const EPS = Number.EPSILON;

/** Beside a matrix of norm 1 this is nothing, yet it is far enough from underflow to divide by. */
export const TINY = 2 ** -900;

/** Entry (i, j) is at `i + j * rows`. */
export interface Packed {
  rows: number;
  columns: number;
  re: Float64Array;
  im: Float64Array | null;
}

export function blank(rows: number, columns: number, isComplex: boolean): Packed {
  const re = new Float64Array(rows * columns);
  return { rows, columns, re, im: isComplex ? new Float64Array(re.length) : null };
}

/** A copy of A, made complex on request. */
export function pack(A: Dense, isComplex = false): Packed {
  const { re, im } = copy(A, isComplex || A.im !== null);
  return { rows: rowCount(A), columns: columnCount(A), re: re.data, im: im && im.data };
}

/** A as ndarrays over the same storage. */
export function unpack({ rows, columns, re, im }: Packed): Dense {
  const plane = (data: Float64Array): NdArray => ndarray(data, [rows, columns], [1, rows]);
  return { re: plane(re), im: im && plane(im) };
}

/** A copy of A, which must be square. */
export function packSquare(A: Dense, isComplex = false): Packed {
  if (rowCount(A) !== columnCount(A)) reject("the shape of a dense matrix", "square", A.re.shape);
  return pack(A, isComplex);
}

/** Runs kernels that change T and Z. A missing Z is a matrix with no rows. */
export function inPlace<Result>(
  T: Packed,
  Z: Packed | null,
  work: (w: Workspace, T: Matrix, Z: Matrix) => Result,
): Result {
  return inWorkspace((w) => {
    const both = [unpack(T), unpack(Z ?? blank(0, T.rows, false))];
    const [t, z] = both.map((A) => w.load(A)), result = work(w, t, z);
    w.store(both[0], t);
    w.store(both[1], z);
    return result;
  });
}

export const planes = (A: Packed): Float64Array[] => A.im ? [A.re, A.im] : [A.re];

export const get = (A: Packed, at: number): Complex => complex(A.re[at], A.im ? A.im[at] : 0);

export function set(A: Packed, at: number, value: Complex): void {
  A.re[at] = value.re;
  if (A.im) A.im[at] = value.im;
}

/** |re| + |im|: within √2 of the modulus, and cheaper. */
export const magnitude = (A: Packed, at: number): number =>
  Math.abs(A.re[at]) + (A.im ? Math.abs(A.im[at]) : 0);

/** Math.hypot is slow, and needed only where the squares leave the range. */
export function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  return y === 0 ? Math.abs(x) : Math.hypot(x, y);
}

/** The largest real or imaginary part in storage [from, to); NaN if there is one. */
export function largest(A: Packed, from = 0, to: number = A.re.length): number {
  let max = 0;
  for (const x of planes(A)) {
    for (let i = from; i < to; i++) {
      const size = Math.abs(x[i]);
      if (size <= max) continue;
      if (Number.isNaN(size)) return NaN;
      max = size;
    }
  }
  return max;
}

/** The largest part of A, whose entries must all be finite. */
export function requireFinite(A: Packed): number {
  const max = largest(A);
  if (!Number.isFinite(max)) reject("every entry of a dense matrix", "finite", max);
  return max;
}

/** A power of two near `size`, such that it and its reciprocal are normal numbers. */
export const powerOfTwo = (size: number): number =>
  size > 0 ? 2 ** Math.max(-1022, Math.min(1022, Math.floor(Math.log2(size)))) : 1;

/** Multiplies storage [from, to) by c. */
export function rescale(A: Packed, c: number, from = 0, to: number = A.re.length): void {
  for (const x of planes(A)) for (let i = from; i < to; i++) x[i] *= c;
}

/** Divides A by a power of two, which it returns, to make the largest entry about 1. */
export function normalize(A: Packed): number {
  const scale = powerOfTwo(requireFinite(A));
  rescale(A, 1 / scale);
  return scale;
}

/** The 2-norm of storage [from, to), at any scale. */
export function norm(A: Packed, from = 0, to: number = A.re.length): number {
  const plain = sumOfSquares(A, 1, from, to);
  if (plain > 1e-280 && plain < 1e280) return Math.sqrt(plain);
  const scale = powerOfTwo(largest(A, from, to));
  return scale * Math.sqrt(sumOfSquares(A, 1 / scale, from, to));
}

function sumOfSquares(A: Packed, c: number, from: number, to: number): number {
  let sum = 0;
  for (const x of planes(A)) for (let i = from; i < to; i++) sum += (c * x[i]) * (c * x[i]);
  return sum;
}
