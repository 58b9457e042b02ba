/** A list of plain records, such as the rows of a comparison, as a table. */

import type { Complex } from "../../dense/complex.ts";
import { count, number, printable, scalar } from "../format.ts";
import { numbered, type View } from "../view.ts";

type Row = Record<string, unknown>;

/** Text is cut off only where it is far longer than any warning. A sentence may wrap. */
const MAX_TEXT = 1000, SENTENCE = 40;

const isRecord = (value: unknown): value is Row => (value as Row)?.constructor === Object;

export const isRows = (value: unknown): value is Row[] =>
  Array.isArray(value) && value.length > 0 && value.every(isRecord);

function cell(value: unknown): string {
  if (typeof value === "number") {
    return Number.isSafeInteger(value) ? count(value) : number(value, 6);
  }
  if (Array.isArray(value) && value.length <= 4) return `[${value.map(cell).join(", ")}]`;
  if (isRecord(value) && Object.keys(value).join() === "re,im") return scalar(value as Complex, 6);
  return typeof value === "object"
    ? printable(Deno.inspect(value), 80)
    : printable(String(value ?? ""), MAX_TEXT);
}

export function rowsView(rows: Row[]): View {
  const keys = [...new Set(rows.flatMap(Object.keys))].slice(0, 30);
  const endsInWords = rows.some((row) => cell(row[keys.at(-1)!]).length > SENTENCE);
  const table = numbered(keys, rows, (row) => keys.map((key) => cell(row[key])), +endsInWords);
  return { title: "", bare: true, blocks: [table] };
}
