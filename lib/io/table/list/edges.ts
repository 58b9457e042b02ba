/** The edges of a graph, as SNAP and NetworkX write them, as its adjacency matrix. */
import { InputError } from "../../../errors.ts";
import type { Entries } from "../../entries.ts";
import type { Settings } from "../../options.ts";
import type { Parsed, Storage } from "../../parsed.ts";
import type { Grid } from "../grid.ts";
import { namesNodes } from "../headings.ts";
import { numberLabels } from "./labels.ts";
import { headingOf, type Shape } from "../layout.ts";
import { type Body, distinct, type List, repeats } from "./positions.ts";
import { findRange, isGapless, isWithinLimits, toPositions } from "./triplets.ts";

const AS_EDGES = 'set the option layout to "triplets" or "edges"';

const lowestOf = ({ rows, columns }: List) => rows.includes(0) || columns.includes(0) ? 0 : 1;

/** SNAP's first comment. */
export function directionOf({ above }: Grid): Storage | undefined {
  const kind = above.map(({ comment = "" }) =>
    /^\s*#\s*(un)?directed (graph|network)/i.exec(comment)
  )
    .find(Boolean);
  return kind ? kind[1] ? "implied" : "directed" : undefined;
}

/** Whether triplets are rather the weighted edges of a graph, whose nodes may have any numbers. */
export function areEdges(
  grid: Grid,
  shape: Shape,
  body: Body,
  read: Settings,
  warnings: string[],
): boolean {
  if (read.layout || body.imag) return false;
  if (read.graph) return true;
  const { rows, columns } = body, heading = headingOf(grid, shape.left);
  const named = heading !== undefined && namesNodes(heading);
  const loopless = rows.length > 1 && rows.every((i, k) => i !== columns[k]);
  if (read.n !== undefined || read.base !== undefined || (!named && !loopless)) return false;

  const range = findRange(body, {});
  const fits = !(range instanceof InputError) && isWithinLimits(range.n, rows.length);
  if (fits && !isGapless(body, range.base)) {
    warnings.push(`the numbers of the rows have gaps, which are read as empty rows; ${AS_EDGES}`);
    return false;
  }
  const settled = read.symmetric !== undefined && isGapless(body, lowestOf(body));
  if (!named && !fits && !settled) {
    warnings.push(`the triplets have no diagonal, and are read as a graph's edges; ${AS_EDGES}`);
  }
  // Without gaps the two differ only in which doubts they raise.
  return loopless || !fits;
}

export function readEdges(
  grid: Grid,
  body: Body,
  settings: Settings,
  warnings: string[],
): Omit<Parsed, "format"> {
  const { nodes } = grid, { n, base, labels: given } = settings;
  const counted = !nodes && !given &&
    (n !== undefined || base !== undefined || isGapless(body, lowestOf(body)));
  const range = counted ? findRange(body, { base, n, symmetric: true }) : undefined;
  if (range instanceof InputError) throw range;
  const { positions, labels } = range
    ? { positions: toPositions(body, range, body.lines), labels: null }
    : numberLabels(body, (key) => nodes?.[key] ?? `${key}`, given, body.lines);

  warnings.push(...checkCounts(grid, body));
  return {
    entries: {
      ...positions,
      values: body.values ?? unitWeights(positions, warnings),
      imag: body.imag,
    },
    layout: "edges",
    storage: directionOf(grid) ?? "unsaid",
    base: range?.base,
    labels,
  };
}

/** 1 for each edge, but 0 for one that was listed before, as SNAP and NetworkX read them. */
function unitWeights(
  { rows, columns }: Pick<Entries, "rows" | "columns">,
  warnings: string[],
): Float64Array {
  const weights = new Float64Array(rows.length).fill(1);
  const again = repeats(new Float64Array(rows), new Float64Array(columns));
  if (again === 0) return weights;
  warnings.push(`${again} lines repeat an edge, which counts once; for them to add, give weights`);
  const compare = (a: number, b: number) => rows[a] - rows[b] || columns[a] - columns[b];
  const order = rows.map((_, k) => k).sort(compare);
  for (let at = 1; at < order.length; at++) {
    if (compare(order[at], order[at - 1]) === 0) weights[order[at]] = 0;
  }
  return weights;
}

/** SNAP says how many nodes and edges there are, which shows a file that was cut short. */
function checkCounts({ above }: Grid, { rows, columns }: List): string[] {
  return above.flatMap(({ comment = "", number }) => {
    const [, nodes, edges] = (/nodes: *(\d+)\s+edges: *(\d+)/i.exec(comment) ?? []).map(Number);
    if (edges === undefined) return [];
    const found = distinct(rows, columns).length;
    // Some files count an edge once and list it both ways.
    if (found === nodes && (rows.length === edges || rows.length === 2 * edges)) return [];
    return `line ${number} gives ${nodes} nodes and ${edges} edges, but the list has ${found} and ` +
      rows.length;
  });
}
