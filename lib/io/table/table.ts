/**
 * A table as a matrix. It may be dense or triplets, with or without a header of numbers and a
 * column of labels. We list every reading that fits the numbers, and go on only if there is one.
 */
import { InputError } from "../../errors.ts";
import { fromDense, type Parsed } from "../entries.ts";
import { counts, type Grid, notNumber, readGrid } from "./grid.ts";
import { order } from "../limits.ts";
import type { Settings } from "../options.ts";
import { findRoles, isIndex, type Reading, tripletEntries } from "./triplets.ts";

/** The heading of a column that only labels the rows. */
const CORNER = /^(|index|id|unnamed: 0)$/i;

const DOUBTS: Record<keyof Reading, string> = {
  layout: 'be dense or hold triplets; set the option layout to "dense" or "triplets"',
  left: "have labels or data in its first column; set the option index to true or false",
  top: "have a header or data in its first row; set the option header to true or false",
};

export async function parseTable(bytes: Uint8Array, settings: Settings): Promise<Parsed> {
  const grid = await readGrid(bytes, settings);
  const readings: Reading[] = [];
  for (const index of choices(settings.index, indexChoices(grid))) {
    for (const layout of choices(settings.layout, ["dense", "triplets"] as const)) {
      for (const header of choices(settings.header, headerChoices(grid, index, layout))) {
        readings.push({ layout, top: Number(header), left: Number(index) });
      }
    }
  }
  let fitting = readings.filter((reading) => fits(grid, reading));
  // Headings such as row, col, value say what the table is, and so does an option for triplets.
  const hinted = settings.base !== undefined || settings.n !== undefined;
  const triplets = fitting.filter(({ layout }) => layout === "triplets");
  const named = triplets.filter((reading) => findRoles(grid, reading));
  if (named.length > 0) fitting = named;
  else if (hinted && triplets.length > 0) fitting = triplets;
  else if (grid.width === 4 && fitting.some(({ layout, left }) => layout === "dense" && !left)) {
    // Any 4 × 4 table of whole numbers could be four complex triplets, but few make sense so.
    fitting = fitting.filter((reading) => reading.layout === "dense" || spansSquare(grid, reading));
  }

  const size = `the ${grid.lines.length} × ${grid.width} table`;
  for (const key of ["layout", "left", "top"] as const) {
    if (fitting.some((reading) => reading[key] !== fitting[0][key])) {
      throw new InputError(`${size} may ${DOUBTS[key]}`);
    }
  }
  const reading = fitting[0] ?? explain(grid, readings, settings), { top, left } = reading;
  // With no header, only pandas' 0, 1, 2, … is proof enough of labels: a row may be missing.
  const bare = grid.headings.length === 0 && !grid.label && settings.index === undefined;
  if (left === 1 && bare && (grid.values[0] !== 0 || grid.lines.length < 3)) {
    throw new InputError(`${size} may ${DOUBTS.left}`);
  }
  const comments = [...titles(grid), ...grid.comments];
  if (reading.layout === "triplets") {
    const sized = top === 1 && left === 0 && hasSizeLine(grid);
    const n = settings.n ?? (sized ? order(grid.values.subarray(0, 2)) : undefined);
    return { entries: tripletEntries(grid, reading, { ...settings, n }), comments };
  }
  return {
    entries: fromDense(grid.width - left, grid, top * grid.width + left, grid.width),
    comments,
  };
}

/** The headings but for one that names the columns. */
function titles({ headings, width }: Grid): string[] {
  const named = [width - 1, width].includes(headings.at(-1)?.length ?? 0);
  return headings.slice(0, named ? -1 : undefined).map((cells) => cells.join(" ").trim());
}

function choices<T>(given: T | undefined, possible: readonly T[]): readonly T[] {
  return given === undefined ? possible : [given];
}

function firstColumn({ values, width, lines }: Grid): Float64Array {
  return Float64Array.from(lines, (_, i) => values[i * width]);
}

function indexChoices(grid: Grid): boolean[] {
  const column = firstColumn(grid), names = grid.headings.at(-1) ?? [];
  if (column.every(Number.isNaN)) return [true];
  if (names.length === grid.width && names[0] === "") return [true];
  // A corner that is no number stands above labels, if the rest of its row is a header.
  if (Number.isNaN(column[0])) {
    const row = grid.values.subarray(1, grid.width), labels = column.subarray(1);
    const echoed = row.every((name, j) => name === labels[j]);
    return [echoed || (isHeader(grid, true) && counts(labels, labels.length))];
  }
  if (!counts(column, column.length)) return [false];
  return names.length === grid.width && CORNER.test(names[0]) ? [true] : [false, true];
}

/** Whether the first row numbers the columns, or repeats the labels of the rows. */
function isHeader(grid: Grid, index: boolean): boolean {
  const row = grid.values.subarray(Number(index), grid.width), column = firstColumn(grid);
  return counts(row, row.length) || (index && row.every((name, j) => name === column[j + 1]));
}

function headerChoices(grid: Grid, index: boolean, layout: Reading["layout"]): boolean[] {
  const { values, width } = grid;
  if (index) {
    if (!Number.isNaN(values[0]) || !isHeader(grid, true)) return [false];
    return Number.isNaN(values[width]) ? [false, true] : [true];
  }
  if (grid.headings.at(-1)?.length === width && layout === "triplets") return [false];
  if (layout === "dense") return isHeader(grid, false) ? [false, true] : [false];
  const pandasNames = values[0] === 0 && isHeader(grid, false);
  return pandasNames || hasSizeLine(grid) ? [false, true] : [false];
}

/** Whether the first row may be the size line of a Matrix Market file that has lost its banner. */
function hasSizeLine(grid: Grid): boolean {
  const [height, width, count] = grid.values;
  return height === width && count === grid.lines.length - 1 &&
    firstColumn(grid).every((i) => i <= height);
}

function fits(grid: Grid, reading: Reading): boolean {
  const { top, left, layout } = reading, { width, lines } = grid;
  if (lines.length === top || (left === 0 && hasLabels(grid, top))) return false;
  if (layout === "dense") return lines.length - top === width - left;
  if (width - left !== 3 && width - left !== 4) return false;
  const { row, column } = findRoles(grid, reading) ?? { row: left, column: left + 1 };
  return lines.every((_, i) =>
    i < top || (isIndex(grid, i * width + row) && isIndex(grid, i * width + column))
  );
}

/** Whether, read as triplets, the entries are distinct and leave no row or column empty. */
function spansSquare({ values, width, lines }: Grid, { top, left }: Reading): boolean {
  const [rows, columns] = [left, left + 1]
    .map((j) => lines.map((_, i) => values[i * width + j]).slice(top));
  const used = (indices: number[]) => Float64Array.from(new Set(indices)).sort();
  return new Set(rows.map((i, k) => `${i} ${columns[k]}`)).size === rows.length &&
    `${used(rows)}` === `${used(columns)}` && counts(used(rows), used(rows).length);
}

function hasLabels(grid: Grid, top: number): boolean {
  return firstColumn(grid).subarray(top).some(Number.isNaN);
}

/** When no reading fits: throws, or gives a reading whose own checks will name the line. */
function explain(grid: Grid, readings: Reading[], settings: Settings): Reading {
  const { top, left } = readings[0], height = grid.lines.length - top, width = grid.width - left;
  if (left === 0 && hasLabels(grid, top)) notNumber(grid.label!.line, 0, grid.label!.cell);
  const triplets = settings.layout === "triplets" ||
    (!settings.layout && height > 0 && isIndex(grid, top * grid.width + left));
  if (
    triplets && height > 0 && (width === 3 || width === 4) && (settings.layout || height > width)
  ) {
    return { layout: "triplets", top, left };
  }
  throw new InputError(
    `line ${grid.lines.at(-1)}: the table ends with ${height} rows of ${width} numbers, but a ` +
      "dense matrix must be square, and triplets must be a row, a column and a value",
  );
}
