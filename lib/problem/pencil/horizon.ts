/** Where the finite eigenvalues of a pair with a singular B end. */

import { complex } from "../../dense/complex.ts";
import type { Steps } from "../../steps.ts";
import { type Eigenproblem, normwise } from "../eigenproblem.ts";
import type { Factorizer } from "../factorizer.ts";

/**
 * Eigenvalues this far beyond the scale of the pair count as infinite. A constraint puts a Jordan
 * block at ∞, which rounding moves in to about 1/√ε.
 */
export const HORIZON = 1e7;
/** A Hermitian pair is counted this much further out too, where rounding in B has no say yet. */
const BEYOND = 1e6;
/** Any other pair's is drawn in by this factor at a time, and stays this far beyond the scale. */
const STRIDE = 10 * Math.PI;

type Sight = Partial<Pick<Eigenproblem, "dimension" | "horizon" | "sight">>;

/** How many eigenvalues of a Hermitian pair are finite. It is the rank of B, less one for each constraint. */
export function* finitePart(
  factorizer: Factorizer,
  horizon: number,
  rank: number,
): Steps<Sight> {
  const within = function* (reach: number): Steps<number | null> {
    const [low, high] = [yield* factorizer.count(-reach), yield* factorizer.count(reach)];
    return low && high && high.below - low.below;
  };
  const near = yield* within(horizon);
  if (near === null) return {};
  const far = near === rank ? near : yield* within(BEYOND * horizon);
  if (far !== near && far === rank) {
    return { dimension: far, horizon: BEYOND * horizon, sight: Infinity };
  }
  return { dimension: near, sight: far === near ? Infinity : horizon };
}

/**
 * Rounding scatters a Jordan block of order k at ∞ as far in as ε^(−1/k), but only over points z at
 * which A − zB is singular to within the floor. So a general pair's sight reaches to the first
 * point, on the way in, at which it is regular.
 */
export function* clearHorizon(pair: Eigenproblem, factorizer: Factorizer): Steps<Sight> {
  const scale = pair.sizes.norm || 1, nearest = (normwise(pair) || 1) / HORIZON;
  for (let sight = HORIZON * scale; sight > nearest; sight /= STRIDE) {
    const z = complex(-sight), inverse = yield* factorizer.invert(z);
    const isRegular = !inverse || inverse.leastSingularValue > pair.floor(z) * pair.normB;
    if (isRegular) return { horizon: Math.max(sight, STRIDE * scale), sight };
  }
  yield* factorizer.requireRegular(scale);
  return { horizon: STRIDE * scale, sight: 0 };
}
