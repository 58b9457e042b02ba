/** What is solved: Ax = λx here, and Ax = λBx in pencil/. */

import { abs, type Complex, complex, ONE, times, ZERO } from "../dense/complex.ts";
import { assign, type Dense, view, zeros } from "../dense/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import type { Space, Vector } from "../space/space.ts";
import { productsWith, type Sizes } from "./probe.ts";

/** No residual is asked to go below this multiple of ε‖A‖, which any stable method reaches. */
export const FLOOR = 100;
/** Nor below this multiple of an operator's noise, which adds up over the steps of a cycle. */
export const NOISE_FLOOR = 10;
/** Columns multiplied at a time, where memory matters more than speed. */
const BATCH = 8;

/** ‖x‖ and ‖Bx‖, by which the residual of x is judged. */
export interface Lengths {
  x: number;
  Bx: number;
}

const UNIT: Lengths = { x: 1, Bx: 1 };

/**
 * A·Y = B·Q·(…) + W·C + R and B·Y = B·Q·(…) + W·F, for an invariant Q and some W. If R is small, Y
 * is invariant too, with the eigenvalues of F⁻¹C.
 */
export interface Residuals {
  C: Dense;
  /** Upper triangular; null for I. */
  F: Dense | null;
  /** The caller releases them. */
  R: Vector[];
  lengths: Lengths[];
}

export interface Eigenproblem {
  readonly A: Operator;
  readonly B: Operator | null;
  /** Its inner product is the one in which eigenvectors are orthogonal, if any is. */
  readonly space: Space;
  /** The same vectors with the plain inner product, in which residuals are measured. */
  readonly plain: Space;
  /** Whether the eigenvalues are real and the eigenvectors orthogonal. */
  readonly hermitian: boolean;
  /** An operator with the same eigenpairs, B⁻¹A; null if there is none to be had. */
  readonly quotient: Operator | null;
  /** How many eigenvalues are finite, if that is known; else n. */
  readonly dimension: number;
  /** An eigenvalue beyond this modulus is infinite, as far as rounding can tell. */
  readonly horizon: number;
  /** Beyond this modulus, finite eigenvalues may be taken for infinite ones, and the reverse. */
  readonly sight: number;
  /** The scale of the eigenvalues. */
  readonly sizes: Sizes;
  /** ‖B‖, from below. */
  readonly normB: number;
  /** The products with A and B in one residual. */
  readonly products: number;
  /** The least error in an eigenvalue that is ever asked for. */
  floor(value: Complex): number;
  /** For Y orthonormal, and orthogonal to Q. */
  project(Q: readonly Vector[], Y: readonly Vector[]): Residuals;
  /** G with A·Y ≈ B·Y·G, for an orthonormal Y. */
  rayleigh(Y: readonly Vector[]): Dense;
  /** ‖Ax − λBx‖ for a unit x; in a real space x may be a real and an imaginary part. */
  residual(value: Complex, x: readonly Vector[]): { norm: number; lengths: Lengths };
}

/** Yᴴ·A·Y, a few columns at a time. */
export function projected(space: Space, A: Operator, V: readonly Vector[], Y = V): Dense {
  const G = zeros(V.length, Y.length, space.complex);
  for (let j = 0; j < Y.length; j += BATCH) {
    const W = productsWith(space, A, Y.slice(j, j + BATCH));
    assign(view(G, 0, V.length, j, j + W.length), space.inner(V, W));
    space.release(W);
  }
  return G;
}

export const lengthOf = (space: Space, parts: readonly Vector[]): number =>
  Math.hypot(...parts.map((part) => space.norm(part)));

/** ‖Ax − λy‖, where x and y have one part each, or both a real and an imaginary one. */
export function misfit(
  space: Space,
  A: Operator,
  value: Complex,
  x: readonly Vector[],
  y: readonly Vector[],
): number {
  const R = space.acquire(x.length), paired = x.length === 2;
  const own = times(paired ? complex(value.re) : value, -1);
  R.forEach((r, i) => {
    A.emit(space, r, x[i], { alpha: complex(0), beta: ONE, gamma: own, z: y[i] });
    if (paired) space.combine(r, ONE, r, complex(i === 0 ? value.im : -value.im), y[1 - i]);
  });
  const norm = lengthOf(space, R);
  space.release(R);
  return norm;
}

/** The floor that rounding and noise put under a residual, for an operator of these sizes. */
export const floorOf = ({ norm, noise }: Sizes): number =>
  Math.max(FLOOR * Number.EPSILON * norm, NOISE_FLOOR * noise);

/** ‖A‖/‖B‖, to which rounding is relative. A pair's eigenvalues can be far larger. */
export const normwise = (problem: Eigenproblem): number =>
  problem.floor(ZERO) / (FLOOR * Number.EPSILON);

/** Whether rounding could not have told this eigenvalue from ∞. */
export const isInfinite = ({ horizon }: Eigenproblem, value: Complex): boolean =>
  horizon < Infinity && !(abs(value) < horizon);

/** Whether the inner product is only semidefinite, and so blind to the null space of B. */
export const isBlind = ({ hermitian, horizon }: Eigenproblem): boolean =>
  hermitian && horizon < Infinity;

export class Standard implements Eigenproblem {
  readonly B = null;
  readonly normB = 1;
  readonly horizon = Infinity;
  readonly sight = Infinity;
  readonly plain: Space;
  readonly hermitian: boolean;
  readonly quotient: Operator;
  readonly dimension: number;
  readonly products: number;

  constructor(readonly A: Operator, readonly space: Space, readonly sizes: Sizes) {
    this.plain = space;
    this.hermitian = A.symmetric;
    this.quotient = A;
    this.dimension = A.n;
    this.products = A.products;
  }

  floor(): number {
    return floorOf(this.sizes);
  }

  project(Q: readonly Vector[], Y: readonly Vector[]): Residuals {
    const { space, A } = this;
    const V = [...Q, ...Y], R = productsWith(space, A, Y), C = space.inner(V, R);
    space.subtract(R, V, C);
    return { C: view(C, Q.length, V.length, 0, Y.length), F: null, R, lengths: Y.map(() => UNIT) };
  }

  rayleigh(Y: readonly Vector[]): Dense {
    return projected(this.space, this.A, Y);
  }

  residual(value: Complex, x: readonly Vector[]): { norm: number; lengths: Lengths } {
    return { norm: misfit(this.space, this.A, value, x, x), lengths: UNIT };
  }
}
