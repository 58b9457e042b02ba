/** Values as plain text: what `console.log` prints, and what stands in for HTML. */

import type { Progress } from "../solver/observer.ts";
import { counted, printable } from "./format.ts";
import type { Block, Blocks, Table, View } from "./view.ts";
import { viewOf } from "./views/mod.ts";
import { progressFacts } from "./views/progress.ts";

function table({ head, rows, words = 0, more }: Table): string[] {
  const all = [head, ...rows];
  const widths = head.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  const pad = (text: string, column: number): string =>
    column < head.length - words ? text.padStart(widths[column]) : text.padEnd(widths[column]);
  const lines = all.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
  return more > 0 ? [...lines, `  … and ${counted(more, "more row")}`] : lines;
}

function block(item: Block): string[] {
  if ("text" in item) return [item.text];
  if ("facts" in item) return [item.facts.join(", ")];
  if ("table" in item) return table(item.table);
  if ("warning" in item) return [`Warning: ${item.warning}`];
  if ("verbatim" in item) return item.verbatim.map((line) => `  ${line}`);
  const isPrinted = "section" in item && (item.open || item.printed);
  return isPrinted ? [`${item.section}:`, ...blocks(item.blocks)] : [];
}

const blocks = (items: Blocks): string[] => items.flatMap((item) => item ? block(item) : []);

export const headline = ({ badge, title }: View): string =>
  printable(badge ? `${badge}: ${title}` : title);

export function viewText(view: View): string {
  return [headline(view), ...blocks(view.blocks).map((line) => printable(line))].filter(Boolean)
    .join("\n");
}

/** Any value as text; those that have no view of their own as Deno prints them. */
export function toText(value: unknown): string {
  const view = viewOf(value);
  return view ? viewText(view) : Deno.inspect(value);
}

/** The state of a running solve, in one line. */
export const progressLine = (progress: Progress): string => progressFacts(progress).join(", ");
