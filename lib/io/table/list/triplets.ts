/** A list of entries whose indices count the rows and columns. */
import { InputError } from "../../../errors.ts";
import type { Entries } from "../../entries.ts";
import { isFilled, MAX_ORDER, order } from "../../limits.ts";
import type { Settings } from "../../options.ts";
import { failAt } from "../../text/scanner.ts";
import { largest, type List } from "./positions.ts";

/** The base and the order, or else the question that would settle them. */
export function findRange(
  list: List,
  { base, n, symmetric }: Pick<Settings, "base" | "n" | "symmetric">,
): { base: 0 | 1; n: number } | InputError {
  base ??= findBase(list, n);
  if (base === undefined) {
    return new InputError(
      "the triplets may be 0-based or 1-based, as some rows and columns are empty; " +
        'set the option base to 0 or 1, or for the nodes of a graph the option layout to "edges"',
    );
  }
  const height = largest(list.rows) + 1 - base, width = largest(list.columns) + 1 - base;
  if (n !== undefined || height === width || symmetric) {
    return { base, n: n ?? Math.max(height, width) };
  }
  return new InputError(
    `the triplets span ${height} × ${width}, which is not square; ` +
      "if the last rows or columns are empty, set the option n to the matrix's order",
  );
}

export const isWithinLimits = (n: number, count: number): boolean =>
  n <= MAX_ORDER && isFilled(n, count);

/** With no 0, triplets count from 1, unless they skip some index and so may have skipped 0 too. */
function findBase(list: List, n: number | undefined): 0 | 1 | undefined {
  const { rows, columns } = list;
  if (rows.includes(0) || columns.includes(0)) return 0;
  const last = Math.max(largest(rows), largest(columns));
  if (n === undefined ? isGapless(list, 1) : last >= n) return 1;
}

/** Whether every index from `base` to the last is used. */
export function isGapless({ rows, columns }: List, base: number): boolean {
  const n = Math.max(largest(rows), largest(columns)) + 1 - base;
  if (n > 2 * rows.length) return false;
  const used = new Uint8Array(n);
  for (let k = 0; k < rows.length; k++) used[rows[k] - base] = used[columns[k] - base] = 1;
  return !used.includes(0);
}

/** Entry k is on `lines[k]`. */
export function toPositions(
  { rows, columns }: List,
  { base, n }: { base: number; n: number },
  lines: number[],
): Pick<Entries, "n" | "rows" | "columns"> {
  order([n, n]);
  const down = new Int32Array(rows.length), across = new Int32Array(rows.length);
  for (let k = 0; k < rows.length; k++) {
    const i = rows[k] - base, j = columns[k] - base;
    if (Math.min(i, j) < 0 || Math.max(i, j) >= n) {
      const range = `${base} to ${n - 1 + base}`;
      failAt(lines[k], `(${rows[k]}, ${columns[k]}) is outside the range ${range}`);
    }
    down[k] = i, across[k] = j;
  }
  return { n, rows: down, columns: across };
}
