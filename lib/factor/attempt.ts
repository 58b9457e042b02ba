/** One try at eliminating a matrix, with one rule for its pivots, in a heap of its own. */

import type { Steps } from "../steps.ts";
import type { Analysis } from "./analysis.ts";
import { eliminate, type Elimination, most, total } from "./multifrontal.ts";
import type { Shifted } from "./pencil.ts";
import { flopRatio } from "./symbolic/forecast.ts";
import { loadSystem } from "./system.ts";
import { FLOPS, LARGEST } from "./wasm/format.ts";
import { Heap, OutOfRoom } from "./wasm/heap.ts";

export interface FactorOptions {
  threads?: number;
  onProgress?: (fraction: number) => void;
  /** The backward error above which solves are refined, at twice the cost. By default 32ε. */
  tolerance?: number;
}

/**
 * The largest multiplier that a pivot may cause, which is the reciprocal of the threshold. Strict
 * pivoting is for factors that refinement could not mend. Loose pivoting delays next to nothing,
 * and may still be mended: it is for a hub whose many neighbours would all be delayed to its front.
 */
export const MULTIPLIER = { usual: 10, strict: 3, loose: 1e8 };

/** Delays that take so many times the forecast flops, and these more, have run away. */
const RUNAWAY_RATIO = 20, RUNAWAY_FLOPS = 2e9;

export const runawayFlops = ({ summary }: Analysis): number =>
  RUNAWAY_RATIO * summary.flops + RUNAWAY_FLOPS;

/** The limit may be passed by this factor and these bytes: some is room that is never touched. */
const OVERDRAFT = 1.5, OVERDRAFT_BYTES = 2 ** 22;

export interface Attempt {
  analysis: Analysis;
  M: Shifted;
  maxMultiplier: number;
  keepsFactors: boolean;
  /**
   * Whether to give up, now that it will take at least so many flops. If that holds of every larger
   * number too, the outcome depends only on the total, and not on how the threads got there.
   */
  givesUp(flops: number): Steps<boolean> | boolean;
}

/** Options under which progress never falls back, however many attempts there are. */
export function steadily(options: FactorOptions): FactorOptions {
  let progress = 0;
  return {
    ...options,
    onProgress: (share) => options.onProgress?.(progress = Math.max(progress, share)),
  };
}

/**
 * Eliminates M and hands the pieces to `use`, which owns the heap if it keeps the factors and does
 * not fail. Null if the attempt gives up, or has no room.
 */
export function* attempt<T>(
  { analysis, M, givesUp, ...pivoting }: Attempt,
  { threads, onProgress }: FactorOptions,
  use: (runs: Elimination[]) => Steps<T>,
): Steps<T | null> {
  const { tree, pencil, summary, maxBytes } = analysis;
  const heap = new Heap(summary.bytes, OVERDRAFT * maxBytes + OVERDRAFT_BYTES, threads);
  let result = null;
  try {
    const system = loadSystem(heap, M, tree, pencil.hermitian), ratio = flopRatio(system);
    const expected = summary.flops * ratio / flopRatio(pencil);
    yield 0;
    const runs = yield* eliminate(system, pivoting, function* (runs) {
      const flops = total(runs, FLOPS);
      onProgress?.(Math.min(flops / expected, 1));
      // Every row of a front is eliminated in the end, so its cost is known before it is made.
      const verdict = givesUp(Math.max(flops, ratio * most(runs, LARGEST) ** 3 / 3));
      return !(typeof verdict === "boolean" ? verdict : yield* verdict);
    });
    if (!runs) return null;
    onProgress?.(1);
    result = yield* use(runs);
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
  } finally {
    if (!result || !pivoting.keepsFactors) heap.close();
  }
  return result;
}
