/**
 * A computation that pauses before each costly step and yields the products with A that the step
 * will take. Whoever drives it can keep a budget, heed an abort or let the event loop turn.
 */
export type Steps<T = void> = Generator<number, T, void>;

/** Runs to the end without a pause. */
export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
