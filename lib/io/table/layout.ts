/**
 * Which way a grid holds its matrix: the layout, with or without a header of numbers and a column
 * of labels. We list every way that fits the numbers, and go on only if there is one.
 */
import { InputError } from "../../errors.ts";
import type { Settings } from "../options.ts";
import { isAbaqus } from "./list/abaqus.ts";
import { columnOf, counts, findNonIndex, type Grid, notNumber } from "./grid.ts";
import { findHeading, type Heading, namesAll, namesIndices } from "./headings.ts";
import { spansSquare } from "./list/positions.ts";

/** A layout, after `top` rows of header and `left` columns of labels. */
export interface Shape {
  layout: NonNullable<Settings["layout"]>;
  top: number;
  left: number;
}

/** The heading of a column that only labels the rows. */
const CORNER = /^(|index|id|unnamed: 0)$/i;

const LAYOUTS: Shape["layout"][] = ["dense", "triplets", "abaqus", "edges"];
const LABELS = "have labels or data in its first column; set the option index to true or false";
const HEADER = "have a header or data in its first row; set the option header to true or false";
const HOLDS = {
  dense: "be dense",
  triplets: "hold triplets",
  edges: "hold edges",
  abaqus: "hold Abaqus's five columns",
};

export function headingOf({ above, width, delimiter }: Grid, left: number): Heading | undefined {
  return findHeading(above, width, left, delimiter);
}

/** `warnings` gets any doubt that is too slight for a question. */
export function chooseShape(grid: Grid, settings: Settings, warnings: string[]): Shape {
  const shapes = candidates(grid, settings);
  const fitting = narrow(grid, shapes.filter((shape) => fits(grid, shape, settings)), settings);
  const table = `the ${grid.lines.length} × ${grid.width} table`;
  const ask = (doubt: string): never => {
    throw new InputError(`${table} may ${doubt}`);
  };
  // Two columns of whole numbers are edges if they can be nothing else.
  const others = fitting.filter(({ layout }) => layout !== "edges");
  const chosen = others.length > 0 ? others : fitting;
  const layouts = LAYOUTS.filter((one) => chosen.some(({ layout }) => layout === one));
  if (layouts.length > 1) {
    const [one, other] = layouts;
    ask(`${HOLDS[one]} or ${HOLDS[other]}; set the option layout to "${one}" or "${other}"`);
  }
  if (chosen.some(({ left }) => left !== chosen[0].left)) ask(LABELS);
  if (chosen.some(({ top }) => top !== chosen[0].top)) ask(HEADER);

  const shape = chosen[0] ?? explain(grid, shapes, settings), { top, left } = shape;
  // With no header, only pandas' 0, 1, 2, … is proof enough of labels: a row may be missing.
  const bare = !titleAbove(grid) && grid.labels.size === 0 && settings.index === undefined;
  if (left === 1 && bare && (grid.values[0] !== 0 || grid.lines.length < 3)) ask(LABELS);
  if (top === 1 && left === 0 && chosen.length < fitting.length && settings.header === undefined) {
    warnings.push(
      `${table} is read as dense, below a header, but may hold edges; ` +
        'set the option layout to "dense" or "edges"',
    );
  }
  return shape;
}

function titleAbove({ above }: Grid): string[] | undefined {
  return above.findLast(({ comment }) => comment === undefined)?.cells;
}

function candidates(grid: Grid, settings: Settings): Shape[] {
  const choices = <T>(given: T | undefined, possible: readonly T[]) =>
    given === undefined ? possible : [given];
  const { columns } = settings, shapes: Shape[] = [];
  const layouts: Shape["layout"][] = columns
    ? [columns.includes("value") ? "triplets" : "edges"]
    : LAYOUTS;
  const indices = columns ? [false] : choices(settings.index, indexChoices(grid));
  for (const index of indices) {
    for (const layout of choices(settings.layout, layouts)) {
      // The first nodes of a path or a ring count 0, 1, 2, …, and are no labels.
      if (layout === "edges" && index !== indices[0]) continue;
      for (const header of choices(settings.header, headerChoices(grid, index, layout))) {
        shapes.push({ layout, top: Number(header), left: Number(index) });
      }
    }
  }
  return shapes;
}

/** Columns may be left over, unless the names are the alphabet: that has an i and a j too. */
function isNamed(heading: Heading | undefined, left: number): heading is Heading {
  if (!heading || !namesIndices(heading)) return false;
  return namesAll(heading, left) || (heading.names.length <= 8 && !isLettered(heading, left));
}

function isLettered({ names }: Heading, left: number): boolean {
  return names.slice(left).every((name) => name.length === 1);
}

/** Keeps the shapes that the headings, the options or the numbers favour. */
function narrow(grid: Grid, fitting: Shape[], settings: Settings): Shape[] {
  const listed = fitting.filter(({ layout }) => layout === "triplets" || layout === "edges");
  const isSquare = fitting.some(({ layout, top }) => layout === "dense" && top === 0);
  const named = listed.filter(({ layout, left }) => {
    const heading = headingOf(grid, left);
    // Under i and j, a 2 × 2 matrix is likelier than a graph of two edges.
    return isNamed(heading, left) && !(layout === "edges" && isSquare && isLettered(heading, left));
  });
  const explained = named.filter(({ left }) => namesAll(headingOf(grid, left)!, left));
  if (named.length > 0) return explained.length > 0 ? explained : named;
  if ((settings.base !== undefined || settings.n !== undefined) && listed.length > 0) {
    const triplets = listed.filter(({ layout }) => layout === "triplets");
    if (triplets.length > 0) return triplets;
  }
  if (fitting.some(({ layout }) => layout === "abaqus")) {
    // A lumped mass's nodes count 1, 2, 3, …, as labels do.
    return fitting.filter(({ layout }) => layout !== "triplets");
  }
  if (grid.width === 4 && fitting.some(({ layout, left }) => layout === "dense" && !left)) {
    // Any 4 × 4 table of whole numbers could be four complex triplets, but few make sense so.
    return fitting.filter(({ layout, top, left }) =>
      layout === "dense" || spansSquare(columnOf(grid, left, top), columnOf(grid, left + 1, top))
    );
  }
  return fitting;
}

function indexChoices(grid: Grid): boolean[] {
  const column = columnOf(grid, 0),
    names = grid.above.findLast(({ cells }) => cells.length === grid.width)?.cells ?? [];
  if (column.every(Number.isNaN)) return [true];
  if (names[0] === "") return [true];
  // A corner that is no number stands above labels, if the rest of its row is a header.
  if (Number.isNaN(column[0])) {
    const row = grid.values.subarray(1, grid.width), labels = column.subarray(1);
    const echoed = row.every((name, j) => name === labels[j]);
    return [echoed || (isHeader(grid, true) && counts(labels))];
  }
  if (!counts(column)) return [false];
  return names.length > 0 && CORNER.test(names[0]) ? [true] : [false, true];
}

/** Whether the first row numbers the columns, or repeats the labels of the rows. */
function isHeader({ values, width }: Grid, index: boolean): boolean {
  const row = values.subarray(Number(index), width);
  return counts(row) || (index && row.every((name, j) => name === values[(j + 1) * width]));
}

function headerChoices(grid: Grid, index: boolean, layout: Shape["layout"]): boolean[] {
  const { values, width } = grid;
  if (index) {
    if (!Number.isNaN(values[0]) || !isHeader(grid, true)) return [false];
    return Number.isNaN(values[width]) ? [false, true] : [true];
  }
  if (layout === "dense") {
    const isSize = width === 2 && values[0] === 2 && values[1] === 2;
    return isHeader(grid, false) || isSize ? [false, true] : [false];
  }
  // pandas heads its columns 0, 1, 2, unless they have names. Most lists of edges start with 0, 1.
  const named = namesIndices(headingOf(grid, 0) ?? { roles: [] }) ||
    (titleAbove(grid)?.length === width && headingOf(grid, 0) !== undefined);
  return layout === "triplets" && !named && values[0] === 0 && isHeader(grid, false)
    ? [false, true]
    : [false];
}

function fits(grid: Grid, { layout, top, left }: Shape, settings: Settings): boolean {
  const height = grid.lines.length - top, width = grid.width - left;
  if (height === 0 || (left === 0 && labelBelow(grid, top) !== undefined)) return false;
  if (layout === "dense") return height === width;
  if (layout === "abaqus") return left === 0 && isAbaqus(grid, top);
  const heading = headingOf(grid, left);
  const named = settings.columns ?? (isNamed(heading, left) ? heading.roles : undefined);
  const weighted = named
    ? named.slice(left).filter((role) => role !== "skip").length > 2
    : width > 2;
  if (width < 2 || (!named && width > 4)) return false;
  if (layout === "triplets" ? !weighted : weighted && !settings.layout) return false;
  const indices = named ? [named.indexOf("row"), named.indexOf("column")] : [left, left + 1];
  return indices.every((j) => j < grid.width && findNonIndex(grid, j, top) < 0);
}

function labelBelow({ labels }: Grid, top: number): number | undefined {
  return labels.keys().find((i) => i >= top);
}

/** When no shape fits: throws, or gives a shape whose own checks will name the line. */
function explain(grid: Grid, shapes: Shape[], { layout, columns }: Settings): Shape {
  const { top, left } = shapes[0], height = grid.lines.length - top, width = grid.width - left;
  const label = left === 0 ? labelBelow(grid, top) : undefined;
  if (label !== undefined) notNumber(grid.lines[label], 0, grid.labels.get(label)!);
  if (height > 0 && (columns || (layout && layout !== "dense" && width > 1))) return shapes[0];
  const indexed = grid.values.subarray(top * grid.width + left, (top + 1) * grid.width)
    .filter(Number.isInteger).length >= 2;
  if (!layout && indexed && height > width && (width === 3 || width === 4)) {
    return { layout: "triplets", top, left };
  }
  throw new InputError(
    `line ${grid.lines.at(-1)}: the table ends with ${height} rows of ${width} numbers, but a ` +
      "dense matrix must be square, and triplets must be a row, a column and a value" +
      (width > 4 && height > width ? "; if they are among these, set the option columns" : ""),
  );
}
