/** Verification as a step of its own. */

import { InputError, noSurplus, reject } from "../errors.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { solve } from "./eigs.ts";
import { observed } from "./observer.ts";
import { type EigsOptions, knownOptions } from "./options.ts";
import { Result } from "./records.ts";

/** Options of `verify`, as in `eigs`. What is sought comes from the result. */
export type VerifyOptions = Pick<
  EigsOptions,
  | "degree"
  | "maxDim"
  | "keep"
  | "seed"
  | "maxProducts"
  | "threads"
  | "signal"
  | "onCycle"
  | "factorize"
  | "B"
  | "schur"
>;

const KEYS = [
  "degree",
  "maxDim",
  "keep",
  "seed",
  "maxProducts",
  "threads",
  "signal",
  "onCycle",
  "factorize",
  "B",
  "schur",
];

/** The options that make `eigs` check a result: a warm start from its vectors. */
function recheck(A: Operator, result: Result, options: VerifyOptions): EigsOptions {
  if (!(result instanceof Result)) reject("result", "a result of eigs or arnoldi", result);
  const [n] = result.vectors.re.shape, { interval, generalized, ...request } = result.request;
  if (n !== A.rows) {
    throw new InputError(`the result belongs to a matrix of order ${n}, but A has order ${A.n}`);
  }
  knownOptions("verify", options, KEYS);
  if (generalized && options.B === undefined) {
    throw new InputError("the result belongs to a pair Ax = λBx, so verify needs the option B");
  }
  const schur = result.schur !== null, { tol, atol } = request;
  if (interval) return { interval, tol, atol, schur, ...options };
  return { ...request, schur, ...options, start: result.vectors };
}

/**
 * Searches for eigenvalues that `result` missed. It keeps the pairs that have converged, and
 * returns a new result with the completed set, whose `verification` tells what each search found.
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
export function verify(
  A: Operator | MatrixInput,
  result: Result,
  options: VerifyOptions = {},
): Promise<Result> {
  return observed((watch) => {
    noSurplus("verify", arguments, 3);
    const operator = toOperator(A);
    return solve(operator, recheck(operator, result, options), watch);
  });
}
