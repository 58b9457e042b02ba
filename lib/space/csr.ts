/** A square matrix in compressed sparse rows: columns ascend within a row, and none repeats. */
export interface Csr {
  /** The number of rows and of columns. */
  readonly n: number;
  /** Row i holds the entries from `indptr[i]` up to `indptr[i + 1]`. */
  readonly indptr: Int32Array;
  /** The column of each entry, from 0. */
  readonly indices: Int32Array;
  /** The real part of each entry. */
  readonly data: Float64Array;
  /** The imaginary part of each entry, or null for a real matrix. */
  readonly imag: Float64Array | null;
}
