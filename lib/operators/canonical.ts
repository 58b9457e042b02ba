/** The one form of compressed rows: finite entries, sorted, with no duplicate and no zero. */

import { reject } from "../errors.ts";
import type { Csr } from "../space/csr.ts";

export function checked(value: number, i: number, j: number): number {
  if (Number.isFinite(value)) return value;
  reject(`the entry in row ${i}, column ${j} (from 0)`, "a finite number", value);
}

export function allocate(n: number, count: number, complex: boolean): Csr {
  return {
    n,
    indptr: new Int32Array(n + 1),
    indices: new Int32Array(count),
    data: new Float64Array(count),
    imag: complex ? new Float64Array(count) : null,
  };
}

/** Stable, so that duplicates add in the order given. */
function sortRow(csr: Csr, from: number, to: number): void {
  if (to - from > 128) return sortLongRow(csr, from, to);
  const { indices, data, imag } = csr;
  for (let k = from + 1; k < to; k++) {
    const j = indices[k];
    if (indices[k - 1] <= j) continue;
    const re = data[k], im = imag ? imag[k] : 0;
    let at = k;
    for (; at > from && indices[at - 1] > j; at--) {
      indices[at] = indices[at - 1];
      data[at] = data[at - 1];
      if (imag) imag[at] = imag[at - 1];
    }
    indices[at] = j;
    data[at] = re;
    if (imag) imag[at] = im;
  }
}

function sortLongRow({ indices, data, imag }: Csr, from: number, to: number): void {
  let sorted = true;
  for (let k = from + 1; k < to && sorted; k++) sorted = indices[k - 1] <= indices[k];
  if (sorted) return;
  const order: number[] = [];
  for (let k = from; k < to; k++) order.push(k);
  order.sort((a, b) => indices[a] - indices[b]);
  for (const array of [indices, data, imag]) array?.set(order.map((k) => array[k]), from);
}

/** Whether these entries are real, finite and not zero, and their columns ascend. */
function isPlain({ indices, data, imag }: Csr, from: number, to: number): boolean {
  for (let k = from, last = -1; k < to; last = indices[k++]) {
    if (indices[k] <= last || data[k] === 0 || !Number.isFinite(data[k])) return false;
  }
  return imag === null;
}

/** Moves the sorted entries of row i down to `count`, adding and dropping. Returns where they end. */
function mergeRow(csr: Csr, i: number, from: number, to: number, count: number): number {
  const { indices, data, imag } = csr;
  for (let k = from; k < to;) {
    const j = indices[k];
    let re = 0;
    let im = 0;
    for (; k < to && indices[k] === j; k++) {
      re += data[k];
      if (imag) im += imag[k];
    }
    if (re === 0 && im === 0) continue;
    indices[count] = j;
    if (imag) imag[count] = checked(im, i, j);
    data[count++] = checked(re, i, j);
  }
  return count;
}

/** In place: sorts each row, adds duplicates, and drops zeros and an imaginary part of zeros. */
export function canonical(csr: Csr): Csr {
  const { n, indptr } = csr;
  for (let i = 0, from = 0; i < n; i++) {
    const to = indptr[i + 1];
    if (from !== indptr[i] || !isPlain(csr, from, to)) {
      sortRow(csr, from, to);
      indptr[i + 1] = mergeRow(csr, i, from, to, indptr[i]);
    }
    from = to;
  }
  return trimmed(csr);
}

/** Without the room after the last row, or an imaginary part of zeros. */
export function trimmed({ n, indptr, indices, data, imag }: Csr): Csr {
  const count = indptr[n];
  // A copy is worth its time only if it frees much.
  const trim = <T extends Int32Array | Float64Array>(array: T): T =>
    (count > 0.9 * array.length ? array.subarray(0, count) : array.slice(0, count)) as T;
  const parts = imag && trim(imag);
  return {
    n,
    indptr,
    indices: trim(indices),
    data: trim(data),
    imag: parts?.some(Boolean) ? parts : null,
  };
}
