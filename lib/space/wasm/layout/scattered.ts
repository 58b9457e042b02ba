/** Writes rows that have no structure in common with their neighbours. */

import type { Csr } from "../../csr.ts";
import { LONG, REPEATED, SCATTERED } from "../format.ts";
import type { Batch } from "./batch.ts";
import { LONGEST, scatteredCost } from "./shapes.ts";

/** The fewest steps without values that repay a loop of their own. */
const FEWEST_SHARED = 3;

/** The rows, longest first, with the last repeated to make a multiple of four. */
function byLength(rows: readonly number[], { n, indptr }: Csr): Int32Array {
  const starts = new Int32Array(LONGEST + 2), sorted = new Int32Array((rows.length + 3) & ~3);
  const rank = (i: number): number => LONGEST - (i < n ? indptr[i + 1] - indptr[i] : 0);
  for (let r = 0; r < rows.length; r++) starts[rank(rows[r]) + 1]++;
  for (let k = 0; k < LONGEST; k++) starts[k + 1] += starts[k];
  for (let r = 0; r < rows.length; r++) sorted[starts[rank(rows[r])]++] = rows[r];
  return sorted.fill(sorted[rows.length - 1], rows.length);
}

/**
 * The value that row i is taken to repeat: its first off the diagonal. So it does in an unweighted
 * graph, its Laplacian and its random walk, and in most lattice models.
 */
function commonValue({ indptr, indices, data }: Csr, i: number): number {
  return data[indptr[i] + +(indices[indptr[i]] === i)];
}

/** How many times each of four rows repeats its value, at least; 0 if that is too few. */
function sharedSteps(A: Csr, rows: Int32Array, first: number): number {
  const { n, indptr, data } = A;
  let least = LONGEST;
  for (let r = first; r < first + 4; r++) {
    const i = rows[r];
    if (i >= n || indptr[i + 1] - indptr[i] < FEWEST_SHARED) return 0;
    const common = commonValue(A, i);
    let count = 0;
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) count += +(data[k] === common);
    if (count < FEWEST_SHARED) return 0;
    least = Math.min(least, count);
  }
  return least;
}

/** Writes row i to every fourth place from p and from v, with `shared` of its values left out. */
function writeLane(
  A: Csr,
  i: number,
  width: number,
  shared: number,
  { indices: columns, values }: Batch,
  p: number,
  v: number,
): void {
  const { indices, data } = A,
    from = A.indptr[Math.min(i, A.n)],
    to = A.indptr[Math.min(i + 1, A.n)];
  const middle = p + 4 * shared, end = p + 4 * width, common = shared ? commonValue(A, i) : 0;
  if (shared) values[v] = common, v += 4;
  let q = middle;
  for (let k = from; k < to; k++) {
    if (p < middle && data[k] === common) columns[p] = 8 * indices[k], p += 4;
    else columns[q] = 8 * indices[k], q += 4, values[v] = data[k], v += 4;
  }
  // Padding multiplies a row's own entry of x by zero.
  for (; q < end; q += 4) columns[q] = 8 * i;
}

/** Writes rows of like length four at a time, and returns their cost. */
export function writeScattered(A: Csr, loose: readonly number[], batches: Batch[]): number {
  if (loose.length === 0) return 0;
  const rows = byLength(loose, A);
  let work = 0;
  for (let first = 0; first < rows.length; first += 4) {
    const i = rows[first], width = i < A.n ? A.indptr[i + 1] - A.indptr[i] : 0;
    const shared = sharedSteps(A, rows, first), batch = batches[shared ? REPEATED : SCATTERED];
    const head = shared ? 6 : 5, p = batch.extendIndices(head + 4 * width);
    const v = batch.extendValues(4 * (shared ? width - shared + 1 : width));
    batch.indices[p + 4] = width;
    if (shared) batch.indices[p + 5] = shared;
    for (let r = 0; r < 4; r++) {
      batch.indices[p + r] = 8 * rows[first + r];
      writeLane(A, rows[first + r], width, shared, batch, p + head + r, v + r);
    }
    work += scatteredCost(4, 4 * width) - 2 * shared;
  }
  return work;
}

/** Writes one long row, and returns its cost. */
export function writeLong({ indptr, indices, data }: Csr, i: number, batches: Batch[]): number {
  const from = indptr[i], length = indptr[i + 1] - from, width = Math.ceil(length / 4);
  const batch = batches[LONG], p = batch.extendIndices(2 + 4 * width);
  const v = batch.extendValues(4 * width), columns = batch.indices;
  columns[p] = 8 * i, columns[p + 1] = width;
  for (let k = 0; k < 4 * width; k++) columns[p + 2 + k] = 8 * (k < length ? indices[from + k] : i);
  batch.values.set(data.subarray(from, from + length), v);
  return scatteredCost(1, length);
}
