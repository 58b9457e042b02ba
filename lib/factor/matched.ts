/**
 * A second chance for LU on a matrix whose diagonal is weak, where the order that was planned for
 * pivots on the diagonal delays too many. Its columns are permuted to make the diagonal heavy, and
 * it is analyzed afresh. Which entries are heavy depends on the shift, so this serves only one.
 */

import type { Steps } from "../steps.ts";
import { type Analysis, analyze } from "./analysis.ts";
import { heavyDiagonal } from "./order/matching.ts";
import type { Shifted } from "./pencil.ts";

/** Column k of `M` is column `columnOf[k]` of the matrix that was given. */
export interface Matched {
  M: Shifted;
  analysis: Analysis;
  columnOf: Int32Array;
}

/** A diagonal entry is weak if it is smaller than this share of the largest in its row. */
const WEAK = 0.1;

/** The flops that take about as long as a matching and a second analysis. */
export const matchingCost = ({ n, indptr }: Shifted): number => 1e8 + 2e4 * indptr[n];

/** The share of the diagonal that is weak. */
export function weakShare({ n, indptr, indices, data, imag }: Shifted): number {
  let weak = 0;
  for (let i = 0; i < n; i++) {
    let own = 0, largest = 0;
    for (let e = indptr[i]; e < indptr[i + 1]; e++) {
      const size = Math.abs(data[e]) + (imag ? Math.abs(imag[e]) : 0);
      if (size > largest) largest = size;
      if (indices[e] === i) own = size;
    }
    if (own < WEAK * largest) weak++;
  }
  return weak / n;
}

/** Entries that span more than this may be beyond an equilibration by rows and then columns. */
const GRADED = 1e12;

export function isGraded({ data, imag }: Shifted): boolean {
  let least = Infinity, most = 0;
  for (let e = 0; e < data.length; e++) {
    const size = Math.abs(data[e]) + (imag ? Math.abs(imag[e]) : 0);
    if (size > 0) least = Math.min(least, size), most = Math.max(most, size);
  }
  return most > GRADED * least;
}

function inverseOf(order: Int32Array): Int32Array {
  const place = new Int32Array(order.length);
  order.forEach((j, k) => place[j] = k);
  return place;
}

/** Column j goes to `place[j]`. Sorting by column and then by row keeps each row in order. */
function withColumnsAt({ n, indptr, indices, data, imag }: Shifted, place: Int32Array): Shifted {
  const count = indptr[n], start = new Int32Array(n + 1), next = indptr.slice();
  for (let e = 0; e < count; e++) start[place[indices[e]] + 1]++;
  for (let j = 0; j < n; j++) start[j + 1] += start[j];
  const sorted = new Int32Array(count),
    rows = new Int32Array(count),
    source = new Int32Array(count);
  for (let i = 0; i < n; i++) {
    for (let e = indptr[i]; e < indptr[i + 1]; e++) {
      rows[e] = i, sorted[start[place[indices[e]]]++] = e;
    }
  }
  for (const e of sorted) source[next[rows[e]]++] = e;
  const moved = (values: Float64Array) => new Float64Array(count).map((_, e) => values[source[e]]);
  const columns = source.map((e) => place[indices[e]]), floors = new Float64Array(n);
  return { n, indptr, indices: columns, data: moved(data), imag: imag && moved(imag), floors };
}

/** Null if the matrix is structurally singular, or would not fit this way. */
export function* matched(given: Shifted, plain: Analysis): Steps<Matched | null> {
  const heavy = heavyDiagonal(given);
  if (!heavy) return null;
  const { columnOf, rowScale, columnScale } = heavy, M = withColumnsAt(given, inverseOf(columnOf));
  M.scales = [rowScale, columnScale.map((_, k) => columnScale[columnOf[k]])];
  const pencil = { A: M, B: null, hermitian: false, complex: plain.pencil.complex };
  const analysis = yield* analyze(pencil, { bytes: plain.maxBytes });
  return analysis && { M, analysis, columnOf };
}

type Solve = (re: Float64Array, im: Float64Array | null) => void;

/** The solves of the given matrix, from those of the matched one. */
export function unmatched(
  { solve, solveAdjoint }: { solve: Solve; solveAdjoint: Solve },
  columnOf: Int32Array,
): { solve: Solve; solveAdjoint: Solve } {
  const place = inverseOf(columnOf), held = new Float64Array(place.length);
  function gather(x: Float64Array | null, from: Int32Array): void {
    if (!x) return;
    held.set(x);
    for (let i = 0; i < from.length; i++) x[i] = held[from[i]];
  }
  return {
    solve(re, im) {
      solve(re, im);
      gather(re, place), gather(im, place);
    },
    solveAdjoint(re, im) {
      gather(re, columnOf), gather(im, columnOf);
      solveAdjoint(re, im);
    },
  };
}
