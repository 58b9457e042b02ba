/** The entries of a matrix, from the forms in which files store them. */
import { InputError } from "../errors.ts";

/** Numbers, with imaginary parts if they are complex. */
export interface Values {
  values: Float64Array;
  imag?: Float64Array;
}

/** 0-based triplets. */
export interface Entries extends Values {
  n: number;
  rows: Int32Array;
  columns: Int32Array;
}

export function allocate(n: number, count: number, complex: boolean): Entries {
  return {
    n,
    rows: new Int32Array(count),
    columns: new Int32Array(count),
    values: new Float64Array(count),
    imag: complex ? new Float64Array(count) : undefined,
  };
}

/** The first `count` entries, not copied. */
export function first({ n, rows, columns, values, imag }: Entries, count: number): Entries {
  return {
    n,
    rows: rows.subarray(0, count),
    columns: columns.subarray(0, count),
    values: values.subarray(0, count),
    imag: imag?.subarray(0, count),
  };
}

/** The same arrays, read as the transpose. */
export function transposed(entries: Entries): Entries {
  return { ...entries, rows: entries.columns, columns: entries.rows };
}

/** The nonzero entries that `place` puts: the number at `at` goes in row i and column j. */
export function collect(
  n: number,
  { values, imag }: Values,
  place: (put: (i: number, j: number, at: number) => void) => void,
): Entries {
  const nonzero = (at: number) => values[at] !== 0 || (imag !== undefined && imag[at] !== 0);
  let count = 0;
  for (let at = 0; at < values.length; at++) if (nonzero(at)) count++;
  const entries = allocate(n, count, imag !== undefined);
  count = 0;
  place((i, j, at) => {
    if (!nonzero(at)) return;
    entries.rows[count] = i, entries.columns[count] = j, entries.values[count] = values[at];
    if (imag) entries.imag![count] = imag[at];
    count++;
  });
  return first(entries, count);
}

/** The entries of a dense matrix, where (i, j) is at `start + i·stride + j`. */
export function fromDense(n: number, numbers: Values, start = 0, stride = n): Entries {
  return collect(n, numbers, (put) => {
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) put(i, j, start + i * stride + j);
  });
}

/** `indices` as integers, each of which must be from 0 up to `n`. */
export function toIndices(indices: Float64Array, n: number): Int32Array {
  const stray = indices.find((i) => !Number.isInteger(i) || i < 0 || i >= n);
  if (stray === undefined) return new Int32Array(indices);
  throw new InputError(`an index must be from 0 to ${n - 1}, but is ${stray}`);
}

/** The row of each entry in compressed rows, which have room for `capacity` entries. */
export function expandPointers(pointers: Float64Array, n: number, capacity: number): Int32Array {
  const ordered = pointers.length === n + 1 && pointers[0] === 0 &&
    pointers.every((p, i) => Number.isInteger(p) && p >= (pointers[i - 1] ?? 0) && p <= capacity);
  if (!ordered) {
    throw new InputError(
      `the matrix needs ${n + 1} pointers that rise from 0 to at most its ${capacity} entries`,
    );
  }
  const rows = new Int32Array(pointers[n]);
  for (let i = 0; i < n; i++) rows.fill(i, pointers[i], pointers[i + 1]);
  return rows;
}

/** The entries of compressed rows. The arrays may have spare room at the end. */
export function fromCompressed(
  n: number,
  pointers: Float64Array,
  indices: Float64Array,
  { values, imag }: Values,
): Entries {
  const capacity = Math.min(indices.length, values.length, imag?.length ?? Infinity);
  const rows = expandPointers(pointers, n, capacity);
  const columns = toIndices(indices.subarray(0, rows.length), n);
  return first({ n, rows, columns, values, imag }, rows.length);
}
