/** A way to the answer: the iteration itself, or something that hands it smaller problems. */

import type { Search } from "../../certify/evidence.ts";
import type { Ending, Findings, Stop } from "../../certify/status.ts";
import type { Steps } from "../../steps.ts";
import type { Slice } from "../records.ts";

export interface Answer extends Findings {
  searches: Search[];
  isDense: boolean;
  /** Whether the vectors are B-orthonormal. */
  isDefinite: boolean;
  slices: Slice[] | null;
}

export interface Way {
  /** Products that have to be left in the budget for `answer`. */
  readonly reserve: number;
  /** How many of the wanted values are locked. */
  readonly locked: number;
  /** The largest x of all processes. */
  agree(x: number): number;
  run(): Steps<Ending>;
  /** The best that is known, wherever `run` has got to. */
  answer(stop: Stop): Answer;
}

/** A way that leaves the work to another, which it may replace as it goes. */
export abstract class Relay implements Way {
  protected inner: Way | null = null;

  abstract run(): Steps<Ending>;
  abstract answer(stop: Stop): Answer;

  get reserve(): number {
    return this.inner?.reserve ?? 0;
  }

  get locked(): number {
    return this.inner?.locked ?? 0;
  }

  agree(x: number): number {
    return this.inner?.agree(x) ?? x;
  }
}
