/** The forecast for a factorization, got no sooner and no more dearly than it can matter. */

import type { Steps } from "../steps.ts";
import { type Extent, factorizationCost, flopsWithin, type Forecasts } from "../strategy/rate.ts";
import { ADVANTAGE } from "../strategy/thresholds.ts";
import type { Job } from "./job.ts";
import { denseCost } from "./ways/dense.ts";

/** Both forecasts, if factorizing is by far the cheaper way to nev eigenvalues. */
export function* rivalry(
  job: Job,
  polynomial: number,
  nev: number,
  factorizations: number = job.problem.hermitian ? 2 : 1,
): Steps<Forecasts | null> {
  const { A: { n, cost }, B, space: { complex } } = job.problem, bar = polynomial / ADVANTAGE;
  const extent: Extent = { n, entries: n * (cost + (B?.cost ?? 0)), nev, complex, factorizations };
  // Each forecast is dearer to get than the last, so each has to leave hope for the next.
  const most = flopsWithin(extent, bar), factorizer = most > 0 ? job.factorizer : null;
  const summary = factorizer && factorizer.roughFlops <= most &&
    (yield* factorizer.forecast(2 * most));
  const factorization = summary ? factorizationCost(extent, summary) : Infinity;
  // A dense solve cannot fail, so it is preferred at a like cost.
  const isBest = factorization <= bar &&
    (factorizations > 2 || ADVANTAGE * factorization <= denseCost(job));
  return isBest ? { polynomial, factorization } : null;
}
