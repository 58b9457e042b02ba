/** The Schur form of a general matrix, by the implicitly shifted QR algorithm. */

import type { Steps } from "../../steps.ts";
import type { Matrix, Workspace } from "../wasm/workspace.ts";
import { reduce, reflect } from "./reduction.ts";

/**
 * Rounds of early deflation in vain, after which plain sweeps with their safeguards take a turn.
 */
const PATIENCE = 4;

/**
 * Overwrites A with its Schur form, and returns the Schur vectors. If those are not wanted, the
 * matrix returned has no rows, and only the diagonal blocks of the form are right.
 */
export function* schurInPlace(w: Workspace, A: Matrix, wantZ: boolean): Steps<Matrix> {
  const { kernels } = w, n = w.rows(A), scale = kernels.normalize(A);
  const Z = wantZ ? kernels.identity(n, w.isComplex(A)) : kernels.zeros(0, n, w.isComplex(A));
  const start = kernels.mark(), Q = yield* reduce(w, A, false);
  if (wantZ) yield* reflect(w, Q, Z, true);
  kernels.release(start);
  yield* iterate(w, A, Z);
  kernels.assign(A, A, scale);
  // Undoing the scale may have made a corner of a block underflow.
  kernels.standardizeAll(A, Z);
  return Z;
}

function* iterate(w: Workspace, H: Matrix, Z: Matrix): Steps {
  const { part, zeros, deflateBlock, deflateEarly, sweepWithNext } = w.kernels, n = w.rows(H);
  const shifts = part(zeros(3, n, false), 0, 3, 0, 0);
  for (let last = n - 1, inVain = 0; last > 0;) {
    const next = inVain < PATIENCE ? deflateEarly(H, Z, last, shifts) : deflateBlock(H, Z, last);
    inVain = next < last ? 0 : inVain + 1;
    last = next;
    do yield* w.pause(); while (sweepWithNext(H, Z, last, shifts));
  }
}
