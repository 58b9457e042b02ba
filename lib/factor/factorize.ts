/** The numerical step: the factors of A − σB, or only its inertia. */

import { type Complex, complex } from "../dense/complex.ts";
import type { Steps } from "../steps.ts";
import type { Analysis } from "./analysis.ts";
import { eliminate, type Elimination, type Pivoting, total } from "./multifrontal.ts";
import { type Shifted, shifted } from "./pencil.ts";
import { Refinement, STABLE } from "./refinement.ts";
import { Substitution } from "./substitution.ts";
import { summarize, type Summary } from "./summary.ts";
import { loadSystem } from "./system.ts";
import { ENTRIES, FLOPS, GROWTH, LARGEST, NEGATIVE, NULLS, TINY } from "./wasm/format.ts";
import { Heap, OutOfRoom } from "./wasm/heap.ts";

/** How many eigenvalues of a Hermitian matrix have each sign. */
export interface Inertia {
  negative: number;
  zero: number;
  positive: number;
}

export interface Factors {
  /** As it turned out. */
  summary: Summary;
  /** x ← (A − σB)⁻¹x, where `im` is null just if the pencil is real. It refines where it must. */
  solve(re: Float64Array, im: Float64Array | null): void;
  /** x ← (A − σB)⁻ᴴx. */
  solveAdjoint(re: Float64Array, im: Float64Array | null): void;
  /** Null unless the pencil is Hermitian. */
  inertia: Inertia | null;
  /** Pivots that were zero to working precision, and were replaced by tiny ones. */
  nullPivots: number;
  /** Normwise, of a test solve, without and with refinement; Infinity if the solution overflows. */
  backwardError: { raw: number; refined: number };
  /** Gives back the memory. */
  close(): void;
}

export interface FactorOptions {
  threads?: number;
  onProgress?: (fraction: number) => void;
  /** The backward error above which solves are refined, at twice the cost. By default 32ε. */
  tolerance?: number;
}

/** The reciprocal of the pivoting threshold. */
const MAX_MULTIPLIER = 10;
/** The forecast may be passed by this factor and these bytes: some is room that is never touched. */
const OVERDRAFT = 1.5, OVERDRAFT_BYTES = 2 ** 22;

/** Eliminates M in a new heap, and hands the pieces to `use`. Null if they do not fit. */
function* withElimination<T>(
  { tree, pencil, summary, maxBytes }: Analysis,
  M: Shifted,
  pivoting: Pivoting,
  { threads, onProgress }: FactorOptions,
  use: (runs: Elimination[]) => Steps<T>,
): Steps<T | null> {
  const heap = new Heap(summary.bytes, OVERDRAFT * maxBytes + OVERDRAFT_BYTES, threads);
  const expected = pencil.complex && !M.imag ? summary.flops / 4 : summary.flops;
  let result = null;
  try {
    const system = loadSystem(heap, M, tree, pencil.hermitian);
    yield 0;
    const runs = yield* eliminate(
      system,
      pivoting,
      (flops) => onProgress?.(Math.min(flops / expected, 1)),
    );
    if (runs) result = yield* use(runs);
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
  } finally {
    if (!result || !pivoting.keepsFactors) heap.close();
  }
  return result;
}

function inertiaOf(runs: Elimination[]): Inertia {
  const negative = total(runs, NEGATIVE), zero = total(runs, NULLS);
  return { negative, zero, positive: runs[0].system.tree.n - negative - zero };
}

function* factorsOf(runs: Elimination[], { ordering }: Summary, tolerance: number): Steps<Factors> {
  const { system } = runs[0], { heap } = system;
  const solver = new Refinement(yield* Substitution.of(runs));
  yield* solver.test(tolerance);
  const cost = { below: total(runs, ENTRIES), bytes: heap.peak, flops: total(runs, FLOPS) };
  const summary = summarize(system.tree, ordering, system, cost);
  summary.solveFlops *= 1 + solver.steps;
  return {
    summary,
    solve: (re, im) => solver.solve(re, im, false),
    solveAdjoint: (re, im) => solver.solve(re, im, true),
    inertia: system.hermitian ? inertiaOf(runs) : null,
    nullPivots: total(runs, NULLS),
    backwardError: solver.backwardError,
    close: () => heap.close(),
  };
}

/** The factors of A − σB, or null if delayed pivots outgrow the memory. */
export function* factorize(
  analysis: Analysis,
  shift: Complex,
  options: FactorOptions = {},
): Steps<Factors | null> {
  const pivoting = { maxMultiplier: MAX_MULTIPLIER, keepsFactors: true, maxFlops: Infinity };
  const use = (runs: Elimination[]) =>
    factorsOf(runs, analysis.summary, options.tolerance ?? STABLE);
  return yield* withElimination(analysis, shifted(analysis.pencil, shift), pivoting, options, use);
}

/**
 * The inertia of A − σB + E, with `error` a bound on ‖E‖₂ over ‖A − σB‖₁. It keeps no factors.
 *
 * |E| ≤ γ·|L||D||Lᴴ|, where γ is ε times the square root of the longest sum's length, as it is with
 * all but vanishing probability (Higham and Mary, 2019). To that come the null columns that were
 * dropped, and the rounding of A − σB itself.
 */
export function* inertiaAt(
  analysis: Analysis,
  shift: number,
  options: FactorOptions = {},
): Steps<(Inertia & { error: number }) | null> {
  const pivoting = { maxMultiplier: MAX_MULTIPLIER, keepsFactors: false, maxFlops: Infinity };
  const M = shifted(analysis.pencil, complex(shift));
  return yield* withElimination(analysis, M, pivoting, options, function* (runs) {
    const { norm, largest } = runs[0].system, inertia = inertiaOf(runs);
    const most = (field: number): number => Math.max(...runs.map((run) => run.read(field)));
    const length = 4 + Math.sqrt(most(LARGEST)), dropped = inertia.zero > 0 ? 4 * TINY * length : 0;
    const bound = Number.EPSILON * (length * most(GROWTH) + 2 * largest) + dropped * largest;
    const error = norm > 0 ? bound / norm : Number.EPSILON;
    return { ...inertia, error: Number.isNaN(error) ? Infinity : error };
  });
}
