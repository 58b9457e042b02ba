/** The solver as one call. */

import { knownKeys } from "../errors.ts";
import type { Steps } from "../krylov/steps.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { Driver } from "./driver.ts";
import { EIGS_KEYS, type EigsOptions, resolve } from "./options.ts";
import { Problem } from "./problem.ts";
import type { ArnoldiCycle, History, Result, Work } from "./records.ts";
import { bestPairs, doubtOf, excessOf, report, reserveOf, type Stop } from "./report.ts";

/** How far a solve has come. */
export interface Progress {
  work: Work;
  locked: number;
  nev: number;
  history: History;
  cycle: ArnoldiCycle | null;
}

export type Watch = (progress: Progress) => void | Promise<void>;

/** The event loop gets a turn this often, for signals and displays. Results do not depend on it. */
const TURN_MS = 100;

async function drive(problem: Problem, steps: Steps<Stop>, watch?: Watch): Promise<Stop> {
  const { settings: { signal, maxProducts }, space, history, nev } = problem;
  let turned = performance.now();
  for (;;) {
    if (signal?.aborted) return "aborted";
    const { done, value } = steps.next();
    if (done) return value;
    if (space.counters.mvps + value + reserveOf(problem) > maxProducts) return "exhausted";
    if (performance.now() - turned > TURN_MS) {
      const locked = problem.best.length;
      await watch?.({ work: problem.work, locked, nev, history, cycle: problem.latest });
      await new Promise((resume) => setTimeout(resume, 1));
      turned = performance.now();
    }
  }
}

export async function solve(
  input: Operator | MatrixInput,
  options: EigsOptions = {},
  watch?: Watch,
): Promise<Result> {
  const A = toOperator(input);
  knownKeys("the options of eigs", options, EIGS_KEYS);
  const problem = new Problem(A, resolve(A, options));
  try {
    const driver = new Driver(problem);
    let stop = await drive(problem, driver.run(), watch);
    let pairs = bestPairs(problem, driver.pass?.iteration);
    // Schur vectors that each pass can still add up to an eigenvector that does not.
    for (
      let round = 0;
      round < 2 && !driver.dense && (stop === "found" || stop === "clear");
      round++
    ) {
      const excess = Math.max(
        excessOf(problem, pairs),
        stop === "clear" ? doubtOf(problem, pairs) : 0,
      );
      if (excess <= 1) break;
      stop = await drive(problem, driver.tighten(0.1 / excess, stop), watch);
      pairs = bestPairs(problem, driver.pass?.iteration);
    }
    const result = report(problem, pairs, stop, driver);
    const asked = (result.status === "unverified" && !problem.settings.verify) ||
      stop === "aborted" ||
      (stop === "exhausted" && options.maxProducts !== undefined);
    if (result.status !== "converged" && (result.status === "stalled" || !asked)) {
      console.warn(`polyarnoldi: ${result.status}. ${result.warnings.join(" ")}`);
    }
    return result;
  } finally {
    problem.space.close();
  }
}

/**
 * A few eigenvalues and eigenvectors of A: by default the 6 nearest 0, verified.
 *
 * @example
 * ```ts
 * import { eigs, gallery } from "../../mod.ts";
 *
 * const { status, values } = await eigs(gallery.convectionDiffusion(30), { nev: 4 });
 * console.log(status, values);
 * ```
 */
export function eigs(A: Operator | MatrixInput, options: EigsOptions = {}): Promise<Result> {
  return solve(A, options);
}
