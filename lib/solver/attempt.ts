/** Facts about a choice of polynomial and subspace, and its record in the history. */

import type { Recipe } from "../polynomial/gmres.ts";
import { DoublePolynomial, type Polynomial } from "../polynomial/polynomial.ts";
import type { Filter } from "./filter.ts";
import type { Shape } from "./iteration.ts";
import type { Problem } from "./problem.ts";
import type { Attempt } from "./records.ts";

/** None for plain Arnoldi, one polynomial, or the inner and the outer. */
export const levelsOf = ({ polynomial: p }: Filter): Polynomial[] =>
  p === null ? [] : p instanceof DoublePolynomial ? [p.inner, p.outer] : [p];

/** The degree before roots were added. */
export const bareDegree = (p: Polynomial): number => p.added.filter((added) => !added).length;

/** Whether rounding errors are magnified past all use, with no added root to undo that. */
export const isUnstable = (filter: Filter): boolean =>
  levelsOf(filter).some((p) => p.degree === bareDegree(p) && Math.max(...p.log10Pof) > 12);

/** `mvps` counts the products before the polynomial was built. */
export function recordAttempt(
  { history, space }: Problem,
  filter: Filter,
  { maxDim, harmonic }: Shape,
  reason: string,
  damping: Recipe["damping"] = null,
  mvps: number = space.counters.mvps,
): void {
  const levels = levelsOf(filter);
  const degrees = levels.map(bareDegree);
  history.attempts.push({
    degree: degrees.length === 2 ? degrees as Attempt["degree"] : degrees[0] ?? 0,
    damping: (levels.length > 0 && damping) || false,
    addedRoots: levels.reduce((sum, p) => sum + p.degree - bareDegree(p), 0),
    extraction: harmonic ? "harmonic" : "ritz",
    maxDim,
    reason: [reason, ...levels.flatMap((p) => p.notes)].join(" "),
    polynomial: filter.polynomial,
    mvps,
  });
}
