/** The product of two stored matrices, row by row, by Gustavson's method (ACM TOMS 4, 1978). */

import type { Csr } from "../../space/csr.ts";
import { allocate, canonical } from "../canonical.ts";

/**
 * When a product is cheap to assemble, in multiples of its factors' entries. Each step may take the
 * `work` of 100 applications, which no solve would notice. It may `fill` to 10 times their memory,
 * which admits the cube of any usual stencil, and refuses the square of a graph with a hub. Anything
 * is cheap that takes milliseconds, so the factors count for at `least` so many entries; and nothing
 * is whose entries, past the `most`, take over a gigabyte.
 */
const CHEAP = { work: 100, fill: 10, least: 10_000, most: 100_000_000 };

/** A·B as a step in a product whose factors have so many `entries`, or null if it is not cheap. */
export function cheapProduct(A: Csr, B: Csr, entries: number): Csr | null {
  const stored = Math.max(CHEAP.least, entries);
  if (productWork(A, B) > CHEAP.work * stored) return null;
  const fill = productFill(A, B);
  return fill > Math.min(CHEAP.fill * stored, CHEAP.most) ? null : sparseProduct(A, B, fill);
}

/** The multiplications that A·B takes. Counting them is one pass over A. */
function productWork({ indices }: Csr, { indptr }: Csr): number {
  let work = 0;
  for (let k = 0; k < indices.length; k++) work += indptr[indices[k] + 1] - indptr[indices[k]];
  return work;
}

/** The entries of A·B if none cancels. This takes the time of the product, but not its memory. */
function productFill(A: Csr, B: Csr): number {
  const lastRow = new Int32Array(A.n).fill(-1);
  let fill = 0;
  for (let i = 0; i < A.n; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      for (let l = B.indptr[A.indices[k]]; l < B.indptr[A.indices[k] + 1]; l++) {
        if (lastRow[B.indices[l]] !== i) fill++;
        lastRow[B.indices[l]] = i;
      }
    }
  }
  return fill;
}

function sparseProduct(A: Csr, B: Csr, fill: number): Csr {
  const out = allocate(A.n, fill, A.imag !== null || B.imag !== null);
  const { indptr, indices, data, imag } = out;
  // Where each column was last stored: in this row, if that is not before the row's start.
  const place = new Int32Array(A.n).fill(-1);
  for (let i = 0, count = 0; i < A.n; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const re = A.data[k], im = A.imag ? A.imag[k] : 0;
      for (let l = B.indptr[A.indices[k]]; l < B.indptr[A.indices[k] + 1]; l++) {
        const j = B.indices[l], bIm = B.imag ? B.imag[l] : 0;
        if (place[j] < indptr[i]) indices[place[j] = count++] = j;
        data[place[j]] += re * B.data[l] - im * bIm;
        if (imag) imag[place[j]] += re * bIm + im * B.data[l];
      }
    }
    indptr[i + 1] = count;
  }
  return canonical(out);
}
