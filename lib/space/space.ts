/**
 * The one interface to vectors of length n. The solver never sees their entries, their order in
 * memory, their scalar type or the threads that work on them, and it takes inner products in
 * blocks.
 */

import type { Complex } from "../dense/complex.ts";
import type { Dense } from "../dense/matrix.ts";
import type { Csr } from "./csr.ts";

/** A handle to a vector of a space. A basis is an array of handles. */
export type Vector = number & { readonly vector: unique symbol };

/** Work in the paper's sense. A complex operation counts as one. */
export interface Counters {
  /** Products of a matrix with a vector. */
  mvps: number;
  /** Solves with the factors of a matrix. */
  solves: number;
  /** Inner products and norms. */
  dots: number;
  /** Operations on whole vectors: dots, scalings and updates y ← y + αx. */
  vops: number;
  /**
   * Entries per row of the matrix, summed over the products. The paper's cost is this plus vops.
   */
  productCost: number;
  /** Sums and maxima over all processes, at each of which they all wait. 0 in one process. */
  reductions: number;
  /** Messages of boundary entries, summed over all processes. 0 in one process. */
  messages: number;
}

/** What to do with a product Ax: out ← beta·Ax + alpha·x + gamma·z. */
export interface Blend {
  alpha: Complex;
  beta: Complex;
  gamma: Complex;
  /** Null when there is no third term. It may be `out` itself. */
  z: Vector | null;
}

export interface SpaceOptions {
  n: number;
  /** In a real space every matrix and scalar is real. */
  complex: boolean;
  /** Every matrix that `multiply` will be given. */
  matrices: readonly Csr[];
  /** Vectors that are sure to be needed: too many are refused at once. More may follow. */
  vectors: number;
  /** The most threads to use, this one included. By default, what the machine has. */
  threads?: number;
}

/** A back end: what opens spaces. */
export type Backend = (options: SpaceOptions) => Space;

/**
 * Operations take effect in the order of the calls. `multiply` and `combine` may wait in a queue
 * until a result is read, so that the factors of a polynomial can share one pass over the matrix.
 */
export interface Space {
  readonly n: number;
  /** How many of the n entries `read` and `write` move: those that this process holds. */
  readonly rows: number;
  readonly complex: boolean;
  /** Up to date after every call, queued or not. */
  readonly counters: Counters;
  /** The most vectors that can be held at once. */
  readonly capacity: number;

  /** Vectors with unspecified contents. Cheap: those released last are reused first. */
  acquire(count: number): Vector[];
  release(vectors: readonly Vector[]): void;
  /** Gives up the memory now. A space that is just dropped gives it up when it is collected. */
  close(): void;

  /** The largest x of the processes that share the space, so that they all decide alike. */
  agree(x: number): number;

  /** x ← re + i·im, given in the caller's order of rows. */
  write(x: Vector, re: Float64Array, im?: Float64Array | null): void;
  /** The reverse of `write`. */
  read(x: Vector, re: Float64Array, im?: Float64Array | null): void;
  /** Independent standard normal entries, fixed by the two 32-bit numbers. */
  randomize(x: Vector, seed: number, stream: number): void;

  /** out ← beta·Ax + alpha·x + gamma·z, where `out` is not `x`. */
  multiply(out: Vector, A: Csr, x: Vector, blend: Blend): void;
  /** out ← a·x + b·y, or a·x alone. `out` may be either. */
  combine(out: Vector, a: Complex, x: Vector, b?: Complex, y?: Vector): void;

  /** ‖x‖, free of overflow and underflow. NaN or ∞ if x holds one. */
  norm(x: Vector): number;
  /** VᴴW. */
  inner(V: readonly Vector[], W: readonly Vector[]): Dense;
  /** W ← W − V·C, where W and V share no vector. */
  subtract(W: readonly Vector[], V: readonly Vector[], C: Dense): void;
  /** W ← V·Z. W may share vectors with V, as it does in a restart. */
  transform(W: readonly Vector[], V: readonly Vector[], Z: Dense): void;
  /**
   * Two passes of classical Gram–Schmidt against the orthonormal V, then a scaling:
   * w on entry = V·h + norm·(w on exit). If w lay in the span of V to working precision, `norm` is
   * 0 and w is unspecified.
   */
  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number };
}
