/** One question about an eigenproblem, and the part of its answer that is locked. */

import { abs, type Complex } from "../dense/complex.ts";
import type { Vector } from "../space/space.ts";
import { type Accuracy, TIE } from "./accuracy.ts";
import type { Eigenproblem } from "./eigenproblem.ts";
import type { Selection } from "./selection.ts";

/** However loose the tolerance, values this far apart, relative to their size, are no tie. */
export const RESOLUTION = 1e-8;
/** Values within this many resolutions of each other may be copies. */
export const COPIES = 100;
/** A slice locks what lies this far beyond its ends too, so that no value sits on the edge. */
const OVERLAP = 1e-3;

/** Orthonormal vectors that span an invariant subspace, with its eigenvalues. */
export interface Locked {
  vectors: Vector[];
  values: Complex[];
  residuals: number[];
}

/** Locked vectors are invariant under A itself, so they outlive any change of transform. */
export class Task {
  readonly locked: Locked = { vectors: [], values: [], residuals: [] };
  /** What every new vector is kept orthogonal to: the settled vectors, then the locked ones. */
  readonly deflated: Vector[];
  #accuracy: Accuracy;
  #isExhaustive = false;

  constructor(
    readonly problem: Eigenproblem,
    readonly selection: Selection,
    accuracy: Accuracy,
    /** Eigenvectors that belong to the answer of another task. */
    private readonly settled: readonly Vector[] = [],
  ) {
    this.#accuracy = accuracy;
    this.deflated = [...settled];
  }

  get accuracy(): Accuracy {
    return this.#accuracy;
  }

  /** The wanted ones of the locked values, most wanted first. */
  get best(): Complex[] {
    return this.selection.best(this.locked.values);
  }

  /** Whether every finite eigenvalue is locked. */
  get isExhaustive(): boolean {
    return this.#isExhaustive || this.deflated.length >= this.problem.dimension;
  }

  /** `isAll` says that these were the last of the finite eigenvalues. */
  lock({ vectors, values, residuals }: Locked, isAll = false): void {
    this.deflated.push(...vectors);
    this.locked.vectors.push(...vectors);
    this.locked.values.push(...values);
    this.locked.residuals.push(...residuals);
    this.#isExhaustive = isAll;
  }

  /** Hands the locked vectors back, and from now on asks for this accuracy. */
  unlock(accuracy: Accuracy = this.#accuracy): Vector[] {
    this.#accuracy = accuracy;
    this.#isExhaustive = false;
    this.deflated.length = this.settled.length;
    this.locked.values.length = this.locked.residuals.length = 0;
    return this.locked.vectors.splice(0);
  }

  /** What a vector for `value` is locked at, beside the locked ones and these others. */
  locking(value: Complex, others: readonly Complex[]): number {
    if (this.problem.hermitian) return this.accuracy.locking(value, []);
    return this.accuracy.locking(value, [...others, ...this.locked.values]);
  }

  /** The distance below which two values near z are one, whatever the tolerance and any shift. */
  resolution(z: Complex): number {
    const { problem } = this;
    return Math.max(RESOLUTION * Math.min(abs(z), problem.sizes.spread), problem.floor(z));
  }

  /**
   * Values near z that are this close, and coupled by no more, are copies and not ill conditioned. A
   * loose tolerance must not widen that, or it would hide a Jordan block.
   */
  blur(z: Complex): number {
    return COPIES * Math.min(this.accuracy.tolerance(z), this.resolution(z));
  }

  /**
   * The keys between which a value ties with the last wanted one. Only what is inside the inner has
   * to be ruled out: an eigenvalue at the cut may have any number of copies.
   */
  get cuts(): { inner: number; outer: number } {
    const { selection: { slice, key }, problem, accuracy } = this;
    if (slice) return { inner: slice.radius, outer: slice.radius * (1 + OVERLAP) };
    const edge = this.best.at(-1)!, tolerance = accuracy.tolerance(edge);
    // Only a search that comes right up to a value can tell it from a pseudo-eigenvalue.
    const blur = problem.hermitian ? tolerance : Math.min(tolerance, this.resolution(edge));
    // At a loose tolerance many values would tie, and none of them is worth locking for its order.
    const tie = Math.min(blur, Math.max(RESOLUTION * abs(edge), problem.floor(edge)));
    return { inner: key(edge) - TIE * blur, outer: key(edge) + TIE * tie };
  }
}
