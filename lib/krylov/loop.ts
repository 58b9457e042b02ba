/** Thick-restart Arnoldi, as the Krylov–Schur method of Stewart (2002). */

import type { Space } from "../space/space.ts";
import type { Steps } from "../steps.ts";
import type { Extraction, Ritz } from "./extraction.ts";
import type { Factorization } from "./factorization.ts";
import { truncate } from "./restart.ts";

/** A cycle's Ritz values, most wanted first, and those that have to converge. */
export interface Choice {
  extraction: Extraction;
  wanted: Ritz[];
}

/** What a run is after. A verdict, once there is one, ends the loop. */
export interface Aim<Verdict> {
  /** The dimension at which a cycle ends. */
  readonly dimension: number;
  /** One Arnoldi step. False if the operator overflowed. */
  step(): Steps<boolean>;
  /** Whether the steps since the last look have cost enough to repay another. */
  isWorthLooking(): boolean;
  /** Extracts and ranks the Ritz values. */
  choose(): Choice;
  /** Whether the cycle may end early. */
  isReady(choice: Choice): boolean;
  /** The verdict, if it needs no restart. */
  settle(choice: Choice): Steps<Verdict | null>;
  /** The Ritz values that a restart keeps, in the order in which they may be locked. */
  keep(choice: Choice): Steps<Ritz[]>;
  /** Locks those of the kept vectors that have converged, and judges the cycle. */
  lock(choice: Choice, kept: readonly Ritz[]): Steps<Verdict | null>;
}

/** Cycles until there is a verdict. The factorization is left whole, so that it can go on. */
export function* krylovSchur<Verdict>(
  space: Space,
  krylov: Factorization,
  aim: Aim<Verdict>,
): Steps<Verdict | "overflow"> {
  for (;;) {
    // Expand to P·V = V·H + v·bᴴ, and take the Schur form of H.
    let choice: Choice | null = null;
    while (!choice && krylov.size < aim.dimension) {
      if (!(yield* aim.step())) return "overflow";
      if (krylov.size < aim.dimension && aim.isWorthLooking()) choice = aim.choose();
      if (choice && !aim.isReady(choice)) choice = null;
    }
    choice ??= aim.choose();
    const settled = yield* aim.settle(choice);
    if (settled) return settled;

    // The leading Schur vectors obey a relation of the same form, so the rest can simply go.
    const kept = yield* aim.keep(choice);
    truncate(space, krylov, choice.extraction, kept);
    const verdict = yield* aim.lock(choice, kept);
    if (verdict) return verdict;
  }
}
