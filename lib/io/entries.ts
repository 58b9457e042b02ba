/** What every parser gives: the entries as the file stores them. */

/** 0-based triplets. */
export interface Entries {
  n: number;
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  imag?: Float64Array;
}

/** A parsed file. */
export interface Parsed {
  entries: Entries;
  name?: string;
  comments?: string[];
}

export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;
export type Symmetry = typeof SYMMETRIES[number];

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

/** `stored`, and the mirror image of each entry off the diagonal. */
export function mirror(stored: Entries, symmetry: Symmetry): Entries {
  if (symmetry === "general") return stored;
  const { rows, columns, values, imag } = stored;
  const realSign = symmetry === "skew-symmetric" ? -1 : 1;
  const imagSign = symmetry === "symmetric" ? 1 : -1;
  const all = allocate(stored.n, 2 * rows.length, imag !== undefined);
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    all.rows[count] = rows[k], all.columns[count] = columns[k], all.values[count] = values[k];
    if (imag) all.imag![count] = imag[k];
    count++;
    if (rows[k] === columns[k]) continue;
    all.rows[count] = columns[k], all.columns[count] = rows[k];
    all.values[count] = realSign * values[k];
    if (imag) all.imag![count] = imagSign * imag[k];
    count++;
  }
  return first(all, count);
}
