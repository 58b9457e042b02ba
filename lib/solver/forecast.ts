/**
 * What the Arnoldi relation for π(A) foretells of the residuals on A, at no cost in products. It
 * says when to stop and look; A alone says whether a vector has converged.
 */

import { columnNorms, multiply } from "../dense/algebra.ts";
import { abs, type Complex } from "../dense/complex.ts";
import { copy } from "../dense/matrix.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { type Extraction, perColumn, type Ritz } from "../krylov/extraction.ts";
import { type Filter, roughEigenvalue } from "./filter.ts";
import type { Problem } from "./problem.ts";

/** A cycle's Ritz values, most wanted first, and those that have to converge. */
export interface Choice {
  extraction: Extraction;
  wanted: Ritz[];
}

/** A Ritz value, and the residual that A gave its vector. */
type Measured = { ritz: Ritz; residual: number };

/** An Arnoldi residual e leaves an error of about e/|ν| in the vector. */
const errorOf = ({ estimate, value }: Ritz): number => estimate / abs(value);

export class Forecast {
  /** The residual on A for each unit of error: up to ‖A‖, until it has been measured. */
  #gain: number;
  /** Tenfold for each time that A denied a promise. */
  #caution = 1;
  /** Denials in a row that have not halved the least residual denied so far. */
  #futile = 0;
  #leastDenied = Infinity;

  constructor(private readonly problem: Problem, private readonly filter: Filter) {
    this.#gain = problem.norm;
  }

  /** For each Ritz value, the largest Arnoldi residual at which its vector should pass on A. */
  allowances(list: readonly Ritz[], wanted: readonly Ritz[]): number[] {
    const { problem, filter } = this;
    const guess = ({ value }: Ritz): Complex => roughEigenvalue(filter, value, problem.norm);
    const others = problem.A.symmetric ? [] : wanted.map(guess);
    return list.map((ritz) => {
      const unit = filter.polynomial ? abs(ritz.value) / this.#gain : 1;
      return unit * problem.lockingTolerance(guess(ritz), others) / this.#caution;
    });
  }

  /** Whether all the wanted Schur vectors should have converged. */
  isRipe({ extraction: { form, b }, wanted }: Choice): boolean {
    const allowed = this.allowances(wanted, wanted);
    if (wanted.some(({ estimate }, i) => estimate > allowed[i])) return false;
    if (this.filter.P.symmetric) return true;
    // Schur vectors lag behind eigenvectors that are nearly parallel.
    const trial = { T: copy(form.T), Z: copy(form.Z) };
    reorder(trial, wanted.map(({ start }) => start));
    const residuals = columnNorms(multiply(b, trial.Z));
    return perColumn(wanted, (_, i) => allowed[i]).every((most, j) => residuals[j] <= most);
  }

  /** Whether a residual is far above what the relation allows: rounding, which will not fall. */
  isSaturated({ ritz, residual }: Measured): boolean {
    const error = errorOf(ritz);
    return this.filter.polynomial !== null && error < 1e-9 &&
      residual > 1e3 * error * this.problem.norm;
  }

  /** Learns from the wanted vectors that have not converged, and whether they had been promised. */
  learn(open: readonly Measured[], promised: boolean): void {
    if (open.length === 0) return;
    if (promised) {
      const residual = Math.max(...open.map(({ residual }) => residual));
      this.#futile = residual > this.#leastDenied / 2 ? this.#futile + 1 : 0;
      this.#leastDenied = Math.min(residual, this.#leastDenied);
      this.#caution *= 10;
    } else {
      const worst = open.reduce((a, b) => errorOf(a.ritz) > errorOf(b.ritz) ? a : b);
      const measured = 2 * worst.residual / errorOf(worst.ritz);
      this.#gain = Math.min(this.problem.norm, measured || Infinity);
    }
  }

  /** Whether rounding errors in π(A), rather than too few cycles, now hold the residuals up. */
  get noisy(): boolean {
    return this.#futile >= 2;
  }
}
