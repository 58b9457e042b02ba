/** The matrices A − σB. */

import { abs, type Complex, isZero, ONE, times, ZERO } from "../dense/complex.ts";
import { linearCombination } from "../operators/structure/combine.ts";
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

function floorsOf(n: number, B: Csr | null, size: number): Float64Array {
  const floors = new Float64Array(n);
  if (!B) return floors.fill(size);
  for (let i = 0; i < n; i++) {
    for (let e = B.indptr[i]; e < B.indptr[i + 1]; e++) {
      if (B.indices[e] === i) {
        floors[i] = size * Math.max(Math.abs(B.data[e]), Math.abs(B.imag?.[e] ?? 0));
      }
    }
  }
  return floors;
}

/** It is real if it can be, whatever the pencil allows. */
export function shifted({ A, B }: Pencil, shift: Complex): Shifted {
  if (isZero(shift)) return { ...A, floors: new Float64Array(A.n) };
  const own = { A, c: ONE }, c = times(shift, -1);
  const M = B ? linearCombination([own, { A: B, c }], ZERO) : linearCombination([own], c);
  return { ...M, floors: floorsOf(A.n, B, abs(shift)) };
}
