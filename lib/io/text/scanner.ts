/** A cursor over lines of text, which reads numbers straight from the bytes. */
import { InputError } from "../../errors.ts";
import { viewOf } from "../binary/binary.ts";
import { nearestDouble } from "./decimal.ts";
import { decode } from "./text.ts";

export const LF = 10, CR = 13;
const TAB = 9, SPACE = 32, PLUS = 43, MINUS = 45, POINT = 46, ZERO = 48;
const LETTER_D = 100, LETTER_E = 101;
/** The most bytes of one line that may become a string. */
const LONGEST = 2 ** 24;

export function failAt(line: number, cause: string): never {
  throw new InputError(`line ${line}: ${cause}`);
}

/** Text in blocks of whole lines. A block need last only until the next is asked for. */
export type Blocks = Iterable<Uint8Array>;

/** The number that four bytes spell, the first in the lowest place; −1 unless all are digits. */
function fourDigits(bytes: number): number {
  const digits = bytes ^ 0x30303030;
  if ((digits | (digits + 0x06060606)) & 0xf0f0f0f0) return -1;
  const pairs = (Math.imul(digits, 10) + (digits >> 8)) & 0x00ff00ff;
  return (pairs & 0xff) * 100 + (pairs >> 16);
}

/** Whether any of four bytes is CR or below it. */
function mayEndLine(bytes: number): boolean {
  return ((bytes - 0x0e0e0e0e) & ~bytes & 0x80808080) !== 0;
}

export class Scanner {
  /** The line of the cursor, from 1. */
  line = 1;
  /** The block, and the cursor's offset in it. */
  #bytes: Uint8Array = new Uint8Array();
  #at = 0;
  /** The same block, to read four bytes at once. */
  #view: DataView = viewOf(this.#bytes);
  /** A line that starts before this ends well within the block, so loops over it need no bound. */
  #safe = 0;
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
    let at = this.#at;
    while (this.#bytes[at] === SPACE || this.#bytes[at] === TAB) at++;
    return this.#bytes[at] ?? LF;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    const bytes = this.#bytes, end = this.#lineEnd();
    this.#at = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    if (!this.done || this.#nextBlock()) this.line++;
  }

  /** The rest of this line; the cursor stays. */
  rest(): string {
    const end = this.#lineEnd();
    if (end - this.#at > LONGEST) this.fail(`it is longer than ${LONGEST} characters`);
    return decode(this.#bytes.subarray(this.#at, end));
  }

  /** The rest of this line; the cursor moves to its end. */
  takeLine(): string {
    const line = this.rest();
    this.#at = this.#lineEnd();
    return line;
  }

  /**
   * Reads up to `limit` lines of `width` plain numbers into `out`, and says how many. With `skim`,
   * whatever follows on a line is passed over. It stops before any unusual line, which the caller
   * then takes as a string. This loop is most of the time of reading, hence one long function.
   */
  plainLines(out: Float64Array, width: number, limit: number, skim: boolean): number {
    const bytes = this.#bytes, view = this.#view, safe = this.#safe;
    let lines = 0, at = this.#at;
    reading:
    for (let k = 0; lines < limit && at < safe; lines++, this.#at = at) {
      let byte = bytes[at];
      for (let column = 0; column < width; column++) {
        while (byte === SPACE || byte === TAB) byte = bytes[++at];
        // Signs come at random, so a branch on one would be mispredicted half the time.
        const minus = +(byte === MINUS), first = at += minus | +(byte === PLUS);
        // The number is (head·10^tailDigits + tail)·10^q.
        let head = 0, tail = 0, tailDigits = 0, q = 0;
        const lead = fourDigits(view.getInt32(at, true));
        if (lead >= 0) head = lead, at += 4;
        for (; (byte = bytes[at]) - ZERO >>> 0 < 10; at++) head = head * 10 + (byte - ZERO);
        let digits = at - first;
        if (byte === SPACE && digits > 0 && digits <= 15 && minus === 0) {
          out[k++] = head; // Most words are indices.
          continue;
        }
        if (byte === POINT) {
          const start = ++at;
          for (let four; (four = fourDigits(view.getInt32(at, true))) >= 0; at += 4) {
            if (head < 1e11) head = head * 1e4 + four;
            else tail = tail * 1e4 + four, tailDigits += 4;
          }
          for (; (byte = bytes[at]) - ZERO >>> 0 < 10; at++) {
            if (tailDigits === 0 && head < 1e14) head = head * 10 + (byte - ZERO);
            else tail = tail * 10 + (byte - ZERO), tailDigits++;
          }
          digits += at - start, q = start - at;
        }
        if ((byte | 32) === LETTER_E || (byte | 32) === LETTER_D) {
          const negative = +(bytes[++at] === MINUS), start = at += negative | +(bytes[at] === PLUS);
          let power = 0;
          for (; (byte = bytes[at]) - ZERO >>> 0 < 10; at++) power = power * 10 + (byte - ZERO);
          if (at === start) break reading;
          q += power - 2 * negative * power;
        }
        if (digits === 0 || head >= 1e15 || tailDigits > 15 || byte > SPACE) break reading;
        const size = nearestDouble(head, tail, tailDigits, q);
        if (Number.isNaN(size)) break reading;
        out[k++] = size * (1 - 2 * minus);
      }
      if (skim) {
        while (!mayEndLine(view.getInt32(at, true))) at += 4;
        while ((byte = bytes[at]) !== LF && byte !== CR) at++;
      }
      while (byte === SPACE || byte === TAB) byte = bytes[++at];
      if (byte !== LF && byte !== CR) break;
      at += byte === CR && bytes[at + 1] === LF ? 2 : 1;
    }
    this.line += lines;
    return lines;
  }

  #nextBlock(): boolean {
    const { done, value: bytes } = this.#blocks.next();
    if (done) return false;
    let safe = Math.max(bytes.length - 4, 0);
    while (safe > 0 && bytes[safe - 1] !== LF && bytes[safe - 1] !== CR) safe--;
    this.#bytes = bytes, this.#view = viewOf(bytes), this.#at = 0, this.#safe = safe;
    return true;
  }

  #lineEnd(): number {
    const bytes = this.#bytes;
    let at = this.#at;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }
}
