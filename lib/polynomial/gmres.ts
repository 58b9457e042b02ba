/** One cycle of GMRES, run for its polynomial alone. */

import { type Complex, complex, ONE } from "../dense/complex.ts";
import { columnCount, type Dense, view } from "../dense/matrix.ts";
import { InputError } from "../errors.ts";
import type { Space, Vector } from "../space/space.ts";
import { type Action, Factorization } from "../krylov/factorization.ts";
import type { Random } from "../krylov/random.ts";
import { StackedSpace } from "../krylov/stacked.ts";
import type { Steps } from "../steps.ts";
import { shift } from "../operators/algebra.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Planes } from "../operators/vector.ts";
import { lejaOrder } from "./leja.ts";
import { Polynomial } from "./polynomial.ts";
import { gmresFactors, gmresResidual } from "./roots.ts";
import { stabilize } from "./stabilize.ts";

/** GMRES starts from A^power·b + alpha·b in place of b, so it tries less hard near the target. */
export interface Damping {
  /** Default 1. */
  power?: number;
  /** Default 0. */
  alpha?: number;
}

/** How to build one polynomial. */
export interface Recipe {
  degree: number;
  damping: Required<Damping> | null;
  stabilize: boolean;
  /** Sees the relative residual after each step, and may end GMRES before `degree`. */
  enough?: (residual: number, H: Dense) => boolean;
}

/** Where polynomials are built. */
export interface Workshop {
  space: Space;
  random: Random;
}

/** The Hessenberg matrix of a run of GMRES, which holds its polynomials of every degree. */
export interface GmresRun {
  H: Dense;
  target: Complex;
  /** The last relative residual, if the recipe watched it. */
  residual: number;
  notes: string[];
}

/** GMRES on A − target·I, from the given vectors or else a random one. */
export function* runGmres(
  workshop: Workshop,
  A: Operator,
  target: Complex,
  recipe: Recipe,
  starts: readonly Planes[] = [],
): Steps<GmresRun> {
  const { space, random } = workshop;
  const B = shift(A, target);
  const parts = starts.length > 0 ? starts.flatMap((b) => load(space, b)) : [random()];
  for (const b of parts) yield* damp(space, B, b, recipe.damping);
  const run = yield* hessenberg(space, B, parts, recipe);
  if (starts.length === 0 || gmresFactors(run.H).length > 0) return { ...run, target };
  const again = yield* runGmres(workshop, A, target, recipe);
  again.notes.unshift(
    "GMRES made no progress from the given start, so a random vector replaced it.",
  );
  return again;
}

/** The GMRES polynomial of the recipe's degree, or of the run's if that is lower. */
export function polynomialOf({ H, target, notes }: GmresRun, recipe: Recipe): Polynomial {
  const steps = Math.min(recipe.degree, columnCount(H));
  const factors = lejaOrder(gmresFactors(view(H, 0, steps + 1, 0, steps)));
  const lost = steps - factors.reduce((degree, { size }) => degree + size, 0);
  const p = new Polynomial(factors, target, [
    ...notes,
    ...(lost > 0 ? [`Left out: ${lost} of ${steps} roots, at infinity or at the target.`] : []),
  ]);
  return recipe.stabilize ? stabilize(p) : p;
}

/** In a real space the two parts of a complex vector count as two vectors. */
export function load(space: Space, { re, im }: Planes): Vector[] {
  const parts: Planes[] = space.complex || !im
    ? [{ re, im }]
    : [re, im].filter((part) => space.agree(+part.some(Boolean))).map((part) => ({
      re: part,
      im: null,
    }));
  return parts.map((part) => {
    const [x] = space.acquire(1);
    space.write(x, part.re, part.im);
    return x;
  });
}

/**
 * b ← B^power·b + alpha·b, scaled to norm 1. A vector that this would annihilate stays undamped.
 */
function* damp(space: Space, B: Operator, b: Vector, damping: Recipe["damping"]): Steps {
  space.orthonormalize([], b);
  if (damping === null) return;
  let [y, next] = space.acquire(2);
  space.combine(y, ONE, b);
  let logNorm = 0;
  for (let i = 0; i < damping.power && logNorm > -Infinity; i++) {
    yield B.products;
    B.emit(space, next, y, PLAIN);
    logNorm += Math.log(space.orthonormalize([], next).norm);
    [y, next] = [next, y];
  }
  const alpha = Math.sign(damping.alpha) * Math.exp(Math.log(Math.abs(damping.alpha)) - logNorm);
  if (Number.isFinite(logNorm) && Number.isFinite(alpha)) {
    space.combine(y, ONE, y, complex(alpha), b);
    if (space.orthonormalize([], y).norm > 0) space.combine(b, ONE, y);
  }
  space.release([y, next]);
}

/** Arnoldi on diag(B, …, B) from the stacked `parts`, which it uses up. */
function* hessenberg(
  space: Space,
  B: Operator,
  parts: Vector[],
  { degree, enough }: Recipe,
): Steps<Omit<GmresRun, "target">> {
  const stacked = new StackedSpace(space, parts.length);
  const action: Action = (out, x) => B.emit(space, out, x, PLAIN);
  const steps = Math.min(degree, space.n);
  const krylov = new Factorization(stacked, stacked.lift(action));
  // The H of a Hermitian operator is real but for rounding, and then so are the roots.
  const projected = (): Dense => B.symmetric ? { re: krylov.H.re, im: null } : krylov.H;

  krylov.resume(stacked.stack(parts));
  let residual = 1;
  while (krylov.size < steps && !krylov.closed) {
    yield B.products * parts.length;
    if (!krylov.step()) {
      if (B.products > 1) break;
      throw new InputError("a product with the operator overflowed; scale the operator down");
    }
    if (enough?.(residual = gmresResidual(projected()), projected())) break;
  }
  stacked.release(krylov.V);
  const notes = krylov.closed && krylov.size < degree
    ? [`GMRES ended after ${krylov.size} steps: the start spans an invariant subspace.`]
    : [];
  return { H: projected(), residual, notes };
}
