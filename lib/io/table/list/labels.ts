/** A list of entries whose rows and columns have labels, with any gaps between them. */
import { quote } from "../../../errors.ts";
import type { Entries } from "../../entries.ts";
import { failAt } from "../../text/scanner.ts";
import { distinct, type List } from "./positions.ts";

/**
 * Gives a row to each key that occurs, in rising order, or else to each of the labels `given`.
 * Entry k is on `lines[k]`.
 */
export function numberLabels(
  { rows, columns }: List,
  labelOf: (key: number) => string,
  given: readonly string[] | null | undefined,
  lines: number[],
): { positions: Pick<Entries, "n" | "rows" | "columns">; labels: readonly string[] } {
  const keys = distinct(rows, columns), own = Array.from(keys, (key) => labelOf(key));
  const known = given && new Map(given.map((label, i) => [label, i]));
  const places = Int32Array.from(own, (label, i) => known ? known.get(label) ?? -1 : i);
  const number = (list: Float64Array): Int32Array => {
    const numbers = new Int32Array(list.length);
    for (let k = 0; k < list.length; k++) {
      if ((numbers[k] = places[rankOf(keys, list[k])]) >= 0) continue;
      failAt(lines[k], `${quote(labelOf(list[k]))} is not among the labels of the other matrix`);
    }
    return numbers;
  };
  const labels = given ? [...given] : own;
  return { positions: { n: labels.length, rows: number(rows), columns: number(columns) }, labels };
}

function rankOf(sorted: Float64Array, key: number): number {
  let from = 0;
  for (let to = sorted.length; from < to;) {
    const middle = (from + to) >>> 1;
    if (sorted[middle] < key) from = middle + 1;
    else to = middle;
  }
  return from;
}
