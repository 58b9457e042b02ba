/** Verification as a step of its own. */

import { InputError, knownKeys, reject } from "../errors.ts";
import type { Operator } from "../operators/operator.ts";
import type { EigsOptions } from "./options.ts";
import { Result } from "./records.ts";

/** Options of `verify`, as in `eigs`. What is sought comes from the result. */
export type VerifyOptions = Pick<
  EigsOptions,
  "degree" | "maxDim" | "keep" | "seed" | "maxProducts" | "threads" | "signal" | "onCycle"
>;

/** The options that make `eigs` check a result: a warm start from its vectors. */
export function recheck(A: Operator, result: Result, options: VerifyOptions): EigsOptions {
  if (!(result instanceof Result)) reject("result", "a result of eigs or arnoldi", result);
  const [n] = result.vectors.re.shape;
  if (n !== A.n) {
    throw new InputError(`the result belongs to a matrix of order ${n}, but A has order ${A.n}`);
  }
  const known = ["degree", "maxDim", "keep", "seed", "maxProducts", "threads", "signal", "onCycle"];
  knownKeys("the options of verify", options, known);
  return { ...result.request, ...options, start: result.vectors };
}
