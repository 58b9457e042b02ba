/** What A itself says about a set of vectors. Convergence is judged here, never on a transform. */

import { adjoint, columnNorms, frobenius, multiply, plus, scaled } from "../dense/algebra.ts";
import { solveUpper } from "../dense/cholesky.ts";
import { abs, type Complex, complex, ZERO } from "../dense/complex.ts";
import { jacobi } from "../dense/eigen/jacobi.ts";
import {
  type Block,
  diagonalValues,
  eigenvalues,
  type Schur,
  schur,
} from "../dense/eigen/schur.ts";
import { columnCount, type Dense, entry, view } from "../dense/matrix.ts";
import { valuesOf } from "../krylov/extraction.ts";
import type { Vector } from "../space/space.ts";
import type { Eigenproblem, Residuals } from "./eigenproblem.ts";
import type { Locked, Task } from "./task.ts";

/** Beyond this, or below its reciprocal, squares of residuals could leave the range of doubles. */
const EXTREME = 1e100;

/** `Residuals`, with R in the units of the eigenvalues and reduced to its Gram matrix. */
export interface Projection extends Pick<Residuals, "C" | "F"> {
  Y: readonly Vector[];
  /** RᴴR/scale². */
  gram: Dense;
  scale: number;
  /** `Accuracy.unit` for each column. */
  units: number[];
}

/** G with A·Y ≈ B·Y·G, for the first `count` vectors. */
export function leading({ C, F }: Pick<Residuals, "C" | "F">, count: number): Dense {
  const corner = (M: Dense): Dense => view(M, 0, count, 0, count);
  return F ? solveUpper(corner(F), corner(C)) : corner(C);
}

/**
 * The Schur form of a projection. A light mass makes some of a pair's eigenvalues so large that
 * errors relative to them would be far above the floor of the others.
 */
export function schurOf(problem: Eigenproblem, G: Dense): Schur {
  return isGraded(problem, G) ? jacobi(G) : schur(G, { hermitian: problem.hermitian });
}

const isGraded = (problem: Eigenproblem, G: Dense): boolean =>
  problem.hermitian && !!problem.B && Number.EPSILON * frobenius(G) > problem.floor(ZERO);

/** The diagonal of G. In a real space it does not show conjugate pairs. */
export function diagonal(residuals: Residuals): Complex[] {
  const G = leading(residuals, residuals.R.length);
  return residuals.R.map((_, j) => entry(G, j, j));
}

/** The projection on an orthonormal Y, at a product for each vector. */
export function project({ problem, deflated, accuracy }: Task, Y: readonly Vector[]): Projection {
  const { plain, sizes: { norm } } = problem;
  const residuals = problem.project(deflated, Y), { C, F, R, lengths } = residuals;
  const units = diagonal(residuals).map((z, j) => accuracy.unit(z, lengths[j]));
  const scale = norm > EXTREME || (norm > 0 && norm < 1 / EXTREME) ? norm : 1;
  R.forEach((r, j) => scale * units[j] !== 1 && plain.combine(r, complex(1 / scale / units[j]), r));
  const gram = plain.inner(R, R);
  plain.release(R);
  return { Y, C, F, gram, scale, units };
}

/** An eigenvalue estimate μ = yᴴAy, with ‖Ay − μy‖. */
export interface Quotient {
  value: Complex;
  residual: number;
}

/** The Rayleigh quotients of the columns of Y·S, which have unit norm. */
export function quotients(projection: Projection, S: Dense, real: boolean): Quotient[] {
  const { gram, scale } = projection, k = columnCount(S);
  const [GS, gramS] = [multiply(leading(projection, k), S), multiply(gram, S)];
  return Array.from({ length: k }, (_, j) => {
    const column = (M: Dense): Dense => view(M, 0, k, j, j + 1);
    const form = (MS: Dense): Complex => entry(multiply(adjoint(column(S)), column(MS)), 0, 0);
    const value = real ? complex(form(GS).re) : form(GS);
    const [inside] = columnNorms(plus(column(GS), scaled(column(S), value), -1));
    return { value, residual: Math.hypot(inside, scale * Math.sqrt(Math.abs(form(gramS).re))) };
  });
}

/** The residuals of the first `count` vectors, taken as a subspace of their own. */
function residualsOf({ Y, C, F, gram, scale, units }: Projection, count: number): number[] {
  return Array.from({ length: count }, (_, j) => {
    let norm = scale * Math.sqrt(gram.re.get(j, j));
    for (let i = count; i < Y.length; i++) {
      norm = Math.hypot(norm, abs(entry(C, i, j)) / (F ? units[j] : 1));
    }
    return norm;
  });
}

/** The first `count` vectors, as they would be locked. */
export function headOf({ problem }: Task, on: Projection, count: number): Locked {
  const G = leading(on, count), { hermitian } = problem;
  const values = isGraded(problem, G) ? diagonalValues(jacobi(G).T) : eigenvalues(G, { hermitian });
  return { vectors: on.Y.slice(0, count), values, residuals: residualsOf(on, count) };
}

/**
 * The longest run of leading `blocks` whose vectors span an invariant subspace to the locking
 * tolerance. Each block comes with its estimate of an eigenvalue.
 */
export function invariantHead(task: Task, on: Projection, blocks: readonly Block[]): Locked {
  const estimates = blocks.flatMap(valuesOf);
  const tolerances = estimates.map((value) => task.locking(value, estimates));
  const last = blocks.findLast(({ start, size }) =>
    residualsOf(on, start + size).every((residual, j) => residual <= tolerances[j])
  );
  return last ? headOf(task, on, last.start + last.size) : {
    vectors: [],
    values: [],
    residuals: [],
  };
}
