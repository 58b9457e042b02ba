/** What is said about a value, apart from how: html.ts and text.ts each render it in their way. */

import type { Picture } from "./chart/draw.ts";

export type Tone = "plain" | "good" | "doubtful" | "bad";

export interface Table {
  head: string[];
  /** How many columns at the end hold words, and so are set flush left. */
  words?: number;
  rows: string[][];
  /** Rows that were left off the end. */
  more: number;
}

export interface Frame {
  label: string;
  panels: readonly Picture[];
}

export type Block =
  | { text: string }
  | { warning: string }
  | { facts: string[] }
  | { verbatim: readonly string[] }
  | { table: Table }
  /** A function, so that plain text never pays for a figure. */
  | { panels: () => Picture[] }
  /** A slider over frames, of which one is shown where the slider cannot be. */
  | { frames: readonly Frame[]; still: number }
  /** Folded away in HTML; in plain text, left out unless it is `open` or `printed`. */
  | { section: string; blocks: Blocks; open?: boolean; printed?: boolean };

export type Blocks = (Block | false | null)[];

export interface View {
  title: string;
  /** A word that stands before the title, such as a status. */
  badge?: string;
  tone?: Tone;
  /** Whether HTML shows the blocks alone, with no heading. */
  bare?: boolean;
  blocks: Blocks;
}

const MAX_ROWS = 120;

/** A table with a numbered row for each of the first items. */
export function numbered<T>(
  head: string[],
  items: readonly T[],
  row: (item: T, index: number) => string[],
  words = 0,
): Block {
  const rows = items.slice(0, MAX_ROWS).map((item, j) => [String(j + 1), ...row(item, j)]);
  return { table: { head: ["", ...head], rows, words, more: items.length - rows.length } };
}
