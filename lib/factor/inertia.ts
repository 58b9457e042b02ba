/** Sylvester's law: A − σB has as many eigenvalues of each sign as D has. */

import { complex } from "../dense/complex.ts";
import type { Steps } from "../steps.ts";
import type { Analysis } from "./analysis.ts";
import { attempt, type FactorOptions, MULTIPLIER, runawayFlops, steadily } from "./attempt.ts";
import { type Elimination, most, total } from "./multifrontal.ts";
import { shifted } from "./pencil.ts";
import { GROWTH, LARGEST, NEGATIVE, NULLS, TINY } from "./wasm/format.ts";

/** How many eigenvalues of a Hermitian matrix have each sign. */
export interface Inertia {
  negative: number;
  zero: number;
  positive: number;
}

export function inertiaOf(runs: Elimination[]): Inertia {
  const negative = total(runs, NEGATIVE), zero = total(runs, NULLS);
  return { negative, zero, positive: runs[0].system.tree.n - negative - zero };
}

/**
 * |E| ≤ γ·|L||D||Lᴴ|, where γ is ε times the square root of the longest sum's length, as it is with
 * all but vanishing probability (Higham and Mary, 2019). To that come the null columns that were
 * dropped, and the rounding of A − σB itself.
 */
function errorOf(runs: Elimination[]): number {
  const { norm, largest } = runs[0].system, length = 4 + Math.sqrt(most(runs, LARGEST));
  const dropped = total(runs, NULLS) > 0 ? 4 * TINY * length : 0;
  const bound = Number.EPSILON * (length * most(runs, GROWTH) + 2 * largest) + dropped * largest;
  return Number.isNaN(bound) ? Infinity : norm > 0 ? bound / norm : Number.EPSILON;
}

/**
 * The inertia of A − σB + E, with `error` a bound on ‖E‖₂ over ‖A − σB‖₁, or null if delayed pivots
 * outgrow the memory. It keeps no factors.
 */
export function* inertiaAt(
  analysis: Analysis,
  shift: number,
  given: FactorOptions = {},
): Steps<(Inertia & { error: number }) | null> {
  if (!analysis.pencil.hermitian) throw new RangeError("only a Hermitian pencil has an inertia");
  const M = shifted(analysis.pencil, complex(shift)), options = steadily(given);
  function count(maxMultiplier: number, maxFlops: number) {
    const givesUp = (flops: number): boolean => flops > maxFlops;
    return attempt(
      { analysis, M, maxMultiplier, givesUp, keepsFactors: false },
      options,
      function* (runs) {
        yield 0;
        return { ...inertiaOf(runs), error: errorOf(runs) };
      },
    );
  }
  return (yield* count(MULTIPLIER.usual, runawayFlops(analysis))) ??
    (yield* count(MULTIPLIER.loose, Infinity));
}
