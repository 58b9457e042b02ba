/** New compressed rows from old. A result may share arrays with an argument. */

import { type Complex, complex, isZero, ONE, ZERO } from "../../dense/complex.ts";
import type { Csr } from "../../space/csr.ts";
import { allocate } from "../canonical.ts";
import { trimmed } from "./entries.ts";

interface Term {
  A: Csr;
  c: Complex;
}

/** Σ c·A + identity·I, for one term or more. Entries that cancel are not stored. */
export function linearCombination(terms: Term[], identity: Complex): Csr {
  const { n } = terms[0].A;
  const all = isZero(identity) ? terms : [...terms, { A: identityOf(n), c: identity }];
  const [first, second = { A: allocate(n, 0, false), c: ZERO }, ...rest] = all;
  return rest.reduce((A, term) => merge({ A, c: ONE }, term), merge(first, second));
}

function identityOf(n: number): Csr {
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

function merge({ A, c: a }: Term, { A: B, c: b }: Term): Csr {
  const { n } = A, isComplex = Boolean(A.imag || B.imag || a.im || b.im);
  const sum = allocate(n, A.indptr[n] + B.indptr[n], isComplex);
  const { indptr, indices, data, imag } = sum;
  for (let i = 0, p = 0, q = 0, count = 0; i < n; i++) {
    const endA = A.indptr[i + 1], endB = B.indptr[i + 1];
    while (p < endA || q < endB) {
      const inA = p < endA ? A.indices[p] : n, inB = q < endB ? B.indices[q] : n;
      let re = 0, im = 0;
      if (inA <= inB) {
        const x = A.data[p], y = A.imag ? A.imag[p] : 0;
        re += a.re * x - a.im * y, im += a.re * y + a.im * x, p++;
      }
      if (inB <= inA) {
        const x = B.data[q], y = B.imag ? B.imag[q] : 0;
        re += b.re * x - b.im * y, im += b.re * y + b.im * x, q++;
      }
      if (re === 0 && im === 0) continue;
      if (imag) imag[count] = im;
      indices[count] = Math.min(inA, inB), data[count++] = re;
    }
    indptr[i + 1] = count;
  }
  return trimmed(sum);
}

/** The conjugate transpose. */
export function adjointOf(A: Csr): Csr {
  const { n } = A, count = A.indptr[n], adjoint = allocate(n, count, A.imag !== null);
  const { indptr, indices, data, imag } = adjoint;
  for (let k = 0; k < count; k++) indptr[A.indices[k] + 1]++;
  for (let j = 0; j < n; j++) indptr[j + 1] += indptr[j];
  const next = indptr.slice(0, n);
  for (let i = 0; i < n; i++) {
    for (let k = A.indptr[i], end = A.indptr[i + 1]; k < end; k++) {
      const at = next[A.indices[k]]++;
      indices[at] = i, data[at] = A.data[k];
      if (imag) imag[at] = 0 - A.imag![k];
    }
  }
  return adjoint;
}

/** (A + Aᴴ)/2, Hermitian to the last bit. */
export function hermitianPart(A: Csr): Csr {
  return merge({ A, c: complex(0.5) }, { A: adjointOf(A), c: complex(0.5) });
}

/** The diagonal of a diagonal matrix, and null for any other. `im` is null if A is real. */
export function diagonalOf(A: Csr): { re: Float64Array; im: Float64Array | null } | null {
  const { n, indptr, indices, data, imag } = A;
  if (indptr[n] > n) return null;
  const re = new Float64Array(n), im = imag && new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] !== i) return null;
      re[i] = data[k];
      if (im) im[i] = imag![k];
    }
  }
  return { re, im };
}

/** diag(left)·A·diag(right), with A's pattern. Equal scales keep A Hermitian to the last bit. */
export function scaledBy(A: Csr, left: Float64Array, right: Float64Array): Csr {
  const { n, indptr, indices } = A;
  const scale = (values: Float64Array): Float64Array => {
    const scaled = new Float64Array(indptr[n]);
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        // One scale at a time, since their product may overflow where the entry does not.
        const j = indices[k], a = values[k];
        scaled[k] = j < i ? a * right[j] * left[i] : a * left[i] * right[j];
      }
    }
    return scaled;
  };
  return { n, indptr, indices, data: scale(A.data), imag: A.imag && scale(A.imag) };
}
