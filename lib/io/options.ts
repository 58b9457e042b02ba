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
  /** The array to take from a .mat or .npz file, such as `"K"` or `"Problem.aux.M"`. */
  variable?: string;
  /** Whether a table holds every entry, or a row, a column and a value on each line. */
  layout?: "dense" | "triplets";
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
}

/** Options that have been checked. */
export type Settings = ReadOptions & { maxBytes: number };

const text = (name: string, value: unknown) =>
  typeof value === "string" || reject(name, "a string", value);

const CHECKS: Record<keyof ReadOptions, (name: string, value: unknown) => unknown> = {
  member: text,
  variable: text,
  layout: (name, value) => oneOf(name, value, ["dense", "triplets"]),
  base: (name, value) => oneOf(name, value, [0, 1]),
  n: (name, value) => integer(name, value, 1, MAX_ORDER),
  header: (name, value) => oneOf(name, value, [true, false]),
  index: (name, value) => oneOf(name, value, [true, false]),
  decimal: (name, value) => oneOf(name, value, [".", ","]),
  maxBytes: (name, value) => integer(name, value, 1),
};

export function settle(options: ReadOptions): Settings {
  knownKeys("the options of readMatrix", options, Object.keys(CHECKS));
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) CHECKS[name as keyof ReadOptions](name, value);
  }
  return { ...options, maxBytes: options.maxBytes ?? MAX_BYTES };
}
