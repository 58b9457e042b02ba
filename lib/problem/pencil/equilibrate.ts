/**
 * Row and column scales for a pair. A residual is one norm over all rows, so it would say nothing of
 * rows that are small beside the others; and scaling changes no eigenvalue.
 */

import type { Csr } from "../../space/csr.ts";

/** Each sweep halves the exponent of what is left (Ruiz, 2001), so these bring in any range. */
const SWEEPS = 12;
/** Entries that differ by less than this factor cost too few digits to repay a second copy. */
const WORTHWHILE = 2 ** 16;

/** Powers of two can leave this much. */
const EVEN = 4;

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

const filled = (n: number, x: number): Scales => ({
  rows: new Float64Array(n).fill(x),
  columns: new Float64Array(n).fill(x),
});

/** Σ log|entry| once scaled. Where the largest are all 1, it is greatest for the most even scaling. */
function evenness({ n, indptr, indices }: Csr, { rows, columns }: Scales): number {
  let sum = 0;
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += Math.log(rows[i] * columns[indices[k]]);
  }
  return sum;
}

/** Powers of two, equal for rows and columns if `symmetric`. Null if the pair is well scaled. */
export function equilibrate(A: Csr, B: Csr, symmetric: boolean): Scales | null {
  const { n } = A, [ofA, ofB] = [filled(n, 0), filled(n, 0)];
  measure(A, 1, filled(n, 1), ofA);
  measure(B, 1, filled(n, 1), ofB);
  const ratios = ofA.rows.map((a, i) => a / ofB.rows[i]).filter((x) => x > 0 && x < Infinity)
    .sort();
  if (ratios.length === 0) return null;
  // Between the quartiles: a few rows may hold a penalty, and in a second-order system that is
  // written as a first-order one, half hold 1 and half the squares of the eigenvalues.
  const [low, high] = [1, 3].map((q) => Math.sqrt(ratios[Math.floor(q * ratios.length / 4)]));
  const sizes = (scales: Scales): [Scales, number] => {
    const largest = filled(n, 0);
    measure(A, 1, scales, largest);
    measure(B, low * high, scales, largest);
    return [largest, Math.max(spread(largest.rows), spread(largest.columns))];
  };
  if (sizes(filled(n, 1))[1] < WORTHWHILE) return null;

  const byTurns = (sides: (keyof Scales)[], share: number): Scales => {
    const scales = filled(n, 1);
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const [largest, worst] = sizes(scales), side = sides[sweep % sides.length];
      if (worst <= EVEN) break;
      largest[side].forEach((size, i) =>
        scales[side][i] *= 2 ** -Math.round(share * Math.log2(size || 1))
      );
      if (symmetric) scales.columns.set(scales.rows);
    }
    return scales;
  };
  if (symmetric) return byTurns(["rows"], 0.5);
  // Undoing a scale of the columns by one of the rows would leave a pair that is far from normal.
  const [first, second] = [byTurns(["rows", "columns"], 1), byTurns(["columns", "rows"], 1)];
  return evenness(A, first) >= evenness(A, second) ? first : second;
}
