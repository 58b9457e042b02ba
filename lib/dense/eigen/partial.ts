/** All the eigenvalues of a dense matrix, and an invariant subspace of a few of them. */

import type { Steps } from "../../steps.ts";
import { adjoint, frobenius, multiply, plus } from "../algebra.ts";
import { type Complex, complex } from "../complex.ts";
import { copy, type Dense, diagonal, rowCount, view } from "../matrix.ts";
import { EPS } from "../packed.ts";
import { type Matrix, Workspace } from "../wasm/workspace.ts";
import { type Block, blocks, cutsPair, diagonalValues } from "./blocks.ts";
import { decouple } from "./eigenvectors.ts";
import { schurInPlace } from "./francis.ts";
import { hermitianSpectrum } from "./hermitian.ts";
import { arrange, moveToFront } from "./reorder.ts";
import type { Schur } from "./schur.ts";

type Choice = (all: Block[]) => Block[];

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
  choose: Choice,
  { hermitian }: { hermitian: boolean },
): Steps<PartialSchur> {
  const w = Workspace.open();
  const form = yield* (hermitian ? ofHermitian : ofGeneral)(w, w.loadSquare(A), choose);
  w.close();
  return form;
}

function* ofHermitian(w: Workspace, A: Matrix, choose: Choice): Steps<PartialSchur> {
  const { values, vectors } = yield* hermitianSpectrum(w, A, true);
  const all = values.map((value, start): Block => ({ start, size: 1, value: complex(value) }));
  const starts = choose([...all]).map((block) => block.start);
  return {
    values: arrange(all, starts).map((j) => all[j].value),
    Q: w.read(yield* vectors(starts)),
    T: diagonal(starts.map((j) => values[j]), w.isComplex(A)),
    W: null,
  };
}

function* ofGeneral(w: Workspace, A: Matrix, choose: Choice): Steps<PartialSchur> {
  const n = w.rows(A), vectors = yield* schurInPlace(w, A, true);
  const all = blocks(w.read(A)), chosen = choose([...all]);
  const order = arrange(all, chosen.map((block) => block.start));
  yield* moveToFront(w, A, vectors, all, order.slice(0, chosen.length));

  const T = w.read(A), Z = w.read(vectors);
  let k = chosen.reduce((sum, block) => sum + block.size, 0);
  // Blocks too close to be swapped stand in for each other, and a pair is never cut.
  if (cutsPair(T, k)) k++;
  return {
    values: diagonalValues(T),
    Q: copy(view(Z, 0, n, 0, k)),
    T: copy(view(T, 0, k, 0, k)),
    W: leftSubspace({ T, Z }, k),
  };
}

function leftSubspace({ T, Z }: Schur, k: number): Dense | null {
  const n = rowCount(T);
  if (k === n) return Z;
  const found = decouple(T, k);
  if (!found) return null;
  const X = { re: found.re, im: T.im && found.im }, size = frobenius(X);
  // An imaginary part as large as the real one shows that rounding has swamped both.
  if (!(size < 1 / EPS) || frobenius(found) > 2 * (1 + size)) return null;
  return plus(view(Z, 0, n, 0, k), multiply(view(Z, 0, n, k, n), adjoint(X)));
}
