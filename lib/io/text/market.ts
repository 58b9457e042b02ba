/**
 * Matrix Market: a banner, comments, a size line, then one entry a line. The text is read twice,
 * to count the entries and then to place them, which is quicker than holding them between.
 */
import { quote } from "../../errors.ts";
import { fromBatches, type Need } from "../../operators/batches.ts";
import { parseDecimal } from "./decimal.ts";
import { allocate, type Entries, first } from "../entries.ts";
import { checkEntries, checkFilled, order } from "../limits.ts";
import type { Settings } from "../options.ts";
import type { Parsed } from "../parsed.ts";
import { type Blocks, CR, failAt, LF, Scanner } from "./scanner.ts";
import { findTwin, mirrored, SYMMETRIES, type Symmetry } from "../symmetry.ts";

const PERCENT = 37, BATCH = 2048;
const FIELDS = ["real", "double", "integer", "unsigned-integer", "complex", "pattern"] as const;

interface Header {
  dense: boolean;
  field: typeof FIELDS[number];
  symmetry: Symmetry;
  n: number;
  /** The number of entries that the file lists. */
  count: number;
  comments: string[];
}

/** Entries from consecutive lines, of which this is the first. */
type Batch = Entries & { line: number };

/** Whether a line of `text` is meant as the banner, even if it is wrong. */
export function isMarket(text: string): boolean {
  return /^[ \t"]*%%?matrixmarket/im.test(text) ||
    /^.{0,24}\bmatrix[ \t]+(coordinate|array)[ \t]+(real|double|integer|complex|pattern)\b/im
      .test(text);
}

export function parseMarket(blocks: Blocks, { symmetric }: Settings): Parsed {
  const { dense, field, n, comments, symmetry: marked } = readHeader(new Scanner(blocks));
  const symmetry = symmetric === false ? "general" : marked;
  const stored = (need: Need) => readEntries(new Scanner(blocks), need);
  const twin = dense || symmetry === "general" ? undefined : findTwin(n, stored);
  if (twin) {
    const { batch, k } = twin, [i, j] = [batch.rows[k] + 1, batch.columns[k] + 1];
    failAt(
      batch.line + k,
      `a ${symmetry} file stores one triangle, but this has both (${i}, ${j}) and (${j}, ${i}); ` +
        `if it holds the whole matrix, write "general" in its banner`,
    );
  }
  return {
    entries: fromBatches(n, field === "complex", mirrored(stored, symmetry)),
    format: "Matrix Market",
    notes: [`${field} ${marked}`],
    ...dense ? { layout: "dense" } : { layout: "triplets", base: 1 },
    storage: symmetry === "general" ? "whole" : "mirrored",
    comments,
  };
}

function readHeader(text: Scanner): Header {
  while (!text.done && !isMarket(text.rest())) text.skipLine();
  const banner = text.rest().trim(), words = banner.toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(words[0]) || words.length < 5) {
    const example = "%%MatrixMarket matrix coordinate real general";
    text.fail(`the banner must be like "${example}", but is ${quote(banner)}`);
  }
  const word = <T extends string>(at: number, what: string, choices: readonly T[]): T => {
    const listed = choices.join(", ").replace(/, (?!.*,)/, " or ");
    return choices.find((choice) => choice === words[at]) ??
      text.fail(`the banner's ${what} must be ${listed}, but is ${quote(words[at])}`);
  };
  word(1, "object", ["matrix"]);
  const dense = word(2, "format", ["coordinate", "array"]) === "array";
  const field = word(3, "field", FIELDS), symmetry = word(4, "symmetry", SYMMETRIES);
  if (dense && field === "pattern") text.fail("an array cannot have the field pattern");
  text.skipLine();

  const comments: string[] = [];
  if (!nextData(text, comments)) text.fail("the file ends before the line that gives the size");
  const { line } = text, place = `line ${line}: `;
  const names = ["rows", "columns", "entries"].map((what) => `the number of ${what}`);
  const [height, width, listed] = readLine(text, dense ? names.slice(0, 2) : names, false)
    .map((size, j) => whole(line, names[j], size, 0, Infinity));
  const n = order([height, width], place);
  const count = dense ? n * (2 * n - top(symmetry, 0) - top(symmetry, n - 1)) / 2 : listed;
  checkEntries(count, place);
  checkFilled(n, count, place);
  return { dense, field, symmetry, n, count, comments };
}

/** An array lists column j from this row down. */
function top(symmetry: Symmetry, j: number): number {
  return symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? j + 1 : j;
}

function* readEntries(text: Scanner, need: Need): Generator<Batch> {
  const { dense, field, symmetry, n, count } = readHeader(text), skim = need !== "all";
  const all = ["the row", "the column", "the value", "the imaginary part"]
    .slice(dense ? 2 : 0, field === "pattern" ? 2 : field === "complex" ? 4 : 3);
  const names = skim ? all.slice(0, need === "rows" ? 1 : 2) : all;
  const numbers = new Float64Array(BATCH * names.length);
  const room = allocate(n, BATCH, field === "complex");
  room.values.fill(1);
  for (let done = 0, i = top(symmetry, 0), j = 0; done < count;) {
    if (!nextData(text)) text.fail(`the file ends after ${done} of its ${count} entries`);
    const { line } = text;
    const lines = text.plainLines(numbers, names.length, Math.min(BATCH, count - done), skim);
    if (lines === 0) numbers.set(readLine(text, names, skim));
    const batch = { ...first(room, lines || 1), line }, { rows, columns, values, imag } = batch;
    const targets = dense ? [values, imag!] : [rows, columns, values, imag!];
    names.forEach((name, at) => {
      if (dense || at >= 2) copyColumn(numbers, at, names.length, targets[at] as Float64Array);
      else copyIndices(numbers, at, names.length, targets[at] as Int32Array, name, batch);
    });
    for (let k = 0; dense && k < rows.length; k++) {
      rows[k] = i, columns[k] = j;
      if (++i === n) i = top(symmetry, ++j);
    }
    done += rows.length;
    yield batch;
  }
  if (nextData(text)) text.fail(`there are more entries than the ${count} that the header gives`);
}

function copyColumn(numbers: Float64Array, at: number, stride: number, out: Float64Array): void {
  for (let k = 0; k < out.length; k++, at += stride) out[k] = numbers[at];
}

function copyIndices(
  numbers: Float64Array,
  at: number,
  stride: number,
  out: Int32Array,
  what: string,
  { n, line }: Batch,
): void {
  for (let k = 0; k < out.length; k++, at += stride) {
    const i = numbers[at] | 0;
    if (i !== numbers[at] || i < 1 || i > n) whole(line + k, what, numbers[at], 1, n);
    out[k] = i - 1;
  }
}

function whole(line: number, what: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
  failAt(line, `${what} must be a whole number ${range}, but is ${value}`);
}

/** The numbers on this line, one for each of `names`; with `skim`, more may follow. */
function readLine(text: Scanner, names: string[], skim: boolean): number[] {
  const words = text.rest().split("%")[0].trim().split(/\s+/);
  const numbers = names.map((what, j) => {
    const value = parseDecimal(words[j] ?? text.fail(`${what} is missing`));
    if (Number.isFinite(value)) return value;
    return text.fail(`${what} must be a finite number, but is ${quote(words[j])}`);
  });
  if (!skim && words.length > names.length) {
    text.fail(
      `by the banner, ${names.at(-1)} ends the line, but ${quote(words[names.length])} follows`,
    );
  }
  text.skipLine();
  return numbers;
}

/** Skips blank lines and comments; false at the end of the file. */
function nextData(text: Scanner, comments?: string[]): boolean {
  for (let byte; (byte = text.peek()) === LF || byte === CR || byte === PERCENT;) {
    if (text.done) return false;
    if (byte === PERCENT) comments?.push(text.rest().trim().replace(/^%+ ?/, ""));
    text.skipLine();
  }
  return true;
}
