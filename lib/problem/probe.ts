/** What a few products tell of an operator. */

import { complex, distance, ONE, times } from "../dense/complex.ts";
import { entry } from "../dense/matrix.ts";
import { InputError } from "../errors.ts";
import { randomVectors } from "../krylov/random.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Space, Vector } from "../space/space.ts";

/** Steps of the power method: enough for the order of magnitude of a norm. */
export const POWER_STEPS = 4;
/** Products that err by this share of the norm are not those of a linear map. */
const NONLINEAR = 1e-3;
/** An asymmetry below this share of the norm is rounding, even in long sums. */
const ASYMMETRY = 1e-9;

export interface Sizes {
  /** ‖A‖, from below. */
  norm: number;
  /** How widely the spectrum is spread about its centre. No shift changes it. */
  spread: number;
  /** The error in a product with a unit vector, if there is more to it than rounding. */
  noise: number;
}

/** A·Y, in fresh vectors. */
export function productsWith(space: Space, A: Operator, Y: readonly Vector[]): Vector[] {
  const W = space.acquire(Y.length);
  Y.forEach((y, j) => A.emit(space, W[j], y, PLAIN));
  return W;
}

/** Measures A, and puts a user's claims of linearity and symmetry to the test. */
export function probe(space: Space, A: Operator, seed: number, tol: number, name: string): Sizes {
  // A·xⱼ = norms[j + 1]·xⱼ₊₁.
  const x = [randomVectors(space, seed, "probe")()];
  const norms = [space.orthonormalize([], x[0]).norm];
  while (x.length <= POWER_STEPS && norms.at(-1)! > 0) {
    x.push(...productsWith(space, A, x.slice(-1)));
    norms.push(space.orthonormalize([], x.at(-1)!).norm);
  }
  const norm = Math.max(A.magnitude, ...norms.slice(1));
  if (!Number.isFinite(norm)) throw new InputError(`a product with ${name} overflowed`);

  let noise = 0;
  const last = norms.findLastIndex((size) => size > 0) - 1;
  if (!A.isExact && last >= 0) {
    // A linear map has A(x₀ + c·xₖ) = A·x₀ + c·A·xₖ. This c is no round number in any precision.
    const c = Math.SQRT1_2, [y] = space.acquire(1);
    space.combine(y, ONE, x[0], complex(c), x[last]);
    const [r] = productsWith(space, A, [y]);
    space.combine(r, ONE, r, complex(-norms[1]), x[1]);
    space.combine(r, ONE, r, complex(-c * norms[last + 1]), x[last + 1]);
    noise = space.norm(r);
    space.release([y, r]);
    if (!(noise <= NONLINEAR * norm)) {
      throw new InputError(`${name} is not linear: A(x + y) is far from Ax + Ay`);
    }
  }
  if (A.symmetric && norms[2] > 0) {
    // x₀ᴴ·A·x₁ = (A·x₀)ᴴ·x₁ = ‖A·x₀‖.
    const overlap = entry(space.inner([x[0]], [x[2]]), 0, 0);
    const asymmetry = distance(times(overlap, norms[2]), complex(norms[1]));
    if (asymmetry > Math.max(ASYMMETRY * norm, tol * norm, 10 * noise)) {
      throw new InputError(`${name} was declared symmetric, but xᵀAy differs from yᵀAx`);
    }
  }
  const spread = norms[1] > 0 ? norms[1] * space.orthonormalize([x[0]], x[1]).norm : 0;
  space.release(x);
  return { norm, spread, noise };
}
