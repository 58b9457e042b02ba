/** The modified Leja order (Bai, Hu and Reichel, 1994), which keeps partial products moderate. */

import { abs, distance } from "../dense/complex.ts";
import { type Factor, rootsOf } from "./polynomial.ts";

/**
 * The largest root first; then always the one whose product of distances to the earlier roots is
 * largest. Sums of logarithms stand in for the products, which would overflow.
 */
export function lejaOrder(factors: readonly Factor[]): Factor[] {
  const waiting = factors.map((factor) => ({ factor, logDistance: 0 }));
  const ordered: Factor[] = [];
  while (waiting.length > 0) {
    const merits = waiting.map(({ factor, logDistance }) =>
      ordered.length === 0 ? abs(factor.root) : logDistance
    );
    const [{ factor }] = waiting.splice(merits.indexOf(Math.max(...merits)), 1);
    ordered.push(factor);
    for (const root of rootsOf(factor)) {
      for (const other of waiting) other.logDistance += Math.log(distance(other.factor.root, root));
    }
  }
  return ordered;
}
