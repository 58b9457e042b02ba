/** What A itself says about a set of vectors. Convergence is judged here, never on π(A). */

import { adjoint, columnNorms, multiply, plus, scaled } from "../dense/algebra.ts";
import { abs, type Complex, complex } from "../dense/complex.ts";
import { assign, columnCount, type Dense, entry, view, zeros } from "../dense/matrix.ts";
import { type Block, eigenvalues } from "../dense/eigen/schur.ts";
import type { Vector } from "../space/space.ts";
import { valuesOf } from "../krylov/extraction.ts";
import type { Locked, Problem } from "./problem.ts";

/** A·Y = Q·(…) + Y·G + unit·R, for the locked Q, with R orthogonal to Q and Y. */
interface Projection {
  Y: readonly Vector[];
  G: Dense;
  /** RᴴR. */
  gram: Dense;
  /** Keeps the squares in `gram` within range. */
  unit: number;
}

/** Vᴴ·A·Y, a few columns at a time to spare memory. */
export function projected(problem: Problem, V: readonly Vector[], Y: readonly Vector[]): Dense {
  const G = zeros(V.length, Y.length, problem.space.complex);
  for (let j = 0; j < Y.length; j += 8) {
    const W = problem.times(Y.slice(j, j + 8));
    assign(view(G, 0, V.length, j, j + W.length), problem.space.inner(V, W));
    problem.space.release(W);
  }
  return G;
}

/** G and the residual block of an orthonormal Y. The caller releases R. */
export function residualBlock(problem: Problem, Y: readonly Vector[]): { G: Dense; R: Vector[] } {
  const { space, locked } = problem;
  const basis = [...locked.vectors, ...Y];
  const R = problem.times(Y);
  const C = space.inner(basis, R);
  space.subtract(R, basis, C);
  return { G: view(C, locked.vectors.length, basis.length, 0, Y.length), R };
}

/** The projection of A on an orthonormal Y, at a product for each vector. */
export function project(problem: Problem, Y: readonly Vector[]): Projection {
  const { space, norm } = problem;
  const { G, R } = residualBlock(problem, Y);
  const unit = norm > 1e100 || (norm > 0 && norm < 1e-100) ? norm : 1;
  if (unit !== 1) { for (const r of R) space.combine(r, complex(1 / unit), r); }
  const gram = space.inner(R, R);
  space.release(R);
  return { Y, G, gram, unit };
}

/** An eigenvalue estimate μ = yᴴAy, with ‖Ay − μy‖. */
export interface Quotient {
  value: Complex;
  residual: number;
}

/** The Rayleigh quotients of the columns of Y·S, which have unit norm. */
export function quotients({ G, gram, unit }: Projection, S: Dense, real: boolean): Quotient[] {
  const [GS, gramS] = [multiply(G, S), multiply(gram, S)];
  const k = columnCount(S);
  return Array.from({ length: k }, (_, j) => {
    const column = (M: Dense): Dense => view(M, 0, k, j, j + 1);
    const form = (MS: Dense): Complex => entry(multiply(adjoint(column(S)), column(MS)), 0, 0);
    const value = real ? complex(form(GS).re) : form(GS);
    const [inside] = columnNorms(plus(column(GS), scaled(column(S), value), -1));
    return { value, residual: Math.hypot(inside, unit * Math.sqrt(Math.abs(form(gramS).re))) };
  });
}

/**
 * The longest run of leading `blocks` whose vectors span an invariant subspace of A to the locking
 * tolerance. Each block comes with its estimate of an eigenvalue of A.
 */
export function invariantHead(
  problem: Problem,
  { Y, G, gram, unit }: Projection,
  blocks: readonly Block[],
): Locked {
  const estimates = blocks.flatMap(valuesOf);
  const tolerances = estimates.map((value) => problem.lockingTolerance(value, estimates));
  for (const { start, size } of blocks.toReversed()) {
    const count = start + size;
    const residuals = Array.from({ length: count }, (_, j) => {
      let norm = unit * Math.sqrt(gram.re.get(j, j));
      for (let i = count; i < Y.length; i++) norm = Math.hypot(norm, abs(entry(G, i, j)));
      return norm;
    });
    if (residuals.every((residual, j) => residual <= tolerances[j])) {
      const values = eigenvalues(view(G, 0, count, 0, count), { hermitian: problem.A.symmetric });
      return { vectors: Y.slice(0, count), values, residuals };
    }
  }
  return { vectors: [], values: [], residuals: [] };
}

/** All of Y, where it fills the space that the locked vectors leave. */
export function everything({ A }: Problem, { Y, G, gram, unit }: Projection): Locked {
  const values = eigenvalues(G, { hermitian: A.symmetric });
  const residuals = Y.map((_, j) => unit * Math.sqrt(gram.re.get(j, j)));
  return { vectors: [...Y], values, residuals };
}
