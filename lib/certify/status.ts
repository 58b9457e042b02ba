/** The one place that decides a status. */

import { excessOf, type Pairs } from "../problem/pairs.ts";
import { DOUBTFUL } from "./trust.ts";

/**
 * - `converged`: the residuals are met, and nothing wanted is missing.
 * - `unverified`: the residuals are met, but the set is not confirmed.
 * - `stalled`: the residuals stopped falling, or fell too slowly.
 * - `exhausted`: the budget of products ran out.
 * - `aborted`: the signal fired, or a run was asked for its result before its end.
 */
export type Status = "converged" | "unverified" | "stalled" | "exhausted" | "aborted";

/**
 * How a set was confirmed: by a search from a random vector, by a count, by computing every
 * eigenvalue, or because no eigenvalue could be more wanted.
 */
export type Proof = "search" | "inertia" | "dense" | "bound";

export const PROOFS: Record<Proof, string> = {
  search: "A search from a fresh random vector found nothing missing.",
  inertia: "The eigenvalues were counted by inertia, and none is missing.",
  dense: "Every eigenvalue was computed.",
  bound: "No other eigenvalue can be more wanted than these.",
};

/**
 * What can go wrong with a run.
 * - `mixed`: the transform mixes wanted eigenvalues with others.
 * - `noisy`: its rounding errors hold the residuals up.
 * - `swamped`: it is so large on some eigenvector that the wanted ones are lost in rounding.
 * - `slow`: it would not finish.
 * - `doubtful`: what has converged is too ill conditioned for any search to confirm.
 */
export type Trouble = "mixed" | "noisy" | "swamped" | "slow" | "doubtful";

/** How an iteration ended: with its pairs found, with the set confirmed, or in trouble. */
export type Ending = "found" | "clear" | Trouble;

/** How a solve ended, from within or from without. */
export type Stop = Ending | "exhausted" | "aborted";

/** What a solve has to show. */
export interface Findings {
  stop: Stop;
  pairs: Pairs;
  /** Why the set is complete, if the stop is `clear`. */
  proof: { method: Proof; reason: string } | null;
  /** Why it may be the wrong set all the same. */
  objection: string | null;
  caveats: string[];
  /** Whether the first value has a copy, as far as rounding lets one tell. */
  hasCopy: boolean;
}

/** What the user had ruled in or out, which advice has to allow for. */
export interface Circumstances {
  /** How many values were asked for; null for an interval. */
  nev: number | null;
  verify: boolean;
  stabilize: boolean;
  maxProducts: number;
  isDegreeFixed: boolean;
  /** Whether a factorization was forbidden, impossible, or open to the solver. */
  factorization: "forbidden" | "impossible" | "allowed";
  isInterior: boolean;
}

function advice({ stabilize, isDegreeFixed, factorization, isInterior }: Circumstances): string {
  if (!stabilize) return "Add roots with stabilize, or try another degree.";
  if (isDegreeFixed) return 'Try degree: "auto", or a larger maxDim.';
  if (factorization === "forbidden") return "Allow a factorization, or try a larger maxDim.";
  if (factorization === "impossible" && isInterior) {
    return "Store the matrix, so that it can be factorized, or give shiftInvert your own solve.";
  }
  return isInterior
    ? "Try a larger maxDim or a looser tol."
    : "Try a larger maxDim, or a target near the eigenvalues that you expect.";
}

function whyUnfinished({ pairs, stop }: Findings, circumstances: Circumstances): string {
  const { residuals, tolerances } = pairs, { maxProducts, stabilize } = circumstances;
  const met = residuals.filter((residual, j) => residual <= tolerances[j]).length;
  const asked = Math.max(residuals.length, circumstances.nev ?? 0);
  const tally = met < asked
    ? `${met} of ${asked} eigenvalues converged`
    : circumstances.nev === null
    ? `${met} eigenvalues were found in the interval, but there may be more`
    : "The residuals are met, but the set of eigenvalues is not confirmed";
  switch (stop) {
    case "exhausted":
      return `${tally}: the budget of ${maxProducts} products ran out. Raise maxProducts.`;
    case "aborted":
      return `${tally}: the solve was stopped before its end.`;
    case "slow":
      return `${tally}: progress was too slow to finish. ${advice(circumstances)}`;
    case "mixed":
      return `${tally}: the wanted region could not be set apart from the rest. ` +
        advice(circumstances);
    case "doubtful":
      return DOUBTFUL;
    default:
      return `${tally}: rounding errors hold the residuals up. ` +
        (stabilize ? "Loosen tol or set atol." : "Add roots with stabilize, or lower the degree.");
  }
}

/** The status, and its reason. Each test is passed only by a number, so a NaN passes none. */
export function judge(findings: Findings, circumstances: Circumstances): [Status, string] {
  const { stop, pairs, proof, objection } = findings;
  const unfinished = whyUnfinished(findings, circumstances);
  if (stop === "exhausted" || stop === "aborted") return [stop, unfinished];
  const isFinite = pairs.values.every(({ re, im }) => Number.isFinite(re + im));
  const isShort = pairs.values.length < (circumstances.nev ?? 0);
  if (!(excessOf(pairs) <= 1 && isFinite) || isShort) return ["stalled", unfinished];
  if (!circumstances.verify) {
    return [
      "unverified",
      "No search for missed eigenvalues was made, so these may not be the wanted ones.",
    ];
  }
  if (stop !== "clear" || !proof) return ["unverified", unfinished];
  return objection ? ["unverified", objection] : ["converged", proof.reason];
}
