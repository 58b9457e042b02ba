/** A grid with an entry on each row: triplets, or the edges of a graph. */
import { InputError } from "../../../errors.ts";
import type { Settings } from "../../options.ts";
import type { Parsed } from "../../parsed.ts";
import { failAt } from "../../text/scanner.ts";
import { areEdges, readEdges } from "./edges.ts";
import { columnOf, findNonIndex, type Grid } from "../grid.ts";
import type { Shape } from "../layout.ts";
import type { Body, List } from "./positions.ts";
import { checkPreamble } from "../preamble.ts";
import { findRoles } from "./roles.ts";
import { leastOrder, readSize, startsWithSize } from "./sizes.ts";
import { findRange, toPositions } from "./triplets.ts";

export function readList(grid: Grid, shape: Shape, settings: Settings): Omit<Parsed, "format"> {
  const { roles, warnings, unlessHermitian } = findRoles(grid, shape, settings);
  if (shape.layout === "triplets" && !roles.includes("value")) {
    throw new InputError('triplets need a value; for pairs, set the option layout to "edges"');
  }
  let body = bodyOf(grid, roles, shape.top), { n } = settings;
  const mayHaveSize = shape.left === 0 && !grid.nodes;
  const sized = mayHaveSize && settings.header === undefined && shape.top === 0 &&
    startsWithSize(grid, body, warnings);
  if (sized) body = bodyOf(grid, roles, 1);
  if (hasEndMark(body, settings)) body = bodyOf(grid, roles, +sized || shape.top, 1);

  const isSize = (numbers: number[]) => {
    const size = readSize(numbers, body, settings.n);
    if (size) n ??= size.n;
    return size !== false;
  };
  if (mayHaveSize && body.lines[0] > grid.lines[0]) {
    const first = [...grid.values.subarray(0, grid.width)];
    if (!isSize(first) && first.length === 3 && first[0] === first[1]) {
      const claim = `${first[0]} × ${first[1]} with ${first[2]} entries`;
      warnings.push(`line ${grid.lines[0]} gives ${claim}, but ${sizeOf(body)} follow`);
    }
  }
  warnings.push(...checkPreamble(grid, shape, isSize, sizeOf(body)));
  checkRowLabels(grid, shape, settings);

  const read = { ...settings, n };
  const edges = shape.layout === "edges" || areEdges(grid, shape, body, read, warnings);
  const found = edges ? readEdges(grid, body, read, warnings) : readTriplets(body, read);
  const skipped = [grid.lines[0], grid.lines.at(-1)!]
    .filter((line) => line < body.lines[0] || line > body.lines.at(-1)!);
  return { ...found, columns: roles, skipped, warnings, unlessHermitian };
}

const sizeOf = (list: List) => `${list.rows.length} entries in ${leastOrder(list)} rows`;

/** Without the first `top` rows of the grid and the last `bottom`. */
function bodyOf(grid: Grid, roles: string[], top: number, bottom = 0): Body {
  const lines = grid.lines.slice(top, grid.lines.length - bottom);
  const column = (role: string, values = grid.values) => {
    const j = roles.indexOf(role);
    return j < 0 ? undefined : columnOf({ ...grid, values }, j, top).subarray(0, lines.length);
  };
  for (const role of ["row", "column"]) {
    const j = roles.indexOf(role), i = findNonIndex(grid, j, top);
    if (i < 0) continue;
    failAt(
      grid.lines[i],
      `the ${role} of a triplet must be a whole number, but is ${grid.values[i * grid.width + j]}` +
        (i < top + 3 ? "; if the columns come in another order, set the option columns" : ""),
    );
  }
  if (grid.imag && roles.includes("imag")) {
    throw new InputError("the table has both complex cells and a column of imaginary parts");
  }
  const imag = grid.imag ? column("value", grid.imag) : column("imag");
  return { rows: column("row")!, columns: column("column")!, values: column("value"), imag, lines };
}

/** Fortran programs end a list that counts from 1 with a line of zeros. */
function hasEndMark({ rows, columns, values, imag }: Body, { base }: Settings): boolean {
  const last = rows.length - 1;
  return base !== 0 && last > 0 && values?.[last] === 0 && !imag?.[last] &&
    rows.indexOf(0) === last && columns.indexOf(0) === last;
}

/** Labels such as K and M would mean that the file holds several matrices. */
function checkRowLabels({ labels, lines }: Grid, { top }: Shape, { index }: Settings): void {
  const names = [...labels].filter(([i]) => i >= top).map(([, name]) => name);
  const different = new Set(names).size;
  if (index || different <= 1 || different === names.length) return;
  failAt(
    lines[top],
    "the words in the first column repeat, so they may part several matrices; " +
      "if they only label the lines, set the option index to true",
  );
}

function readTriplets(body: Body, settings: Settings): Omit<Parsed, "format"> {
  const range = findRange(body, settings);
  if (range instanceof InputError) throw range;
  return {
    entries: { ...toPositions(body, range, body.lines), values: body.values!, imag: body.imag },
    layout: "triplets",
    storage: "unsaid",
    base: range.base,
  };
}
