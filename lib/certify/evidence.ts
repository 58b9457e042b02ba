/**
 * The search for missed eigenvalues: Arnoldi from a fresh random vector v₁, deflated against the
 * locked vectors.
 *
 * Its newest vector is v = q(P)·v₁, where the polynomial q has a zero at each Ritz value, present
 * or discarded. A missed eigenvalue λ has a unit left eigenvector w, and wᴴv = q(f(λ))·wᴴv₁. Since
 * |wᴴv| ≤ 1, a q that exceeds √n/η on the whole wanted region leaves |wᴴv₁| < η/√n, which a random
 * v₁ does with probability below η. None of this needs A to be normal. If q∘f has no zero in the
 * region, it is least on the edge, and only the edge need be looked at.
 *
 * In floating point each step errs by δ = ε·max‖P·v‖, which is huge if P is huge on any eigenvector.
 * So the argument holds only while δ is small beside f(λ), and a breakdown shows no more than that
 * what was left was below δ: it proves a growth of |f(λ)|/δ, and not an infinite one.
 */

import { abs, add, type Complex, distance, times } from "../dense/complex.ts";
import { valuesOf } from "../krylov/extraction.ts";
import type { Factorization } from "../krylov/factorization.ts";
import type { Choice } from "../krylov/loop.ts";
import { TIE } from "../problem/accuracy.ts";
import type { Task } from "../problem/task.ts";
import { type Image, ofPoints } from "../transform/image.ts";
import type { Transform } from "../transform/transform.ts";

/** η: the chance that a search overlooks an eigenvalue that is missing. */
const RISK = 1e-6;
/** The digits that rounding must leave of f(λ) for a step to be evidence at all. */
const LEAST_DIGITS = 3;
/** A tie that is slow to converge holds up the verdict for this many more digits of growth. */
const TIE_DIGITS = 8;
/** Growth is recorded within ± this many digits, so that it can be drawn. */
const RECORDED_DIGITS = 30;

/** Products of squares are kept between this and its reciprocal. */
const IN_RANGE = 1e100;

/** log₁₀(√n/η). */
export const growthNeeded = (n: number): number => Math.log10(Math.sqrt(n) / RISK);

/** One search for missed eigenvalues, from a fresh random vector. */
export interface Search {
  /** Its place in the history's `attempts`. */
  attempt: number;
  /** `clear`: nothing is missing. `found`: something was. `abandoned`: it could not tell. */
  outcome: "clear" | "found" | "abandoned";
  /** The eigenvalues that it locked. */
  found: Complex[];
  /**
   * By products with A and solves: log₁₀ of the least factor by which the search has amplified any
   * eigenvector missing from the wanted region. That is clear once this reaches `needed`.
   */
  evidence: { mvps: number; log10Growth: number }[];
  /** The image of the region: a closed outline, or for symmetric A the ends of intervals. */
  image: Complex[];
  /** Its last Ritz values. None may lie in the image. */
  ritz: Complex[];
}

/** A logarithm is dear, so one serves for as many factors as keep their product within range. */
function log10Product(nu: Complex, zeros: readonly Complex[]): number {
  let [sum, squares] = [0, 1];
  for (const zero of zeros) {
    const next = squares * ((nu.re - zero.re) ** 2 + (nu.im - zero.im) ** 2);
    if (next > 1 / IN_RANGE && next < IN_RANGE) squares = next;
    else [sum, squares] = [sum + Math.log10(squares) / 2 + Math.log10(distance(nu, zero)), 1];
  }
  return sum + Math.log10(squares) / 2;
}

/**
 * The image of what has to be ruled out. Where nothing can be more wanted than the last value, it
 * is a point beside that one, so that the search still shows how well the value stands apart.
 */
export function imageToClear(task: Task, transform: Transform): Image {
  const { selection, best } = task, { inner } = task.cuts;
  const image = transform.image(selection.region(inner));
  if (image.outline.length > 0 || selection.slice) return image;
  const edge = best.at(-1)!, step = Math.max(selection.key(edge) - inner, TIE * Number.MIN_VALUE);
  const beside = add(edge, times(selection.toward(edge), step + 2 * distance(edge, best[0])));
  return ofPoints([transform.map(beside)]);
}

/** What one Krylov sequence proves about one image. */
export class Evidence {
  /** log₁₀ of the least |q| on the edge, when last judged. */
  growth = 0;
  /** Of the shifts so far: how many are entered, their log-product on the outline, any inside. */
  #past: { count: number; logs: number[]; inside: boolean };
  /** The size of f(λ) that rounding is held against. Without a transform that is the floor's job. */
  #scale: number;

  constructor(
    private readonly task: Task,
    transform: Transform,
    private readonly krylov: Factorization,
    readonly image: Image,
  ) {
    this.#past = { count: 0, logs: image.outline.map(() => 0), inside: false };
    this.#scale = transform.isIdentity ? Infinity : Math.min(...image.outline.map(abs));
  }

  /** log₁₀(|f(λ)|/δ). */
  get #digits(): number {
    const { noise, norm } = this.task.problem.sizes;
    const precision = Math.max(Number.EPSILON, noise / norm || 0);
    return Math.log10(this.#scale) - Math.log10(precision * this.krylov.peak);
  }

  /** Whether rounding leaves this sequence unable to clear the image, however long it goes on. */
  get isSwamped(): boolean {
    const hasBroken = this.krylov.logScale === -Infinity;
    const exact = this.#digits + Math.log10(this.task.problem.sizes.noise > 0 ? 1 / RISK : 1);
    return !(this.#digits >= LEAST_DIGITS) ||
      (hasBroken && !(exact >= growthNeeded(this.task.problem.A.n)));
  }

  /** Whether q has a zero in the image for good, so that only a fresh vector can clear it. */
  get isSpoilt(): boolean {
    const past = this.#past, fresh = this.krylov.shifts.slice(past.count);
    past.count += fresh.length;
    past.inside ||= fresh.some(this.image.contains);
    past.logs = past.logs.map((log, i) => log + log10Product(this.image.outline[i], fresh));
    return past.inside;
  }

  /** Whether q rules out any eigenvalue in the image. `wanted` holds the Ritz values near or in it. */
  judge({ extraction, wanted }: Choice): { isClear: boolean; log10Growth: number } {
    const { krylov, image } = this;
    const ritz = extraction.ritz.flatMap(valuesOf);
    const scale = krylov.logScale / Math.LN10 + Math.log10(extraction.stretch);
    const needed = growthNeeded(this.task.problem.A.n) + (wanted.length > 0 ? TIE_DIGITS : 0);
    const isFree = !this.isSpoilt && !ritz.some(image.contains) && !this.isSwamped;

    const logs = image.outline.map((nu, i) => this.#past.logs[i] + log10Product(nu, ritz));
    let growth = Math.min(...logs) - scale;
    if (isFree && growth >= needed) {
      const zeros = [...krylov.shifts, ...ritz];
      for (const nu of image.refine(zeros)) {
        growth = Math.min(growth, log10Product(nu, zeros) - scale);
      }
    }
    this.growth = Math.max(-RECORDED_DIGITS, Math.min(RECORDED_DIGITS, growth || 0));
    const log10Growth = isFree ? this.growth : Math.min(0, this.growth);
    return { isClear: isFree && growth >= needed, log10Growth };
  }
}
