/** The text of a flag as a value. Only its form is checked here; the library checks its range. */

import type { Complex } from "../dense/complex.ts";
import { reject } from "../errors.ts";

/** `flag` is only for the error message. */
export type Parse = (text: string, flag: string) => unknown;

// Stricter than Number(), which takes "" for 0 and "0x10" for 16.
const DECIMAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const REAL = new RegExp(`^[+-]?${DECIMAL}$`, "i");
const COMPLEX = new RegExp(`^(?:([+-]?${DECIMAL})(?=[+-]))?([+-]?)(${DECIMAL})?[ij]$`, "i");

export const word: Parse = (text) => text;

export const words: Parse = (text) => text.split(",").map((item) => item.trim());

export function number(text: string, flag: string): number {
  return REAL.test(text) ? Number(text) : reject(flag, "a number", text);
}

export function scalar(text: string, flag: string): number | Complex {
  // Python prints (1+2j), and MATLAB 1 + 2i.
  const bare = text.replace(/^\((.*)\)$/, "$1").replace(/ *([+-]) */g, "$1");
  if (REAL.test(bare)) return Number(bare);
  const [, re = "0", sign, im = "1"] = COMPLEX.exec(bare) ??
    reject(flag, "a number such as -2.5 or 1+0.5i", text);
  return { re: Number(re), im: Number(sign + im) };
}

/** Either end may be `inf`, and brackets may stand round both. */
export const interval: Parse = (text, flag) => {
  const end = (part: string) =>
    /^[+-]?inf(inity)?$/i.test(part)
      ? (part[0] === "-" ? -Infinity : Infinity)
      : REAL.test(part)
      ? Number(part)
      : NaN;
  const ends = text.replace(/^\[(.*)\]$/, "$1").split(",").map((part) => end(part.trim()));
  if (ends.length !== 2 || ends.some(Number.isNaN)) reject(flag, "two numbers such as 0.5,2", text);
  return ends;
};

export const degree: Parse = (text, flag) => {
  if (text === "auto") return text;
  if (!/^\d+([x×,]\d+)?$/i.test(text)) {
    reject(flag, "auto, a whole number, or a pair such as 15x20", text);
  }
  const degrees = text.split(/\D/).map(Number);
  return degrees.length === 1 ? degrees[0] : degrees;
};

export const damping: Parse = (text, flag) => {
  if (text === "auto") return text;
  if (text === "none") return false;
  const parts = text.split(",");
  if (parts.length > 2 || !parts.every((part) => REAL.test(part))) {
    reject(flag, "auto, none, a power, or a power and an alpha such as 1,0.5", text);
  }
  const [power, alpha] = parts.map(Number);
  return { power, alpha };
};
