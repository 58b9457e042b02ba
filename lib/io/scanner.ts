/** A cursor over text that reads numbers straight from the bytes, and knows its line. */
import { InputError, quote } from "../errors.ts";
import { viewOf } from "./binary.ts";
import { nearestDouble, parseDecimal } from "./decimal.ts";
import { decode } from "./text.ts";

export const LF = 10, CR = 13;
const TAB = 9, SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
const LETTER_D = 100, LETTER_E = 101;
/** The most bytes of one line or word that may become a string. */
const LONGEST = 2 ** 24;

export function failAt(line: number, cause: string): never {
  throw new InputError(`line ${line}: ${cause}`);
}

/** The number that four bytes spell, the first in the lowest place; or −1 unless all are digits. */
function fourDigits(bytes: number): number {
  const digits = bytes ^ 0x30303030;
  if ((digits | (digits + 0x06060606)) & 0xf0f0f0f0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** Text in blocks of whole lines, none empty. A block need last only until the next is asked for. */
export interface Blocks extends Iterable<Uint8Array> {
  /** The length of the whole. */
  size: number;
}

export function oneBlock(bytes: Uint8Array): Blocks {
  return Object.assign([bytes], { size: bytes.length });
}

export class Scanner {
  /** The line of the cursor, from 1. */
  line = 1;
  /** The block, and the cursor's offset in it. */
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  /** The same block, to read four bytes at once. */
  #view: DataView = viewOf(this.#bytes);
  readonly #blocks: Iterator<Uint8Array>;

  constructor(blocks: Blocks) {
    this.#blocks = blocks[Symbol.iterator]();
    this.#nextBlock();
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length;
  }

  fail(cause: string): never {
    failAt(this.line, cause);
  }

  /** The next byte that is not a blank; the end of the text counts as the end of a line. */
  peek(): number {
    const bytes = this.#bytes;
    for (let at = this.#at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === SPACE || byte === TAB) continue;
      this.#at = at;
      return byte;
    }
    this.#at = bytes.length;
    return LF;
  }

  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const bytes = this.#bytes;
    let at = this.#lineEnd();
    if (at < bytes.length && bytes[at++] === CR && at < bytes.length && bytes[at] === LF) at++;
    this.#at = at;
    if (at < bytes.length || this.#nextBlock()) this.line++;
  }

  /** The rest of this line; the cursor stays. */
  rest(): string {
    return this.#text(this.#lineEnd());
  }

  /** The rest of this line; the cursor moves to its end. */
  takeLine(): string {
    const line = this.rest();
    this.#at = this.#lineEnd();
    return line;
  }

  /** The next word on this line, as a whole number from `min` to `max`. */
  integer(what: string, min: number, max: number): number {
    this.peek();
    const bytes = this.#bytes;
    let at = this.#at, value = 0;
    const four = at + 4 <= bytes.length ? fourDigits(this.#view.getInt32(at, true)) : -1;
    if (four >= 0) value = four, at += 4;
    for (let digit; at < bytes.length && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      value = value * 10 + digit;
    }
    if (at > this.#at && value >= min && value <= max && this.#wordEnds(at)) {
      this.#at = at;
      return value;
    }
    return this.#unusualInteger(what, min, max);
  }

  /** The next word on this line, as a finite number. */
  number(what: string): number {
    const sign = this.peek(), bytes = this.#bytes, end = bytes.length;
    // Signs come at random, so a branch on one would be mispredicted half the time.
    const minus = +(sign === MINUS), first = this.#at + (minus | +(sign === PLUS));
    let at = first, head = 0, tail = 0, tailDigits = 0, q = 0;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      head = head * 10 + digit;
    }
    let digits = at - first;
    if (at < end && bytes[at] === POINT) {
      const point = ++at, view = this.#view;
      // Long fractions are most of a file, so their digits go four at a time.
      for (let four; at + 4 <= end && (four = fourDigits(view.getInt32(at, true))) >= 0; at += 4) {
        if (head < 1e11) head = head * 1e4 + four;
        else tail = tail * 1e4 + four, tailDigits += 4;
      }
      for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
        if (tailDigits === 0 && head < 1e14) head = head * 10 + digit;
        else tail = tail * 10 + digit, tailDigits++;
      }
      q = point - at;
      digits -= q;
    }
    let plain = digits > 0 && head < 1e15 && tailDigits <= 15;
    const letter = at < end ? bytes[at] | 32 : 0;
    if (letter === LETTER_E || letter === LETTER_D) {
      const negative = +(bytes[++at] === MINUS), start = at += negative | +(bytes[at] === PLUS);
      let exponent = 0;
      for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
        exponent = exponent * 10 + digit;
      }
      plain &&= at > start;
      q += exponent - 2 * negative * exponent;
    }
    const value = plain && this.#wordEnds(at) ? nearestDouble(head, tail, tailDigits, q) : NaN;
    if (Number.isNaN(value)) return this.#unusualNumber(what);
    this.#at = at;
    return value * (1 - 2 * minus);
  }

  #nextBlock(): boolean {
    const { done, value } = this.#blocks.next();
    if (!done) this.#bytes = value, this.#view = viewOf(value), this.#at = 0;
    return !done;
  }

  #unusualNumber(what: string): number {
    const word = this.#word(what), value = parseDecimal(word);
    if (Number.isFinite(value)) return value;
    this.fail(`${what} must be a finite number, but is ${quote(word)}`);
  }

  /** Programs that hold every column as doubles write an index as 3.0 or 3.000e+00. */
  #unusualInteger(what: string, min: number, max: number): number {
    const word = this.#word(what), value = parseDecimal(word);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Infinity ? `of at least ${min}` : `from ${min} to ${max}`;
    this.fail(`${what} must be a whole number ${range}, but is ${quote(word)}`);
  }

  #word(what: string): string {
    if (this.atLineEnd()) this.fail(`${what} is missing`);
    let end = this.#at;
    while (!this.#wordEnds(end)) end++;
    const word = this.#text(end);
    this.#at = end;
    return word;
  }

  #wordEnds(at: number): boolean {
    if (at >= this.#bytes.length) return true;
    const byte = this.#bytes[at];
    return byte === SPACE || byte === LF || byte === CR || byte === TAB;
  }

  #lineEnd(): number {
    const bytes = this.#bytes;
    let at = this.#at;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  #text(end: number): string {
    if (end - this.#at > LONGEST) this.fail(`it is longer than ${LONGEST} characters`);
    return decode(this.#bytes.subarray(this.#at, end));
  }
}
