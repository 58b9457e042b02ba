/** Some rows of a larger matrix, and sets of its indices. */

import type { Csr } from "../csr.ts";
import type { World } from "./world.ts";

/** `n` rows, whose columns count through the whole matrix. */
export type Rows = Csr;

export const range = (from: number, to: number): Int32Array =>
  new Int32Array(Math.max(to - from, 0)).map((_, k) => from + k);

export function joined<T extends Int32Array | Float64Array>(
  kind: new (length: number) => T,
  parts: readonly T[],
): T {
  const filled = parts.filter(({ length }) => length > 0);
  if (filled.length === 1) return filled[0];
  const whole = new kind(filled.reduce((sum, { length }) => sum + length, 0));
  filled.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** For each key from 0 up to `count`, the places at which it stands in `keys`. */
export function grouped(keys: Int32Array, count: number): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let k = 0; k < keys.length; k++) sizes[keys[k]]++;
  const groups = Array.from(sizes, (size) => new Int32Array(size));
  for (let k = keys.length - 1; k >= 0; k--) groups[keys[k]][--sizes[keys[k]]] = k;
  return groups;
}

/** Finds indices in an ascending list, in a time that depends on its gaps and not on its length. */
export class Finder {
  /** The first index of each unbroken run, and its place in the list. */
  readonly #firsts: Int32Array;
  readonly #places: Int32Array;

  constructor(list: Int32Array) {
    const places: number[] = [];
    for (let k = 0; k < list.length; k++) {
      if (k === 0 || list[k] !== list[k - 1] + 1) places.push(k);
    }
    this.#firsts = Int32Array.from(places, (k) => list[k]);
    places.push(list.length);
    this.#places = Int32Array.from(places);
  }

  /** The place of `index`, or −1. */
  find(index: number): number {
    const firsts = this.#firsts;
    let low = 0, high = firsts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (firsts[middle] <= index) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return -1;
    const place = this.#places[low - 1] + index - firsts[low - 1];
    return place < this.#places[low] ? place : -1;
  }
}

/** Empty rows of these lengths. */
export function shaped(lengths: Int32Array, complex: boolean): Rows {
  const n = lengths.length, indptr = new Int32Array(n + 1);
  for (let i = 0; i < n; i++) indptr[i + 1] = indptr[i] + lengths[i];
  const count = indptr[n], imag = complex ? new Float64Array(count) : null;
  return { n, indptr, indices: new Int32Array(count), data: new Float64Array(count), imag };
}

export function picked(A: Rows, list: Int32Array): Rows {
  const B = shaped(list.map((i) => A.indptr[i + 1] - A.indptr[i]), A.imag !== null);
  for (let r = 0, to = 0; r < list.length; r++) {
    for (let k = A.indptr[list[r]], end = A.indptr[list[r] + 1]; k < end; k++, to++) {
      B.indices[to] = A.indices[k];
      B.data[to] = A.data[k];
      if (B.imag) B.imag[to] = A.imag![k];
    }
  }
  return B;
}

/** Sends `parcels[r]` to rank r. Returns the rows that arrive, in the order of their senders. */
export function tradeRows(world: World, parcels: readonly Rows[], complex: boolean): Rows {
  const swap = <T extends Int32Array | Float64Array>(
    kind: new (length: number) => T,
    part: (A: Rows) => T | null,
  ): T => joined(kind, world.trade(kind, parcels.map(part)));
  const lengths = swap<Int32Array>(
    Int32Array,
    ({ indptr }) => indptr.subarray(1).map((end, i) => end - indptr[i]),
  );
  const indptr = new Int32Array(lengths.length + 1);
  lengths.forEach((length, i) => indptr[i + 1] = indptr[i] + length);
  return {
    n: lengths.length,
    indptr,
    indices: swap<Int32Array>(Int32Array, (A) => A.indices),
    data: swap<Float64Array>(Float64Array, (A) => A.data),
    imag: complex ? swap<Float64Array>(Float64Array, (A) => A.imag) : null,
  };
}

/** Rows with their ascending indices. */
export interface Band {
  indices: Int32Array;
  rows: Rows;
}

/** The square matrix on the ascending indices `held`: the bands' rows, less any other column. */
export function restricted(bands: readonly Band[], held: Int32Array): Csr {
  const finder = new Finder(held), n = held.length;
  const bandOf = new Int8Array(n).fill(-1), rowOf = new Int32Array(n);
  bands.forEach(({ indices }, b) => {
    for (let r = 0; r < indices.length; r++) {
      const i = finder.find(indices[r]);
      bandOf[i] = b, rowOf[i] = r;
    }
  });
  const most = bands.reduce((sum, { rows }) => sum + rows.data.length, 0);
  const indptr = new Int32Array(n + 1), indices = new Int32Array(most);
  const data = new Float64Array(most), imag = bands[0].rows.imag && new Float64Array(most);
  let count = 0;
  for (let i = 0; i < n; indptr[++i] = count) {
    if (bandOf[i] < 0) continue;
    const A = bands[bandOf[i]].rows;
    for (let k = A.indptr[rowOf[i]], end = A.indptr[rowOf[i] + 1]; k < end; k++) {
      const j = finder.find(A.indices[k]);
      if (j < 0) continue;
      if (imag) imag[count] = A.imag![k];
      data[count] = A.data[k];
      indices[count++] = j;
    }
  }
  const cut = <T extends Int32Array | Float64Array>(x: T): T => x.subarray(0, count) as T;
  return { n, indptr, indices: cut(indices), data: cut(data), imag: imag && cut(imag) };
}

/** The columns of these rows that are not in the ascending list `known`, ascending. */
export function reached(all: readonly Rows[], known: Int32Array): Int32Array {
  const finder = new Finder(known), found: number[] = [];
  for (const { indices } of all) {
    for (let k = 0; k < indices.length; k++) {
      if (finder.find(indices[k]) < 0) found.push(indices[k]);
    }
  }
  return Int32Array.from(found).sort().filter((j, k, list) => k === 0 || j !== list[k - 1]);
}

/** Two ascending lists with nothing in common, as one. */
export function merged(a: Int32Array, b: Int32Array): Int32Array {
  const both = new Int32Array(a.length + b.length);
  for (let i = 0, j = 0, k = 0; k < both.length; k++) {
    both[k] = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
  }
  return both;
}
