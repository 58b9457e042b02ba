/** Whether a pass is getting anywhere, judged from counts so that results repeat. */

import { isUnstable } from "./attempt.ts";
import type { Pass } from "./pass.ts";
import type { Problem } from "./problem.ts";

/** Cycles still to go, if the second half of those so far sets the pace. */
export function cyclesToGo(deficits: readonly number[]): number {
  const half = Math.ceil(deficits.length / 2);
  const least = (list: readonly number[]): number => list.reduce((a, b) => Math.min(a, b));
  const [then, now] = [least(deficits.slice(0, half)), least(deficits)];
  return (deficits.length - half) * now / (then - now) || (then > now ? 0 : Infinity);
}

/** Whether the pass would need many times the budget. */
export function isHopeless({ deficits, iteration }: Pass, { settings }: Problem): boolean {
  const { filter, dimensions: { m, k } } = iteration;
  const perCycle = Math.max(1, m - k) * filter.P.products;
  const horizon = 10 * Math.max(2e6, Math.min(settings.maxProducts, 1e9));
  if (deficits.length < 40 || iteration.steps < 1000) return false;
  if (perCycle * cyclesToGo(deficits) <= horizon) return false;
  // A low degree can mark time for hundreds of cycles and then converge.
  return settings.free.degree || deficits.length >= 500 || isUnstable(filter);
}
