/** A table with a row, a column and a value on each line. */
import { InputError } from "../../errors.ts";
import { allocate, type Entries } from "../entries.ts";
import type { Grid } from "./grid.ts";
import { order } from "../limits.ts";
import type { Settings } from "../options.ts";
import { failAt } from "../text/scanner.ts";

/** One way to read a grid: its layout, after `top` rows of header and `left` columns of labels. */
export interface Reading {
  layout: "dense" | "triplets";
  top: number;
  left: number;
}

/** Which column of the grid holds what. */
interface Roles {
  row: number;
  column: number;
  value: number;
  imag?: number;
}

const ROW = /^(i|r|rows?|row.?(idx|ind|index|id)|from|source)$/i;
const COLUMN = /^(j|c|col(umn)?s?|col(umn)?.?(idx|ind|index|id)|to|target)$/i;
const IMAGINARY = /^im|imag/i;

/** The heading of each column, where the grid has them. One above the labels may be absent. */
function namesOf({ headings, comments, width }: Grid, left: number): string[] {
  // NumPy's savetxt writes its header as a comment.
  const remark = comments.at(-1)?.trim().split(/[\s,;]+/) ?? [];
  const names = headings.at(-1) ?? (remark.some((name) => ROW.test(name)) ? remark : []);
  return names.length === width ? names : names.length === width - left ? ["", ...names] : [];
}

/** The roles that the headings give, if they name the row and the column. */
export function findRoles(grid: Grid, { left }: Reading): Roles | undefined {
  const names = namesOf(grid, left);
  const row = names.findIndex((name) => ROW.test(name));
  const column = names.findIndex((name) => COLUMN.test(name));
  if (row < left || column < left) return;
  const rest = [...names.keys()].filter((j) => j >= left && j !== row && j !== column);
  const imag = rest.length > 1 ? rest.find((j) => IMAGINARY.test(names[j])) : undefined;
  if (rest.length > 1 && imag === undefined) return;
  return { row, column, value: rest.find((j) => j !== imag)!, imag };
}

export function isIndex({ values, imag }: Grid, at: number): boolean {
  return Number.isInteger(values[at]) && values[at] >= 0 && !imag?.[at];
}

export function tripletEntries(grid: Grid, reading: Reading, settings: Settings): Entries {
  const { top, left } = reading, { values, width } = grid, lines = grid.lines.slice(top);
  const imag = width - left === 4 ? left + 3 : undefined;
  const roles = findRoles(grid, reading) ?? { row: left, column: left + 1, value: left + 2, imag };
  const name = roles.imag === undefined ? undefined : namesOf(grid, left)[roles.imag];
  if (imag !== undefined && (grid.imag || (name && !IMAGINARY.test(name)))) {
    failAt(
      lines[0],
      'triplets may have a fourth column only for the imaginary part, headed "imag"',
    );
  }

  const indices = (what: string, j: number) =>
    Float64Array.from(lines, (line, k) => {
      const at = (k + top) * width + j;
      if (isIndex(grid, at)) return values[at];
      failAt(line, `the ${what} of a triplet must be a whole number, but is ${values[at]}`);
    });
  const rows = indices("row", roles.row), columns = indices("column", roles.column);
  const base = settings.base ?? findBase(rows, columns, settings.n);
  const n = settings.n ?? findOrder(largest(rows) + 1 - base, largest(columns) + 1 - base);

  const entries = allocate(n, lines.length, imag !== undefined || grid.imag !== undefined);
  lines.forEach((line, k) => {
    const i = rows[k] - base, j = columns[k] - base, at = (k + top) * width;
    if (Math.min(i, j) < 0 || Math.max(i, j) >= n) {
      failAt(line, `(${rows[k]}, ${columns[k]}) is outside the range ${base} to ${n - 1 + base}`);
    }
    entries.rows[k] = i, entries.columns[k] = j, entries.values[k] = values[at + roles.value];
    if (entries.imag) entries.imag[k] = grid.imag?.[at + roles.value] ?? values[at + roles.imag!];
  });
  return entries;
}

function largest(indices: Float64Array): number {
  return indices.reduce((a, b) => Math.max(a, b));
}

/** With no 0, triplets count from 1, unless they skip some index and so may have skipped 0 too. */
function findBase(rows: Float64Array, columns: Float64Array, n: number | undefined): 0 | 1 {
  if (rows.includes(0) || columns.includes(0)) return 0;
  const last = Math.max(largest(rows), largest(columns));
  if (n !== undefined && last >= n) return 1;
  if (n === undefined && last <= 2 * rows.length) {
    const used = new Uint8Array(last);
    rows.forEach((i, k) => used[i - 1] = used[columns[k] - 1] = 1);
    if (!used.includes(0)) return 1;
  }
  throw new InputError(
    "the triplets may be 0-based or 1-based, as some rows and columns are empty; " +
      "set the option base to 0 or 1",
  );
}

function findOrder(height: number, width: number): number {
  if (height === width) return order([height, width]);
  throw new InputError(
    `the triplets span ${height} × ${width}, which is not square; ` +
      "if the last rows or columns are empty, set the option n to the matrix's order",
  );
}
