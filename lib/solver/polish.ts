/**
 * Cleaning of nearly converged vectors. Rounding in a long product of factors leaves noise all over
 * the spectrum, which A magnifies in the residual and which more Arnoldi cycles cannot remove.
 * A few GMRES steps on the residual can, and their own errors are relative to that small residual.
 */

import { adjoint, multiply } from "../dense/algebra.ts";
import { type Complex, complex, ONE } from "../dense/complex.ts";
import { entry, view, zeros } from "../dense/matrix.ts";
import { thinQr } from "../dense/qr.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Block, blocks, schur } from "../dense/eigen/schur.ts";
import { solve } from "../dense/solve.ts";
import type { Vector } from "../space/space.ts";
import { Factorization } from "../krylov/factorization.ts";
import type { Steps } from "../steps.ts";
import { shift } from "../operators/algebra.ts";
import { PLAIN } from "../operators/operator.ts";
import { keyOf } from "./goal.ts";
import type { Problem } from "./problem.ts";
import { invariantHead, project, residualBlock } from "./projection.ts";

/** GMRES steps in one correction, and the most corrections of one vector. */
const STEPS = 8;
const SWEEPS = 4;
/** Cleaning cannot make up a greater shortfall than this. */
const REACH = 1e7;

/** y ← y − t, where t nearly solves (A − σI)·t = r. Uses up r. */
function correct(problem: Problem, y: Vector, r: Vector, sigma: Complex): void {
  const { space } = problem;
  const B = shift(problem.A, sigma);
  const krylov = new Factorization(space, (out, x) => B.emit(space, out, x, PLAIN));
  const rhs = zeros(STEPS + 1, 1);
  rhs.re.set(0, 0, krylov.resume(r));
  while (krylov.size < STEPS && !krylov.closed && krylov.step());
  // In an invariant subspace the system may be singular, and t would be no small correction.
  if (!krylov.closed) {
    const { Q, R } = thinQr(krylov.H);
    const c = solve(R, multiply(adjoint(Q), view(rhs, 0, krylov.size + 1, 0, 1)));
    if (c) space.subtract([y], krylov.V.slice(0, krylov.size), c);
  }
  krylov.release();
}

/** Orthonormalizes Y against the locked vectors, and drops those that bring nothing new. */
export function orthonormalized({ space, locked }: Problem, Y: readonly Vector[]): Vector[] {
  const basis: Vector[] = [];
  for (const y of Y) {
    if (space.orthonormalize([...locked.vectors, ...basis], y).norm > 0) basis.push(y);
    else space.release([y]);
  }
  return basis;
}

/**
 * Corrects each vector of Y that is short of its tolerance, unless the worst shortfall is past
 * what is `worthwhile`. Returns that shortfall, as it was before.
 */
function sweep(problem: Problem, Y: readonly Vector[], worthwhile: number): number {
  const { space } = problem;
  const { G, R } = residualBlock(problem, Y);
  const shifts = Y.map((_, j) => space.complex ? entry(G, j, j) : complex(G.re.get(j, j)));
  const excess = R.map((r, j) => space.norm(r) / problem.lockingTolerance(shifts[j], shifts));
  const worst = Math.max(...excess);
  R.forEach((r, j) => {
    if (worst > 1 && worst < worthwhile && excess[j] > 0.5) correct(problem, Y[j], r, shifts[j]);
    else space.release([r]);
  });
  return worst;
}

/** Turns the orthonormal Y into Schur vectors of A's projection on it, most wanted first. */
function rayleighRitz(problem: Problem, Y: readonly Vector[]): Block[] {
  const { space, goal, A } = problem;
  const W = problem.times(Y);
  const form = schur(space.inner(Y, W), { hermitian: A.symmetric });
  space.release(W);
  const order = blocks(form.T).sort((a, b) => keyOf(goal, a.value) - keyOf(goal, b.value));
  reorder(form, order.map(({ start }) => start));
  space.transform(Y, Y, form.Z);
  return blocks(form.T);
}

/**
 * Takes over the vectors, cleans them, and locks the most wanted ones for as long as they meet the
 * tolerance; but none unless at least `least` do. Returns the others.
 */
export function* adopt(problem: Problem, vectors: Vector[], least = 0): Steps<Vector[]> {
  const { products } = problem.A;
  let Y = orthonormalized(problem, vectors);
  yield 2 * Y.length * products;
  let order = rayleighRitz(problem, Y);
  for (let i = 0, worst = REACH; i < SWEEPS && problem.settings.stabilize; i++) {
    yield Y.length * (STEPS + 3) * products;
    const [bar, count] = [worst / 2, Y.length];
    worst = sweep(problem, Y, bar);
    if (worst <= 1 || worst >= bar) break;
    Y = orthonormalized(problem, Y);
    if (Y.length < count) order = rayleighRitz(problem, Y);
  }
  const head = invariantHead(problem, project(problem, Y), order);
  if (head.vectors.length < least) return Y;
  problem.lock(head);
  return Y.slice(head.vectors.length);
}

/** A fresh vector that holds the sum of Y. */
export function sumOf({ space }: Problem, Y: readonly Vector[]): Vector {
  const [total] = space.acquire(1);
  space.combine(total, ONE, Y[0]);
  for (const y of Y.slice(1)) space.combine(total, ONE, total, ONE, y);
  return total;
}
