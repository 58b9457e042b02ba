/** The largest input that we read. Claims are checked here before anything is allocated. */
import { InputError } from "../errors.ts";

export const MAX_ORDER = 100_000_000;
const MAX_ENTRIES = 500_000_000;
/** Past this order, which is about the most that one machine solves, rows must earn their memory. */
const FREE_ORDER = 10_000_000, ROWS_PER_ENTRY = 10;
/** The default of the option `maxBytes`. */
export const MAX_BYTES = 2 ** 32;

/** The order of a matrix of this shape, which must be square and within the limit. */
export function order(shape: ArrayLike<number>, place = ""): number {
  const n = shape[0];
  if (shape.length !== 2) {
    throw new InputError(`${place}a matrix has 2 dimensions, but this array has ${shape.length}`);
  }
  const fact = `${place}the matrix is ${n} × ${shape[1]}`;
  if (n !== shape[1]) throw new InputError(`${fact}, but eigenvalues need a square one`);
  if (!Number.isInteger(n) || n < 1) throw new InputError(`${fact}, so it is empty`);
  if (n > MAX_ORDER) throw new InputError(`${fact}, past the limit of ${MAX_ORDER} rows`);
  return n;
}

export function checkEntries(count: number, place = ""): void {
  if (count <= MAX_ENTRIES) return;
  throw new InputError(`${place}${count} entries are past the limit of ${MAX_ENTRIES}`);
}

export function isFilled(n: number, count: number): boolean {
  return n <= Math.max(FREE_ORDER, ROWS_PER_ENTRY * count);
}

/** Refuses a huge order that a few entries claim. */
export function checkFilled(n: number, count: number, place = ""): void {
  if (isFilled(n, count)) return;
  throw new InputError(
    `${place}the matrix is ${n} × ${n} but has only ${count} entries; past ${FREE_ORDER} rows, ` +
      `the limit is ${ROWS_PER_ENTRY} rows for each entry`,
  );
}

export function checkBytes(count: number, maxBytes: number): void {
  if (count <= maxBytes) return;
  throw new InputError(`the content is past the limit of ${maxBytes} bytes (the option maxBytes)`);
}
