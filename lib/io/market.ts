/** Matrix Market: a banner, comments, a size line, then one entry a line. */
import { quote } from "../errors.ts";
import { allocate, first, type Parsed } from "./entries.ts";
import { checkEntries, order } from "./limits.ts";
import { Scanner } from "./scanner.ts";
import { findTwin, mirror, SYMMETRIES, type Symmetry } from "./symmetry.ts";

const PERCENT = 37;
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

export function parseMarket(bytes: Uint8Array): Parsed {
  const text = new Scanner(bytes), comments: string[] = [];
  while (!text.done && !isMarket(text.rest())) text.skipLine();
  const { dense, field, symmetry } = readBanner(text);

  if (!nextData(text, comments)) text.fail("the file ends before the line that gives the size");
  const place = `line ${text.line}: `;
  const height = text.integer("the number of rows", 0, Infinity);
  const n = order([height, text.integer("the number of columns", 0, Infinity)], place);
  // An array file lists each column from this row down.
  const top = (j: number) => symmetry === "general" ? 0 : symmetry === "skew-symmetric" ? j + 1 : j;
  const count = !dense
    ? text.integer("the number of entries", 0, Infinity)
    : n * (2 * n - top(0) - top(n - 1)) / 2;
  checkEntries(count, place);
  endLine(text);

  const { at, line } = text;
  // An entry takes two bytes or more, so a false claim allocates little.
  const stored = allocate(n, Math.min(count, Math.ceil(bytes.length / 2)), field === "complex");
  const { rows, columns, values, imag } = stored;
  let kept = 0;
  for (let k = 0, i = top(0) - 1, j = 0; k < count; k++) {
    if (!nextData(text)) text.fail(`the file ends after ${k} of its ${count} entries`);
    if (!dense) {
      i = text.integer("the row", 1, n) - 1;
      j = text.integer("the column", 1, n) - 1;
    } else if (++i === n) i = top(++j);
    rows[kept] = i, columns[kept] = j;
    values[kept] = field === "pattern" ? 1 : text.number("the value");
    if (imag) imag[kept] = text.number("the imaginary part");
    if (!dense || values[kept] !== 0 || imag?.[kept]) kept++;
    endLine(text);
  }
  if (nextData(text)) text.fail(`there are more entries than the ${count} that the header gives`);

  const entries = first(stored, kept), twin = symmetry === "general" ? -1 : findTwin(entries);
  if (twin >= 0) {
    text.at = at, text.line = line;
    for (let k = 0; nextData(text) && k < twin; k++) text.skipLine();
    const [i, j] = [rows[twin] + 1, columns[twin] + 1];
    text.fail(
      `a ${symmetry} file stores one triangle, but this has both (${i}, ${j}) and (${j}, ${i}); ` +
        `if it holds the whole matrix, write "general" in its banner`,
    );
  }
  return { entries: mirror(entries, symmetry), comments };
}

function readBanner(text: Scanner): Banner {
  const line = text.rest().trim(), words = line.toLowerCase().split(/\s+/);
  if (!/^%%?matrixmarket$/.test(words[0]) || words.length < 5) {
    const example = "%%MatrixMarket matrix coordinate real general";
    text.fail(`the banner must be like "${example}", but is ${quote(line)}`);
  }
  const word = <T extends string>(at: number, what: string, choices: readonly T[]): T =>
    choices.find((choice) => choice === words[at]) ??
      text.fail(`the banner's ${what} must be ${choices.join(" or ")}, but is ${quote(words[at])}`);
  word(1, "object", ["matrix"]);
  const dense = word(2, "format", ["coordinate", "array"]) === "array";
  const field = word(3, "field", FIELDS), symmetry = word(4, "symmetry", SYMMETRIES);
  if (dense && field === "pattern") text.fail("an array cannot have the field pattern");
  text.skipLine();
  return { dense, field, symmetry };
}

/** Skips blank lines and comments; false at the end of the file. */
function nextData(text: Scanner, comments?: string[]): boolean {
  while (text.atLineEnd() || text.peek() === PERCENT) {
    if (text.done) return false;
    if (comments && !text.atLineEnd()) comments.push(text.rest().replace(/^%+ ?/, "").trimEnd());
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
