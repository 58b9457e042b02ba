import { integer, knownKeys, oneOf, reject } from "../errors.ts";
import { MAX_BYTES, MAX_ORDER } from "./limits.ts";

/**
 * What a file cannot say for itself. None is needed until an error asks for it, and a format
 * ignores those that do not concern it.
 *
 * @example
 * ```ts
 * import { readMatrix, type ReadOptions } from "../../mod.ts";
 *
 * const options: ReadOptions = { layout: "triplets", base: 1, n: 4 };
 * const A = await readMatrix(new TextEncoder().encode("1,1,5\n2,2,6\n3,3,7\n"), options);
 * console.log(A.n, A.nnz);
 * ```
 */
export interface ReadOptions {
  /** The file to take from a zip or tar archive: its path there, or just its name. */
  member?: string;
  /** The array to take from a .mat, .npz or PETSc file, such as `"K"` or `"Problem.aux.M"`. */
  variable?: string;
  /**
   * What a table holds: every entry; or on each line a row, a column and a value; the two nodes of
   * an edge, and perhaps its weight; or Abaqus's node, freedom, node, freedom and value.
   */
  layout?: "dense" | "triplets" | "edges" | "abaqus";
  /** What each column of triplets or edges holds, such as `["value", "row", "column"]`. */
  columns?: readonly ("row" | "column" | "value" | "imag" | "skip")[];
  /**
   * True mirrors one stored triangle, or makes edges undirected; false takes the entries as stored.
   * By default the file decides, and where it cannot say, one triangle gets a warning.
   */
  symmetric?: boolean;
  /** The rows of an Abaqus file or an edge list, in order: another matrix's `reading.labels`. */
  labels?: readonly string[] | null;
  /** The number that triplets give to the first row and column. */
  base?: 0 | 1;
  /** The order of a matrix given as triplets. By default, its last row and column set it. */
  n?: number;
  /** Whether a table's first row of numbers is a header. Rows of words always are. */
  header?: boolean;
  /** Whether a table's first column only labels the rows, as pandas' index does. */
  index?: boolean;
  /** A table's decimal mark. The other mark may then group thousands. */
  decimal?: "." | ",";
  /** The most bytes to read, or to expand an archive to. The default is 2³² (4 GiB). */
  maxBytes?: number;
  /** The seconds for which a download may bring nothing. The default is 30. */
  timeout?: number;
}

/** Options that have been checked. */
export interface Settings extends ReadOptions {
  maxBytes: number;
  timeout: number;
  /** Whether the file is known to hold an undirected graph, unless it says otherwise. */
  graph?: boolean;
}

export type Role = NonNullable<ReadOptions["columns"]>[number];

const ROLES: readonly Role[] = ["row", "column", "value", "imag", "skip"];
const TIMEOUT = 30;
/** A timer overflows after 2³¹ ms. */
const MAX_TIMEOUT = 2e6;

function checkColumns(name: string, value: unknown): void {
  const times = (role: Role) => (value as Role[]).filter((other) => other === role).length;
  const valid = Array.isArray(value) && [...value].every((role) => ROLES.includes(role)) &&
    times("row") === 1 && times("column") === 1 && times("imag") <= times("value") &&
    times("value") <= 1;
  if (!valid) reject(name, "a list of row, column, and perhaps value, imag and any skip", value);
}

function checkLabels(name: string, value: unknown): void {
  const valid = Array.isArray(value) && value.every((label) => typeof label === "string") &&
    new Set(value).size === value.length;
  if (!valid && value !== null) reject(name, "an array of distinct strings", value);
}

const text = (name: string, value: unknown) =>
  typeof value === "string" || reject(name, "a string", value);

const CHECKS: Record<keyof ReadOptions, (name: string, value: unknown) => unknown> = {
  member: text,
  variable: text,
  layout: (name, value) => oneOf(name, value, ["dense", "triplets", "edges", "abaqus"]),
  columns: checkColumns,
  symmetric: (name, value) => oneOf(name, value, [true, false]),
  labels: checkLabels,
  base: (name, value) => oneOf(name, value, [0, 1]),
  n: (name, value) => integer(name, value, 1, MAX_ORDER),
  header: (name, value) => oneOf(name, value, [true, false]),
  index: (name, value) => oneOf(name, value, [true, false]),
  decimal: (name, value) => oneOf(name, value, [".", ","]),
  maxBytes: (name, value) => integer(name, value, 1),
  timeout: (name, value) =>
    (typeof value === "number" && value > 0) || reject(name, "a positive number of seconds", value),
};

export function settle(options: ReadOptions): Settings {
  knownKeys("the options of readMatrix", options, Object.keys(CHECKS));
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[name as keyof ReadOptions](name, value);
  }
  const { columns, layout, maxBytes = MAX_BYTES, timeout = TIMEOUT } = options;
  if (columns && (layout === "dense" || layout === "abaqus")) {
    reject("layout", '"triplets" or "edges" to go with the option columns', layout);
  }
  return { ...options, maxBytes, timeout: Math.min(timeout, MAX_TIMEOUT) };
}
