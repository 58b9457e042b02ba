/** Backward stable solves: iterative refinement, where a test shows that the factors need it. */

import type { Steps } from "../steps.ts";
import type { Substitution } from "./substitution.ts";

/** A backward error that no eigensolver can tell from the rounding of a product. */
export const STABLE = 32 * Number.EPSILON;
/** Refinement that needs more steps than this is better spent on stricter pivoting. */
const MOST_STEPS = 3;

/** Solves in place, always with the same number of steps, so that the solution is linear in b. */
export class Refinement {
  steps = 0;
  readonly backwardError = { raw: 0, refined: 0 };
  readonly #substitution: Substitution;
  /** The doubles in a vector, and the addresses of three. */
  readonly #length: number;
  readonly #b: number;
  readonly #x: number;
  readonly #r: number;

  constructor(substitution: Substitution) {
    const { heap, tree, bytes } = substitution.system;
    this.#substitution = substitution;
    this.#length = tree.n * bytes / 8;
    [this.#b, this.#x, this.#r] = [0, 1, 2].map(() => heap.take(tree.n * bytes).from);
  }

  #view(address: number): Float64Array {
    return this.#substitution.system.heap.arena.f64.subarray(
      address / 8,
      address / 8 + this.#length,
    );
  }

  #findResidual(isAdjoint: boolean): void {
    this.#view(this.#r).set(this.#view(this.#b));
    this.#substitution.system.heap.kernels.subtractProduct(this.#r, this.#x, isAdjoint);
  }

  /** ‖b − Mx‖/(‖M‖‖x‖), in the largest entries (Rigal and Gaches, 1967). */
  #error(): number {
    const { heap: { kernels }, norm, largest } = this.#substitution.system;
    this.#findResidual(false);
    const residual = kernels.largestOf(this.#r, this.#length);
    if (residual === 0) return 0;
    const error = residual / Math.max(norm, largest) / kernels.largestOf(this.#x, this.#length);
    return Number.isNaN(error) ? Infinity : error;
  }

  /**
   * Sets the number of steps. The test is b = Mx for a random x: with a random b, a nearly singular
   * matrix would give a solution along its null vector, and hide the error in every other direction.
   */
  *test(tolerance: number): Steps {
    const { kernels } = this.#substitution.system.heap;
    kernels.randomize(this.#x, this.#length);
    this.#view(this.#b).fill(0);
    kernels.subtractProduct(this.#b, this.#x, false);
    this.#substitution.solve(this.#x, this.#b, false, false);
    let error = this.backwardError.raw = this.#error();
    for (; error > tolerance && this.steps < MOST_STEPS; this.steps++) {
      yield 0;
      this.#substitution.solve(this.#x, this.#r, false, true);
      const next = this.#error();
      if (!(next < error / 2)) break;
      error = next;
    }
    this.backwardError.refined = error;
  }

  solve(re: Float64Array, im: Float64Array | null, isAdjoint: boolean): void {
    const { heap, complex, tree: { n } } = this.#substitution.system;
    if (heap.isClosed) throw new Error("these factors have been closed");
    if (im && !complex) {
      for (const part of [re, im]) {
        if (part.some((value) => value !== 0)) this.solve(part, null, isAdjoint);
      }
      return;
    }
    const b = this.#view(this.#b), x = this.#view(this.#x);
    b.set(re);
    if (complex) b.set(im!, n);
    this.#substitution.solve(this.#x, this.#b, isAdjoint, false);
    for (let step = 0; step < this.steps; step++) {
      this.#findResidual(isAdjoint);
      this.#substitution.solve(this.#x, this.#r, isAdjoint, true);
    }
    re.set(x.subarray(0, n));
    im?.set(x.subarray(n));
  }
}
