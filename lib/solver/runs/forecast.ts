/**
 * What the Arnoldi relation for the transform foretells of the residuals on A, at no cost in
 * products. It says when to stop and look; A alone says whether a vector has converged.
 */

import { columnNorms, multiply } from "../../dense/algebra.ts";
import { abs } from "../../dense/complex.ts";
import { reorder } from "../../dense/eigen/reorder.ts";
import { copy } from "../../dense/matrix.ts";
import { perColumn, type Ritz } from "../../krylov/extraction.ts";
import type { Choice } from "../../krylov/loop.ts";
import type { Task } from "../../problem/task.ts";
import type { Transform } from "../../transform/transform.ts";

/** A vector this accurate by the relation, with a residual this far beyond it, is held by rounding. */
const SATURATION = { error: 1e-9, excess: 1e3 };
/** Each promise that A denies makes the next this much more cautious. */
const CAUTION = 10;
/** After this many denials in a row that gain nothing, more cycles will not help. */
const FUTILE = 2;

/** A Ritz value, and the residual that A gave its vector. */
type Measured = { ritz: Ritz; residual: number };

/** An Arnoldi residual e leaves an error of about e/|ν| in the vector. */
const errorOf = ({ estimate, value }: Ritz): number => estimate / abs(value);

export class Forecast {
  /** The residual on A for each unit of error: up to ‖A‖, until it has been measured. */
  #gain: number;
  #caution = 1;
  /** Denials in a row that have not halved the least residual denied so far. */
  #futile = 0;
  #leastDenied = Infinity;

  constructor(private readonly task: Task, private readonly transform: Transform) {
    this.#gain = task.problem.sizes.norm;
  }

  /** For each Ritz value, the largest Arnoldi residual at which its vector should pass on A. */
  allowances(list: readonly Ritz[], wanted: readonly Ritz[]): number[] {
    const { task, transform: { guess, isIdentity } } = this;
    const others = task.problem.hermitian ? [] : wanted.map(({ value }) => guess(value));
    return list.map((ritz) => {
      const unit = isIdentity ? 1 : abs(ritz.value) / this.#gain;
      return unit * task.locking(guess(ritz.value), others) / this.#caution;
    });
  }

  /** Whether all the wanted Schur vectors should have converged. */
  isRipe({ extraction: { form, b }, wanted }: Choice): boolean {
    const allowed = this.allowances(wanted, wanted);
    if (wanted.some(({ estimate }, i) => estimate > allowed[i])) return false;
    if (this.transform.op.symmetric) return true;
    // Schur vectors lag behind eigenvectors that are nearly parallel.
    const trial = { T: copy(form.T), Z: copy(form.Z) };
    reorder(trial, wanted.map(({ start }) => start));
    const residuals = columnNorms(multiply(b, trial.Z));
    return perColumn(wanted, (_, i) => allowed[i]).every((most, j) => residuals[j] <= most);
  }

  /** Whether a residual is far above what the relation allows: rounding, which will not fall. */
  isSaturated({ ritz, residual }: Measured): boolean {
    const error = errorOf(ritz);
    return !this.transform.isIdentity && error < SATURATION.error &&
      residual > SATURATION.excess * error * this.task.problem.sizes.norm;
  }

  /** Learns from the wanted vectors that have not converged, and whether they had been promised. */
  learn(open: readonly Measured[], promised: boolean): void {
    if (open.length === 0) return;
    if (promised) {
      const residual = Math.max(...open.map(({ residual }) => residual));
      this.#futile = residual > this.#leastDenied / 2 ? this.#futile + 1 : 0;
      this.#leastDenied = Math.min(residual, this.#leastDenied);
      this.#caution *= CAUTION;
    } else {
      const worst = open.reduce((a, b) => errorOf(a.ritz) > errorOf(b.ritz) ? a : b);
      const measured = 2 * worst.residual / errorOf(worst.ritz);
      this.#gain = Math.min(this.task.problem.sizes.norm, measured || Infinity);
    }
  }

  /** Whether rounding errors in the transform, rather than too few cycles, now hold the residuals up. */
  get noisy(): boolean {
    return this.#futile >= FUTILE;
  }
}
