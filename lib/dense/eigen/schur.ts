/** The Schur form and the eigenvalues of a dense matrix. */

import { finish } from "../../steps.ts";
import { type Complex, complex } from "../complex.ts";
import { type Dense, diagonal } from "../matrix.ts";
import { inWorkspace } from "../wasm/workspace.ts";
import { balance } from "./balance.ts";
import { diagonalValues } from "./blocks.ts";
import { schurInPlace } from "./francis.ts";
import { hermitianSpectrum } from "./hermitian.ts";
import { isolate } from "./isolate.ts";

export { type Block, blocks, diagonalValues } from "./blocks.ts";

/** A·Z = Z·T, with Z unitary and T triangular but for the conjugate pairs of a real A. */
export interface Schur {
  T: Dense;
  Z: Dense;
}

interface Options {
  /** Take (A + Aᴴ)/2 for A, so that T is real and diagonal. */
  hermitian?: boolean;
}

/** The Schur form of A, real if A is. */
export function schur(A: Dense, { hermitian = false }: Options = {}): Schur {
  return inWorkspace((w) => {
    const T = w.loadSquare(A);
    if (hermitian) {
      const { values, vectors } = finish(hermitianSpectrum(w, T, true));
      return { T: diagonal(values, A.im !== null), Z: w.read(finish(vectors([...values.keys()]))) };
    }
    const Z = finish(schurInPlace(w, T, true));
    return { T: w.read(T), Z: w.read(Z) };
  });
}

/** The eigenvalues of A, in no order except that a real A's pairs are adjacent, +im first. */
export function eigenvalues(A: Dense, { hermitian = false }: Options = {}): Complex[] {
  if (hermitian) {
    const { values } = inWorkspace((w) => finish(hermitianSpectrum(w, w.loadSquare(A), false)));
    return values.map((value) => complex(value));
  }
  const { values, rest } = isolate(A), { B } = balance(rest);
  return inWorkspace((w) => {
    const T = w.load(B);
    finish(schurInPlace(w, T, false));
    return values.concat(diagonalValues(w.read(T)));
  });
}
