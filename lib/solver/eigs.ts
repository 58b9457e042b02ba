/** The solver as one call. */

import { knownKeys, noSurplus } from "../errors.ts";
import type { Steps } from "../steps.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { Driver } from "./driver.ts";
import { EIGS_KEYS, type EigsOptions, resolve } from "./options.ts";
import { Problem } from "./problem.ts";
import { observed, type Watch } from "./observer.ts";
import type { Result } from "./records.ts";
import { report, type Stop } from "./report.ts";

/** The event loop gets a turn this often, for signals and displays. Results do not depend on it. */
const TURN_MS = 100;

/** Runs the steps to their end, unless the signal or the budget stops them. */
async function drive(problem: Problem, steps: Steps<Stop>, watch?: Watch): Promise<Stop> {
  const { settings: { signal }, history, nev } = problem;
  let turned = performance.now();
  for (;;) {
    if (signal?.aborted) return "aborted";
    const { done, value } = steps.next();
    if (done) return value;
    if (!problem.affords(value)) return "exhausted";
    if (performance.now() - turned > TURN_MS) {
      const locked = problem.best.length;
      await watch?.({ work: problem.work, locked, nev, history });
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
    const stop = await drive(problem, driver.run(), watch);
    const result = report(problem, driver.pairs(), stop, driver);
    const asked = result.status === "aborted" ||
      (result.status === "unverified" && options.verify === false) ||
      (result.status === "exhausted" && options.maxProducts !== undefined);
    if (result.status !== "converged" && !asked) {
      console.warn(`polyarnoldi: ${result.status}. ${result.warnings.join(" ")}`);
    }
    return result;
  } finally {
    problem.space.close();
  }
}

/**
 * A few eigenvalues and eigenvectors of A: by default the 6 nearest 0, verified. In a notebook, a
 * long solve shows its progress.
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
  return observed((watch) => {
    noSurplus("eigs", arguments, 2);
    return solve(A, options, watch);
  });
}
