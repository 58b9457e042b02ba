/** Verification as a step of its own. */

import { knownKeys, reject } from "../errors.ts";
import type { Operator } from "../operators/operator.ts";
import { solve } from "./eigs.ts";
import type { EigsOptions } from "./options.ts";
import { Result } from "./records.ts";

/** Options of `verify`, as in `eigs`. What is sought comes from the result. */
export type VerifyOptions = Pick<
  EigsOptions,
  "degree" | "maxDim" | "keep" | "seed" | "maxProducts" | "threads" | "signal" | "onCycle"
>;

/**
 * Searches for eigenvalues that `result` missed. It keeps the pairs that have converged, and returns
 * a new result with the completed set, whose `verification` tells what each search found.
 *
 * @example
 * ```ts
 * import { eigs, gallery, verify } from "../../mod.ts";
 *
 * const A = gallery.laplacian(20, { dimensions: 2 });
 * const quick = await eigs(A, { nev: 6, verify: false });
 * console.log(quick.status, (await verify(A, quick)).status); // unverified converged
 * ```
 */
export async function verify(
  A: Operator,
  result: Result,
  options: VerifyOptions = {},
): Promise<Result> {
  if (!(result instanceof Result)) reject("result", "a result of eigs or arnoldi", result);
  const known = ["degree", "maxDim", "keep", "seed", "maxProducts", "threads", "signal", "onCycle"];
  knownKeys("the options of verify", options, known);
  return await solve(A, { ...result.request, ...options, start: result.vectors });
}
