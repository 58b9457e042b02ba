/** The largest input that we read. Claims are checked here before anything is allocated. */
import { InputError } from "../errors.ts";

const MAX_ORDER = 100_000_000;
const MAX_ENTRIES = 500_000_000;
export const MAX_BYTES = 8 * 2 ** 30;

/** The order of a matrix of this shape, which must be square and within the limit. */
export function order(rows: number, columns: number, place = ""): number {
  const shape = `${place}the matrix is ${rows} × ${columns}`;
  if (rows !== columns) throw new InputError(`${shape}, but eigenvalues need a square one`);
  if (!Number.isInteger(rows) || rows < 1) throw new InputError(`${shape}, so it is empty`);
  if (rows > MAX_ORDER) throw new InputError(`${shape}, past the limit of ${MAX_ORDER} rows`);
  return rows;
}

export function checkEntries(count: number, place = ""): void {
  if (count <= MAX_ENTRIES) return;
  throw new InputError(`${place}${count} entries are past the limit of ${MAX_ENTRIES}`);
}

export function checkBytes(count: number, limit: number): void {
  if (count <= limit) return;
  throw new InputError(
    `the content takes ${count} bytes or more, past the limit of ${limit} (the option maxBytes)`,
  );
}
