/** Reading and writing the entries of compressed rows. */

import type { Csr } from "../../space/csr.ts";

/** |re + i·im|. `Math.hypot` is many times slower, and only needed near the ends of the range. */
export function modulus(re: number, im: number): number {
  if (im === 0) return Math.abs(re);
  const square = re * re + im * im;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(re, im);
}

/** The place of the entry in row i and column j, or −1. */
export function placeOf({ indptr, indices }: Csr, i: number, j: number): number {
  for (let low = indptr[i], high = indptr[i + 1]; low < high;) {
    const middle = low + high >>> 1;
    if (indices[middle] === j) return middle;
    if (indices[middle] < j) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** Without unused room, and real if no entry has an imaginary part. */
export function trimmed({ n, indptr, indices, data, imag }: Csr): Csr {
  const count = indptr[n], parts = imag?.subarray(0, count);
  return {
    n,
    indptr,
    indices: indices.subarray(0, count),
    data: data.subarray(0, count),
    imag: parts?.some(Boolean) ? parts : null,
  };
}
