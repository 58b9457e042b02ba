/** A pass is one Krylov sequence with one aim: to gather eigenvalues, or to search (search.ts). */

import { type Complex, distance } from "../dense/complex.ts";
import { countOf } from "../krylov/extraction.ts";
import type { Steps } from "../steps.ts";
import type { Choice } from "./forecast.ts";
import { keyOf } from "./goal.ts";
import type { Iteration, Outcome } from "./iteration.ts";
import { regionOf } from "./region.ts";

/**
 * - `unfinished`: take another cycle.
 * - `found`: all that was sought is locked.
 * - `again`: a fresh pass with the same polynomial has to take over.
 * - `clear`: nothing is missing from the wanted region.
 * - `mixed`: the polynomial mixes wanted eigenvalues with others.
 * - `noisy`: rounding errors in the polynomial hold the residuals up.
 */
export type Verdict = "unfinished" | "found" | "again" | "clear" | "mixed" | "noisy";

export interface Pass {
  readonly iteration: Iteration;
  /** The latest restart. */
  readonly outcome?: Outcome;
  /** After each cycle, the digits still to be gained. */
  readonly deficits: number[];
  cycle(): Steps<Verdict>;
}

/** Seeks the most wanted Ritz values, until nev of them are locked. */
export class Gather implements Pass {
  readonly deficits: number[] = [];
  outcome?: Outcome;
  /** The farthest cut known to be separated, and the nearest known not to be. */
  #reach = [-Infinity, Infinity];
  #lockedBefore: number;
  #wary: boolean;

  /** Unless `wary`, it takes the polynomial's word for what is wanted, as the paper does. */
  constructor(readonly iteration: Iteration, { wary }: { wary: boolean }) {
    this.#wary = wary;
    this.#lockedBefore = iteration.problem.locked.values.length;
  }

  /** Whether π vanishes nearer to the target than z, so that a high rank of z is an accident. */
  #intrudes(z: Complex): boolean {
    const { problem, filter } = this.iteration;
    if (!this.#wary || !filter.polynomial) return false;
    const cut = keyOf(problem.goal, z);
    if (cut > this.#reach[0] && cut < this.#reach[1]) {
      this.#reach[regionOf(problem, filter, cut).separated ? 0 : 1] = cut;
    }
    return cut >= this.#reach[1];
  }

  #intruders(values: readonly Complex[]): Complex[] {
    const { goal } = this.iteration.problem;
    // Farthest first: if that one is fine, so are the rest.
    const inward = values.toSorted((a, b) => keyOf(goal, b) - keyOf(goal, a));
    return inward.filter((z) => this.#intrudes(z));
  }

  /** The Ritz values that rank among the first nev, locked ones included. */
  choose(): Choice {
    const { problem: { locked, nev }, filter: { rank, map } } = this.iteration;
    const extraction = this.iteration.extract();
    const intruders = this.#intruders(locked.values);
    const rivals = locked.values.filter((z) => !intruders.includes(z)).map((z) => rank(map(z)));
    let ahead = 0;
    const wanted = extraction.ritz.filter(({ value, size }) => {
      // A tie goes to the value that is already locked.
      const bar = rank(value) + 1e-9 * Math.abs(rank(value));
      const place = ahead + rivals.filter((rival) => rival <= bar).length;
      ahead += size;
      return place < nev;
    });
    return { extraction, wanted };
  }

  *cycle(): Steps<Verdict> {
    const { iteration } = this;
    const { problem: { locked, nev, goal }, krylov, filter } = iteration;
    // After a breakdown, the vectors that follow have had too few steps to speak for the rest.
    const isReady = (choice: Choice): boolean =>
      krylov.logScale > -Infinity && countOf(choice.wanted) < krylov.size &&
      iteration.forecast.isRipe(choice);
    const choice = yield* iteration.expand(() => this.choose(), isReady);
    if (!choice) return "noisy";
    const outcome = this.outcome = yield* iteration.restart(choice);
    this.deficits.push(outcome.deficit);
    if (locked.values.length === filter.P.n) return "found";
    if (outcome.complete && locked.values.length - this.#intruders(locked.values).length >= nev) {
      return "found";
    }

    // A quotient far below its residual comes from a trace of the far spectrum, and says nothing.
    const anchor = filter.polynomial?.target ?? goal.target;
    const telling = outcome.estimates.slice(outcome.locked)
      .filter(({ value, residual }) => residual <= 3 * distance(value, anchor));
    // A few intruders cost less to lock than a new polynomial does.
    const open = this.#intruders(telling.map(({ value }) => value)).length;
    const settled = this.#intruders(locked.values.slice(this.#lockedBefore)).length;
    if (open > Math.max(2, nev / 5) || settled > Math.max(5, nev)) return "mixed";
    if (iteration.spent) return "again";
    return iteration.forecast.noisy ? "noisy" : "unfinished";
  }
}
