/** Whether a pass is getting anywhere, judged from counts so that results repeat. */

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
  const { m, k } = iteration.dimensions;
  const perCycle = Math.max(1, m - k) * iteration.filter.P.products;
  const horizon = 10 * Math.max(2e6, Math.min(settings.maxProducts, 1e9));
  const patience = settings.free.degree ? 40 : 500;
  return deficits.length >= patience && perCycle * cyclesToGo(deficits) > horizon;
}
