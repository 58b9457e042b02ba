/** How small a residual has to be: for the user, and meanwhile for the solver. */

import { abs, type Complex } from "../dense/complex.ts";
import type { Eigenproblem, Lengths } from "./eigenproblem.ts";

/** Schur vectors are locked at this share of the tolerance, since eigenvectors mix them. */
const MARGIN = 0.5;
/** The share of the floor below which not even a locked vector is asked to go. */
const LEAST_MARGIN = 0.1;
/** Two values tie if they are within this many tolerances: each may be off by about two. */
export const TIE = 4;

export class Accuracy {
  constructor(
    private readonly problem: Eigenproblem,
    readonly tol: number,
    readonly atol: number,
    readonly margin: number = MARGIN,
    /** A tighter tolerance than the user's, where close or ill-conditioned values need one. */
    readonly cap: number = Infinity,
  ) {}

  with({ margin = this.margin, cap = this.cap }: { margin?: number; cap?: number }): Accuracy {
    return new Accuracy(this.problem, this.tol, this.atol, margin, Math.min(cap, this.cap));
  }

  /** The residual that a pair has to meet. */
  promised(value: Complex, { x, Bx }: Lengths, cap = Infinity): number {
    const { problem, tol, atol } = this;
    const asked = Math.min(Math.max(tol * abs(value) * Bx, atol), cap * Bx);
    return Math.max(asked, problem.floor(value) * problem.normB * x);
  }

  /** What the solver works to, in the units of the eigenvalues. */
  tolerance(value: Complex): number {
    const { problem, tol, atol, cap } = this;
    const asked = Math.max(tol * abs(value), problem.B ? 0 : atol);
    return Math.max(Math.min(asked, cap), problem.floor(value));
  }

  /** The residual that stands for an error of 1 in the eigenvalue. Without a B it is 1. */
  unit(value: Complex, lengths: Lengths): number {
    if (!this.problem.B) return 1;
    return this.promised(value, lengths, this.cap) / this.tolerance(value) || lengths.Bx;
  }

  /**
   * What a Schur vector for `value` is locked at. Unless the problem is Hermitian, every
   * eigenvector is a mixture of Schur vectors, so the strictest tolerance among `others` rules.
   */
  locking(value: Complex, others: readonly Complex[]): number {
    const { problem, margin } = this;
    const rivals = problem.hermitian ? [value] : [value, ...others];
    const least = Math.min(...rivals.map((z) => this.tolerance(z)));
    const floor = Math.min(...rivals.map((z) => problem.floor(z)));
    return Math.max(margin * least, Math.max(margin, LEAST_MARGIN) * floor);
  }
}
