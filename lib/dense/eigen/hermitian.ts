/** The Hermitian eigenproblem, by way of a real tridiagonal matrix. */

import type { Steps } from "../../steps.ts";
import type { Matrix, Workspace } from "../wasm/workspace.ts";
import { divideAndConquer } from "./divide.ts";
import { reduce, reflect } from "./reduction.ts";

/**
 * Up to this order the QL algorithm is about as fast as divide and conquer, and it keeps more of
 * the small eigenvalues' digits in a graded matrix.
 */
const LARGEST_QL = 128;

/** The eigenvalues, in no order, and the means to get the vectors of those that are listed. */
export interface Spectrum {
  values: number[];
  vectors(indices: number[]): Steps<Matrix>;
}

/** For (A + Aᴴ)/2. A is destroyed. */
export function* hermitianSpectrum(w: Workspace, A: Matrix, wantVectors: boolean): Steps<Spectrum> {
  const { kernels } = w, n = w.rows(A);
  let scale = kernels.normalize(A);
  kernels.addAdjoint(A);
  scale *= kernels.normalize(A) / 2;

  const Q = yield* reduce(w, A, true);
  const d = kernels.zeros(n, 1, false), e = kernels.zeros(n, 1, false);
  const phases = kernels.realTridiagonal(A, d, e);
  const S = wantVectors ? kernels.identity(n, false) : kernels.zeros(0, n, false);
  if (wantVectors && n > LARGEST_QL) yield* divideAndConquer(w, d, e, S);
  else kernels.diagonalize(d, e, S);

  return {
    values: Array.from(w.column(d), (value) => value * scale),
    *vectors(indices: number[]): Steps<Matrix> {
      const X = kernels.part(A, 0, n, 0, indices.length);
      indices.forEach((from, j) => kernels.phasedColumn(X, j, phases, S, from));
      yield* reflect(w, Q, X);
      return X;
    },
  };
}
