/** From Schur vectors to eigenpairs, with residuals from fresh products with A. */

import { multiply, pickColumns, submatrix } from "../dense/algebra.ts";
import { abs, type Complex, complex, ONE, times } from "../dense/complex.ts";
import { conditionNumbers, eigenvectors, projectorNorm } from "../dense/eigen/eigenvectors.ts";
import { assign, type Dense, view, zeros } from "../dense/matrix.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Block, blocks, type Schur, schur } from "../dense/eigen/schur.ts";
import type { Vector } from "../space/space.ts";
import { atLeast, countOf, perColumn, valuesOf } from "../krylov/extraction.ts";
import { inOrder } from "./goal.ts";
import type { Iteration } from "./iteration.ts";
import { orthonormalized } from "./polish.ts";
import type { Problem } from "./problem.ts";
import { projected } from "./projection.ts";

export interface Pairs {
  values: Complex[];
  vectors: Dense;
  residuals: number[];
  /** The condition number of each value. */
  conditions: number[];
  /** The condition number of the whole set, against the rest of the spectrum. */
  coupling: number;
}

/** Rounding can turn a double real eigenvalue into a pair; makes such pairs real again. */
function splitFalsePairs({ T, Z }: Schur, noise: number): void {
  for (const { start: j, size } of blocks(T)) {
    if (size === 1) continue;
    const [above, below] = [T.re.get(j, j + 1), T.re.get(j + 1, j)].map(Math.abs);
    if (Math.min(above, below) > noise || Math.sqrt(above) * Math.sqrt(below) > 4 * noise) continue;
    if (above < below) {
      const order = [...Array(T.re.shape[0]).keys()];
      [order[j], order[j + 1]] = [j + 1, j];
      assign(T, submatrix(T, order));
      assign(Z, pickColumns(Z, order));
    }
    T.re.set(j + 1, j, 0);
  }
}

/** Writes x = Y·s to `column` of `out`, and a pair's conjugate after it. Returns ‖Ax − λx‖. */
function deliver(
  problem: Problem,
  Y: Vector[],
  s: Dense,
  { value, size }: Block,
  out: Dense,
  column: number,
): number {
  const { space, A } = problem;
  const x = space.acquire(size);
  const [r] = space.acquire(1);
  if (space.complex) space.transform(x, Y, s);
  else x.forEach((part, i) => space.transform([part], Y, { re: i === 0 ? s.re : s.im!, im: null }));
  const length = Math.hypot(...x.map((part) => space.norm(part)));
  for (const part of x) space.combine(part, complex(1 / length), part);

  const alpha = times(size === 1 ? value : complex(value.re), -1);
  const residual = Math.hypot(...x.map((part, i) => {
    const gamma = complex(size === 1 ? 0 : i === 0 ? value.im : -value.im);
    A.emit(space, r, part, { alpha, beta: ONE, gamma, z: size === 1 ? null : x[1 - i] });
    return space.norm(r);
  }));

  const at = (plane: Dense["im"], j: number): Float64Array =>
    plane!.data.subarray(j * A.n, (j + 1) * A.n);
  space.read(x[0], at(out.re, column), space.complex ? at(out.im, column) : null);
  if (size === 2) {
    space.read(x[0], at(out.re, column + 1));
    space.read(x[1], at(out.im, column));
    space.combine(x[1], complex(-1), x[1]);
    space.read(x[1], at(out.im, column + 1));
  }
  space.release([...x, r]);
  return residual;
}

/** The nev most wanted eigenpairs in the span of the orthonormal Y. */
function pairsOf(problem: Problem, Y: Vector[]): Pairs {
  const { A, space, goal, nev } = problem;
  const form = schur(projected(problem, Y, Y), { hermitian: A.symmetric });
  const ranked = (T: Dense): Block[] => inOrder(blocks(T), goal, (z) => 2 * problem.tolerance(z));
  const sizes = atLeast(ranked(form.T), nev).map(({ value }) => abs(value));
  const noise = problem.tolerance(complex(Math.min(...sizes))) / 4;

  splitFalsePairs(form, noise);
  const chosen = atLeast(ranked(form.T), nev);
  reorder(form, chosen.map(({ start }) => start));
  const count = countOf(atLeast(blocks(form.T), countOf(chosen)));
  const T = view(form.T, 0, count, 0, count);
  const S = multiply(view(form.Z, 0, Y.length, 0, count), eigenvectors(T, noise));
  const order = atLeast(ranked(T), nev);

  const vectors = zeros(A.n, countOf(order), space.complex || order.some(({ size }) => size === 2));
  const residuals: number[] = [];
  for (const block of order) {
    const s = view(S, 0, Y.length, block.start, block.start + 1);
    const residual = deliver(problem, Y, s, block, vectors, residuals.length);
    residuals.push(...Array(block.size).fill(residual));
  }
  const values = order.flatMap(valuesOf);
  if (A.symmetric) {
    return { values, vectors, residuals, conditions: values.map(() => 1), coupling: 1 };
  }

  // Coupling within Y shows in its Schur form; a search has measured the coupling to the rest.
  const blur = 100 * problem.tolerance(complex(Math.max(...sizes)));
  const within = conditionNumbers(form.T, blur);
  const beyond = problem.sensitivity?.estimate(values);
  const conditions = perColumn(order, ({ start }) => within[start])
    .map((condition, j) => Math.hypot(condition, beyond?.conditions[j] || 0));
  const coupling = Math.hypot(projectorNorm(form.T, count, blur), beyond?.coupling || 0);
  return { values, vectors, residuals, conditions, coupling };
}

/** The locked pairs, made up to nev from the iteration's best and then from random vectors. */
export function bestPairs(problem: Problem, iteration?: Iteration): Pairs {
  const { locked: { vectors }, nev, space } = problem;
  let extra = orthonormalized(problem, iteration?.leading(nev - vectors.length) ?? []);
  while (vectors.length + extra.length < nev) {
    extra = orthonormalized(problem, [...extra, problem.random()]);
  }
  const pairs = pairsOf(problem, [...vectors, ...extra]);
  space.release(extra);
  return pairs;
}
