/**
 * Row and column scales for a pair. A residual is one norm over all rows, so it would say nothing of
 * rows that are small beside the others; and scaling changes no eigenvalue.
 */

import type { Csr } from "../../space/csr.ts";

/** Each sweep halves the exponent of what is left (Ruiz, 2001), so these bring in any range. */
const SWEEPS = 12;
/** Entries that differ by less than this factor cost too few digits to repay a second copy. */
const WORTHWHILE = 2 ** 16;

export interface Scales {
  rows: Float64Array;
  columns: Float64Array;
}

/** Raises the largest modulus of each row and of each column to that in c·diag(rows)·M·diag(columns). */
function measure(M: Csr, c: number, { rows, columns }: Scales, largest: Scales): void {
  const { n, indptr, indices, data, imag } = M;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k];
      const size = c * (Math.abs(data[k]) + (imag ? Math.abs(imag[k]) : 0)) *
        (rows[i] * columns[j]);
      if (size > largest.rows[i]) largest.rows[i] = size;
      if (size > largest.columns[j]) largest.columns[j] = size;
    }
  }
}

function spread(sizes: Float64Array): number {
  let [least, most] = [Infinity, 0];
  for (const size of sizes) {
    if (size > 0) [least, most] = [Math.min(least, size), Math.max(most, size)];
  }
  return most / least;
}

/** Powers of two, equal for rows and columns if `symmetric`. Null if the pair is well scaled. */
export function equilibrate(A: Csr, B: Csr, symmetric: boolean): Scales | null {
  const filled = (x: number): Scales => ({
    rows: new Float64Array(A.n).fill(x),
    columns: new Float64Array(A.n).fill(x),
  });
  const scales = filled(1), [ofA, ofB] = [filled(0), filled(0)];
  measure(A, 1, scales, ofA);
  measure(B, 1, scales, ofB);
  // The median, since a few rows may hold a penalty.
  const ratios = ofA.rows.map((a, i) => a / ofB.rows[i]).filter((x) => x > 0 && x < Infinity)
    .sort();
  if (ratios.length === 0) return null;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const largest = filled(0);
    measure(A, 1, scales, largest);
    measure(B, ratios[ratios.length >> 1], scales, largest);
    const worst = Math.max(spread(largest.rows), spread(largest.columns));
    if (sweep === 0 && worst < WORTHWHILE) return null;
    if (worst <= 4) break;
    // Rows and columns take turns, since sharing a row's scale between them would spoil normality.
    const side = sweep % 2 === 0 || symmetric ? "rows" : "columns", share = symmetric ? 0.5 : 1;
    largest[side].forEach((size, i) =>
      scales[side][i] *= 2 ** -Math.round(share * Math.log2(size || 1))
    );
    if (symmetric) scales.columns.set(scales.rows);
  }
  return scales;
}
