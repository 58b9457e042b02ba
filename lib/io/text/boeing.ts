/** Harwell-Boeing and Rutherford-Boeing: compressed columns, in the fixed fields of Fortran. */
import { quote } from "../../errors.ts";
import { fromBatches } from "../../operators/batches.ts";
import { parseDecimal } from "./decimal.ts";
import { allocate, expandPointers } from "../entries.ts";
import { checkEntries, order } from "../limits.ts";
import type { Settings } from "../options.ts";
import type { Parsed } from "../parsed.ts";
import { type Field, findFormats, type Format, parseFormat } from "./fortran.ts";
import { Scanner } from "./scanner.ts";
import { findTwin, mirrored, type Symmetry } from "../symmetry.ts";

const SYMMETRY: Record<string, Symmetry> = { s: "symmetric", z: "skew-symmetric", h: "hermitian" };

/** Old compilers wrote E 02 for E+02. */
const BLANK_SIGN = /(?<=[ed]) (?=\d)/gi;
/** The place of the letter that 0.15+01 leaves out. */
const BARE_EXPONENT = /(?<=\.\d*)(?=[+-]\d+$)/;

/** Whether `text` starts with a title, a line of counts, and a type such as RUA with sizes. */
export function isBoeing(text: string): boolean {
  return /^\s*(.*[\r\n]\s*)?\d+([ \t]+\d+){3,4}[ \t]*[\r\n]\s*[rcpiq][suhzr][ae][ \t]+\d/i
    .test(text.replace(/\s{100,}/g, "\n"));
}

export function parseBoeing(bytes: Uint8Array, { symmetric }: Settings): Parsed {
  const text: Scanner = new Scanner([bytes]);
  const header = () => nextLine(text) ?? text.fail("the file ends within its header");
  let title = header(), counts = title;
  if (/^\s*\d+(\s+\d+){3,4}\s*$/.test(title)) title = "";
  else counts = header();
  const hasRightSides = Number(words(counts)[4]) > 0;

  const [type, ...sizes] = words(header().toLowerCase()), place = `line ${text.line}: `;
  if (sizes.length < 3 || !sizes.slice(0, 3).every((size) => /^\d+$/.test(size))) {
    text.fail("the type must be followed by the numbers of rows, columns and entries");
  }
  if (type[2] !== "a") text.fail("the matrix is in elemental form; assemble it first");
  if (type[0] === "q") text.fail("the file holds only a pattern, and its values are in another");
  const [height, width, count] = sizes.map(Number), n = order([height, width], place);
  checkEntries(count, place);
  if (n + count > bytes.length) {
    text.fail(`the file is too short for ${n} columns, ${count} entries`);
  }

  const formats = findFormats(header());
  const format = (k: number, fields: number): Format =>
    parseFormat(formats[k] ?? "", fields) ??
      text.fail(`a format must be like (16I5) or (4E20.12), but is ${quote(formats[k] ?? "")}`);
  const pointerFormat = format(0, n + 1), rowFormat = format(1, count);
  const valueFormat = type[0] === "p" ? undefined : format(2, 2 * count);
  if (hasRightSides) header();

  const whole = (what: string, field: string, min: number, max: number): number => {
    const value = /^\+?\d+$/.test(field) ? Number(field) : NaN;
    if (value >= min && value <= max) return value - 1;
    const range = min === max ? min : `from ${min} to ${max}`;
    text.fail(`${what} must be ${range}, but is ${quote(field)}`);
  };
  const pointers = new Float64Array(n + 1), stored = allocate(n, count, type[0] === "c");
  readFields(text, "column pointers", n + 1, pointerFormat, (field, j) => {
    const min = j === n ? count : pointers[j - 1] ?? 0;
    pointers[j] = whole("the column pointer", field, min + 1, j === 0 ? 1 : count + 1);
  });
  stored.columns = expandPointers(pointers, n, count);
  const { rows, values, imag } = stored;
  readFields(text, "rows", count, rowFormat, (field, k) => rows[k] = whole("the row", field, 1, n));
  if (!valueFormat) values.fill(1);
  else {
    readFields(text, "values", imag ? 2 * count : count, valueFormat, (field, k, rule) => {
      (imag && k % 2 ? imag : values)[imag ? k >> 1 : k] = parseValue(text, field, rule);
    });
  }
  if (!hasRightSides && nextLine(text)) {
    text.fail(`there are more entries than the ${count} that the header gives`);
  }

  const comments = title ? [title.slice(0, 72).trim()] : [];
  const symmetry = symmetric === false ? "general" : SYMMETRY[type[1]] ?? "general";
  const account = {
    format: "Harwell-Boeing",
    layout: "compressed" as const,
    notes: [`type ${type.toUpperCase()}`],
  };
  if (symmetry === "general" || !findTwin(n, () => [stored])) {
    const entries = fromBatches(n, imag !== undefined, mirrored(() => [stored], symmetry));
    const storage = symmetry === "general" ? "whole" : "mirrored";
    return { entries, ...account, storage, comments };
  }
  // The collection's own YOUNG matrices are like this, and SuiteSparse reads them so.
  const warnings = [
    `marked ${symmetry}, but both triangles are stored, so they are read as stored`,
  ];
  return { entries: stored, ...account, comments: [...comments, ...warnings], warnings };
}

function words(line: string): string[] {
  return line.trim().split(/\s+/);
}

/** The next line that is not blank. The cursor stays on it, so that errors name it. */
function nextLine(text: Scanner): string | undefined {
  for (; !text.done; text.skipLine()) {
    const line = text.takeLine().trimEnd();
    if (line) return line;
  }
}

function readFields(
  text: Scanner,
  what: string,
  count: number,
  [first, later]: Format,
  take: (field: string, k: number, rule: Field) => void,
): void {
  for (let k = 0; k < count;) {
    const line = nextLine(text) ?? text.fail(`the file ends after ${k} of its ${count} ${what}`);
    const rules = k === 0 ? first : later, expected = Math.min(rules.length, count - k);
    const last = rules[expected - 1], end = last.start + last.width;
    if (text.done && line.length < end && !line.includes("\t")) {
      text.fail(`the file ends in the middle of its ${what}`);
    }
    // Many writers miss their own format, so blanks decide unless the fields touch.
    let fields = words(line.replace(BLANK_SIGN, "+"));
    if (fields.length !== expected) {
      // Past column 72, a punched card may bear its serial number.
      const fits = line.length >= end && !line.slice(end, 72).trim();
      const cut = ({ start, width }: Field) => line.slice(start, start + width);
      fields = fits ? rules.slice(0, expected).map(cut) : [];
      if (!fits || fields.some((field) => field.endsWith(" "))) {
        text.fail(
          `expected ${expected} ${what} of ${last.width} characters, but found ${quote(line)}`,
        );
      }
    }
    for (let i = 0; i < expected; i++) {
      take(fields[i].trim().replace(BLANK_SIGN, "+"), k++, rules[i]);
    }
  }
}

function parseValue(text: Scanner, field: string, { scale, decimals }: Field): number {
  // The scale factor applies only where there is no exponent, and an exponent needs no letter.
  let value = parseDecimal(/^[+-]?[\d.]+$/.test(field) ? `${field}e${-scale}` : field);
  if (Number.isNaN(value)) value = parseDecimal(field.replace(BARE_EXPONENT, "e"));
  if (!Number.isFinite(value)) {
    text.fail(`the value must be a finite number, but is ${quote(field)}`);
  }
  if (decimals > 0 && value !== 0 && !field.includes(".")) {
    text.fail(
      `the value ${quote(field)} has no decimal point, so Fortran would divide it by ` +
        `10^${decimals} and C would not; write the point`,
    );
  }
  return value;
}
