/** Matrix Market: a banner, comments, a size line, then one entry a line. */
import { quote } from "../errors.ts";
import { allocate, type Entries, type Parsed } from "./entries.ts";
import { checkEntries, order } from "./limits.ts";
import { type Blocks, CR, LF, Scanner } from "./scanner.ts";
import { findTwin, mirror, SYMMETRIES, type Symmetry } from "./symmetry.ts";

const PERCENT = 37, BATCH = 1000;
const FIELDS = ["real", "double", "integer", "unsigned-integer", "complex", "pattern"] as const;

interface Banner {
  dense: boolean;
  field: typeof FIELDS[number];
  symmetry: Symmetry;
}

/** Whether a line of `text` is meant as the banner, even if it is wrong. */
export function isMarket(text: string): boolean {
  return /^[ \t"]*%%?matrixmarket|^.{0,24}\bmatrix[ \t]+(coordinate|array)[ \t]/im.test(text);
}

export function parseMarket(blocks: Blocks): Parsed {
  const text = new Scanner(blocks), comments: string[] = [];
  while (!text.done && !isMarket(text.rest())) text.skipLine();
  const { dense, field, symmetry } = readBanner(text);

  if (!nextData(text, comments)) text.fail("the file ends before the line that gives the size");
  const sizeLine = text.line, place = `line ${sizeLine}: `;
  const height = text.integer("the number of rows", 0, Infinity);
  const n = order([height, text.integer("the number of columns", 0, Infinity)], place);
  // An array file lists each column from this row down.
  const top = (j: number) => symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? j + 1 : j;
  const count = dense
    ? n * (2 * n - top(0) - top(n - 1)) / 2
    : text.integer("the number of entries", 0, Infinity);
  checkEntries(count, place);
  endLine(text);

  // An entry takes two bytes or more, so a false claim allocates little.
  const stored = allocate(n, Math.min(count, Math.ceil(blocks.size / 2)), field === "complex");
  const { rows, columns } = stored;
  for (let k = 0, i = top(0), j = 0; dense && k < rows.length; k++) {
    rows[k] = i, columns[k] = j;
    if (++i === n) i = top(++j);
  }
  if (field === "pattern") stored.values.fill(1);
  // In batches, because the compiler does better with a function than with one endless loop.
  for (let from = 0; from < count; from += BATCH) {
    const to = Math.min(from + BATCH, count);
    const end = readEntries(text, stored, from, to, !dense, field !== "pattern");
    if (end < to) text.fail(`the file ends after ${end} of its ${count} entries`);
  }
  if (nextData(text)) text.fail(`there are more entries than the ${count} that the header gives`);

  const twin = symmetry === "general" ? -1 : findTwin(stored);
  if (twin < 0) return { entries: mirror(stored, symmetry), comments };
  const again: Scanner = new Scanner(blocks), [i, j] = [rows[twin] + 1, columns[twin] + 1];
  while (again.line <= sizeLine) again.skipLine();
  for (let k = 0; nextData(again) && k < twin; k++) again.skipLine();
  again.fail(
    `a ${symmetry} file stores one triangle, but this has both (${i}, ${j}) and (${j}, ${i}); ` +
      `if it holds the whole matrix, write "general" in its banner`,
  );
}

/** Reads the entries from `from` up to `to`, and says how far it got before the file ended. */
function readEntries(
  text: Scanner,
  { n, rows, columns, values, imag }: Entries,
  from: number,
  to: number,
  positions: boolean,
  numbers: boolean,
): number {
  let k = from;
  for (; k < to && nextData(text); k++) {
    if (positions) {
      rows[k] = text.integer("the row", 1, n) - 1;
      columns[k] = text.integer("the column", 1, n) - 1;
    }
    if (numbers) values[k] = text.number("the value");
    if (imag) imag[k] = text.number("the imaginary part");
    endLine(text);
  }
  return k;
}

function readBanner(text: Scanner): Banner {
  const line = text.rest().trim(), words = line.toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(words[0]) || words.length < 5) {
    const example = "%%MatrixMarket matrix coordinate real general";
    text.fail(`the banner must be like "${example}", but is ${quote(line)}`);
  }
  const word = <T extends string>(at: number, what: string, choices: readonly T[]): T =>
    choices.find((choice) => choice === words[at]) ??
      text.fail(
        `the banner's ${what} must be ${choices.join(", ").replace(/, (?!.*,)/, " or ")}, but is ${
          quote(words[at])
        }`,
      );
  word(1, "object", ["matrix"]);
  const dense = word(2, "format", ["coordinate", "array"]) === "array";
  const field = word(3, "field", FIELDS), symmetry = word(4, "symmetry", SYMMETRIES);
  if (dense && field === "pattern") text.fail("an array cannot have the field pattern");
  text.skipLine();
  return { dense, field, symmetry };
}

/** Skips blank lines and comments; false at the end of the file. */
function nextData(text: Scanner, comments?: string[]): boolean {
  for (let byte; (byte = text.peek()) === LF || byte === CR || byte === PERCENT;) {
    if (text.done) return false;
    if (comments && byte === PERCENT) comments.push(text.rest().replace(/^%+ ?/, "").trimEnd());
    text.skipLine();
  }
  return true;
}

function endLine(text: Scanner): void {
  if (!text.atLineEnd() && text.peek() !== PERCENT) {
    text.fail(`${quote(text.rest())} follows the numbers that the banner calls for`);
  }
  text.skipLine();
}
