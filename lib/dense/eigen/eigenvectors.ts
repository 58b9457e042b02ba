/**
 * Eigenvectors of a Schur form T, and the sensitivity of its eigenvalues.
 *
 * `noise` is the absolute uncertainty of T's entries, and never less than a few ε‖T‖. Eigenvalues
 * whose distance and coupling are both within it are copies of one semisimple eigenvalue: they get
 * independent vectors, and do not make each other look ill conditioned.
 */

import { integer, reject } from "../../errors.ts";
import { frobenius } from "../algebra.ts";
import { type Dense, rowCount } from "../matrix.ts";
import { hypot } from "../packed.ts";
import { inWorkspace } from "../wasm/workspace.ts";
import { cutsPair } from "./blocks.ts";

/** Unit right eigenvectors, column j for `diagonalValues(T)[j]`; real if all the values are. */
export function eigenvectors(T: Dense, noise = 0): Dense {
  return inWorkspace((w) => w.read(w.kernels.eigenvectors(w.loadSquare(T), noise)));
}

/** 1/|yᴴx| for the unit left and right eigenvectors of each eigenvalue; it may be Infinity. */
export function conditionNumbers(T: Dense, noise = 0): number[] {
  return inWorkspace((w) => [...w.column(w.kernels.conditionNumbers(w.loadSquare(T), noise))]);
}

/**
 * √(1 + ‖X‖²) with T₁₁·X − X·T₂₂ = T₁₂ and the Frobenius norm: a bound on the norm of the spectral
 * projector on the first k columns. It may be Infinity.
 */
export function projectorNorm(T: Dense, k: number, noise = 0): number {
  const X = decouple(T, k, noise);
  return X ? hypot(1, frobenius(X)) : Infinity;
}

/**
 * X with T₁₁·X − X·T₂₂ = T₁₂, where T₁₁ is k×k, so that the rows of [I X] span its left invariant
 * subspace. Null if it would overflow. For a real T, any imaginary part is amplified rounding.
 */
export function decouple(T: Dense, k: number, noise = 0): Dense | null {
  integer("k", k, 0, rowCount(T));
  if (cutsPair(T, k)) reject("k", "a boundary between blocks", k);
  return inWorkspace((w) => {
    const X = w.kernels.decouple(w.loadSquare(T), k, noise);
    return X === 0 ? null : w.read(X);
  });
}
