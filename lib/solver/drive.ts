/** Running steps within a budget, with turns of the event loop for signals and displays. */

import type { Steps } from "../steps.ts";
import type { Ledger } from "./ledger.ts";
import type { Watch } from "./observer.ts";
import type { Way } from "./ways/way.ts";

/** The event loop gets a turn this often. Results do not depend on it. */
const TURN_MS = 100;
/** Processes agree on whether to stop once in this many steps, since each time they all wait. */
const STEPS_PER_VOTE = 16;

/** When the event loop last had a turn. It is shared, so that a loop of short solves gives turns too. */
let turned = performance.now();

export interface Driving {
  ledger: Ledger;
  way: Pick<Way, "reserve" | "locked" | "agree">;
  nev: number;
  /** The most that one product adds to the count. */
  calls: number;
  /** Whether this is the only process. */
  isAlone: boolean;
  signal?: AbortSignal;
  watch?: Watch;
}

/** Runs the steps to their end, unless the signal or the budget stops them. */
export async function drive<T>(
  steps: Steps<T>,
  { ledger, way, nev, calls, isAlone, signal, watch }: Driving,
): Promise<T | "aborted" | "exhausted"> {
  const { history } = ledger;
  for (let count = 0;; count++) {
    if (performance.now() - turned > TURN_MS) {
      await new Promise((resume) => setTimeout(resume, 0));
      await watch?.({ work: ledger.work, locked: way.locked, nev, history, ...ledger.activity });
      turned = performance.now();
    }
    if (
      isAlone ? signal?.aborted : count % STEPS_PER_VOTE === 0 && way.agree(+!!signal?.aborted) > 0
    ) return "aborted";
    const { done, value } = steps.next();
    if (done) return value;
    if (!ledger.affords(value * calls + way.reserve)) return "exhausted";
  }
}
