/** Placing a shift: beside a target, or beyond an end of the spectrum. */

import { add, type Complex, complex } from "../dense/complex.ts";
import { gershgorin } from "../operators/structure/bounds.ts";
import type { Eigenproblem } from "../problem/eigenproblem.ts";
import { type Factorizer, type Inverse, storedOf } from "../problem/factorizer.ts";
import { type Bounds, disc } from "../problem/selection.ts";
import type { Task } from "../problem/task.ts";
import type { Steps } from "../steps.ts";
import { invertedTransform, type Shift } from "./inverted.ts";
import type { Transform } from "./transform.ts";

/**
 * Targets and bounds are often eigenvalues themselves. This many floors away, A − σB is regular,
 * and yet no eigenvalue that rounding lets one tell from the target is passed.
 */
const OFFSET = 4;
/** A shift that turns out to be singular, or inside the spectrum, goes this much further each time. */
const STRIDE = 30;
/** The first such step, as a share of the scale of the eigenvalues. */
const FIRST_STEP = 1e-9;
const MAX_STEPS = 14;

/** A solve may err by this share of the tolerance, but by no more than this. */
const SOLVE_SHARE = 0.01, ROUGHEST = 1e-11;

const known = new WeakMap<Eigenproblem, Bounds>();

/** Bounds on the finite eigenvalues: Gershgorin's and Bendixson's where they apply. */
export function boundsOf(problem: Eigenproblem): Bounds {
  const { A, B, sizes, horizon } = problem, stored = B ? null : storedOf(A);
  // The estimate of a norm is short by at most √n.
  const far = horizon < Infinity ? horizon : Math.sqrt(A.n) * sizes.norm;
  if (!known.has(problem)) known.set(problem, stored ? gershgorin(stored) : disc(far));
  return known.get(problem)!;
}

/** How many pivots are negative for any shift below all eigenvalues, and above them all. */
export function* baselines(problem: Eigenproblem, factorizer: Factorizer): Steps<number[] | null> {
  if (problem.horizon === Infinity) return [0, problem.A.n];
  const low = yield* factorizer.count(-problem.horizon);
  return low && [low.below, low.below + problem.dimension];
}

/**
 * Shift-invert at the point, or as near to it as is regular and, if a side is given, beyond the
 * spectrum on that side. Null if the factors do not fit in memory.
 */
export function* invertAt(
  { problem, selection, accuracy }: Task,
  factorizer: Factorizer,
  wish: Shift,
): Steps<Transform | null> {
  const { norm } = problem.sizes, side = problem.hermitian ? wish.side : 0;
  const ends = side === 0 ? null : yield* baselines(problem, factorizer);
  const isPlaced = ({ factors: { nullPivots, inertia } }: Inverse): boolean =>
    nullPivots === 0 && (!ends || inertia!.negative === ends[side < 0 ? 0 : 1]);

  const wanted = SOLVE_SHARE * accuracy.tolerance(wish.point) / norm;
  const backwardError = wanted > Number.EPSILON / SOLVE_SHARE
    ? Math.min(wanted, ROUGHEST)
    : undefined;
  let step = OFFSET * problem.floor(wish.point) || 1;
  for (let tries = 1;; tries++) {
    const point: Complex = add(wish.point, complex((wish.side || -1) * step));
    const inverse = yield* factorizer.invert(point, backwardError);
    if (!inverse) return null;
    const { summary } = inverse.factors;
    // Far from normal, A − σI is singular to rounding all over a region; the status will tell.
    if (isPlaced(inverse) || (!ends && tries > 2) || tries > MAX_STEPS) {
      const shift = { point, side: isPlaced(inverse) ? side : 0 };
      return invertedTransform(
        problem,
        selection,
        inverse,
        shift,
        () => boundsOf(problem),
        summary,
      );
    }
    step = Math.max(STRIDE * step, FIRST_STEP * norm);
  }
}
