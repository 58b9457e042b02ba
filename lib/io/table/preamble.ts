/** The lines above a table's numbers. Each is a size that agrees, words, or a fault. */
import { quote } from "../../errors.ts";
import { failAt } from "../text/scanner.ts";
import { looksNumeric } from "./cells.ts";
import { counts, type Grid, notNumber } from "./grid.ts";
import { wordsOf } from "./headings.ts";
import type { Shape } from "./layout.ts";
import type { Line } from "./lines.ts";

/** Given a line's whole numbers, says whether they are the table's sizes, and takes note if so. */
export type Sizer = (numbers: number[]) => boolean;

/** Throws at a line that may be a row, and gives a warning for each that only might be. */
export function checkPreamble(grid: Grid, shape: Shape, isSize: Sizer, size: string): string[] {
  return grid.above.flatMap((line) => {
    if (line.comment !== undefined) return [];
    const { cells, number } = line, { width, delimiter } = grid, words = wordsOf(line);
    const text = quote(cells.join(delimiter));
    const numbers = words.slice(0, leadOf(words)).map(Number),
      only = numbers.length === words.length;
    // pandas and R number the columns, and put nothing above the labels of the rows.
    if (only && shape.left === 1 && cells.length === width - 1 && counts(numbers)) return [];
    if ((only || numbers.length > 1) && isSize(numbers)) return [];
    if (only) {
      failAt(
        number,
        `${text} is neither a row, which has ${width} cells, nor the size of the table, ` +
          `which has ${size}; if it is a title, put # before it`,
      );
    }
    return checkWords(line, text, grid, shape);
  });
}

/** How many of the first cells are numbers. */
function leadOf(cells: string[]): number {
  const lead = cells.findIndex((cell) => !looksNumeric(cell));
  return lead < 0 ? cells.length : lead;
}

/** What is as wide as the data, and starts or is filled like it, is a row gone wrong. */
export function refuseSlips({ above, width, delimiter, labels }: Grid): void {
  for (const { cells, number } of above.filter(({ cells }) => cells.length === width)) {
    const starts = leadOf(cells) > (delimiter === " " ? 1 : 0);
    const rest = cells.slice(labels.size > 1 && delimiter !== " " ? 1 : 0).filter(Boolean);
    const filled = 2 * rest.filter(looksNumeric).length > rest.length;
    const slip = cells.findIndex((cell, j) => !looksNumeric(cell) && (j > 0 || labels.size === 0));
    if ((starts || filled) && slip >= 0) notNumber(number, slip, cells[slip]);
  }
}

function checkWords(
  { cells, number }: Line,
  text: string,
  { width, delimiter }: Grid,
  { layout }: Shape,
): string[] {
  const lead = leadOf(cells);
  const remedy = "put # before a title, or before the note at the end of a row";
  if (lead >= Math.max(width, 3)) failAt(number, `${text} may be a title or a row; ${remedy}`);
  const run = Math.max(width - 1, 2), words = wordsOf({ cells, number });
  const holdsRow = words.some((_, j) => leadOf(words.slice(j, j + run)) === run);
  // A dense table would miss a row, but a list would not.
  const likeRow = layout !== "dense" && cells.length === width && cells.some(looksNumeric) &&
    (delimiter !== " " || width === 2);
  const doubtful = holdsRow || likeRow || leadOf(words) > (cells.length === width ? 0 : 1);
  return doubtful ? [`line ${number}: ${text} is passed over as a title; ${remedy}`] : [];
}

/** The titles, without a heading that names the columns, and then the comments. */
export function commentsOf({ above, width }: Grid): string[] {
  const titles = above.filter(({ comment }) => comment === undefined).map(({ cells }) => cells);
  if ([width - 1, width].includes(titles.at(-1)?.length ?? -1)) titles.pop();
  return [
    ...titles.map((cells) => cells.join(" ").trim()),
    ...above.flatMap(({ comment = "" }) => /^\s*[#%!/*]+ ?(.*)/.exec(comment)?.[1] ?? []),
  ];
}
