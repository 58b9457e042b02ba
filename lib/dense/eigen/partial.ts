/** All the eigenvalues of a dense matrix, and an invariant subspace of a few of them. */

import type { Steps } from "../../steps.ts";
import { adjoint, frobenius, multiply, plus } from "../algebra.ts";
import type { Complex } from "../complex.ts";
import { copy, type Dense, rowCount, view } from "../matrix.ts";
import { EPS } from "../packed.ts";
import { decouple } from "./eigenvectors.ts";
import { reorder } from "./reorder.ts";
import { type Block, blocks, diagonalValues, type Schur, schur } from "./schur.ts";

/** A·Q = Q·T, for k of the eigenvalues of A. */
export interface PartialSchur {
  /** All n eigenvalues; the first k are T's, in its order. */
  values: Complex[];
  /** n×k, orthonormal. */
  Q: Dense;
  /** k×k, in Schur form; diagonal if A is Hermitian. */
  T: Dense;
  /**
   * n×k, spanning the left invariant subspace, with Wᴴ·Q = I. Null if A is Hermitian, or if the
   * subspace does not exist to working precision.
   */
  W: Dense | null;
}

/**
 * All eigenvalues of A, and the Schur vectors of those that `choose` picks. It gets the blocks of
 * the Schur form, and returns some of them in the order wanted.
 */
export function* partialSchur(
  A: Dense,
  choose: (all: Block[]) => Block[],
  { hermitian }: { hermitian: boolean },
): Steps<PartialSchur> {
  yield 0;
  const n = rowCount(A), form = schur(A, { hermitian }), chosen = choose(blocks(form.T));
  yield 0;
  reorder(form, chosen.map((block) => block.start));
  let k = chosen.reduce((sum, block) => sum + block.size, 0);
  // Blocks too close to be swapped stand in for each other, and a pair is never cut.
  if (blocks(form.T).some(({ start, size }) => size === 2 && start === k - 1)) k++;
  return {
    values: diagonalValues(form.T),
    Q: copy(view(form.Z, 0, n, 0, k)),
    T: copy(view(form.T, 0, k, 0, k)),
    W: hermitian ? null : leftSubspace(form, k),
  };
}

function leftSubspace({ T, Z }: Schur, k: number): Dense | null {
  const n = rowCount(T), found = decouple(T, k);
  if (!found) return null;
  const X = { re: found.re, im: T.im && found.im }, size = frobenius(X);
  // An imaginary part as large as the real one shows that rounding has swamped both.
  if (!(size < 1 / EPS) || frobenius(found) > 2 * (1 + size)) return null;
  return plus(view(Z, 0, n, 0, k), multiply(view(Z, 0, n, k, n), adjoint(X)));
}
