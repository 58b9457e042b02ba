/** CSV, TSV or plain text as a rectangle of numbers, not yet taken for a matrix. */
import { InputError, quote } from "../../errors.ts";
import { CellReader, looksNumeric } from "./cells.ts";
import type { Values } from "../entries.ts";
import { csvLibrary } from "../libraries.ts";
import type { Settings } from "../options.ts";
import { failAt } from "../text/scanner.ts";
import { decode } from "../text/text.ts";

/** A table is read as one string, which can be only a little longer. */
const MAX_TABLE_BYTES = 500_000_000;

/** A spreadsheet's #N/A or #REF! is no comment, but Excel's hint sep=; is. */
const COMMENT = /^[ \t]*(#(?!N\/A|[A-Z/0]+[!?])|%|"?sep=).*/gm;

/** The numbers, row by row. A cell of the first column that holds no number is NaN. */
export interface Grid extends Values {
  width: number;
  /** The line of each row. */
  lines: number[];
  /** The first cell of the first column that holds no number. */
  label?: { cell: string; line: number };
  /** The lines of words above the numbers, split into cells. */
  headings: string[][];
  /** The comments above the numbers. */
  comments: string[];
}

export async function readGrid(bytes: Uint8Array, settings: Settings): Promise<Grid> {
  if (bytes.length > MAX_TABLE_BYTES) {
    throw new InputError(`a table's limit is ${MAX_TABLE_BYTES} bytes; use Matrix Market or .npz`);
  }
  // Comments are emptied, not removed, so that lines keep their numbers.
  const whole = decode(bytes).replace(/\r\n?/g, "\n");
  let text = whole.replace(COMMENT, "");
  if (whole.trim() === "") throw new InputError("it is empty");
  const delimiter = findDelimiter(text);
  if (delimiter === " ") text = text.replace(/[ \t]{2,}|\t/g, " ").replace(/^ | $/gm, "");

  const reader = new CellReader(settings.decimal, delimiter);
  const grid: Grid = {
    values: new Float64Array(64),
    width: 0,
    lines: [],
    headings: [],
    comments: [],
  };
  let line = 1, headingLine = 0;
  (await csvLibrary()).parse(text, {
    delimiter,
    newline: "\n",
    step({ data }) {
      const cells = data.map((cell) => cell.trim());
      while (cells.at(-1) === "") cells.pop();
      if (grid.lines.length === 0 && isHeading(cells)) {
        grid.headings.push(cells), headingLine = line;
      } else if (cells.length > 0) addRow(grid, cells, line, reader);
      line++;
      for (const cell of data) if (cell.includes("\n")) line += cell.split("\n").length - 1;
    },
  });
  if (grid.lines.length === 0) {
    const start = quote(whole.trim().slice(0, 60));
    throw new InputError(
      `it is no table of numbers, nor another format we read: it starts ${start}`,
    );
  }
  // What starts with a number and is as wide as the data is a row of it, gone wrong.
  const names = grid.headings.at(-1) ?? [], slip = names.findIndex((name) => !looksNumeric(name));
  if (names.length === grid.width && slip > 0) notNumber(headingLine, slip, names[slip]);
  reader.finish();
  const above = whole.split("\n", grid.lines[0] - 1).join("\n");
  grid.comments = (above.match(COMMENT) ?? []).flatMap((line) =>
    /^\s*[#%]+ ?(.*)/.exec(line)?.[1] ?? []
  );
  return grid;
}

/** Judged by the last line that has digits, since a title or a header may hold anything. */
function findDelimiter(text: string): string {
  let end = text.length;
  while (end > 0 && !/\d/.test(text[end - 1])) end--;
  const line = text.slice(text.lastIndexOf("\n", end - 1) + 1).split("\n", 1)[0];
  const bare = line.replace(/"[^"]*"/g, "0").trim();
  for (const delimiter of [";", "|"]) if (bare.includes(delimiter)) return delimiter;
  // In "1,5 2,5" the blank parts the numbers, and the commas are decimal marks.
  const blanksPart = /\d[ \t]+[+-]?\d/.test(bare) &&
    !/,\S*,|,[ \t]|,.*\.|\..*,/.test(bare.slice(-500));
  if (bare.includes(",") && !blanksPart) return ",";
  // Tabs that line up columns count as blanks.
  const aligned = /[\d.]( +|\t\t+)[+-]?[\d.]/;
  return bare.includes("\t") && !aligned.test(text) ? "\t" : " ";
}

/** A row of data has at most a label, and perhaps a slip; a heading is at least half words. */
function isHeading(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell !== "");
  return filled.length > 0 && 2 * filled.filter(looksNumeric).length <= filled.length;
}

function addRow(grid: Grid, cells: string[], line: number, reader: CellReader): void {
  const { lines } = grid;
  if (lines.length === 1 && cells.length === grid.width + 1 && counts(grid.values, grid.width)) {
    // Numbered columns, with no cell above the labels of the rows.
    grid.headings.push(Array.from(grid.values.subarray(0, grid.width), String));
    lines.pop();
  }
  if (lines.length === 0) grid.width = cells.length;
  if (cells.length !== grid.width) {
    failAt(line, `this row has ${cells.length} cells, but line ${lines[0]} has ${grid.width}`);
  }
  let at = lines.length * grid.width;
  if (at + grid.width > grid.values.length) {
    grid.values = grown(grid.values, 2 * (at + grid.width));
    grid.imag &&= grown(grid.imag, grid.values.length);
  }
  lines.push(line);
  for (let j = 0; j < cells.length; j++, at++) {
    const cell = cells[j], z = reader.read(cell, line);
    if (!z && (j > 0 || looksNumeric(cell))) notNumber(line, j, cell);
    if (!z) grid.label ??= { cell, line };
    grid.values[at] = z ? z.re : NaN;
    if (z?.im) (grid.imag ??= new Float64Array(grid.values.length))[at] = z.im;
  }
}

export function notNumber(line: number, column: number, cell: string): never {
  const found = cell === "" ? "empty" : quote(cell);
  failAt(line, `column ${column + 1} must be a finite number, but is ${found}`);
}

/** Whether the first `length` numbers, `stride` apart, are 0, 1, 2, … or 1, 2, 3, … */
export function counts(numbers: Float64Array, length: number, stride = 1): boolean {
  for (let k = 1; k < length; k++) if (numbers[k * stride] !== numbers[0] + k) return false;
  return numbers[0] === 0 || numbers[0] === 1;
}

function grown(numbers: Float64Array, length: number): Float64Array {
  const more = new Float64Array(length);
  more.set(numbers);
  return more;
}
