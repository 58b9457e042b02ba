/** Numbers and names as people read them. Those in tables stay in a form that can be pasted. */

import type { Complex } from "../dense/complex.ts";
import type { Attempt, Work } from "../solver/records.ts";

/** x to a few digits, without trailing zeros. */
export function number(x: number, digits = 4): string {
  if (!Number.isFinite(x) || x === 0) return String(x + 0);
  const rounded = +x.toPrecision(digits), size = Math.abs(rounded);
  if (size >= 1e-4 && size < 10 ** Math.max(digits, 6)) return String(rounded);
  return rounded.toExponential().replace("e+", "e");
}

export function scalar({ re, im }: Complex, digits = 4): string {
  if (im === 0) return number(re, digits);
  return `${number(re, digits)} ${im < 0 ? "-" : "+"} ${number(Math.abs(im), digits)}i`;
}

/** With its trailing zeros, so that a column lines up. */
export function precise({ re, im }: Complex, digits: number): string {
  const part = (x: number): string => x.toPrecision(digits).replace("e+", "e");
  return im === 0 ? part(re) : `${part(re)} ${im < 0 ? "-" : "+"} ${part(Math.abs(im))}i`;
}

/** A residual or the like, of which little but the exponent matters. */
export const rough = (x: number): string => x === 0 ? "0" : x.toExponential(1).replace("e+", "e");

/** `rough(10 ** exponent)`, also where that would overflow. */
export function roughPower(exponent: number): string {
  if (Math.abs(exponent) < 2) return number(10 ** exponent, 2);
  if (!(Math.abs(exponent) > 300)) return rough(10 ** exponent);
  return Number.isFinite(exponent) ? `1e${Math.round(exponent)}` : String(10 ** exponent);
}

export const count = (n: number): string => String(Math.round(n)).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (n: number, one: string, many = `${one}s`): string =>
  `${count(n)} ${n === 1 ? one : many}`;

export const superscript = (k: number): string =>
  String(k).replace(/./g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[+c] ?? "⁻");

export const degreeName = (degree: Attempt["degree"]): string =>
  typeof degree === "number" ? String(degree) : degree.join("×");

export function dampingName(damping: Attempt["damping"]): string {
  if (!damping) return "b";
  const { power, alpha } = damping;
  const term = alpha === 0 ? "" : ` ${alpha < 0 ? "-" : "+"} ${number(Math.abs(alpha))}b`;
  return `A${power === 1 ? "" : superscript(power)}b${term}`;
}

export const workFacts = (work: Work): string[] => [
  counted(work.mvps, "product"),
  ...work.solves ? [counted(work.solves, "solve")] : [],
  counted(work.dots, "dot product"),
  ...work.reductions
    ? [counted(work.reductions, "reduction"), counted(work.messages ?? 0, "message")]
    : [],
  `cost ${count(work.cost)}`,
  counted(work.cycles, "cycle"),
  `${number(work.seconds, 2)} s`,
];

/** Users' text on one line, without the characters that would command a terminal or break XML. */
export function printable(text: string, limit = Infinity): string {
  const line = String(text).toWellFormed()
    .replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, " ");
  return line.length > limit ? `${line.slice(0, limit - 1).toWellFormed()}…` : line;
}
