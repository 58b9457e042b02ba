/** From each form in which users give a matrix to canonical compressed rows. */

import type { AnyNdArray } from "../deps.ts";
import { InputError, integer, knownKeys, quote, reject } from "../errors.ts";
import type { Csr } from "../space/csr.ts";
import { fromBatch } from "./batches.ts";
import { allocate, canonical, checked, trimmed } from "./canonical.ts";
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

/** Whole numbers, which may have 64 bits, as NumPy's and Arrow's do. */
export type Indices = ArrayLike<number> | BigInt64Array | BigUint64Array;

/** Triplets or compressed rows whose indices may have 64 bits. */
export type IndexedInput =
  | Omit<Triplets, "rows" | "columns"> & { rows: Indices; columns: Indices }
  | Omit<CompressedRows, "indptr" | "indices"> & { indptr: Indices; indices: Indices };

/** Past this, even a few vectors overflow WebAssembly's memory. */
const MAX_ORDER = 200_000_000;

export function assemble(input: MatrixInput | IndexedInput): Csr {
  if (Array.isArray(input) || isNdArray(input)) return fromDense(input, null);
  if (hasParts(input)) return fromDense(input.re, input.im);
  if (typeof input === "object" && input !== null) {
    if ("indptr" in input) return fromCompressed(input as CompressedRows);
    if ("rows" in input) return fromTriplets(input as Triplets);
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

/** Whatever this rounds is far out of range. */
function narrowed(wide: BigInt64Array | BigUint64Array): Float64Array {
  const out = new Float64Array(wide.length);
  for (let k = 0; k < wide.length; k++) out[k] = Number(wide[k]);
  return out;
}

function checkedIndices(
  name: string,
  value: unknown,
  max: number,
  length?: number,
): ArrayLike<number> {
  const isWide = value instanceof BigInt64Array || value instanceof BigUint64Array;
  const indices = list(name, isWide ? narrowed(value) : value, length);
  const k = firstBadIndex(indices, max);
  if (k >= 0) integer(`${name}[${k}]`, indices[k], 0, max);
  return indices;
}

// The long loops are functions of their own, which V8 optimizes sooner.
function firstBadIndex(indices: ArrayLike<number>, max: number): number {
  for (let k = 0; k < indices.length; k++) {
    const i = indices[k];
    if (typeof i !== "number" || i !== (i | 0) || i < 0 || i > max) return k;
  }
  return -1;
}

function firstBadValue(values: ArrayLike<number>): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}

export function indexList(name: string, value: unknown, max: number, length?: number): Int32Array {
  const indices = checkedIndices(name, value, max, length);
  return indices instanceof Int32Array ? indices : new Int32Array(indices);
}

/** The triplets, once every index and value has been checked. */
export function checkedTriplets(input: Triplets): Triplets {
  knownKeys("the matrix", input, ["n", "rows", "columns", "values", "imag"]);
  const n = integer("n", input.n, 1, MAX_ORDER);
  const values = list("values", input.values);
  const count = values.length;
  const rows = checkedIndices("rows", input.rows, n - 1, count);
  const columns = checkedIndices("columns", input.columns, n - 1, count);
  const parts = input.imag == null ? null : list("imag", input.imag, count);
  for (const part of parts ? [values, parts] : [values]) {
    const k = firstBadValue(part);
    if (k >= 0) checked(part[k], rows[k], columns[k]);
  }
  return { n, rows, columns, values, imag: parts };
}

function fromTriplets(input: Triplets): Csr {
  const batch = checkedTriplets(input);
  return fromBatch(batch.n, batch);
}

/** With a `height`, that many of the matrix's rows. */
export function fromCompressed(input: CompressedRows, height?: number): Csr {
  knownKeys("the matrix", input, ["n", "indptr", "indices", "data", "imag"]);
  const width = integer("n", input.n, 1, MAX_ORDER), n = height ?? width;
  const values = list("data", input.data);
  const count = values.length;
  const parts = input.imag == null ? null : list("imag", input.imag, count);

  const csr = allocate(n, count, parts !== null);
  const { indptr, indices, data, imag } = csr;
  indptr.set(checkedIndices("indptr", input.indptr, count, n + 1));
  indices.set(checkedIndices("indices", input.indices, width - 1, count));
  if (indptr[0] !== 0) reject("indptr[0]", "0", indptr[0]);
  if (indptr[n] !== count) reject(`indptr[${n}]`, `${count}, the length of data`, indptr[n]);
  for (let i = 0; i < n; i++) {
    if (indptr[i + 1] < indptr[i]) integer(`indptr[${i + 1}]`, indptr[i + 1], indptr[i]);
  }
  for (const part of parts ? [values, parts] : [values]) {
    const k = firstBadValue(part);
    if (k >= 0) checked(part[k], indptr.findLastIndex((start) => start <= k), indices[k]);
  }
  data.set(values);
  imag?.set(parts!);
  return canonical(csr);
}

function squareTable(table: unknown): { n: number; row: (i: number) => ArrayLike<number> } {
  const notSquare = (detail: string): InputError =>
    new InputError(`the matrix must be square and not empty, but ${detail}`);
  if (isNdArray(table)) {
    const [n, width] = table.shape;
    if (table.dimension !== 2 || n !== width || n === 0) {
      throw notSquare(`has shape ${quote(table.shape)}`);
    }
    const copy: number[] = [];
    const row = (i: number): number[] => {
      for (let j = 0; j < n; j++) copy[j] = table.get(i, j);
      return copy;
    };
    return { n, row };
  }
  if (!Array.isArray(table)) reject("the matrix", "an array of rows or an ndarray", table);
  const n = table.length;
  if (n === 0) throw notSquare("has no rows");
  for (let i = 0; i < n; i++) {
    const { length } = list(`row ${i} of the matrix`, table[i]);
    if (length !== n) throw notSquare(`has ${n} rows, and ${length} entries in row ${i}`);
  }
  return { n, row: (i) => table[i] };
}

function fromDense(realPart: unknown, imaginaryPart: unknown): Csr {
  const re = squareTable(realPart);
  const im = imaginaryPart == null ? null : squareTable(imaginaryPart);
  const { n } = re;
  if (im && im.n !== n) reject("the order of im", `${n}, like that of re`, im.n);
  const csr = allocate(n, n * n, im !== null);
  for (let i = 0; i < n; i++) csr.indptr[i + 1] = appendRow(csr, i, re.row(i), im && im.row(i));
  return trimmed(csr);
}

/** Writes the nonzero entries of row i, and returns where they end. */
function appendRow(
  { indptr, indices, data, imag }: Csr,
  i: number,
  re: ArrayLike<number>,
  im: ArrayLike<number> | null,
): number {
  let k = indptr[i];
  for (let j = 0; j < re.length; j++) {
    const a = checked(re[j], i, j), b = im ? checked(im[j], i, j) : 0;
    if (a === 0 && b === 0) continue;
    // Adding 0 takes the sign off a zero.
    if (imag) imag[k] = b + 0;
    indices[k] = j;
    data[k++] = a + 0;
  }
  return k;
}
