import assert from "node:assert/strict";
import { assemble } from "../../lib/operators/assemble.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { entries, uniform } from "../workloads.ts";

/** Real for an even seed, with empty rows and a pattern of any density. */
export function randomCsr(seed: number, n = 1 + seed % 13): Csr {
  const u = uniform(seed), density = u() ** 2;
  return assemble(entries(n, (add) => {
    for (let k = 0; k < n * n; k++) {
      if (u() < density) add(k % n, Math.floor(k / n), u() - 0.5, seed % 2 ? u() - 0.5 : 0);
    }
  }));
}

export function at({ indptr, indices, data, imag }: Csr, i: number, j: number) {
  const k = indices.subarray(0, indptr[i + 1]).indexOf(j, indptr[i]);
  return k < 0 ? { re: 0, im: 0 } : { re: data[k], im: imag?.[k] ?? 0 };
}

/** A is in canonical form, and its entries are these to a relative `tol`, or an absolute `floor`. */
export function assertEntries(
  A: Csr,
  expected: (i: number, j: number) => { re: number; im: number },
  tol = 0,
  floor = 0,
) {
  assert.deepEqual(A, assemble(A));
  for (let i = 0; i < A.n; i++) {
    for (let j = 0; j < A.n; j++) {
      const a = at(A, i, j), b = expected(i, j), error = Math.hypot(a.re - b.re, a.im - b.im);
      assert(error <= floor + tol * Math.hypot(b.re, b.im), `entry ${i}, ${j} is off by ${error}`);
    }
  }
}
