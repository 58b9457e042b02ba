/** Matrices and eigenvectors, to a file. */
import type { AnyNdArray } from "../../deps.ts";
import { knownKeys, noSurplus, quote, reject } from "../../errors.ts";
import type { Csr } from "../../space/csr.ts";
import { Matrix } from "../../operators/matrix.ts";
import { hasParts, isNdArray } from "../../operators/vector.ts";
import { checkPath, writeAtomically } from "./atomic.ts";
import { encodeMarket, encodeNpy, encodeNpz, type FullArray } from "./encode.ts";
import { checkEntries } from "../limits.ts";
import { chooseFormat } from "../names.ts";

/**
 * How `writeMatrix` writes.
 *
 * @example
 * ```ts
 * import { matrix, writeMatrix, type WriteMatrixOptions } from "../../../mod.ts";
 *
 * const options: WriteMatrixOptions = { format: "mtx" };
 * const path = await Deno.makeTempFile();
 * await writeMatrix(path, matrix([[2, -1], [-1, 2]]), options);
 * await Deno.remove(path);
 * ```
 */
export interface WriteMatrixOptions {
  /** Matrix Market, NumPy's .npy, or .npz. By default, the path's extension. */
  format?: "mtx" | "npy" | "npz";
}

/**
 * Writes a matrix, or an ndarray or `{ re, im }` such as `result.vectors`, as Matrix Market, .npy
 * or .npz. Every number reads back bit for bit, and a write that fails leaves the old file whole.
 * It needs `--allow-write` for the file's folder.
 *
 * @example
 * ```ts
 * import { matrix, readMatrix, writeMatrix } from "../../../mod.ts";
 *
 * const path = await Deno.makeTempFile({ suffix: ".npz" });
 * await writeMatrix(path, matrix([[2, -1], [0, 2]]));
 * console.log((await readMatrix(path)).nnz);
 * await Deno.remove(path);
 * ```
 */
export async function writeMatrix(
  path: string | URL,
  A: Matrix | AnyNdArray | { re: AnyNdArray; im?: AnyNdArray | null },
  options: WriteMatrixOptions = {},
): Promise<void> {
  noSurplus("writeMatrix", arguments, 3);
  checkPath(path);
  knownKeys("the options of writeMatrix", options, ["format"]);
  const format = chooseFormat(`${path}`, options.format, ["mtx", "npy", "npz"]);
  const stored = A instanceof Matrix ? A.csr : toDense(A);
  const content = format === "mtx"
    ? encodeMarket(stored, A instanceof Matrix ? A.comments : [])
    : format === "npz"
    ? await encodeNpz(stored)
    : encodeNpy("indptr" in stored ? filledIn(stored) : stored);
  await writeAtomically(path, content);
}

function toDense(A: unknown): FullArray {
  if (!hasParts(A)) return flatten("the matrix", "a Matrix, an ndarray or { re, im }", A);
  const re = flatten("re", "an ndarray", A.re);
  if (A.im == null) return re;
  const im = flatten("im", "an ndarray or null", A.im);
  if (`${im.shape}` !== `${re.shape}`) reject("the shape of im", quote(re.shape), im.shape);
  return { ...re, imag: im.values };
}

function flatten(name: string, expected: string, array: unknown): FullArray {
  if (!isNdArray(array)) reject(name, expected, array);
  const { shape } = array, [height, width = 1] = shape;
  if (shape.length !== 1 && shape.length !== 2) {
    reject(`the shape of ${name}`, "[n] or [n, k]", shape);
  }
  const values = new Float64Array(height * width);
  for (let i = 0; i < height; i++) {
    for (let j = 0; j < width; j++) {
      const value = values[i * width + j] = array.get(i, j);
      if (!Number.isFinite(value)) {
        reject(`entry (${i}, ${j}) of ${name}`, "a finite number", value);
      }
    }
  }
  return { shape, values };
}

function filledIn({ n, indptr, indices, data, imag }: Csr): FullArray {
  checkEntries(n * n, "a .npy file holds every zero, so write .npz or .mtx: its ");
  const fill = (part: Float64Array) => {
    const all = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) all[i * n + indices[k]] = part[k];
    }
    return all;
  };
  return { shape: [n, n], values: fill(data), imag: imag ? fill(imag) : undefined };
}
