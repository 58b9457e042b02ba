/** How an operator tree is written down. */

import type { Complex } from "../dense/complex.ts";

/** Text, and how tightly it binds. */
export interface Term {
  text: string;
  kind: "atom" | "product" | "sum";
}

/** Gives the same object the same symbol throughout a formula. */
export interface Names {
  matrix(key: object): string;
  polynomial(key: object): string;
}

const LETTERS = "ABCDEFGH";

const subscript = (k: number): string => String(k).replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[+digit]);

function position(list: object[], key: object): number {
  return list.includes(key) ? list.indexOf(key) : list.push(key) - 1;
}

export function formulaOf(write: (names: Names) => Term): string {
  const matrices: object[] = [];
  const polynomials: object[] = [];
  const names: Names = {
    matrix: (key) => LETTERS[position(matrices, key)] ?? `M${subscript(position(matrices, key))}`,
    polynomial: (key) => {
      const k = position(polynomials, key);
      return polynomials.length > 1 ? `π${subscript(k + 1)}` : "π";
    },
  };
  // The first pass finds out whether π needs a subscript.
  write(names);
  return write(names).text;
}

/** The term as a factor of a product. */
export function factor({ text, kind }: Term): string {
  return kind === "sum" || text.startsWith("−") ? `(${text})` : text;
}

/** "left + right", or "left − …" where `right` begins with a minus. */
export function plus(left: string, right: string): Term {
  const text = right.startsWith("−") ? `${left} − ${right.slice(1)}` : `${left} + ${right}`;
  return { text, kind: "sum" };
}

const digits = (x: number): string => String(+x.toPrecision(6)).replace(/^-/, "−");

/** c as it stands before a symbol: nothing for 1, "−" for −1. */
export function coefficient({ re, im }: Complex): string {
  if (im !== 0) return `(${re === 0 ? digits(im) : plus(digits(re), digits(im)).text}i)`;
  if (Math.abs(re) === 1) return re < 0 ? "−" : "";
  return digits(re).includes("e") ? `${digits(re)}·` : digits(re);
}
