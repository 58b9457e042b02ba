/** Files that store one triangle of a matrix. */
import type { Need } from "../operators/batches.ts";
import { allocate, type Entries, first } from "./entries.ts";

export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;
export type Symmetry = typeof SYMMETRIES[number];

/** Gives a file's entries anew, a batch at a time. */
type Source<Batch = Entries> = (need: Need) => Iterable<Batch>;

/** The entries of `stored`, and the mirror image of each that is off the diagonal. */
export function mirrored(stored: Source, symmetry: Symmetry): Source {
  if (symmetry === "general") return stored;
  return function* (need) {
    let room = allocate(0, 0, false);
    for (const batch of stored(need === "all" ? need : "positions")) {
      const { n, rows, imag } = batch;
      if (room.rows.length < rows.length) room = allocate(n, rows.length, imag !== undefined);
      yield batch;
      yield reflect(batch, symmetry, room);
    }
  };
}

function reflect(
  { rows, columns, values, imag }: Entries,
  symmetry: Symmetry,
  room: Entries,
): Entries {
  const realSign = symmetry === "skew-symmetric" ? -1 : 1;
  const imagSign = symmetry === "symmetric" ? 1 : -1;
  let count = 0;
  for (let k = 0; k < rows.length; k++) {
    if (rows[k] === columns[k]) continue;
    room.rows[count] = columns[k], room.columns[count] = rows[k];
    room.values[count] = realSign * values[k];
    if (imag) room.imag![count] = imagSign * imag[k];
    count++;
  }
  return first(room, count);
}

/**
 * The first entry above the diagonal whose mirror image is stored too. A symmetric file stores one
 * of each pair, so mirroring such an entry would count it twice.
 */
export function findTwin<Batch extends Entries>(
  n: number,
  stored: Source<Batch>,
): { batch: Batch; k: number } | undefined {
  let below = 0, above = 0;
  for (const { rows, columns } of stored("positions")) {
    for (let k = 0; k < rows.length; k++) {
      below += +(rows[k] > columns[k]), above += +(rows[k] < columns[k]);
    }
  }
  if (below === 0 || above === 0) return;

  // n² may be past 2⁵³, so the keys are 64-bit integers.
  const key = (i: number, j: number) => BigInt(i) * BigInt(n) + BigInt(j);
  const lower = new BigInt64Array(below);
  for (const { rows, columns } of stored("positions")) {
    rows.forEach((i, k) => {
      if (i > columns[k]) lower[--below] = key(i, columns[k]);
    });
  }
  lower.sort();
  for (const batch of stored("positions")) {
    const { rows, columns } = batch;
    const k = rows.findIndex((i, k) => i < columns[k] && contains(lower, key(columns[k], i)));
    if (k >= 0) return { batch, k };
  }
}

function contains(sorted: BigInt64Array, key: bigint): boolean {
  let from = 0;
  for (let to = sorted.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] < key) from = middle + 1;
    else to = middle;
  }
  return sorted[from] === key;
}
