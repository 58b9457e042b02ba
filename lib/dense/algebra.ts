/** Sums, products and norms. A result is complex only if an operand is; NaN propagates. */

import { integer, reject } from "../errors.ts";
import { type Complex, complex, sub } from "./complex.ts";
import { columnCount, type Dense, rowCount, view, zeros } from "./matrix.ts";
import { blank, get, norm, pack, set, unpack } from "./packed.ts";
import { addProduct } from "./products.ts";
import { inWorkspace } from "./wasm/workspace.ts";

/**
 * A product is formed in slabs of about this many entries, so that a tall one needs little room.
 */
const SLAB = 2 ** 19;

/** A·B. */
export function multiply(A: Dense, B: Dense): Dense {
  const m = rowCount(A), k = columnCount(A), n = columnCount(B);
  if (rowCount(B) !== k) reject("the row count of a right factor", `${k}`, rowCount(B));
  const height = Math.ceil(SLAB / (k + n + 1));
  return inWorkspace((w) => {
    const { multiply, mark, release } = w.kernels, right = w.load(B), start = mark();
    if (m <= height) return w.read(multiply(w.load(A), right));
    const C = zeros(m, n, Boolean(A.im || B.im));
    for (let top = 0; top < m; top += height) {
      const bottom = Math.min(m, top + height), left = w.load(view(A, top, bottom, 0, k));
      w.store(view(C, top, bottom, 0, n), multiply(left, right));
      release(start);
    }
    return C;
  });
}

/** Aᴴ. */
export function adjoint(A: Dense): Dense {
  const B = pack({ re: A.re.transpose(1, 0), im: A.im && A.im.transpose(1, 0) });
  if (B.im) { for (let i = 0; i < B.im.length; i++) B.im[i] = 0 - B.im[i]; }
  return unpack(B);
}

/** A + c·B. */
export function plus(A: Dense, B: Dense, c: number | Complex = 1): Dense {
  const m = rowCount(A), n = columnCount(A);
  if (rowCount(B) !== m || columnCount(B) !== n) {
    reject("the shape of a term", `${m}×${n}`, B.re.shape);
  }
  const { re, im } = typeof c === "number" ? complex(c) : c;
  const factor = blank(1, 1, im !== 0), sum = pack(A, B.im !== null || im !== 0);
  set(factor, 0, complex(re, im));
  addProduct(m * n, 1, 1, pack(B), 0, factor, 0, sum, 0);
  return unpack(sum);
}

/** c·A. */
export function scaled(A: Dense, c: number | Complex): Dense {
  return plus(zeros(rowCount(A), columnCount(A)), A, c);
}

/** A − z·I. A may be rectangular, and I is then cut to its shape. */
export function shifted(A: Dense, z: Complex): Dense {
  const B = pack(A, z.im !== 0), step = B.rows + 1;
  for (let i = 0; i < Math.min(B.rows, B.columns); i++) set(B, i * step, sub(get(B, i * step), z));
  return unpack(B);
}

export const frobenius = (A: Dense): number => norm(pack(A));

export function columnNorms(A: Dense): number[] {
  const a = pack(A);
  return Array.from({ length: a.columns }, (_, j) => norm(a, j * a.rows, (j + 1) * a.rows));
}

/** The rows and columns of A that are listed, in that order. */
export function submatrix(A: Dense, indices: number[]): Dense {
  return adjoint(pickColumns(adjoint(pickColumns(A, indices)), indices));
}

/** The columns of A that are listed, in that order. */
export function pickColumns(A: Dense, indices: number[]): Dense {
  const a = pack(A), m = a.rows, b = blank(m, indices.length, A.im !== null);
  indices.forEach((from, to) => {
    integer("a column index", from, 0, a.columns - 1);
    b.re.set(a.re.subarray(from * m, (from + 1) * m), to * m);
    b.im?.set(a.im!.subarray(from * m, (from + 1) * m), to * m);
  });
  return unpack(b);
}
