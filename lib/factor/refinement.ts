/** Backward stable solves: iterative refinement, where a test shows that the factors need it. */

import type { Steps } from "../steps.ts";
import type { Substitution } from "./substitution.ts";
import type { System } from "./system.ts";

/** A backward error that no eigensolver can tell from the rounding of a product. */
export const STABLE = 32 * Number.EPSILON;
/** Refinement that needs more steps than this is better spent on stricter pivoting. */
const MOST_STEPS = 3;

/** Solves in place, always with the same number of steps of refinement. */
export class Refinement {
  steps = 0;
  readonly backwardError = { raw: 0, refined: 0 };
  readonly #system: System;
  /** The doubles in a vector. */
  readonly #length: number;
  // The addresses of the right-hand side, the solution and its residual.
  readonly #b: number;
  readonly #x: number;
  readonly #r: number;

  constructor(readonly substitution: Substitution) {
    const { heap, tree: { n }, bytes } = this.#system = substitution.system;
    this.#length = n * bytes / 8;
    [this.#b, this.#x, this.#r] = [0, 1, 2].map(() => heap.take(n * bytes).from);
  }

  #view(vector: number): Float64Array {
    return this.#system.heap.arena.f64.subarray(vector / 8, vector / 8 + this.#length);
  }

  #largest(vector: number): number {
    return this.#system.heap.kernels.largestOf(vector, this.#length);
  }

  /** r ← b − Mx, where b may be null for zero. */
  #subtract(r: number, b: number | null, x: number, isAdjoint: boolean): void {
    if (b === null) this.#view(r).fill(0);
    else this.#view(r).set(this.#view(b));
    this.#system.heap.kernels.subtractProduct(r, x, isAdjoint);
  }

  /** One step, from the residual in r. */
  #correct(isAdjoint: boolean): void {
    this.substitution.solve(this.#r, this.#r, isAdjoint);
    this.#system.heap.kernels.addTo(this.#x, this.#r, this.#length);
  }

  /** ‖b − Mx‖/(‖M‖‖x‖), in the largest entries (Rigal and Gaches, 1967). */
  #error(): number {
    const { norm, largest } = this.#system;
    this.#subtract(this.#r, this.#b, this.#x, false);
    const residual = this.#largest(this.#r);
    const error = residual === 0 ? 0 : residual / Math.max(norm, largest) / this.#largest(this.#x);
    return Number.isNaN(error) ? Infinity : error;
  }

  /** Solves for b, and notes the errors and the steps that helped. */
  *#trial(tolerance: number): Steps {
    const { backwardError } = this;
    this.substitution.solve(this.#x, this.#b, false);
    let error = this.#error(), steps = 0;
    backwardError.raw = Math.max(backwardError.raw, error);
    for (; steps < (error > tolerance ? MOST_STEPS : this.steps); steps++) {
      yield 0;
      this.#correct(false);
      const next = this.#error();
      if (steps >= this.steps && !(next < error / 2)) break;
      error = next;
    }
    backwardError.refined = Math.max(backwardError.refined, error);
    this.steps = Math.max(this.steps, steps);
  }

  /**
   * Sets the number of steps. The first test is b = Mx for a random x: with a random b, a nearly
   * singular matrix gives a solution along its null vector, which hides the error in every other
   * direction. But refinement may do nothing for that solution, so it is the second test.
   */
  *test(tolerance: number): Steps {
    const { heap: { kernels }, largest } = this.#system;
    kernels.randomize(this.#x, this.#length, 1);
    this.#subtract(this.#b, null, this.#x, false);
    yield* this.#trial(tolerance);
    if (this.backwardError.raw <= tolerance) return;
    kernels.randomize(this.#b, this.#length, largest);
    yield* this.#trial(tolerance);
  }

  solve(re: Float64Array, im: Float64Array | null, isAdjoint: boolean): void {
    const { heap, complex, tree: { n } } = this.#system;
    if (heap.isClosed) throw new Error("these factors have been closed");
    if (im && !complex) {
      const parts = [re, im].filter((part) => part.some((value) => value !== 0));
      return parts.forEach((part) => this.solve(part, null, isAdjoint));
    }
    const b = this.#view(this.#b), x = this.#view(this.#x);
    b.set(re);
    if (complex) b.set(im!, n);
    this.substitution.solve(this.#x, this.#b, isAdjoint);
    for (let step = 0; step < this.steps; step++) {
      this.#subtract(this.#r, this.#b, this.#x, isAdjoint);
      this.#correct(isAdjoint);
    }
    re.set(x.subarray(0, n));
    im?.set(x.subarray(n));
  }
}
