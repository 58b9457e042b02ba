/** Which column of triplets or edges holds what. */
import { InputError, quote } from "../../../errors.ts";
import type { Role, Settings } from "../../options.ts";
import { failAt } from "../../text/scanner.ts";
import { columnOf, findNonIndex, type Grid } from "../grid.ts";
import { type Heading, isPositional, namesIndices, roleOf } from "../headings.ts";
import { headingOf, type Shape } from "../layout.ts";
import { repeats, spansSquare } from "./positions.ts";

const USUAL: Role[] = ["row", "column", "value", "imag"];
const REMEDY = "set the option columns to name each as row, column, value, imag or skip";

/** The role of each column of the grid, and the doubts that remain. */
export interface Roles {
  roles: Role[];
  warnings: string[];
  /** A Hermitian matrix shows these doubts to be idle. */
  unlessHermitian: string[];
}

export function findRoles(grid: Grid, shape: Shape, { columns }: Settings): Roles {
  const { left } = shape, heading = headingOf(grid, left), width = grid.width - left;
  const sure = (roles: readonly Role[]): Roles => {
    return { roles: [...Array(left).fill("skip"), ...roles], warnings: [], unlessHermitian: [] };
  };
  if (columns) {
    if (columns.length === width) return sure(columns);
    throw new InputError(
      `the option columns names ${columns.length} columns, but the table has ${width}`,
    );
  }
  if (width === 2) refuseLostValue(grid);
  if (heading && namesIndices(heading)) return sure(namedRoles(grid, heading, left));
  const firm = heading?.faint ? undefined : heading;
  if (width > USUAL.length) unexplained(grid, heading, left + USUAL.length);
  if (width === 4 && (grid.imag || (firm && firm.roles[left + 3] !== "imag"))) {
    unexplained(grid, heading, left + 3);
  }

  const found = sure(USUAL.slice(0, width));
  if (width === 4 && !firm && columnOf(grid, left + 3, shape.top).some(Boolean)) {
    found.unlessHermitian.push(
      `column ${left + 4} has no heading, and is read as the imaginary part; ${REMEDY}`,
    );
  }
  if (width === 3) findValue(grid, shape, heading, found);
  if (heading && !vouches(heading, found.roles, left)) {
    found.unlessHermitian.push(
      `line ${heading.line}: the headings ${listed(heading)} are not understood, and are read as ` +
        `${found.roles.slice(left).join(", ")}; ${REMEDY}`,
    );
  }
  return found;
}

/** Triplets whose values are all missing look like edges. */
function refuseLostValue({ above, width }: Grid): void {
  for (const { cells, number } of above.filter(({ cells }) => cells.length === width + 1)) {
    const roles = cells.map(roleOf), value = cells[roles.indexOf("value")];
    if (namesIndices({ roles }) && value) failAt(number, `the column ${quote(value)} is empty`);
  }
}

function listed({ names }: Heading): string {
  return names.filter(Boolean).map(quote).join(", ");
}

/** With the row and the column named, one other column may bear any name and be the value. */
function namedRoles(grid: Grid, heading: Heading, left: number): Role[] {
  const roles = [...heading.roles], spare = roles.indexOf(undefined, left);
  if (spare >= 0 && !roles.includes("value", left)) roles[spare] = "value";
  const imag = roles.indexOf("imag", left);
  const stray = imag >= 0 && (grid.imag || !roles.includes("value"))
    ? imag
    : roles.indexOf(undefined, left);
  if (stray >= 0) unexplained(grid, heading, stray);
  return roles.slice(left) as Role[];
}

function unexplained(grid: Grid, heading: Heading | undefined, j: number): never {
  failAt(
    heading?.line ?? grid.lines[0],
    `column ${j + 1}${heading ? `, ${quote(heading.names[j])},` : ""} is not explained: ` +
      `triplets may have a fourth column only for the imaginary part, headed "imag"; ${REMEDY}`,
  );
}

/** Whether the headings at least tell the row from the column. */
function vouches({ names, roles: named }: Heading, roles: Role[], left: number): boolean {
  const indices = [roles.indexOf("row"), roles.indexOf("column")];
  return isPositional(indices.map((j) => names[j])) ||
    (named.slice(left).every((role, j) => !role || role === roles[left + j]) &&
      indices.some((j) => named[j]));
}

/** The value is last, unless the numbers show otherwise or leave it open. */
function findValue(grid: Grid, shape: Shape, heading: Heading | undefined, found: Roles): void {
  const { top, left } = shape, all = [left, left + 1, left + 2];
  const whole = all.filter((j) => findNonIndex(grid, j, top) < 0);
  if (whole.length === 2 && heading) {
    const swapped = heading.roles[whole[0]] === "column" || heading.roles[whole[1]] === "row";
    found.roles.fill("value", left);
    found.roles[whole[+swapped]] = "row", found.roles[whole[+!swapped]] = "column";
  }
  if (whole.length < 3 || heading?.roles[left + 2] === "value") return;

  const [first, second, third] = all.map((j) => columnOf(grid, j, top));
  const claimed = heading !== undefined && heading.roles.includes("value", left);
  if (!claimed && !spansSquare(second, third) && !spansSquare(first, third)) return;
  const doubt = `the values may be in another column than the last; ${REMEDY}`;
  if (heading && !heading.faint && (claimed || !isPositional(heading.names.slice(left)))) {
    failAt(heading.line, `the headings ${listed(heading)} are not understood, and ${doubt}`);
  }
  if (repeats(first, second) > 0) found.warnings.push(`positions repeat, so ${doubt}`);
}
