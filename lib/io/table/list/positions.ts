/** Facts about two columns of indices. */

/** The columns of a list of entries. */
export interface List {
  rows: Float64Array;
  columns: Float64Array;
  values?: Float64Array;
}

/** A list with all that the table holds of it. Entry k is on `lines[k]`. */
export type Body = List & { imag?: Float64Array; lines: number[] };

export function largest(indices: Float64Array): number {
  let most = -Infinity;
  for (let k = 0; k < indices.length; k++) if (indices[k] > most) most = indices[k];
  return most;
}

/** The numbers that occur, in order. */
export function distinct(...lists: Float64Array[]): Float64Array {
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
  let count = 0;
  for (const x of all.sort()) if (count === 0 || x !== all[count - 1]) all[count++] = x;
  return all.subarray(0, count);
}

/** How many entries have the position of an earlier one. */
export function repeats(rows: Float64Array, columns: Float64Array): number {
  // Exact for any order below 2²⁶·⁵, which is about the limit.
  const stride = largest(columns) + 1;
  return rows.length - distinct(rows.map((i, k) => i * stride + columns[k])).length;
}

/** Whether the positions are distinct, and leave no row or column empty. */
export function spansSquare(rows: Float64Array, columns: Float64Array): boolean {
  const last = largest(rows);
  if (last !== largest(columns) || last > rows.length) return false;
  const [down, across] = [distinct(rows), distinct(columns)];
  return down[0] <= 1 && down[0] === across[0] && down.length === last + 1 - down[0] &&
    across.length === down.length && repeats(rows, columns) === 0;
}

/** Whether the indices never fall (1), or never rise (−1). */
export function isSorted(indices: Float64Array, direction: 1 | -1): boolean {
  return indices.every((i, k) => k === 0 || direction * (i - indices[k - 1]) >= 0);
}
