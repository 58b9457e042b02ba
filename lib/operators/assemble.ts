/** From each form in which users give a matrix to canonical compressed rows. */

import type { AnyNdArray } from "../deps.ts";
import { InputError, integer, knownKeys, quote, reject } from "../errors.ts";
import type { Csr } from "../kernels/csr.ts";
import { hasParts, isList, isNdArray } from "./vector.ts";

/** Entries by position, counted from 0. Duplicates add. */
export interface Triplets {
  /** The number of rows and of columns. */
  n: number;
  /** The row of each entry. */
  rows: ArrayLike<number>;
  /** The column of each entry. */
  columns: ArrayLike<number>;
  /** The real part of each entry. */
  values: ArrayLike<number>;
  /** The imaginary part of each entry. */
  imag?: ArrayLike<number> | null;
}

/** Compressed sparse rows, as in SciPy. Columns may come in any order, and duplicates add. */
export interface CompressedRows {
  /** The number of rows and of columns. */
  n: number;
  /** Row i holds the entries from `indptr[i]` up to `indptr[i + 1]`. */
  indptr: ArrayLike<number>;
  /** The column of each entry, from 0. */
  indices: ArrayLike<number>;
  /** The real part of each entry. */
  data: ArrayLike<number>;
  /** The imaginary part of each entry. */
  imag?: ArrayLike<number> | null;
}

/** Every entry: an array of rows, or an ndarray of two dimensions. */
export type DenseRows = readonly ArrayLike<number>[] | AnyNdArray;

/** What `matrix` takes. */
export type MatrixInput =
  | DenseRows
  | { re: DenseRows; im?: DenseRows | null }
  | Triplets
  | CompressedRows;

/** Past this, even a few vectors overflow WebAssembly's memory. */
const MAX_ORDER = 200_000_000;

export function assemble(input: MatrixInput): Csr {
  if (Array.isArray(input) || isNdArray(input)) return fromDense(input, null);
  if (hasParts(input)) return fromDense(input.re, input.im);
  if (typeof input === "object" && input !== null) {
    if ("indptr" in input) return fromCompressed(input);
    if ("rows" in input) return fromTriplets(input);
  }
  const forms = "an array of rows, an ndarray, { n, rows, columns, values } or " +
    "{ n, indptr, indices, data }";
  reject("a matrix", forms, input);
}

function list(name: string, value: unknown, length?: number): ArrayLike<number> {
  if (!isList(value)) reject(name, "an array of numbers", value);
  if (length !== undefined && value.length !== length) {
    throw new InputError(`${name} must have ${length} entries, but has ${value.length}`);
  }
  return value as ArrayLike<number>;
}

function indexList(name: string, value: unknown, max: number, length?: number): Int32Array {
  const indices = list(name, value, length);
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k];
    if (!Number.isInteger(i) || i < 0 || i > max) integer(`${name}[${k}]`, i, 0, max);
  }
  return indices instanceof Int32Array ? indices : new Int32Array(indices);
}

function checked(value: number, i: number, j: number): number {
  if (Number.isFinite(value)) return value;
  reject(`the entry in row ${i}, column ${j} (from 0)`, "a finite number", value);
}

function fromTriplets(input: Triplets): Csr {
  knownKeys("the matrix", input, ["n", "rows", "columns", "values", "imag"]);
  const n = integer("n", input.n, 1, MAX_ORDER);
  const values = list("values", input.values);
  const count = values.length;
  const rows = indexList("rows", input.rows, n - 1, count);
  const columns = indexList("columns", input.columns, n - 1, count);
  const parts = input.imag == null ? null : list("imag", input.imag, count);
  for (let k = 0; k < count; k++) {
    checked(values[k], rows[k], columns[k]);
    if (parts) checked(parts[k], rows[k], columns[k]);
  }
  return fromBatches(n, parts !== null, () => [{ rows, columns, values, imag: parts }]);
}

/** The parts of a batch that will be looked at. A reader can save time on the rest. */
export type Need = "rows" | "positions" | "all";

type Batch = Omit<Triplets, "n">;

/**
 * From triplets that have been checked, and that `source` gives twice, a batch at a time: so a
 * file's entries need no memory but that of the result.
 */
export function fromBatches(
  n: number,
  complex: boolean,
  source: (need: Need) => Iterable<Batch>,
): Csr {
  const starts = new Int32Array(n + 1);
  for (const { rows } of source("rows")) countRows(starts, rows);
  for (let i = 0; i < n; i++) starts[i + 1] += starts[i];
  const csr = allocate(n, starts[n], complex);
  csr.indptr.set(starts);
  for (const batch of source("all")) place(csr, starts, batch);
  for (let i = 0; i < n; i++) {
    if (starts[i] !== csr.indptr[i + 1]) {
      throw new InputError("the entries changed while being read");
    }
  }
  return canonical(csr);
}

function countRows(counts: Int32Array, rows: ArrayLike<number>): void {
  for (let k = 0; k < rows.length; k++) counts[rows[k] + 1]++;
}

function place(csr: Csr, next: Int32Array, { rows, columns, values, imag }: Batch): void {
  const { indices, data } = csr;
  for (let k = 0; k < rows.length; k++) {
    const at = next[rows[k]]++;
    indices[at] = columns[k];
    data[at] = values[k];
    if (imag) csr.imag![at] = imag[k];
  }
}

function fromCompressed(input: CompressedRows): Csr {
  knownKeys("the matrix", input, ["n", "indptr", "indices", "data", "imag"]);
  const n = integer("n", input.n, 1, MAX_ORDER);
  const values = list("data", input.data);
  const count = values.length;
  const parts = input.imag == null ? null : list("imag", input.imag, count);

  const csr = allocate(n, count, parts !== null);
  const { indptr, indices, data, imag } = csr;
  indptr.set(indexList("indptr", input.indptr, count, n + 1));
  indices.set(indexList("indices", input.indices, n - 1, count));
  if (indptr[0] !== 0) reject("indptr[0]", "0", indptr[0]);
  if (indptr[n] !== count) reject(`indptr[${n}]`, `${count}, the length of data`, indptr[n]);
  for (let i = 0; i < n; i++) {
    if (indptr[i + 1] < indptr[i]) integer(`indptr[${i + 1}]`, indptr[i + 1], indptr[i]);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      data[k] = checked(values[k], i, indices[k]);
      if (imag) imag[k] = checked(parts![k], i, indices[k]);
    }
  }
  return canonical(csr);
}

function squareTable(table: unknown): { n: number; at: (i: number, j: number) => number } {
  const notSquare = (detail: string): InputError =>
    new InputError(`the matrix must be square and not empty, but ${detail}`);
  if (isNdArray(table)) {
    const [n, width] = table.shape;
    if (table.dimension !== 2 || n !== width || n === 0) {
      throw notSquare(`has shape ${quote(table.shape)}`);
    }
    return { n, at: (i, j) => table.get(i, j) };
  }
  if (!Array.isArray(table)) reject("the matrix", "an array of rows or an ndarray", table);
  const n = table.length;
  if (n === 0) throw notSquare("has no rows");
  for (let i = 0; i < n; i++) {
    const { length } = list(`row ${i} of the matrix`, table[i]);
    if (length !== n) throw notSquare(`has ${n} rows, and ${length} entries in row ${i}`);
  }
  return { n, at: (i, j) => table[i][j] };
}

function fromDense(realPart: unknown, imaginaryPart: unknown): Csr {
  const re = squareTable(realPart);
  const im = imaginaryPart == null ? null : squareTable(imaginaryPart);
  const { n } = re;
  if (im && im.n !== n) reject("the order of im", `${n}, like that of re`, im.n);
  const csr = allocate(n, n * n, im !== null);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j < n; j++, k++) {
      csr.indices[k] = j;
      csr.data[k] = checked(re.at(i, j), i, j);
      if (im) csr.imag![k] = checked(im.at(i, j), i, j);
    }
    csr.indptr[i + 1] = k;
  }
  return canonical(csr);
}

function allocate(n: number, count: number, complex: boolean): Csr {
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

/** In place: sorts each row, adds duplicates, and drops zeros and an imaginary part of zeros. */
function canonical(csr: Csr): Csr {
  const { n, indptr, indices, data, imag } = csr;
  let count = 0;
  for (let i = 0, k = 0; i < n; i++) {
    const end = indptr[i + 1];
    sortRow(csr, k, end);
    while (k < end) {
      const j = indices[k];
      let re = 0;
      let im = 0;
      for (; k < end && indices[k] === j; k++) {
        re += data[k];
        if (imag) im += imag[k];
      }
      if (re === 0 && im === 0) continue;
      indices[count] = j;
      if (imag) imag[count] = checked(im, i, j);
      data[count++] = checked(re, i, j);
    }
    indptr[i + 1] = count;
  }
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
