/** The thick restart, in Krylov–Schur form (Stewart, 2002). */

import { adjoint, frobenius, multiply, plus, scaled } from "../dense/algebra.ts";
import { abs, complex, ONE, ZERO } from "../dense/complex.ts";
import { assign, copy, entry, setEntry, view, zeros } from "../dense/matrix.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Block, diagonalValues } from "../dense/eigen/schur.ts";
import { thinQr } from "../dense/qr.ts";
import type { Space, Vector } from "../space/space.ts";
import { countOf, type Extraction } from "./extraction.ts";
import type { Factorization } from "./factorization.ts";

/**
 * Shrinks the factorization to the Schur vectors of `kept`, in that order, and uses up the
 * extraction. The Ritz values that are discarded are the restart's exact shifts.
 */
export function truncate(
  space: Space,
  krylov: Factorization,
  { form, b, g }: Extraction,
  kept: readonly Block[],
): void {
  const m = krylov.size;
  reorder(form, kept.map(({ start }) => start));
  let k = countOf(kept);
  // Rounding in a swap can join two nearly equal values into a pair that lies across the cut.
  if (k > 0 && k < m && form.T.re.get(k, k - 1) !== 0) k += k + 1 < m ? 1 : -1;
  const Z = view(form.Z, 0, m, 0, k);
  let T = view(form.T, 0, k, 0, k);
  let row = multiply(b, Z);

  // [Z, 0; 0, 1] for Ritz vectors: the last vector stays as it is.
  const W = zeros(m + 1, k + 1, space.complex);
  assign(view(W, 0, m, 0, k), Z);
  setEntry(W, m, k, ONE);
  const V = [...krylov.V.slice(0, k), ...krylov.V.slice(m)];
  if (g === null) {
    space.transform(V.slice(0, k), krylov.V.slice(0, m), Z);
  } else {
    // Undo the translation: v − V·g gives up its part along the kept vectors to T.
    const along = multiply(adjoint(Z), g);
    const across = plus(g, multiply(Z, along), -1);
    const length = Math.hypot(1, frobenius(across));
    assign(view(W, 0, m, k, k + 1), scaled(across, -1 / length));
    setEntry(W, m, k, complex(1 / length));
    space.transform(V, krylov.V, W);
    T = plus(T, multiply(along, row), -1);
    row = scaled(row, length);
    krylov.logScale += Math.log(length);
  }
  space.release(krylov.V.slice(k, m));
  krylov.witness?.restart(W);

  const H = zeros(k + 1, k, space.complex);
  assign(view(H, 0, k, 0, k), T);
  assign(view(H, k, k + 1, 0, k), row);
  krylov.replace(V, H);
  krylov.shifts.push(...diagonalValues(form.T).slice(k));
}

/**
 * An implicit restart with the shift 0, which multiplies the basis by P at no product and so takes
 * P's null space out of it (Meerbergen and Spence, 1997). It gives up the last step.
 */
export function purify(space: Space, krylov: Factorization): void {
  const { V, size: m } = krylov, { Q, R } = thinQr(krylov.H);
  space.transform(V.slice(0, m), V, Q);
  space.release(V.slice(m));
  krylov.witness?.restart(Q);
  krylov.shifts.push(ZERO);
  krylov.logScale -= Math.log(abs(entry(Q, m, m - 1)));
  krylov.replace(V.slice(0, m), multiply(R, view(Q, 0, m, 0, m - 1)));
}

/** Takes the first `count` vectors out of the factorization, for the caller to lock or release. */
export function detach(krylov: Factorization, count: number): Vector[] {
  const { V, H, size } = krylov;
  krylov.shifts.push(...diagonalValues(view(H, 0, count, 0, count)));
  krylov.replace(V.slice(count), copy(view(H, count, size + 1, count, size)));
  return V.slice(0, count);
}
