/**
 * A table as a matrix. Every line and column that holds numbers is used, or is passed over by a
 * rule that the matrix's `reading` shows; anything else gets a warning or a question.
 */
import { fromDense } from "../entries.ts";
import type { Settings } from "../options.ts";
import type { Parsed } from "../parsed.ts";
import { readAbaqus } from "./list/abaqus.ts";
import { looksNumeric } from "./cells.ts";
import { columnOf, type Grid, readGrid } from "./grid.ts";
import { chooseShape, type Shape } from "./layout.ts";
import { type Lines, openLines } from "./lines.ts";
import { directionOf } from "./list/edges.ts";
import { readList } from "./list/list.ts";
import { largest } from "./list/positions.ts";
import { checkPreamble, commentsOf, refuseSlips } from "./preamble.ts";

export async function parseTable(bytes: Uint8Array, options: Settings): Promise<Parsed> {
  const text = await openLines(bytes);
  const settings = text.networkx ? { ...options, layout: options.layout ?? "edges" } : options;
  const graph = settings.layout === "edges" || (settings.graph && !settings.layout);
  const named = graph === true && !settings.columns?.includes("skip") &&
    hasNamedNodes(text, settings);
  return readTable(text, named ? { ...settings, layout: "edges" } : settings, named);
}

function hasNamedNodes(
  { last }: Lines,
  { columns = ["row", "column"], layout }: Settings,
): boolean {
  const words = [columns.indexOf("row"), columns.indexOf("column")]
    .filter((j) => j < last.length && !looksNumeric(last[j]));
  return words.length >= (layout ? 1 : 2);
}

function readTable(text: Lines, settings: Settings, named: boolean): Parsed {
  const grid = readGrid(text, settings, named), warnings = [...text.warnings];
  if (directionOf(grid) && grid.width <= 3) {
    settings = { ...settings, layout: settings.layout ?? "edges" };
  }
  refuseSlips(grid);
  const shape = chooseShape(grid, settings, warnings), { layout, top, left } = shape;
  // Some graphs number their nodes with more digits than a double holds.
  const isVast = (j: number) => largest(columnOf(grid, j)) > Number.MAX_SAFE_INTEGER;
  if (layout === "edges" && !named && (isVast(left) || isVast(left + 1))) {
    return readTable(text, { ...settings, layout }, true);
  }

  const found = layout === "dense"
    ? readDense(grid, shape)
    : layout === "abaqus"
    ? { ...readAbaqus(grid, top, settings), warnings: checkPreamble(grid, shape, () => false, "") }
    : readList(grid, shape, settings);
  const above = grid.above.map(({ number }) => number);
  const skipped = [...above, ...grid.aside, ...found.skipped ?? grid.lines.slice(0, top)];
  return {
    ...found,
    format: "table",
    comments: commentsOf(grid),
    skipped: skipped.sort((a, b) => a - b),
    warnings: [...warnings, ...found.warnings ?? []],
  };
}

function readDense(grid: Grid, shape: Shape): Omit<Parsed, "format"> {
  const { top, left } = shape, n = grid.width - left;
  const entries = fromDense(n, grid, top * grid.width + left, grid.width);
  const isSize = (numbers: number[]) =>
    numbers.length <= 3 && numbers.slice(0, 2).every((size) => size === n) &&
    [undefined, n * n, entries.values.length].includes(numbers[2]);
  return {
    entries,
    layout: "dense",
    notes: left === 1 ? ["labels in column 1"] : [],
    warnings: [...checkPreamble(grid, shape, isSize, `${n} rows`), ...checkOrder(grid, shape)],
  };
}

/** Labels do not reorder a table, so rows and columns that bear the same must agree in order. */
function checkOrder(grid: Grid, { top, left }: Shape): string[] {
  if (left === 0) return [];
  const rows = Array.from(columnOf(grid, 0, top), (x, i) => grid.labels.get(i + top) ?? `${x}`);
  const title = grid.above.findLast(({ comment }) => comment === undefined)?.cells ?? [];
  const columns = top === 1
    ? Array.from(grid.values.subarray(1, grid.width), String)
    : title.slice(-rows.length);
  return `${rows}` !== `${columns}` && `${rows.toSorted()}` === `${columns.toSorted()}`
    ? ["the rows and the columns bear the same labels in different orders, and are not reordered"]
    : [];
}
