/** A table's lines as a rectangle of numbers, with what stands above and below it. */
import { InputError, quote } from "../../errors.ts";
import type { Values } from "../entries.ts";
import type { Settings } from "../options.ts";
import { failAt } from "../text/scanner.ts";
import { CellReader, isUnit, looksNumeric } from "./cells.ts";
import type { Line, Lines } from "./lines.ts";
import { Namer, Skipper } from "./words.ts";

/** The table's width is the commonest among this many of its first rows. */
const SAMPLE = 9;

/** The numbers, row by row. A cell of the first column that holds no number is NaN. */
export interface Grid extends Values {
  width: number;
  delimiter: string;
  /** The line of each row. */
  lines: number[];
  /** The cells of the first column that hold no number, by row. */
  labels: Map<number, string>;
  /** The titles, headings, sizes and comments above the numbers. */
  above: Line[];
  /** The lines of every comment and note among and below the numbers. */
  aside: number[];
  /** Where the nodes of a graph have names: these, which the grid holds by their places here. */
  nodes?: string[];
}

/** With `named`, the two columns of a graph's nodes may hold any words. */
export function readGrid(text: Lines, settings: Settings, named: boolean): Grid {
  const builder = new Builder(text.delimiter, settings);
  const skipper = new Skipper(text.delimiter, settings.columns);
  const namer = named ? new Namer(text.last.length, settings.columns) : undefined;
  let pending: Line[] | undefined = [], rows = 0;
  text.forEach((line) => {
    if (pending && rows === 0) skipper.learn(line.cells);
    namer?.apply(line.cells);
    skipper.apply(line.cells);
    if (!pending) return builder.add(line);
    pending.push(line);
    if (isRow(line.cells) && ++rows === SAMPLE) builder.begin(pending), pending = undefined;
  });
  if (pending) builder.begin(pending);
  if (builder.grid.lines.length === 0) {
    throw new InputError(
      `it is no table of numbers, nor another format we read: it starts ${quote(text.start)}` +
        (text.start.includes("\n") && [2, 3].includes(text.last.length) ? NAMED_NODES : ""),
    );
  }
  return { ...builder.finish(), nodes: namer?.names };
}

const NAMED_NODES = '; for edges between named nodes, set the option layout to "edges"';

/** A row of data has at most a label, and perhaps a slip; words are at least half of a title. */
function isWords(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell !== "");
  const numbers = filled.filter(looksNumeric).length;
  const units = numbers > 0 && filled.every((cell) => looksNumeric(cell) || isUnit(cell));
  return 2 * numbers <= filled.length && !units;
}

function isRow(cells: string[]): boolean {
  return !isWords(cells) && cells.every((cell, j) => j === 0 || looksNumeric(cell) || isUnit(cell));
}

class Builder {
  readonly grid: Grid;
  readonly #reader: CellReader;
  /** The first line of words since the numbers began, which is a fault if more follow. */
  #footer?: Line;

  constructor(delimiter: string, { decimal }: Settings) {
    const values = new Float64Array(64);
    this.grid = { values, width: 0, delimiter, lines: [], labels: new Map(), above: [], aside: [] };
    this.#reader = new CellReader(decimal, delimiter);
  }

  /** Finds where the rectangle begins among the first lines. */
  begin(lines: Line[]): void {
    const filled = lines.filter(({ cells }) => cells.length > 0);
    let rows = filled.filter(({ cells }) => isRow(cells));
    if (rows.length === 0) rows = filled.filter(({ cells }) => !isWords(cells)).slice(0, SAMPLE);
    const votes = (line: Line) => rows.filter(({ cells }) => cells.length === line.cells.length);
    const alike = rows.map(votes).reduce((a, b) => b.length >= a.length ? b : a, []);
    if (alike.length === 0) return;
    // A size line may stand above the headings.
    const next = filled[filled.indexOf(alike[0]) + 1];
    const parted = alike.length > 1 && isWords(next.cells) && !looksNumeric(next.cells[0]);
    const start = lines.indexOf(alike[parted ? 1 : 0]);
    this.grid.width = alike[0].cells.length;
    this.grid.above = lines.slice(0, start);
    const second = lines.indexOf(filled[filled.indexOf(lines[start]) + 1]);
    lines.slice(start).forEach((line, k) => {
      // The first row may be a size line, and the comments below it headings.
      if (k > 0 && start + k < second) this.grid.above.push(line);
      else this.add(line);
    });
  }

  add(line: Line): void {
    if (line.comment === undefined && !this.#isFooter(line.cells)) {
      if (this.#footer) failAt(this.#footer.number, "words stand between the rows of numbers");
      return this.#addRow(line);
    }
    if (line.comment === undefined) this.#footer ??= line;
    this.grid.aside.push(line.number);
  }

  /** Words below the numbers, which cannot be a row gone wrong. */
  #isFooter(cells: string[]): boolean {
    if (cells[0] < ":" && cells[0] >= "0" || this.grid.lines.length === 0) return false;
    const numeric = cells.map(looksNumeric);
    if (!numeric.includes(true)) return !cells.every(isUnit);
    return this.grid.delimiter === " " && isWords(cells) &&
      (cells.length !== this.grid.width || 4 * numeric.filter(Boolean).length < cells.length) &&
      !numeric.some((number, j) => number && (j === 0 || numeric[j - 1]));
  }

  #addRow({ cells, number: line }: Line): void {
    const { grid } = this, { lines, width } = grid;
    if (cells.length !== width) {
      failAt(line, `this row has ${cells.length} cells, but line ${lines[0]} has ${width}`);
    }
    let at = lines.length * width;
    if (at + width > grid.values.length) {
      grid.values = grown(grid.values, 2 * (at + width));
      grid.imag &&= grown(grid.imag, grid.values.length);
    }
    for (let j = 0; j < width; j++, at++) {
      const cell = cells[j],
        z = j === 0 && isUnit(cell) ? undefined : this.#reader.read(cell, line);
      if (!z && (j > 0 || looksNumeric(cell))) notNumber(line, j, cell);
      if (!z) grid.labels.set(lines.length, cell);
      grid.values[at] = z ? z.re : NaN;
      if (z?.im) (grid.imag ??= new Float64Array(grid.values.length))[at] = z.im;
    }
    lines.push(line);
  }

  finish(): Grid {
    const { grid } = this, { labels } = grid;
    this.#reader.finish();
    // A lone i in the first column is a label only among other labels.
    if (labels.size > 0 && labels.size < grid.lines.length && labels.values().every(isUnit)) {
      grid.imag ??= new Float64Array(grid.values.length);
      for (const i of labels.keys()) grid.values[i * grid.width] = 0, grid.imag[i * grid.width] = 1;
      labels.clear();
    }
    return grid;
  }
}

export function notNumber(line: number, column: number, cell: string): never {
  const found = cell === "" ? "empty" : quote(cell);
  failAt(line, `column ${column + 1} must be a finite number, but is ${found}`);
}

/** Column j, without its first `top` rows. */
export function columnOf({ values, width, lines }: Grid, j: number, top = 0): Float64Array {
  const column = new Float64Array(Math.max(lines.length - top, 0));
  for (let i = 0; i < column.length; i++) column[i] = values[(i + top) * width + j];
  return column;
}

/** The first row from `top` whose cell in column j is no whole number of at least `min`, or −1. */
export function findNonIndex(grid: Grid, j: number, top: number, min = 0): number {
  const { values, imag, width, lines } = grid;
  for (let i = top, at = top * width + j; i < lines.length; i++, at += width) {
    if (!Number.isInteger(values[at]) || values[at] < min || imag?.[at]) return i;
  }
  return -1;
}

/** Whether the numbers are 0, 1, 2, … or 1, 2, 3, … */
export function counts(numbers: Float64Array | number[]): boolean {
  for (let k = 1; k < numbers.length; k++) if (numbers[k] !== numbers[0] + k) return false;
  return numbers[0] === 0 || numbers[0] === 1;
}

function grown(numbers: Float64Array, length: number): Float64Array {
  const more = new Float64Array(length);
  more.set(numbers);
  return more;
}
