/** The numbers in the cells of a table: real or complex, with either decimal mark. */
import type { Complex } from "../../dense/complex.ts";
import { quote } from "../../errors.ts";
import { parseDecimal } from "../text/decimal.ts";
import { failAt } from "../text/scanner.ts";

type Mark = "." | ",";

const PLAIN = /^-?\d+(\.\d*)?([eE][+-]?\d+)?$/;
/** The sign between the parts of 1e-3+2e-3j is one that follows a digit or a point. */
const COMPLEX = /^(?:(.*[\d.,]) ?(?=[+-]))?([+-]?) ?(?:([\d.,].*?)\*?)?(?:[ij]|im)$/i;
/** Like 1,234 or 1.234: a decimal or a grouped thousand. */
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  ".": /^[+-]?[1-9]\d{0,2}([,'’ \u00a0\u202f]\d{3})+(\.\d*)?$/,
  ",": /^[+-]?[1-9]\d{0,2}([.'’ \u00a0\u202f]\d{3})+(,\d*)?$/,
};
const NUMERIC =
  /^\(?[+−-]?([.,]?\d([\d.,'’ \u00a0\u202f+−*)edqij-]|im)*|(?<=[+−-])[ij]|nan?|inf(inity)?|#.*[!?A])$/i;

/** Whether a cell is meant as a number, even if it is not a good one. */
export function looksNumeric(cell: string): boolean {
  return cell.length < 2000 && NUMERIC.test(cell);
}

/** Whether a cell is the imaginary unit with no sign, which may as well be a name. */
export const isUnit = (cell: string): boolean => cell === "i" || cell === "j";

/** Reads the cells of one table, and sees that they agree on the decimal mark. */
export class CellReader {
  /** For each mark, the first cell that has it, and whether any shows it to be a decimal mark. */
  readonly #seen: { [mark in Mark]?: { cell: string; line: number; sure: boolean } } = {};

  constructor(readonly decimal: Mark | undefined, readonly delimiter: string) {}

  /** The finite number in `cell`, or undefined. */
  read(cell: string, line: number): Complex | undefined {
    if (this.decimal !== "," && PLAIN.test(cell)) {
      if (!this.#seen["."]?.sure) this.#note(cell, line);
      const re = Number(cell);
      return Number.isFinite(re) ? { re, im: 0 } : undefined;
    }
    if (!looksNumeric(cell) && !isUnit(cell)) return;
    const parts = COMPLEX.exec(cell.replace(/^\((.*)\)$/, "$1").replace("+-", "-"));
    const re = this.#real(parts ? parts[1] ?? "0" : cell, line);
    const im = parts ? this.#real(parts[2] + (parts[3] ?? "1"), line) : 0;
    return Number.isFinite(re) && Number.isFinite(im) ? { re, im } : undefined;
  }

  /** Throws if the cells read so far leave the decimal mark in doubt. */
  finish(): void {
    const { ".": point, ",": comma } = this.#seen;
    // Semicolons come from the countries of the decimal comma.
    const unusual = this.delimiter === ";" ? point : comma;
    if (point && comma) {
      const other = `${quote(point.cell)} on line ${point.line} has a point`;
      this.#ask(comma.line, `${quote(comma.cell)} has a comma, and ${other}`);
    }
    if (unusual && !unusual.sure) {
      this.#ask(unusual.line, `the mark in ${quote(unusual.cell)} may group thousands`);
    }
  }

  #real(text: string, line: number): number {
    const { decimal } = this;
    if (!decimal) {
      this.#note(text, line);
      const value = parseDecimal(text.replace(",", "."));
      const grouped = Number.isNaN(value) && (GROUPED["."].test(text) || GROUPED[","].test(text));
      return grouped ? this.#ask(line, `${quote(text)} has its digits in groups`) : value;
    }
    if (GROUPED[decimal].test(text)) {
      text = text.replace(decimal === "." ? /[^\d.-]/g : /[^\d,-]/g, "");
    }
    return text.includes(decimal === "." ? "," : ".") ? NaN : parseDecimal(text.replace(",", "."));
  }

  #note(cell: string, line: number): void {
    const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : undefined;
    if (!mark || this.decimal) return;
    const seen = this.#seen[mark] ??= { cell, line, sure: false };
    seen.sure ||= !EITHER.test(cell);
  }

  #ask(line: number, doubt: string): never {
    failAt(line, `${doubt}; set the option decimal to "." or ","`);
  }
}
