/** How a file was taken for a matrix. */
export interface Reading {
  /** All of this in one line, as the matrix's display and the command line show it. */
  readonly summary: string;
  /** The file's format, such as `"Matrix Market"` or `"table"`. */
  readonly format: string;
  /** How the file lists the entries. */
  readonly layout: "dense" | "compressed" | "triplets" | "edges" | "abaqus";
  /** The number that a text file gives to the first row; null if it has no such numbers. */
  readonly base: 0 | 1 | null;
  /** What each column of a table holds, such as `"row"` or `"value"`; empty for other files. */
  readonly columns: readonly string[];
  /** A table's lines that hold no entries, from 1: comments, titles, headings and sizes. */
  readonly skipped: readonly number[];
  /** The node that each row stands for, or Abaqus's `"node:dof"`; null where `base` tells. */
  readonly labels: readonly string[] | null;
  /** Whether stored entries were mirrored in the diagonal. */
  readonly mirrored: boolean;
  /** Each doubt that the reader had, with the option that settles it. */
  readonly warnings: readonly string[];
}
