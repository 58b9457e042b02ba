/** The matrices A − σB. */

import { abs, type Complex } from "../dense/complex.ts";
import type { Csr } from "../space/csr.ts";

export interface Pencil {
  A: Csr;
  /** Null is the identity. */
  B: Csr | null;
  /** Whether A and B both are, and shifts will be real. */
  hermitian: boolean;
  /** Whether entries, shifts or right-hand sides may be. */
  complex: boolean;
}

/** A − σB. */
export interface Shifted extends Csr {
  /** |σ·B| on the diagonal: what an entry is known to within rounding of, though it cancelled. */
  floors: Float64Array;
  /** For rows and for columns, a scaling from which to start. */
  scales?: [Float64Array, Float64Array];
}

function identity(n: number): Csr {
  const indptr = new Int32Array(n + 1);
  for (let i = 0; i <= n; i++) indptr[i] = i;
  return {
    n,
    indptr,
    indices: indptr.subarray(0, n),
    data: new Float64Array(n).fill(1),
    imag: null,
  };
}

/** It is real if it can be, whatever the pencil allows. */
export function shifted({ A, B: given }: Pencil, shift: Complex): Shifted {
  const { n } = A, floors = new Float64Array(n), { re, im } = shift, size = abs(shift);
  if (size === 0) return { ...A, floors };
  const B = given ?? identity(n), room = A.indptr[n] + B.indptr[n];
  const indptr = new Int32Array(n + 1), indices = new Int32Array(room);
  const data = new Float64Array(room);
  const imag = A.imag || B.imag || im !== 0 ? new Float64Array(room) : null;
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < n; indptr[++i] = count) {
    for (const endA = A.indptr[i + 1], endB = B.indptr[i + 1]; p < endA || q < endB; count++) {
      const j = p < endA ? A.indices[p] : n, k = q < endB ? B.indices[q] : n;
      indices[count] = Math.min(j, k);
      if (j <= k) {
        if (A.imag) imag![count] = A.imag[p];
        data[count] = A.data[p++];
      }
      if (k <= j) {
        const y = B.imag ? B.imag[q] : 0, x = B.data[q++];
        data[count] -= re * x - im * y;
        if (imag) imag[count] -= re * y + im * x;
        if (k === i) floors[i] = size * Math.max(Math.abs(x), Math.abs(y));
      }
    }
  }
  const used = <T extends Int32Array | Float64Array>(x: T): T => x.subarray(0, count) as T;
  return { n, indptr, indices: used(indices), data: used(data), imag: imag && used(imag), floors };
}
