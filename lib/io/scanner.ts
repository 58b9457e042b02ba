/** A cursor over text that reads numbers straight from the bytes, and knows its line. */
import { InputError, quote } from "../errors.ts";
import { nearestDouble, parseDecimal } from "./decimal.ts";
import { decode } from "./text.ts";

const TAB = 9, LF = 10, CR = 13, SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
const LETTER_D = 100, LETTER_E = 101;
/** The most bytes of one line or word that may become a string. */
const LONGEST = 2 ** 24;

export function failAt(line: number, cause: string): never {
  throw new InputError(`line ${line}: ${cause}`);
}

export class Scanner {
  /** The offset of the next byte. */
  at = 0;
  /** The line of that byte, from 1. */
  line = 1;

  constructor(readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  fail(cause: string): never {
    failAt(this.line, cause);
  }

  /** The next byte that is not a blank; the end of the text counts as the end of a line. */
  peek(): number {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === SPACE || byte === TAB) continue;
      this.at = at;
      return byte;
    }
    this.at = bytes.length;
    return LF;
  }

  atLineEnd(): boolean {
    const byte = this.peek();
    return byte === LF || byte === CR;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const { bytes } = this;
    let at = this.#lineEnd();
    if (at < bytes.length) {
      if (bytes[at++] === CR && bytes[at] === LF) at++;
      if (at < bytes.length) this.line++;
    }
    this.at = at;
  }

  /** The rest of this line; the cursor stays. */
  rest(): string {
    return this.#text(this.#lineEnd());
  }

  /** The rest of this line; the cursor moves to its end. */
  takeLine(): string {
    const line = this.rest();
    this.at = this.#lineEnd();
    return line;
  }

  /** The next word on this line, as a whole number from `min` to `max`. */
  integer(what: string, min: number, max: number): number {
    this.peek();
    const { bytes } = this;
    let at = this.at, value = 0;
    for (let digit; at < bytes.length && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
      value = value * 10 + digit;
    }
    if (at > this.at && value >= min && value <= max && this.#wordEnds(at)) {
      this.at = at;
      return value;
    }
    return this.#unusualInteger(what, min, max);
  }

  /** The next word on this line, as a finite number. */
  number(what: string): number {
    const sign = this.peek(), { bytes } = this, end = bytes.length;
    const first = sign === MINUS || sign === PLUS ? this.at + 1 : this.at;
    let at = first, point = -1, head = 0, tail = 0, tailDigits = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 >= 10) {
        if (digit !== POINT - ZERO || point >= 0) break;
        point = at;
      } else if (head < 1e14) head = head * 10 + digit;
      else tail = tail * 10 + digit, tailDigits++;
    }
    let plain = at - first > (point < 0 ? 0 : 1) && tailDigits <= 15;
    let q = point < 0 ? 0 : point + 1 - at;
    const letter = at < end ? bytes[at] | 32 : 0;
    if (letter === LETTER_E || letter === LETTER_D) {
      const negative = bytes[++at] === MINUS;
      if (negative || bytes[at] === PLUS) at++;
      const start = at;
      let exponent = 0;
      for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 < 10; at++) {
        exponent = exponent * 10 + digit;
      }
      plain &&= at > start;
      q += negative ? -exponent : exponent;
    }
    const value = plain && this.#wordEnds(at) ? nearestDouble(head, tail, tailDigits, q) : NaN;
    if (Number.isNaN(value)) return this.#unusualNumber(what);
    this.at = at;
    return sign === MINUS ? -value : value;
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
    let end = this.at;
    while (!this.#wordEnds(end)) end++;
    const word = this.#text(end);
    this.at = end;
    return word;
  }

  #wordEnds(at: number): boolean {
    if (at >= this.bytes.length) return true;
    const byte = this.bytes[at];
    return byte === SPACE || byte === LF || byte === CR || byte === TAB;
  }

  #lineEnd(): number {
    const { bytes } = this;
    let at = this.at;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  #text(end: number): string {
    if (end - this.at > LONGEST) this.fail(`it is longer than ${LONGEST} characters`);
    return decode(this.bytes.subarray(this.at, end));
  }
}
