/**
 * Abaqus's "matrix input" format: the row's node and degree of freedom, the column's, and the
 * value. A symmetric matrix comes as one triangle, and internal nodes have negative numbers.
 */
import { InputError } from "../../../errors.ts";
import type { Settings } from "../../options.ts";
import type { Parsed } from "../../parsed.ts";
import { failAt } from "../../text/scanner.ts";
import { columnOf, findNonIndex, type Grid } from "../grid.ts";
import { numberLabels } from "./labels.ts";

/** A node has fewer degrees of freedom than this. */
const FREEDOMS = 128;
const NAMES = ["node", "dof", "node", "dof", "value"];

/** The first row that is not of this form, or −1. */
function findStray(grid: Grid, top: number): number {
  const strays = [0, 1, 2, 3].map((j) => findNonIndex(grid, j, top, j % 2 ? 0 : -Infinity));
  for (const j of [1, 3]) {
    const i = columnOf(grid, j, top).findIndex((freedom) => freedom >= FREEDOMS);
    if (i >= 0) strays.push(i + top);
  }
  return strays.find((i) => i >= 0) ?? -1;
}

function keysOf(grid: Grid, j: number, top: number): Float64Array {
  const freedoms = columnOf(grid, j + 1, top);
  return columnOf(grid, j, top).map((node, k) => node * FREEDOMS + freedoms[k]);
}

/** Five columns of any kind could have this form, but a finite-element matrix has a diagonal. */
export function isAbaqus(grid: Grid, top: number): boolean {
  if (grid.width !== NAMES.length || findStray(grid, top) >= 0) return false;
  if ([0, 1, 2, 3].some((j) => j % 2 === 0 && columnOf(grid, j, top).includes(0))) return false;
  const rows = keysOf(grid, 0, top), columns = keysOf(grid, 2, top);
  const diagonal = new Set(rows.filter((key, k) => key === columns[k]));
  const all = new Set(rows);
  columns.forEach((key) => all.add(key));
  // Five rows are more likely a dense matrix, so they must make perfect sense.
  return grid.lines.length - top === NAMES.length
    ? diagonal.size === all.size && all.size > 2
    : 2 * diagonal.size >= all.size;
}

export function readAbaqus(grid: Grid, top: number, settings: Settings): Omit<Parsed, "format"> {
  if (grid.width !== NAMES.length) {
    throw new InputError(`Abaqus's format has five columns, but the table has ${grid.width}`);
  }
  const stray = findStray(grid, top);
  if (stray >= 0) failAt(grid.lines[stray], `the row must be ${NAMES.join(", ")}`);
  const list = { rows: keysOf(grid, 0, top), columns: keysOf(grid, 2, top) };
  const labelOf = (key: number) => {
    const node = Math.floor(key / FREEDOMS);
    return `${node}:${key - node * FREEDOMS}`;
  };
  const { positions, labels } = numberLabels(list, labelOf, settings.labels, grid.lines.slice(top));
  const imag = grid.imag && columnOf({ ...grid, values: grid.imag }, 4, top);
  return {
    entries: { ...positions, values: columnOf(grid, 4, top), imag },
    layout: "abaqus",
    storage: "implied",
    columns: NAMES,
    labels,
  };
}
