/** Lines that give the order of a list of entries, or its length. */
import { failAt } from "../../text/scanner.ts";
import type { Grid } from "../grid.ts";
import { isSorted, largest, type List, repeats } from "./positions.ts";

/** Fewer entries than this may be in order by chance. */
const ORDERLY = 6;

/** One more than the largest index, if they count from 0; or else the largest. */
export function leastOrder({ rows, columns }: List): number {
  const zero = rows.includes(0) || columns.includes(0);
  return Math.max(largest(rows), largest(columns)) + Number(zero);
}

/**
 * Whether `numbers` are "n", "count", "n n", "n count" or "n n count" for this list, and if so the
 * order that they give, if any.
 */
export function readSize(numbers: number[], list: List, given?: number): { n?: number } | false {
  if (!numbers.every((size) => Number.isInteger(size) && size > 0)) return false;
  const [n, second, third] = numbers, count = list.rows.length, least = leastOrder(list);
  if (numbers.length === 1) return n === least || n === given ? { n } : n === count && {};
  const agrees = numbers.length === 2
    ? second === n || second === count
    : numbers.length === 3 && second === n && third === count;
  return agrees && n >= least && { n };
}

/**
 * Whether the first row of `list` is a size line that is as wide as the entries: "n n count" above
 * triplets, as in Matrix Market without its banner, or "n count" above edges. It may as well be an
 * entry, so this asks unless the other entries settle it.
 */
export function startsWithSize(grid: Grid, list: List, warnings: string[]): boolean {
  const { values: [n, second, third], width, lines: [line] } = grid;
  const rest = { rows: list.rows.subarray(1), columns: list.columns.subarray(1) };
  const { rows, columns } = rest, count = rows.length, claim = width === 2 ? second : third;
  const formed = width === 2 ? claim === count : width === 3 && second === n;
  if (!formed || count === 0 || !Number.isInteger(claim) || claim < 1) return false;
  const last = Math.max(largest(rows), largest(columns));
  if (n < last) return false;

  const ascends = count >= ORDERLY && (isSorted(rows, 1) || isSorted(columns, 1));
  const again = list.values !== undefined &&
    rows.some((i, k) => i === list.rows[0] && columns[k] === list.columns[0]);
  const misfit = n >= leastOrder(rest) && (ascends || (again && repeats(rows, columns) === 0));
  const fractions = list.values?.some((value) => !Number.isInteger(value)) && n >= leastOrder(rest);
  const remedy = "set the option header to true or false";
  if (claim === count) {
    if (misfit || fractions) return true;
    if (width === 2 && n < leastOrder(rest)) return false;
    failAt(line, `the first row may be an entry or give the sizes; ${remedy}`);
  }
  const doubt = `the first row may be a size line that gives ${claim} entries, but ${count} follow`;
  if (misfit) failAt(line, `${doubt}; ${remedy}`);
  const descends = count >= ORDERLY && (isSorted(list.rows, -1) || isSorted(list.columns, -1)) &&
    n === last;
  if (!descends && n >= leastOrder(rest)) {
    warnings.push(`line ${line}: ${doubt}, so it is read as an entry; ${remedy}`);
  }
  return false;
}
