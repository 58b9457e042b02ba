/** A known number of lines of numbers, as FreeFem and PETSc list a matrix below its header. */
import { quote } from "../../errors.ts";
import { allocate, type Entries } from "../entries.ts";
import { checkEntries } from "../limits.ts";
import { parseDecimal } from "./decimal.ts";
import { failAt, type Scanner } from "./scanner.ts";

/** The words of the next line that is not blank, where (1,2) or 1 + 2i is two. The cursor stays. */
export function nextWords(text: Scanner): string[] | undefined {
  for (; !text.done; text.skipLine()) {
    const words = text.rest().replace(/ ([+-]) +(\S+)i\b/gi, " $1$2").replace(/\+-/g, "-").split(
      /[\s(,)]+/,
    ).filter(Boolean);
    if (words.length > 0) return words;
  }
}

/** `count` lines of `width` numbers, from a file of `size` bytes. */
export function readNumbers(
  text: Scanner,
  size: number,
  count: number,
  width: number,
): Float64Array {
  checkEntries(count, `line ${text.line}: `);
  if (count * width > size) text.fail(`the file is too short for its ${count} lines of numbers`);
  const numbers = new Float64Array(count * width);
  for (let done = 0; (done += text.plainLines(rest(done), width, count - done, false)) < count;) {
    const words = nextWords(text) ?? text.fail(`the file ends after ${done} of its ${count} lines`);
    const row = words.map(parseDecimal);
    if (row.length !== width || !row.every(Number.isFinite)) {
      text.fail(
        `expected ${width} finite numbers, for line ${done + 1} of the ${count} that the header ` +
          `gives, but found ${quote(text.rest().trim())}`,
      );
    }
    rest(done++).set(row);
    text.skipLine();
  }
  return numbers;

  function rest(done: number): Float64Array {
    return numbers.subarray(done * width);
  }
}

/** From lines of a row, a column, a value and perhaps its imaginary part, the first on `line`. */
export function toTriplets(
  numbers: Float64Array,
  width: number,
  { n, base, line }: { n: number; base: number; line: number },
): Entries {
  const entries = allocate(n, numbers.length / width, width === 4);
  const isIndex = (i: number) => Number.isInteger(i) && i >= base && i < n + base;
  for (let k = 0, at = 0; at < numbers.length; k++, at += width) {
    const i = numbers[at], j = numbers[at + 1];
    if (!isIndex(i) || !isIndex(j)) {
      failAt(line + k, `(${i}, ${j}) is outside the range ${base} to ${n - 1 + base}`);
    }
    entries.rows[k] = i - base, entries.columns[k] = j - base, entries.values[k] = numbers[at + 2];
    if (entries.imag) entries.imag[k] = numbers[at + 3];
  }
  return entries;
}
