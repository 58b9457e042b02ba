/** A run that seeks the most wanted Ritz values, until nev of them are locked. */

import { abs, type Complex, distance } from "../../dense/complex.ts";
import { atLeast, countOf } from "../../krylov/extraction.ts";
import type { Choice } from "../../krylov/loop.ts";
import { isInfinite } from "../../problem/eigenproblem.ts";
import type { Vector } from "../../space/space.ts";
import { type Outcome, Run, type Setup, type Verdict } from "./run.ts";

/** A Ritz value has to outrank a locked one by this share to take its place. */
const RANK_TIE = 1e-9;
/** A quotient whose residual is over this many times its distance from the centre says nothing. */
const TELLING = 3;
/** The digits of the default tolerance. */
const DIGITS = 8;
/** A few intruders cost less to lock than a new polynomial does: so many, or such a share of nev. */
const INTRUDERS = { open: 2, openShare: 0.2, locked: 5 };

/**
 * `wary` overrules the polynomial, `trusting` takes its word for what is wanted as the paper does,
 * and `whole` does that in cycles that never end early.
 */
export type Manner = "wary" | "trusting" | "whole";

export class Gather extends Run {
  readonly purpose = "converge";
  /** The farthest cut known to be separated, and the nearest known not to be. */
  #reach = [-Infinity, Infinity];
  #lockedBefore: number;
  #wasSwamped = false;

  constructor(setup: Setup, start: Vector | null, private readonly manner: Manner) {
    super(setup, start, setup.job.random("arnoldi"));
    this.#lockedBefore = setup.task.locked.values.length;
  }

  /** Those values that rank high by accident, since π vanishes nearer to the target than they lie. */
  #intruders(values: readonly Complex[]): Complex[] {
    const { transform, task: { selection } } = this, reach = this.#reach;
    if (this.manner !== "wary" || !transform.canMix) return [];
    // Farthest first: if that one is fine, so are the rest.
    return values.toSorted((a, b) => selection.key(b) - selection.key(a)).filter((z) => {
      const cut = selection.key(z);
      if (cut > reach[0] && cut < reach[1]) {
        reach[transform.image(selection.region(cut)).separated ? 0 : 1] = cut;
      }
      return cut >= reach[1];
    });
  }

  /** The Ritz values that rank among the first nev, locked ones included. */
  choose(): Choice {
    const { task: { locked, selection, problem }, transform: { rank, map, guess } } = this;
    const extraction = this.extract(), intruders = this.#intruders(locked.values);
    const rivals = locked.values.filter((z) => !intruders.includes(z)).map((z) => rank(map(z)));
    let ahead = 0;
    const wanted = extraction.ritz.filter(({ value, size }) => {
      const bar = rank(value) + RANK_TIE * Math.abs(rank(value));
      const place = ahead + rivals.filter((rival) => rival <= bar).length;
      ahead += size;
      return place < selection.nev &&
        !(problem.horizon < Infinity && isInfinite(problem, guess(value)));
    });
    return { extraction, wanted: atLeast(wanted, this.dimensions.batch) };
  }

  /** Whether one eigenvalue of the operator is so large that its rounding errors bury the rest. */
  #isSwamped({ extraction: { ritz }, wanted }: Choice): boolean {
    const { krylov, transform: { range, map }, task: { locked, selection, problem } } = this;
    if (range === Infinity || this.manner !== "wary" || wanted.length === 0) return false;
    // The last wanted Ritz value is too small to go by until there are about as many again.
    if (krylov.size < 2 * (countOf(wanted) + 1) && !this.isFull) return false;
    // Rounding itself can make the rest look infinite, so they count down to that level.
    const largest = Math.max(
      ...ritz.map(({ value }) => abs(value)),
      ...locked.values.map((z) => abs(map(z))),
    );
    const { value } = atLeast(ritz, Math.max(1, selection.nev - locked.values.length)).at(-1)!;
    const isNull = abs(value) * problem.horizon < 1 &&
      largest * Number.EPSILON * problem.horizon < 1;
    return Math.min(largest, krylov.peak) >
      range * abs((isNull ? wanted.at(-1)! : { value }).value);
  }

  isReady(choice: Choice): boolean {
    if (this.manner === "whole") return false;
    if (choice.wanted.length === 0 && this.task.problem.horizon < Infinity) return false;
    // After a breakdown, the vectors that follow have had too few steps to speak for the rest.
    const { krylov, forecast } = this;
    return this.#isSwamped(choice) ||
      (krylov.logScale > -Infinity && countOf(choice.wanted) < krylov.size &&
        forecast.isRipe(choice));
  }

  protected before(choice: Choice): Verdict | null {
    this.#wasSwamped = this.#isSwamped(choice);
    return this.isFull && this.#wasSwamped ? "swamped" : null;
  }

  protected after(outcome: Outcome, choice: Choice): Verdict | null {
    const { task: { locked, selection: { nev } }, transform } = this;
    // Values that wait for a later batch lack all their digits.
    const waiting = nev - locked.values.length - (countOf(choice.wanted) - outcome.locked);
    this.deficits.push(outcome.deficit + DIGITS * Math.max(0, waiting));
    const count = locked.values.length - this.#intruders(locked.values).length;
    if (this.task.isExhaustive || (outcome.complete && count >= nev)) return "found";
    if (this.#wasSwamped) return "swamped";
    // A whole cycle has found no other direction that B does not annihilate.
    if (choice.wanted.length === 0 && this.task.problem.horizon < Infinity) {
      const { problem: { hermitian, sight }, selection: { which, target } } = this.task;
      // That shows that there is none, unless the run was looking toward the horizon.
      return hermitian ? "again" : which === "SM" && 2 * abs(target) < sight ? "found" : "mixed";
    }

    const telling = outcome.estimates.slice(outcome.locked)
      .filter(({ value, residual }) => residual <= TELLING * distance(value, transform.centre));
    const open = this.#intruders(telling.map(({ value }) => value)).length;
    const settled = this.#intruders(locked.values.slice(this.#lockedBefore)).length;
    const isMixed = open > Math.max(INTRUDERS.open, INTRUDERS.openShare * nev) ||
      settled > Math.max(INTRUDERS.locked, nev);
    return isMixed ? "mixed" : this.spent ? "again" : this.forecast.noisy ? "noisy" : null;
  }
}
