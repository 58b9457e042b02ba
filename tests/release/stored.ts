/**
 * What the files in `files/` hold. The release wrote them, by `writeAll`; they are never rewritten.
 */

import { ndarray } from "../../lib/deps.ts";
import {
  type Dense,
  gallery,
  type Matrix,
  matrix,
  writeEigenvalues,
  writeMatrix,
} from "../../mod.ts";

export const FOLDER = new URL("files/", import.meta.url);
export const ARRAY_FORMATS = ["mtx", "npy", "npz"] as const;

/** Numbers that a careless reader would round, and a last row and column of zeros. */
const re = [[0.1 + 0.2, -1e-300, 5e-324, 0], [0, 2 ** 53 + 2, 1 / 3, 0], [1.7e308, 0, -7, 0], [
  0,
  0,
  0,
  0,
]];
const im = re.map((row, i) => row.map((_, j) => i < 3 && j < 3 ? (i - 2 * j) / 7 : 0));

export const MATRICES: Record<string, Matrix> = {
  real: matrix(re, { comments: ["Ünïcode, and 50% more", "2 2 4"] }),
  complex: matrix({ re, im }),
  // Written in full, so no reader may take these for one triangle of a symmetric matrix.
  triangular: matrix([[1, 0, 0], [2, 3, 0], [4, 5, 6]]),
  symmetric: gallery.laplacian(3, { dimensions: 1 }),
};

/** By columns, as in a result. */
const columns = (rows: number[][], count: number) =>
  ndarray(Float64Array.from(rows.flat()), [4, 4]).transpose(1, 0).hi(4, count);

/** Only the square ones can be read as a matrix; the others are for NumPy and SciPy. */
export const VECTORS: Record<string, Dense> = {
  square: { re: columns(re, 4), im: columns(im, 4) },
  tall: { re: columns(re, 2), im: null },
};

export const EIGENVALUES = {
  values: [{ re: 0.1 + 0.2, im: -1.5 }, { re: -1e-300, im: -0 }],
  residuals: [3e-12, 0],
  status: "converged",
  work: { mvps: 120, dots: 300, vops: 900, cost: 1500.5, cycles: 2, seconds: 0.01 },
};

export async function writeAll(folder: URL): Promise<void> {
  for (const [name, content] of Object.entries({ ...MATRICES, ...VECTORS })) {
    for (const format of ARRAY_FORMATS) {
      await writeMatrix(new URL(`${name}.${format}`, folder), content);
    }
  }
  for (const format of ["csv", "json"]) {
    await writeEigenvalues(new URL(`values.${format}`, folder), EIGENVALUES);
  }
}
