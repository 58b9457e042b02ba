/** The names of files and variables. */
import { InputError, oneOf, quote } from "../errors.ts";

const EXTENSIONS = /(\.[a-z]{2,4}|\.petsc|\.edges|\.edgelist)?(\.(gz|bz2|zip))?$/i;

/** A file's name without its folder and extensions. */
export function stem(path: string): string {
  return path.split(/[/\\]/).at(-1)!.replace(EXTENSIONS, "");
}

/** The format to write: the one asked for, or else the one that the extension names. */
export function chooseFormat<const T extends string>(
  path: string,
  format: T | undefined,
  formats: readonly T[],
): T {
  if (format !== undefined) return oneOf("format", format, formats);
  const named = formats.find((extension) => path.toLowerCase().endsWith(`.${extension}`));
  if (named) return named;
  throw new InputError(
    `the path must end in .${formats.join(" or .")} unless the option format is set, ` +
      `but is ${quote(path)}`,
  );
}

/** The first few names, for an error message. */
export function listing(items: readonly { name: string }[]): string {
  const names = items.slice(0, 12).map(({ name }) => quote(name)).join(", ");
  return items.length > 12 ? `${names} and ${items.length - 12} more` : names;
}

/** Of those with one name, the last: appending to a file replaces what it had under that name. */
export function latest<T extends { name: string }>(items: T[]): T[] {
  return [...new Map(items.map((item) => [item.name, item])).values()];
}

/** A file holds several matrices, and none was named. */
export class SeveralMatrices extends InputError {
  readonly #names: string[];

  constructor(message: string, names: string[]) {
    super(message);
    this.#names = names;
  }

  get names(): string[] {
    return this.#names;
  }
}

/** The array that the user names, or else the only one that can be meant. */
export function chooseVariable<T extends { name: string; shape: ArrayLike<number> }>(
  arrays: T[],
  wanted: string | undefined,
): T {
  if (arrays.length === 0) throw new InputError("the file holds no numeric array");
  const square = arrays.filter(isSquare);
  const matches = wanted !== undefined
    ? arrays.filter(({ name }) => name === wanted)
    : arrays.length === 1
    ? arrays
    : square;
  if (matches.length === 1) return matches[0];
  if (wanted === undefined && square.length === 0) {
    throw new InputError(`none of the file's arrays is a square matrix: ${listing(arrays)}`);
  }
  const fault = wanted === undefined ? "several matrices" : `no numeric array ${quote(wanted)}`;
  const choices = listing(square.length > 0 ? square : arrays);
  const message = `the file holds ${fault}; set the option variable to one of ${choices}`;
  if (wanted !== undefined) throw new InputError(message);
  throw new SeveralMatrices(message, square.map(({ name }) => name));
}

/** A scalar does not count. */
export function isSquare({ shape }: { shape: ArrayLike<number> }): boolean {
  return shape.length === 2 && shape[0] === shape[1] && shape[0] > 1;
}
