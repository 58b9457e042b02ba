/** Sorting triplets into compressed rows, without ever holding them all. */

import { InputError } from "../errors.ts";
import type { Csr } from "../space/csr.ts";
import { allocate, canonical } from "./canonical.ts";

/** The parts of a batch that will be looked at. A reader can save time on the rest. */
export type Need = "rows" | "positions" | "all";

interface Batch {
  rows: ArrayLike<number>;
  columns: ArrayLike<number>;
  values: ArrayLike<number>;
  imag?: ArrayLike<number> | null;
}

/**
 * From triplets that have been checked, and that `source` gives twice, a batch at a time: so a
 * file's entries need little memory beyond that of the result.
 */
export function fromBatches(
  n: number,
  complex: boolean,
  source: (need: Need) => Iterable<Batch>,
): Csr {
  // Sending each entry straight to its row would miss the cache every time. So entries go first to
  // one of a few hundred bands of rows, and then each band is sorted within the cache.
  const shift = Math.min(Math.max(24 - Math.clz32(n), 0), 16), bands = ((n - 1) >> shift) + 1;
  const starts = new Int32Array(bands + 1);
  for (const { rows } of source("rows")) tally(starts, rows, shift);
  accumulate(starts);
  const csr = allocate(n, starts[bands], complex), lowRows = new Uint16Array(starts[bands]);
  const next = starts.slice();
  for (const batch of source("all")) place(csr, lowRows, next, shift, batch);
  if (starts.some((start, b) => b > 0 && start !== next[b - 1])) {
    throw new InputError("the entries changed while being read");
  }
  sortBands(csr, lowRows, starts, shift);
  return canonical(csr);
}

/** From triplets that have been checked and are all at hand. */
export function fromBatch(n: number, batch: Batch): Csr {
  const { rows } = batch, complex = batch.imag != null;
  const csr = allocate(n, rows.length, complex);
  tally(csr.indptr, rows, 0);
  accumulate(csr.indptr);
  scatter(csr, csr.indptr.slice(), batch);
  return canonical(csr);
}

function tally(counts: Int32Array, keys: ArrayLike<number>, shift: number): void {
  for (let k = 0; k < keys.length; k++) counts[(keys[k] >> shift) + 1]++;
}

function accumulate(counts: Int32Array): void {
  for (let i = 1; i < counts.length; i++) counts[i] += counts[i - 1];
}

/** Appends each entry to its band, and its row within the band to `lowRows`. */
function place(
  csr: Csr,
  lowRows: Uint16Array,
  next: Int32Array,
  shift: number,
  batch: Batch,
): void {
  const { indices, data } = csr, { rows, columns, values, imag } = batch, mask = (1 << shift) - 1;
  for (let k = 0; k < rows.length; k++) {
    const at = next[rows[k] >> shift]++;
    lowRows[at] = rows[k] & mask;
    indices[at] = columns[k];
    data[at] = values[k];
    if (imag) csr.imag![at] = imag[k];
  }
}

/** A stable counting sort of each band by rows, which fills in `indptr`. */
function sortBands(csr: Csr, lowRows: Uint16Array, starts: Int32Array, shift: number): void {
  const { indptr, indices, data, imag } = csr;
  const largest = starts.reduce((most, end, b) => Math.max(most, end - (starts[b - 1] ?? 0)));
  const aside = allocate(1 << shift, largest, imag !== null);
  for (let b = 0; b + 1 < starts.length; b++) {
    const from = starts[b], to = starts[b + 1], rows = lowRows.subarray(from, to);
    const pointers = indptr.subarray(b << shift, ((b + 1) << shift) + 1);
    tally(pointers, rows, 0);
    accumulate(pointers);
    aside.indptr.set(pointers);
    aside.indices.set(indices.subarray(from, to));
    aside.data.set(data.subarray(from, to));
    aside.imag?.set(imag!.subarray(from, to));
    scatter(csr, aside.indptr, {
      rows,
      columns: aside.indices,
      values: aside.data,
      imag: aside.imag,
    });
  }
}

/** Moves each entry to the `next` free place of its row. */
function scatter(csr: Csr, next: Int32Array, { rows, columns, values, imag }: Batch): void {
  const { indices, data } = csr;
  for (let k = 0; k < rows.length; k++) {
    const at = next[rows[k]]++;
    indices[at] = columns[k];
    data[at] = values[k];
    if (imag) csr.imag![at] = imag[k];
  }
}
