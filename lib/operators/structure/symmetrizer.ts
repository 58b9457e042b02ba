/**
 * Matrices that are Hermitian but for a diagonal similarity, as every reversible Markov chain is.
 *
 * D⁻¹AD is Hermitian if each aᵢⱼ·aⱼᵢ is positive and dⱼ/dᵢ = √|aⱼᵢ/aᵢⱼ|. A spanning tree fixes D, and
 * each other edge closes a cycle that must agree with it (Kolmogorov's criterion).
 */

import type { Csr } from "../../space/csr.ts";
import { modulus, placeOf, trimmed } from "./entries.ts";

export interface Symmetrized {
  /** Hermitian to the last bit, with A's pattern. An eigenvector y of it gives Dy of A. */
  S: Csr;
  /** ln D, whose largest is 0 in each connected part. D itself may be far out of range. */
  logScale: Float64Array;
  /**
   * The largest relative difference of an entry of D⁻¹AD from S's, with D as it was before `logScale`
   * was rounded. So each eigenvalue of A is within defect·‖S‖∞ of one of S.
   */
  defect: number;
}

/** The relative error allowed to an entry for each rounding that may have gone into it. */
const ROUNDING = 8 * Number.EPSILON;
/** However long a cycle is, more than this is not put down to rounding. */
const MAX_DEFECT = 1e-10;

/** Null unless a positive diagonal D makes D⁻¹AD Hermitian to rounding. */
export function symmetrizer(A: Csr): Symmetrized | null {
  const { n, indptr, indices, data, imag } = A;
  const re = new Float64Array(indptr[n]), im = imag && new Float64Array(indptr[n]);
  // ln D is high + low: a plain sum of thousands of steps would lose the digits that cycles test.
  const high = new Float64Array(n), low = new Float64Array(n);
  // The error that the tree's path to a vertex may have gathered; 0 until it is reached.
  const allowance = new Float64Array(n), queue = new Int32Array(n), done = new Uint8Array(n);
  let defect = 0, paired = 0;
  for (let root = 0; root < n; root++) {
    if (done[root]) continue;
    let size = 1;
    queue[0] = root, allowance[root] = ROUNDING;
    for (let at = 0; at < size; done[queue[at++]] = 1) {
      for (let i = queue[at], k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        const j = indices[k];
        if (done[j]) continue;
        const m = j === i ? k : placeOf(A, j, i);
        if (m < 0) return null;
        const a = modulus(data[k], imag ? imag[k] : 0), b = modulus(data[m], imag ? imag[m] : 0);
        const twist = modulus(data[k] / a - data[m] / b, imag ? imag[k] / a + imag[m] / b : 0);
        if (!(twist <= ROUNDING)) return null;
        const mean = a === b ? a : Math.sqrt(a) * Math.sqrt(b),
          step = a === b ? 0 : logRatio(b, a) / 2;
        re[k] = re[m] = a === b ? data[k] : data[k] / a * mean;
        if (im && j !== i) im[m] = 0 - (im[k] = a === b ? imag![k] : imag![k] / a * mean);
        paired += j === i ? 1 : 2;
        const error = allowance[i] + ROUNDING * (1 + Math.abs(step));
        if (allowance[j] === 0) {
          const sum = high[i] + step, part = sum - high[i];
          high[j] = sum, low[j] = low[i] + (high[i] - (sum - part) + (step - part));
          allowance[j] = error, queue[size++] = j;
        }
        const gap = Math.abs(high[j] - high[i] - step + (low[j] - low[i]));
        if (gap > Math.min(error + allowance[j], MAX_DEFECT)) return null;
        defect = Math.max(defect, gap + twist);
      }
    }
    let top = 0;
    for (let at = 0; at < size; at++) if (high[queue[at]] > high[queue[top]]) top = at;
    const topHigh = high[queue[top]], topLow = low[queue[top]];
    for (let at = 0; at < size; at++) {
      high[queue[at]] = high[queue[at]] - topHigh + (low[queue[at]] - topLow);
    }
  }
  if (paired < indptr[n]) return null;
  return { S: trimmed({ n, indptr, indices, data: re, imag: im }), logScale: high, defect };
}

function logRatio(b: number, a: number): number {
  const ratio = b / a;
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(b) - Math.log(a);
}

/** Rows from which `isGentle` climbs, and the most steps of one climb. */
const CLIMBS = { starts: 16, steps: 4096 };

/**
 * Whether D seems to span less than this factor, by steepest climbs and descents of ln D from a few
 * rows. It reads next to nothing of A, and may overlook a steep part.
 */
export function isGentle(A: Csr, factor: number): boolean {
  const { n, indptr, indices, data, imag } = A, most = Math.log(factor);
  const size = (k: number): number => modulus(data[k], imag ? imag[k] : 0);
  const climb = (i: number, sign: number): number => {
    let height = 0;
    for (let count = 0; count < CLIMBS.steps && height < most; count++) {
      let [next, rise] = [i, 0];
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const m = placeOf(A, indices[k], i);
        const step = m < 0 ? Infinity : sign * logRatio(size(m), size(k)) / 2;
        if (step > rise) [next, rise] = [indices[k], step];
      }
      if (next === i) return height;
      [i, height] = [next, height + rise];
    }
    return Infinity;
  };
  return Array.from({ length: CLIMBS.starts }, (_, s) => Math.floor(n * (s + 0.5) / CLIMBS.starts))
    .every((i) => climb(i, 1) + climb(i, -1) < most);
}
