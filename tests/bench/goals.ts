/** What a row must achieve, as tests on the outcomes of its runs. */

import type { Check } from "./check.ts";
import { hasAnswer, type Outcome } from "./records.ts";

/** An entrant's outcome, on the row's problem unless another is named. */
export type Find = (entrant: string, problem?: string) => Outcome | undefined;

export interface Goal {
  text: string;
  /** Undefined if the runs cannot tell. */
  holds(us: Outcome, find: Find): boolean | undefined;
}

/** A copy of a multiple eigenvalue counts only with a vector of its own. */
const MAX_OVERLAP = 1e-4;

export const isSound = ({ accurate, overlap }: Check): boolean =>
  accurate && (overlap ?? 0) <= MAX_OVERLAP;

export const isRight = (run: Outcome, statuses = ["converged"]): boolean =>
  statuses.includes(run.status) && run.right === run.of && run.complete && isSound(run);

export const under = (seconds: number): Goal => ({
  text: `< ${seconds} s`,
  holds: (us) => us.seconds < seconds,
});

export const megabytes = (most: number): Goal => ({
  text: `≤ ${most} MB`,
  holds: ({ peak }) => peak > 0 ? peak <= 1e6 * most : undefined,
});

/**
 * A bound on our time or memory from each of the others'. One that was stopped would have used more
 * still, so it can settle a goal in our favour only; and so can one that failed.
 */
function against(
  text: string,
  cost: "seconds" | "peak",
  others: string[],
  allowed: (theirs: number) => number,
): Goal {
  return {
    text,
    holds(us, find) {
      const verdicts = others.map((name) => find(name)).map((them) => {
        if (!them || !them[cost]) return undefined;
        return us[cost] <= allowed(them[cost]) || (hasAnswer(them) ? false : undefined);
      });
      return verdicts.includes(false) ? false : verdicts.includes(undefined) ? undefined : true;
    },
  };
}

export const faster = (factor: number, other: string): Goal =>
  against(`${factor}× faster than ${other}`, "seconds", [other], (seconds) => seconds / factor);

/** At most a multiple of the others' times, and some seconds more. */
export function within(factor: number, slack: number, ...others: string[]): Goal {
  const text = `≤ ${factor === 1 ? "" : `${factor} × `}${others.join(" and ")}${
    slack ? ` + ${slack} s` : ""
  }`;
  return against(text, "seconds", others, (seconds) => factor * seconds + slack);
}

export const memoryWithin = (factor: number, other: string): Goal =>
  against(`≤ ${+factor.toFixed(2)} × the MB of ${other}`, "peak", [other], (peak) => factor * peak);

export const ORTHOGONAL: Goal = {
  text: "orthogonal to 1e-8",
  holds: ({ overlap }) => overlap !== null && overlap <= 1e-8,
};

/** A bound on some cost from our own on a smaller problem. */
export const growth = (
  factor: number,
  what: string,
  smaller: string,
  cost: (run: Outcome) => number,
): Goal => ({
  text: `≤ ${factor} × the ${what} of ${smaller}`,
  holds(us, find) {
    const before = find(us.entrant, smaller);
    return before && before.status === us.status ? cost(us) <= factor * cost(before) : undefined;
  },
});

export const sameBits = (other: string): Goal => ({
  text: "the same bits",
  holds: (us, find) => find(other) && find(other)!.digest === us.digest,
});

/** Garbage comes and goes, so the highest readings are compared. Nothing forces a collection. */
export const NO_LEAK: Goal = {
  text: "the last 100 within 10% of the MB of the first",
  holds: ({ resident }) =>
    Math.max(...resident!.slice(-100)) <= 1.1 * Math.max(...resident!.slice(1, 101)),
};
