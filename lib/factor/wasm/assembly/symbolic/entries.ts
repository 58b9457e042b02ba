// Sorts the entries of a matrix by front: each belongs to the first that has its row or column.

import { filled, Ints, List } from "../lists";
import { system } from "../records";

/**
 * Of a Hermitian matrix it takes those on or below the diagonal, once permuted. `start` is a zero
 * for each front and one more. Returns the number of entries.
 */
export function countEntries(
  n: i32, fronts: i32, isHermitian: bool, indptr: Ints, indices: Ints,
  frontOf: Ints, position: Ints, start: Ints,
): i32 {
  for (let i = 0; i < n; i++) {
    const own = frontOf[i], last = isHermitian ? position[i] : n;
    for (let e = indptr[i], end = indptr[i + 1]; e < end; e++) {
      const j = indices[e], f = min(own, frontOf[j]) + 1;
      start[f] += <i32> (position[j] <= last);
    }
  }
  for (let f = 0; f < fronts; f++) start[f + 1] += start[f];
  return start[fronts];
}

/** Fills in the system's entries. */
export function sortEntries(
  fronts: i32, indptr: Ints, indices: Ints, re: List<f64>, im: List<f64>,
  frontOf: Ints, position: Ints,
): void {
  const s = system(), n = s.n, isComplex = s.isComplex, next = filled<i32>(fronts, 0);
  const rows = changetype<Ints>(s.entryRows), columns = changetype<Ints>(s.entryColumns);
  const values = changetype<List<f64>>(s.values), start = changetype<Ints>(s.entryStart);
  for (let f = 0; f < fronts; f++) next[f] = start[f];
  for (let i = 0; i < n; i++) {
    const own = frontOf[i], last = s.isHermitian ? position[i] : n;
    for (let e = indptr[i], end = indptr[i + 1]; e < end; e++) {
      const j = indices[e];
      if (position[j] > last) continue;
      const f = min(own, frontOf[j]), at = next[f];
      next[f] = at + 1, rows[at] = i, columns[at] = j;
      if (!isComplex) values[at] = re[e];
      else values[2 * at] = re[e], values[2 * at + 1] = s.isHermitian && i == j ? 0 : im[e];
    }
  }
}
