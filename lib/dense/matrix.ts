/** Small dense matrices, real or complex, as a pair of ndarrays. */

import { type NdArray, ndarray } from "../deps.ts";
import { type Complex, complex } from "./complex.ts";

/** A dense matrix or vector; `im` is null when it is real. */
export interface Dense {
  /** The real parts. */
  re: NdArray;
  /** The imaginary parts, or null if there are none. */
  im: NdArray | null;
}

export const rowCount = (A: Dense): number => A.re.shape[0];
export const columnCount = (A: Dense): number => A.re.shape[1];

/** A fresh matrix is packed by columns: entry (i, j) is `data[i + j * rows]`. */
export function zeros(rows: number, columns: number, isComplex = false): Dense {
  const plane = (): NdArray =>
    ndarray(new Float64Array(rows * columns), [rows, columns], [1, rows]);
  return { re: plane(), im: isComplex ? plane() : null };
}

/** The real diagonal matrix with these entries, in complex storage on request. */
export function diagonal(values: number[], isComplex = false): Dense {
  const D = zeros(values.length, values.length, isComplex);
  values.forEach((value, j) => D.re.set(j, j, value));
  return D;
}

/** A[top:bottom, left:right], sharing A's storage. */
export function view(A: Dense, top: number, bottom: number, left: number, right: number): Dense {
  const cut = (plane: NdArray): NdArray => plane.hi(bottom, right).lo(top, left);
  return { re: cut(A.re), im: A.im && cut(A.im) };
}

export const identity = (n: number, isComplex = false): Dense =>
  diagonal(Array(n).fill(1), isComplex);

export function entry(A: Dense, i: number, j: number): Complex {
  return complex(A.re.get(i, j), A.im?.get(i, j) ?? 0);
}

export function setEntry(A: Dense, i: number, j: number, value: Complex): void {
  A.re.set(i, j, value.re);
  A.im?.set(i, j, value.im);
}

/** target ← source. A complex source needs a complex target. */
export function assign(target: Dense, source: Dense): void {
  if (source.re.size === 0) return;
  if (rowCount(target) !== rowCount(source) || columnCount(target) !== columnCount(source)) {
    throw new Error(`cannot assign ${source.re.shape.join("×")} to ${target.re.shape.join("×")}`);
  }
  copyPlane(target.re, source.re);
  if (source.im) copyPlane(target.im!, source.im);
  else if (target.im) copyPlane(target.im, { ...NOTHING, shape: source.re.shape });
}

/** What says where the entries of a two-dimensional ndarray lie. */
export type Plane = Pick<NdArray, "data" | "offset" | "shape" | "stride">;

const NOTHING = { data: new Float64Array(1), offset: 0, stride: [0, 0] };

/** Columns shorter than this are copied faster by a loop than by a call. */
const SHORT = 12;

/** target ← source, of the same shape. Block copies are fast even before the JIT has warmed. */
export function copyPlane(target: Plane, source: Plane): void {
  const to = target.data, toStep = target.stride[0], toStride = target.stride[1] ?? 0;
  const from = source.data, step = source.stride[0], stride = source.stride[1] ?? 0;
  let rows = source.shape[0], columns = source.shape[1] ?? 1;
  const contiguous = step === 1 && toStep === 1;
  if (contiguous && stride === rows && toStride === rows) rows *= columns, columns = 1;
  for (let j = 0; j < columns; j++) {
    const p = source.offset + j * stride, q = target.offset + j * toStride;
    if (contiguous && rows >= SHORT) to.set(from.subarray(p, p + rows), q);
    else for (let i = 0; i < rows; i++) to[q + i * toStep] = from[p + i * step];
  }
}

/** A packed copy, made complex on request. */
export function copy(A: Dense, isComplex: boolean = A.im !== null): Dense {
  const B = zeros(rowCount(A), columnCount(A), isComplex);
  assign(B, A);
  return B;
}
