/** Small dense matrices, real or complex, as a pair of ndarrays. */

import { type NdArray, ndarray, ops } from "../deps.ts";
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

/** A[top:bottom, left:right], sharing A's storage. */
export function view(A: Dense, top: number, bottom: number, left: number, right: number): Dense {
  const cut = (plane: NdArray): NdArray => plane.hi(bottom, right).lo(top, left);
  return { re: cut(A.re), im: A.im && cut(A.im) };
}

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
  ops.assign(target.re, source.re);
  if (source.im) ops.assign(target.im!, source.im);
  else if (target.im) ops.assigns(target.im, 0);
}

/** A packed copy, made complex on request. */
export function copy(A: Dense, isComplex: boolean = A.im !== null): Dense {
  const B = zeros(rowCount(A), columnCount(A), isComplex);
  assign(B, A);
  return B;
}
