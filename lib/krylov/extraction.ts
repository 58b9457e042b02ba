/** Ritz and harmonic Ritz values of a factorization. */

import { adjoint, columnNorms, frobenius, multiply, plus, shifted } from "../dense/algebra.ts";
import type { Complex } from "../dense/complex.ts";
import { eigenvectors } from "../dense/eigen/eigenvectors.ts";
import { columnCount, copy, type Dense, view } from "../dense/matrix.ts";
import { type Block, blocks, type Schur, schur } from "../dense/eigen/schur.ts";
import { solve } from "../dense/solve.ts";

/** A real Ritz value or a conjugate pair, with ‖Py − νy‖ for its unit vector y. */
export type Ritz = Block & { estimate: number };

/**
 * P·V = V·(Z·T·Zᴴ) + (v − V·g)·b: the factorization, translated by g (Stewart, 2002).
 * Ritz extraction has g = 0; one choice of g makes T's eigenvalues the harmonic Ritz values.
 */
export interface Extraction {
  form: Schur;
  b: Dense;
  g: Dense | null;
  /** ‖v − V·g‖. */
  stretch: number;
  ritz: Ritz[];
}

/** From the (j+1) × j matrix H. Harmonic about `pole`, if given and not itself a Ritz value. */
export function extract(projected: Dense, hermitian: boolean, pole?: Complex): Extraction {
  const j = columnCount(projected);
  const H = view(projected, 0, j, 0, j);
  const b = copy(view(projected, j, j + 1, 0, j));

  let g = pole && frobenius(b) > 0 ? solve(adjoint(shifted(H, pole)), adjoint(b)) : null;
  // A long translation would swamp H in rounding errors.
  if (g && frobenius(g) > 1e4) g = null;
  const form = g ? schur(plus(H, multiply(g, b))) : schur(H, { hermitian });

  const bZ = multiply(b, form.Z);
  const estimates = columnNorms(hermitian && !g ? bZ : multiply(bZ, eigenvectors(form.T)));
  const stretch = g ? Math.hypot(1, frobenius(g)) : 1;
  const ritz = blocks(form.T).map((block) => ({
    ...block,
    estimate: stretch * estimates[block.start],
  }));
  return { form, b, g, stretch, ritz };
}

/** The number of eigenvalues in a list of blocks. */
export const countOf = (list: readonly Block[]): number =>
  list.reduce((count, { size }) => count + size, 0);

/** The shortest head of `list` with at least `count` eigenvalues, or the whole list. */
export function atLeast<T extends Block>(list: readonly T[], count: number): T[] {
  return list.filter(({ size }) => (count -= size) + size > 0);
}

/** The longest head of `list` with at most `count` eigenvalues. */
export function atMost<T extends Block>(list: readonly T[], count: number): T[] {
  return list.filter(({ size }) => (count -= size) >= 0);
}

/** `of(block)` for each column: once for a single value, and twice for a pair. */
export function perColumn<B extends Block, T>(
  list: readonly B[],
  of: (block: B, i: number) => T,
): T[] {
  return list.flatMap((block, i) => Array(block.size).fill(of(block, i)));
}

/** Every eigenvalue of a block: both members of a pair. */
export const valuesOf = ({ size, value }: Block): Complex[] =>
  size === 1 ? [value] : [value, { re: value.re, im: -value.im }];
