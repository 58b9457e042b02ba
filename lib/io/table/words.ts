/** Columns of words, turned into numbers so that they fit in a grid. */
import type { Role, Settings } from "../options.ts";
import { looksNumeric } from "./cells.ts";
import { namesIndices, roleOf } from "./headings.ts";

/** Puts 0 in the columns that are to be skipped, which may hold any text or none. */
export class Skipper {
  #roles?: readonly (Role | undefined)[];

  constructor(readonly delimiter: string, columns: Settings["columns"]) {
    if (columns?.includes("skip")) this.#roles = columns;
  }

  /** A heading such as "note" asks for it too. */
  learn(cells: string[]): void {
    const roles = this.#roles || cells.length > 20 ? [] : cells.map(roleOf);
    if (namesIndices({ roles }) && roles.includes("skip")) this.#roles = roles;
  }

  apply(cells: string[]): void {
    const roles = this.#roles;
    if (!roles?.every((role, j) => role === "skip" || looksNumeric(cells[j] ?? ""))) return;
    if (this.delimiter === " " && roles.at(-1) === "skip") cells.length = roles.length;
    roles.forEach((role, j) => role === "skip" && (cells[j] = "0"));
  }
}

/** Numbers the nodes of a graph in the order in which they come. */
export class Namer {
  readonly #numbers = new Map<string, number>();
  readonly #columns: number[];

  constructor(readonly width: number, columns: Settings["columns"] = ["row", "column"]) {
    this.#columns = [columns.indexOf("row"), columns.indexOf("column")];
  }

  get names(): string[] {
    return [...this.#numbers.keys()];
  }

  apply(cells: string[]): void {
    const numbers = this.#numbers;
    if (cells.length !== this.width) return;
    const roles = numbers.size === 0 ? cells.map(roleOf) : [];
    const isHeading = namesIndices({ roles }) && cells.every((name) => name.length > 1);
    if (isHeading || roles.some((role, j) => role && !this.#columns.includes(j))) return;
    for (const j of this.#columns) {
      if (!cells[j]) continue;
      if (!numbers.has(cells[j])) numbers.set(cells[j], numbers.size);
      cells[j] = `${numbers.get(cells[j])}`;
    }
  }
}
