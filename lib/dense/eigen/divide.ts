/**
 * The symmetric tridiagonal eigenproblem by Cuppen's divide and conquer. The matrix is two halves
 * plus a term of rank one, so in the basis of the halves' eigenvectors it is diag(d) + z·zᵀ.
 * Clusters and small components of z deflate: they make the method faster, and cost no
 * orthogonality.
 */

import type { Steps } from "../../steps.ts";
import { EPS, hypot, powerOfTwo } from "../packed.ts";
import type { Matrix, Workspace } from "../wasm/workspace.ts";

/** Parts of this order are left to the QL algorithm. */
const LEAF = 32;
/** The eigenvectors of a merge are formed this many at a time, with a pause between. */
const BATCH = 256;

/**
 * A column of the halves' eigenvectors, with its d and z, and the halves in which it is not zero.
 */
interface Pole {
  column: number;
  d: number;
  z: number;
  reaches: [upper: boolean, lower: boolean];
}

/** Overwrites the diagonal d with the eigenvalues, and the identity S with their vectors. e ≥ 0. */
export function* divideAndConquer(w: Workspace, d: Matrix, e: Matrix, S: Matrix): Steps {
  const { kernels } = w, { part } = kernels, n = w.rows(d), half = n >> 1;
  if (n <= LEAF) return kernels.diagonalize(d, e, S);

  const start = kernels.mark(), coupling = w.column(e)[half - 1];
  for (const i of [half - 1, half]) w.column(d)[i] -= coupling;
  for (const [a, b] of [[0, half], [half, n]]) {
    yield* divideAndConquer(w, part(d, a, b, 0, 1), part(e, a, b, 0, 1), part(S, a, b, a, b));
  }

  // Scaled to a norm of about 1, however small this part of the matrix is.
  const scale = powerOfTwo(Math.max(kernels.largest(d), coupling));
  const all = Array.from(w.column(d), (value, column): Pole => ({
    column,
    d: value / scale,
    z: Math.sqrt(coupling / scale) * w.column(S, column)[column < half ? half - 1 : half],
    reaches: [column < half, column >= half],
  })).sort((a, b) => a.d - b.d);
  yield* merge(w, deflate(w, all, S), S);
  const values = w.column(d);
  for (const pole of all) values[pole.column] = pole.d * scale;
  kernels.release(start);
}

/** The poles that are not eigenvalues already. Of two that are close, a rotation makes one so. */
function deflate(w: Workspace, all: Pole[], S: Matrix): Pole[] {
  const length = Math.sqrt(all.reduce((sum, { z }) => sum + z * z, 0)), kept: Pole[] = [];
  const tolerance = 2 * EPS * Math.max(-all[0].d, all.at(-1)!.d, length * length);
  for (const pole of all) {
    if (Math.abs(pole.z) * length <= tolerance) continue;
    const last = kept.at(-1);
    if (last) {
      const z = hypot(last.z, pole.z), c = pole.z / z, s = last.z / z, gap = pole.d - last.d;
      if (Math.abs(gap * c * s) <= tolerance) {
        const [x, y] = [pole, last].map(({ column }) => w.column(S, column).byteOffset);
        w.kernels.rotate(all.length, c, s, x, y);
        last.d += s * s * gap, pole.d -= s * s * gap, pole.z = z;
        pole.reaches = [pole.reaches[0] || last.reaches[0], pole.reaches[1] || last.reaches[1]];
        kept.pop();
      }
    }
    kept.push(pole);
  }
  return kept;
}

/** Turns each pole into an eigenvalue, and its column of S into the eigenvector. */
function* merge(w: Workspace, poles: Pole[], S: Matrix): Steps {
  const { zeros, part, assign, multiply, solveSecular, mark, release } = w.kernels;
  const n = w.rows(S), k = poles.length, d = zeros(k, 1, false), z = zeros(k, 1, false);
  w.column(d).set(poles.map((pole) => pole.d));
  w.column(z).set(poles.map((pole) => pole.z));
  const U = solveSecular(d, z);
  w.column(d).forEach((value, j) => poles[j].d = value);

  // Each half of the rows needs only the columns that reach it, which about halves the work.
  for (const [side, top, bottom] of [[0, 0, n >> 1], [1, n >> 1, n]]) {
    const start = mark(), m = bottom - top;
    const place = (j: number): Matrix => part(S, top, bottom, poles[j].column, poles[j].column + 1);
    const used = poles.flatMap((pole, j) => pole.reaches[side] ? [j] : []);
    const left = zeros(m, used.length, false), right = zeros(used.length, k, false);
    used.forEach((j, to) => {
      assign(part(left, 0, m, to, to + 1), place(j), 1);
      assign(part(right, to, to + 1, 0, k), part(U, j, j + 1, 0, k), 1);
    });
    for (let from = 0; from < k; from += BATCH) {
      yield* w.pause();
      const count = Math.min(BATCH, k - from);
      const batch = multiply(left, part(right, 0, used.length, from, from + count));
      for (let j = 0; j < count; j++) assign(place(from + j), part(batch, 0, m, j, j + 1), 1);
    }
    release(start);
  }
}
