/**
 * The roll call, which turns what would be a hang into an error on every rank.
 *
 * All ranks make the same communications in the same order, and count them. A rank answers the roll
 * when it has waited long, when it goes on after a solve, and when it exits. No clock decides that
 * there is a fault, so a rank may take as long as it likes over work of its own.
 */

/** In a communication; between two; or at its exit. */
export const WAITING = 0, PAUSED = 1, LEAVING = 2;

export interface Answer {
  state: number;
  /** The communications that it has begun. */
  step: number;
  /** A hash of all that it did up to the last of them. */
  fingerprint: number;
  /** The exit code of a rank that is leaving. */
  code: number;
  /** 1 if it leaves only because of a fault, and so knows less of the cause than another may. */
  bystander: number;
}

export const FIELDS = ["state", "step", "fingerprint", "code", "bystander"] as const;

export const OUT_OF_STEP = "the ranks are out of step: every rank must make the same calls, " +
  "in the same order and with the same options";

/** Why the ranks can never all go on, or null if they can. */
export function faultIn(answers: readonly Answer[]): string | null {
  const prints = new Map<number, number>();
  let furthest = 0;
  for (const { step, fingerprint } of answers) {
    if ((prints.get(step) ?? fingerprint) !== fingerprint) return OUT_OF_STEP;
    prints.set(step, fingerprint);
    furthest = Math.max(furthest, step);
  }
  const someGoOn = answers.some(({ state }) => state === PAUSED);
  const rank = answers.findIndex(({ state, step }) =>
    (state !== WAITING && step < furthest) || (state === LEAVING && someGoOn)
  );
  if (rank < 0) return null;
  const deed = answers[rank].state === LEAVING ? "ended" : "left a solve";
  return `rank ${rank} ${deed} while other ranks were waiting for it`;
}

/** The one rank that says why the run failed, or −1 if it did not. */
export function speakerOf(answers: readonly Answer[]): number {
  const first = answers.findIndex(({ code, bystander }) => code !== 0 && !bystander);
  return first >= 0 ? first : answers.findIndex(({ code }) => code !== 0);
}
