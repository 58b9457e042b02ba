/** Sums of stored matrices, as one stored matrix. */

import type { Complex } from "../../dense/complex.ts";
import type { Csr } from "../../space/csr.ts";
import { allocate, canonical } from "../canonical.ts";

/** Σ c·A + identity·I, for one or more matrices of one order. Entries that cancel are dropped. */
export function linearCombination(terms: { A: Csr; c: Complex }[], identity: Complex): Csr {
  const { n } = terms[0].A;
  const hasDiagonal = identity.re !== 0 || identity.im !== 0;
  const count = terms.reduce((sum, { A }) => sum + A.data.length, hasDiagonal ? n : 0);
  const complex = identity.im !== 0 || terms.some(({ A, c }) => A.imag !== null || c.im !== 0);
  const out = allocate(n, count, complex);
  for (let i = 0, at = 0; i < n; i++) {
    for (const { A: { indptr, indices, data, imag }, c } of terms) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++, at++) {
        const im = imag ? imag[k] : 0;
        out.indices[at] = indices[k];
        out.data[at] = c.re * data[k] - c.im * im;
        if (out.imag) out.imag[at] = c.re * im + c.im * data[k];
      }
    }
    if (hasDiagonal) {
      out.indices[at] = i;
      if (out.imag) out.imag[at] = identity.im;
      out.data[at++] = identity.re;
    }
    out.indptr[i + 1] = at;
  }
  return canonical(out);
}
