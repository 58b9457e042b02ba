/** A few numbers that tell a matrix from any other, whatever file it came in. */

import type { Csr } from "../../mod.ts";

/**
 * Its order; its nonzero entries; a hash of their places and signs; its Frobenius norm, which the
 * large entries set; and the geometric mean of their sizes, in which the small ones count as much.
 */
export type Fingerprint = readonly [
  n: number,
  nnz: number,
  hash: number,
  norm: number,
  mean: number,
];

const NAMES = ["order", "count of entries", "hash of places and signs", "norm", "geometric mean"];

/** Two collections may print one matrix to different numbers of digits, but to 7 at least. */
const AGREEMENT = 1e-6;

export function fingerprint({ n, indptr, indices, data, imag }: Csr): Fingerprint {
  let hash = 0, squares = 0, logs = 0;
  // A step of FNV-1a, on a whole word.
  const mix = (word: number) => hash = Math.imul(hash ^ word, 0x01000193);
  for (let i = 0; i < n; i++) {
    mix(indptr[i + 1]);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const im = imag?.[k] ?? 0, size = Math.hypot(data[k], im);
      mix(9 * indices[k] + 3 * Math.sign(data[k]) + Math.sign(im) + 4);
      squares += size ** 2;
      logs += Math.log(size);
    }
  }
  return [n, data.length, hash >>> 0, Math.sqrt(squares), Math.exp(logs / data.length)];
}

/** Throws unless the matrix is the expected one. */
export function check(A: Csr, expected: Fingerprint): void {
  fingerprint(A).forEach((x, k) => {
    if (Math.abs(x - expected[k]) <= (k < 3 ? 0 : AGREEMENT * expected[k])) return;
    throw new Error(`it is another matrix: its ${NAMES[k]} is ${x}, not ${expected[k]}`);
  });
}
