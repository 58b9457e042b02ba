/** The unitary reduction with which both the general and the Hermitian algorithm begin. */

import type { Steps } from "../../steps.ts";
import type { Matrix, Workspace } from "../wasm/workspace.ts";

/** A unitary Q, as panels of reflectors I − W·Vᴴ that begin at the listed columns. */
export interface Reflectors {
  V: Matrix;
  W: Matrix;
  panels: number[];
}

/** A ← Qᴴ·A·Q: Hessenberg, or tridiagonal in the lower triangle that holds a Hermitian A. */
export function* reduce(w: Workspace, A: Matrix, hermitian: boolean): Steps<Reflectors> {
  const { kernels } = w, n = w.rows(A), panels = [];
  const V = kernels.zeros(n, n, w.isComplex(A)), W = kernels.zeros(n, n, w.isComplex(A));
  for (let p = 0; p < n - 2; p += kernels.PANEL.value) {
    (hermitian ? kernels.tridiagonalPanel : kernels.hessenbergPanel)(A, V, W, p);
    panels.push(p);
    yield* w.pause();
  }
  return { V, W, panels };
}

/** X ← Q·X. If X is the identity, a third of the work can be skipped. */
export function* reflect(w: Workspace, Q: Reflectors, X: Matrix, isIdentity = false): Steps {
  for (const p of Q.panels.toReversed()) {
    w.kernels.applyPanel(Q.V, Q.W, p, X, isIdentity ? p + 1 : 0);
    yield* w.pause();
  }
}
