/** The result of a solve: its status, and what the caller should be told. */

import { type Complex, distance } from "../dense/complex.ts";
import { keyOf } from "./goal.ts";
import type { Pairs } from "./pairs.ts";
import type { Problem } from "./problem.ts";
import { Result, type Search, type Status, Verification } from "./records.ts";
import { growthNeeded } from "./search.ts";
import { caveats, doubtOf, excessOf, isSwamped } from "./trust.ts";

/** How the iteration ended: with its aim met, or with a trouble that it could not cure. */
export type Ending = "found" | "clear" | "mixed" | "noisy" | "slow";

/** How a solve ended, from within or from without. */
export type Stop = Ending | "exhausted" | "aborted";

/** What the driver has to add. */
export interface Course {
  searches: Search[];
  dense: boolean;
  /** The first nev values that were locked: the answer as it stood before verification. */
  first: Complex[] | null;
}

function whyUnfinished(problem: Problem, { values, residuals }: Pairs, stop: Stop): string {
  const { free, maxProducts, stabilize } = problem.settings;
  const met = values.filter((z, j) => residuals[j] <= problem.tolerance(z)).length;
  const tally = met === values.length
    ? "The residuals are met, but the set of eigenvalues is not confirmed"
    : `${met} of ${values.length} eigenvalues converged`;
  const advice = !stabilize
    ? "Add roots with stabilize, or try another degree."
    : free.degree
    ? "Try a larger maxDim or a looser tol; " +
      "for a target deep inside the spectrum, use shift-invert."
    : 'Try degree: "auto", or a larger maxDim.';
  switch (stop) {
    case "exhausted":
      return `${tally}: the budget of ${maxProducts} products ran out. Raise maxProducts.`;
    case "aborted":
      return `${tally}: the solve was stopped before its end.`;
    case "slow":
      return `${tally}: progress was too slow to finish. ${advice}`;
    case "mixed":
      return `${tally}: no polynomial set the wanted region apart from the rest. ${advice}`;
    default:
      return `${tally}: rounding errors hold the residuals up. ` +
        (stabilize ? "Loosen tol or set atol." : "Add roots with stabilize, or lower the degree.");
  }
}

function whyConfirmed(problem: Problem, { values }: Pairs, { searches, first }: Course): string {
  if (problem.locked.vectors.length === problem.A.n) return "Every eigenvalue was computed.";
  const key = (z: Complex): number => keyOf(problem.goal, z);
  const edge = values.at(-1)!;
  const cut = (z: Complex): number =>
    key(edge) + 1e-6 * distance(z, values[0]) + 4 * problem.tolerance(edge);
  const displaced = first?.filter((z) => key(z) > cut(z)).length;
  const recovered = displaced
    ? `The first answer lacked ${displaced} of these eigenvalues. Once they were found, a`
    : "A";
  return searches.at(-1)?.outcome === "clear"
    ? `${recovered} search from a fresh random vector found nothing missing.`
    : "No eigenvalue can be nearer to the target than these.";
}

function verdict(problem: Problem, pairs: Pairs, stop: Stop, course: Course): [Status, string] {
  if (stop === "exhausted" || stop === "aborted") {
    return [stop, whyUnfinished(problem, pairs, stop)];
  }
  if (excessOf(problem, pairs) > 1) return ["stalled", whyUnfinished(problem, pairs, stop)];
  if (!problem.settings.verify) {
    return [
      "unverified",
      "No search for missed eigenvalues was made, so these may not be the wanted ones.",
    ];
  }
  if (stop !== "clear") return ["unverified", whyUnfinished(problem, pairs, stop)];
  if (isSwamped(problem, pairs)) {
    return [
      "unverified",
      "A few huge entries make the rounding in A as large as these eigenvalues. " +
      "Remove or scale their rows.",
    ];
  }
  if (doubtOf(problem, pairs) > 1) {
    return [
      "unverified",
      "Small residuals do not fix these eigenvalues, nor which ones are wanted.",
    ];
  }
  return ["converged", whyConfirmed(problem, pairs, course)];
}

export function report(
  problem: Problem,
  pairs: Pairs,
  stop: Stop,
  course: Course = { searches: [], dense: false, first: null },
): Result {
  const { settings, history, A } = problem;
  const { values, vectors, residuals, conditions } = pairs;
  const [status, reason] = verdict(problem, pairs, stop, course);
  const allMet = excessOf(problem, pairs) <= 1;
  const warnings = status === "converged" ? [] : [reason];
  if (allMet) warnings.push(...caveats(problem, pairs));
  return new Result({
    values,
    vectors,
    residuals,
    tolerances: values.map((z) => problem.tolerance(z)),
    conditions,
    status,
    work: problem.work,
    warnings,
    method: course.dense ? "dense" : "arnoldi",
    history: { attempts: [...history.attempts], cycles: [...history.cycles] },
    verification: !settings.verify ? null : new Verification({
      confirmed: status === "converged",
      reason,
      edge: allMet ? values.at(-1)! : null,
      needed: growthNeeded(A.n),
      searches: course.searches,
    }),
    request: settings.request,
  });
}
