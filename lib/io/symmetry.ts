/** Files that store one triangle of a matrix. */
import { allocate, type Entries, first } from "./entries.ts";

export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;
export type Symmetry = typeof SYMMETRIES[number];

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

/**
 * The first entry above the diagonal whose mirror image is stored too, or −1. A symmetric file
 * stores one of each pair, so mirroring such an entry would count it twice.
 */
export function findTwin({ n, rows, columns }: Entries): number {
  if (!rows.some((i, k) => i < columns[k])) return -1;
  // n² is past 2⁵³, so the keys are 64-bit integers.
  const key = (i: number, j: number) => BigInt(i) * BigInt(n) + BigInt(j);
  const keys = new BigInt64Array(rows.length);
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] > columns[k]) keys[count++] = key(rows[k], columns[k]);
  }
  if (count === 0) return -1;
  const lower = keys.subarray(0, count).sort();
  return rows.findIndex((i, k) => {
    if (i >= columns[k]) return false;
    const twin = key(columns[k], i);
    let from = 0;
    for (let to = count; from < to;) {
      const middle = (from + to) >>> 1;
      if (lower[middle] < twin) from = middle + 1;
      else to = middle;
    }
    return lower[from] === twin;
  });
}
