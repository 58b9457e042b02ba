import assert from "node:assert/strict";
import { InputError } from "../../lib/errors.ts";
import { readMatrix } from "../../lib/io/mod.ts";

export const bytes = (content) =>
  typeof content === "string" ? new TextEncoder().encode(content) : content;

export const read = (content, options?) => readMatrix(bytes(content), options);

/** The rows of a matrix: numbers if it is real, and [re, im] if it is complex. */
export function rowsOf({ csr: { n, indptr, indices, data, imag } }) {
  return Array.from({ length: n }, (_, i) => {
    const row = Array.from({ length: n }, () => imag ? [0, 0] : 0);
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      row[indices[k]] = imag ? [data[k], imag[k]] : data[k];
    }
    return row;
  });
}

export async function reads(content, expected, options?) {
  assert.deepEqual(rowsOf(await read(content, options)), expected, `from ${content}`);
}

export async function fails(promise, message: RegExp) {
  await assert.rejects(promise, (error) => {
    assert.ok(error instanceof InputError, error);
    assert.match(error.message, message);
    return true;
  }, `expected ${message}`);
}

export const refuses = (content, message: RegExp, options?) =>
  fails(read(content, options), message);

export async function inFolder(job) {
  const folder = await Deno.makeTempDir();
  try {
    return await job(folder);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

/** A seeded source of whole numbers below `limit`. */
export function seeded(state: number) {
  return (limit: number) => {
    state ^= state << 13, state ^= state >>> 17, state ^= state << 5;
    return Math.floor((state >>> 0) / 2 ** 32 * limit);
  };
}

export const MARKET = `%%MatrixMarket matrix coordinate real general
% Café
3 3 4
1 1 1.5
2 1 -2e-3
2 3 400
3 2 0.25
`;

export const BOEING = `${"A small test".padEnd(72)}SMALL
             4             1             1             2             0
RUA                        3             3             4             0
(4I3)           (4I1)           (1P,2E11.4)
  1  3  4  5
1232
 1.5000E+00-2.0000E-03
 2.5000E-01 4.0000E+02
`;

/** The matrix in both. */
export const SMALL = [[1.5, 0, 0], [-0.002, 0, 400], [0, 0.25, 0]];

/** Python that gives a matrix in the form of `csrOf`. */
export const CSR_OF = `
def csr_of(A):
    A = sp.csr_matrix(A).astype(complex)
    A.sum_duplicates()
    A.eliminate_zeros()
    imag = (A.data.imag + 0).tolist() if A.data.imag.any() else None
    return [A.indptr.tolist(), A.indices.tolist(), (A.data.real + 0).tolist(), imag]
`;

export const csrOf = ({ csr }) =>
  [csr.indptr, csr.indices, csr.data, csr.imag].map((array) => array && [...array]);

/** The matrix, with its warnings left in `reading` and off the console. */
export async function quietly(job) {
  const { warn } = console;
  console.warn = () => {};
  try {
    return await job();
  } finally {
    console.warn = warn;
  }
}

/** Lines parted by " / ". */
export const table = (lines: string) => lines.replaceAll(" / ", "\n") + "\n";

/** Asserts the matrix, and that its warnings are exactly one for each of `patterns`. */
export async function readsWith(content, expected, patterns: RegExp[], options?) {
  const A = await quietly(() => read(content, options)), { warnings } = A.reading;
  assert.deepEqual(rowsOf(A), expected, `from ${content}`);
  assert.equal(warnings.length, patterns.length, `${warnings} from ${content}`);
  patterns.forEach((pattern, k) => assert.match(warnings[k], pattern));
  return A;
}

/** tridiag(−1, 2, −1). */
export const T = (n: number) =>
  Array.from(
    { length: n },
    (_, i) => Array.from({ length: n }, (_, j) => [2, -1][Math.abs(i - j)] ?? 0),
  );
