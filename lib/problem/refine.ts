/**
 * Refinement of nearly converged vectors. Rounding in a transform leaves noise all over the
 * spectrum, which A magnifies in the residual and which more Arnoldi cycles cannot remove. A rough
 * solve with the residual can, and its own errors are relative to that small residual.
 */

import { adjoint, multiply } from "../dense/algebra.ts";
import { type Complex, complex, ONE } from "../dense/complex.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Block, blocks } from "../dense/eigen/schur.ts";
import { view, zeros } from "../dense/matrix.ts";
import { thinQr } from "../dense/qr.ts";
import { solve } from "../dense/solve.ts";
import { Factorization } from "../krylov/factorization.ts";
import { scale, shift, sum } from "../operators/algebra.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Space, Vector } from "../space/space.ts";
import type { Steps } from "../steps.ts";
import type { Eigenproblem, Residuals } from "./eigenproblem.ts";
import { productsWith } from "./probe.ts";
import { diagonal, invariantHead, leading, project, schurOf } from "./projection.ts";
import type { Task } from "./task.ts";

/** GMRES steps in one correction: noise lies far out in the spectrum, where a few suffice. */
const STEPS = 8;
/** Solves in one correction of a subspace that is not Hermitian. */
const SOLVES = 4;
/** The most corrections of one vector. */
const SWEEPS = 4;
/** A greater shortfall than this is no rounding error, and GMRES will not make it up. */
const REACH = 1e7;

/** How vectors may be corrected: not at all, by GMRES, or by this inverse of A − σB. */
export type Corrector = "none" | "gmres" | Operator;

/** y ← y − t, where t nearly solves (A − λB)·t = r. Uses up r. */
function correct(
  { plain: space, A, B }: Eigenproblem,
  corrector: Corrector,
  [y, r]: Vector[],
  value: Complex,
): void {
  if (typeof corrector !== "string") {
    corrector.emit(space, y, r, { ...PLAIN, beta: complex(-1), gamma: ONE, z: y });
    return space.release([r]);
  }
  const M = B ? sum(A, scale(B, complex(-value.re, -value.im))) : shift(A, value);
  const krylov = new Factorization(space, (out, x) => M.emit(space, out, x, PLAIN));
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

/**
 * Y ← Y − E, where E nearly solves A·E − B·E·G = R outside the span of Y. Uses up R. Far from normal,
 * a single solve can magnify an error that the next ones remove. So they are all spent on E, whose
 * rounding is as small as E is.
 */
function correctTogether(
  { problem: { plain, A, B }, deflated }: Task,
  inverse: Operator,
  Y: Vector[],
  residuals: Residuals,
): void {
  const { R } = residuals, G = leading(residuals, Y.length), V = [...deflated, ...Y];
  const E = productsWith(plain, inverse, R), S = plain.acquire(Y.length), [y] = plain.acquire(1);
  for (let solves = 1;; solves++) {
    plain.subtract(E, V, plain.inner(V, E));
    if (solves === SOLVES) break;
    plain.transform(S, E, G);
    E.forEach((e, j) => {
      if (B) B.emit(plain, y, S[j], { ...PLAIN, gamma: ONE, z: R[j] });
      else plain.combine(y, ONE, S[j], ONE, R[j]);
      A.emit(plain, S[j], e, { ...PLAIN, beta: complex(-1), gamma: ONE, z: y });
      inverse.emit(plain, e, S[j], { ...PLAIN, gamma: ONE, z: e });
    });
  }
  Y.forEach((v, j) => plain.combine(v, ONE, v, complex(-1), E[j]));
  plain.release([...R, ...E, ...S, y]);
}

/** Rids x of rough errors, for an eigenvalue that is known, until ‖Ax − λx‖ is as small as asked. */
export function* smooth(problem: Eigenproblem, x: Vector, value: Complex, asked: number): Steps {
  const { space, A } = problem;
  for (let i = 0; i < SWEEPS; i++) {
    yield (STEPS + 1) * A.products;
    const [r] = productsWith(space, shift(A, value), [x]);
    if (space.norm(r) <= asked) return space.release([r]);
    correct(problem, "gmres", [x, r], value);
  }
}

/** Orthonormalizes Y against the locked vectors, and drops those that bring nothing new. */
export function orthonormalized({ problem: { space }, deflated }: Task, Y: Vector[]): Vector[] {
  const basis: Vector[] = [];
  for (const y of Y) {
    if (space.orthonormalize([...deflated, ...basis], y).norm > 0) basis.push(y);
    else space.release([y]);
  }
  return basis;
}

/**
 * Corrects each vector of Y that is short of its tolerance, unless the worst shortfall is past
 * what is `worthwhile`. Returns that shortfall, as it was before.
 */
function sweep(task: Task, corrector: Corrector, Y: Vector[], worthwhile: number): number {
  const { problem, problem: { plain }, accuracy } = task;
  const residuals = problem.project(task.deflated, Y), { R, lengths } = residuals;
  const values = diagonal(residuals);
  const excess = values.map((z, j) =>
    plain.norm(R[j]) / accuracy.unit(z, lengths[j]) / task.locking(z, values)
  );
  const worst = Math.max(...excess);
  const isWorthIt = worst > 1 && worst < worthwhile;
  if (isWorthIt && !problem.hermitian && typeof corrector !== "string") {
    correctTogether(task, corrector, Y, residuals);
    return worst;
  }
  R.forEach((r, j) => {
    if (isWorthIt && excess[j] > 0.5) correct(problem, corrector, [Y[j], r], values[j]);
    else plain.release([r]);
  });
  return worst;
}

/** Turns the orthonormal Y into Schur vectors of the projection on it, most wanted first. */
function rayleighRitz({ problem, selection: { key } }: Task, Y: readonly Vector[]): Block[] {
  const form = schurOf(problem, problem.rayleigh(Y));
  reorder(form, blocks(form.T).sort((a, b) => key(a.value) - key(b.value)).map((b) => b.start));
  problem.space.transform(Y, Y, form.Z);
  return blocks(form.T);
}

/**
 * Takes over the vectors, refines them, and locks the most wanted ones for as long as they meet the
 * tolerance; but none unless at least `least` do. Returns the others.
 */
export function* refineAndLock(
  task: Task,
  corrector: Corrector,
  vectors: Vector[],
  least = 0,
): Steps<Vector[]> {
  const { products } = task.problem;
  let Y = orthonormalized(task, vectors);
  if (Y.length === 0) return Y;
  yield 2 * Y.length * products;
  let order = rayleighRitz(task, Y);
  let worst = corrector === "gmres" ? REACH : Infinity;
  for (let i = 0; i < SWEEPS && corrector !== "none"; i++) {
    yield Y.length * (STEPS + 3) * products;
    const [bar, count] = [worst / 2, Y.length];
    worst = sweep(task, corrector, Y, bar);
    if (!(worst > 1 && worst < bar)) break;
    Y = orthonormalized(task, Y);
    if (Y.length < count || corrector !== "gmres") order = rayleighRitz(task, Y);
  }
  const head = invariantHead(task, project(task, Y), order);
  if (head.vectors.length < least) return Y;
  task.lock(head);
  return Y.slice(head.vectors.length);
}

/** A fresh vector that holds the sum of Y. */
export function sumOf(space: Space, Y: readonly Vector[]): Vector {
  const [total] = space.acquire(1);
  space.combine(total, ONE, Y[0]);
  for (const y of Y.slice(1)) space.combine(total, ONE, total, ONE, y);
  return total;
}
