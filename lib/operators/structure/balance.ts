/** Diagonal similarities S = D⁻¹AD that bring a matrix nearer to normal. An eigenvector of A is Dy. */

import type { Csr } from "../../space/csr.ts";
import { modulus, placeOf } from "./entries.ts";

export { symmetrizer } from "./symmetrizer.ts";

/** A smaller fall in the Frobenius norm does not repay residuals that are no longer A's. */
const WORTHWHILE = 4;
/** A sweep that leaves more than this share of the norm has stalled. */
const STALLED = 0.9;
/** Scales of any size settle in a few sweeps; what is left after these creeps along long paths. */
const MAX_SWEEPS = 30;

/**
 * Osborne's balancing (1960), by powers of two so that S is exact; `logScale` is ln D. It is null if
 * it would not lower the Frobenius norm severalfold. The diagonal counts in the norms, which stops it
 * from scaling for a gain that the diagonal dwarfs (James, Langou and Lowery, 2014).
 */
export function balance(A: Csr): { S: Csr; logScale: Float64Array } | null {
  const { n, indptr, indices, data, imag } = A, sizes = new Float64Array(indptr[n]);
  for (let k = 0; k < sizes.length; k++) sizes[k] = modulus(data[k], imag ? imag[k] : 0);
  const goal = norm(sizes) / WORTHWHILE;
  if (!mayReach(A, sizes, goal)) return null;
  const columns = byColumns(A), exponent = new Int32Array(n);
  let reached = goal * WORTHWHILE;
  for (let count = 0; count < MAX_SWEEPS && sweep(A, columns, sizes, exponent); count++) {
    const before = reached;
    reached = norm(sizes);
    if (reached > goal && reached > STALLED * before) break;
  }
  if (!(reached <= goal)) return null;
  const scale = (values: Float64Array): Float64Array => {
    const scaled = new Float64Array(sizes.length);
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const e = exponent[indices[k]] - exponent[i];
        scaled[k] = values[k] * 2 ** (e >> 1) * 2 ** (e - (e >> 1));
      }
    }
    return scaled;
  };
  const S = { n, indptr, indices, data: scale(data), imag: imag && scale(imag) };
  const top = exponent.reduce((a, b) => Math.max(a, b));
  return { S, logScale: Float64Array.from(exponent, (e) => (e - top) * Math.LN2) };
}

function norm(sizes: Float64Array): number {
  let largest = Number.MIN_VALUE, sum = 0;
  for (let k = 0; k < sizes.length; k++) if (sizes[k] > largest) largest = sizes[k];
  for (let k = 0; k < sizes.length; k++) sum += (sizes[k] / largest) * (sizes[k] / largest);
  return largest * Math.sqrt(sum);
}

/** The exponent of the scale that evens a row's sum with its column's, or 0 if they are near. */
function stepFor(row: number, column: number): number {
  if (row <= 3 * column && column <= 3 * row) return 0;
  const e = Math.round((Math.log2(row) - Math.log2(column)) / 2);
  return Number.isFinite(e) ? Math.max(-1000, Math.min(e, 1000)) : 0;
}

/** Most matrices are dismissed in one pass: the diagonal never changes, or no row would. */
function mayReach({ n, indptr, indices }: Csr, sizes: Float64Array, goal: number): boolean {
  const rows = new Float64Array(n), columns = new Float64Array(n);
  let fixed = 0;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      rows[i] += sizes[k], columns[indices[k]] += sizes[k];
      if (indices[k] === i) fixed += (sizes[k] / goal) * (sizes[k] / goal);
    }
    if (fixed > 1) return false;
  }
  return rows.some((row, i) => stepFor(row, columns[i]) !== 0);
}

/** The entries of column j are at `places[starts[j]]` up to `places[starts[j + 1]]`. */
interface Columns {
  starts: Int32Array;
  places: Int32Array;
}

function byColumns({ n, indptr, indices }: Csr): Columns {
  const starts = new Int32Array(n + 2), places = new Int32Array(indptr[n]);
  for (let k = 0; k < places.length; k++) starts[indices[k] + 2]++;
  for (let j = 2; j <= n; j++) starts[j + 1] += starts[j];
  for (let k = 0; k < places.length; k++) places[starts[indices[k] + 1]++] = k;
  return { starts, places };
}

/** Balances each row with its column in turn, and tells whether any changed. */
function sweep(
  A: Csr,
  { starts, places }: Columns,
  sizes: Float64Array,
  exponent: Int32Array,
): boolean {
  const { n, indptr } = A;
  let changed = false;
  for (let i = 0; i < n; i++) {
    let row = 0, column = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) row += sizes[k];
    for (let p = starts[i]; p < starts[i + 1]; p++) column += sizes[places[p]];
    const e = stepFor(row, column);
    if (e === 0) continue;
    const factor = 2 ** e, diagonal = placeOf(A, i, i);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) if (k !== diagonal) sizes[k] /= factor;
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      if (places[p] !== diagonal) sizes[places[p]] *= factor;
    }
    exponent[i] += e, changed = true;
  }
  return changed;
}
