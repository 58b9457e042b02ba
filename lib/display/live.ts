/** `eigs` with an audience: in a notebook, a long solve shows how far it has come. */

import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { solve, type Watch } from "../solver/eigs.ts";
import type { EigsOptions } from "../solver/options.ts";
import type { Result } from "../solver/records.ts";
import { recheck, type VerifyOptions } from "../solver/verify.ts";
import { bundle, kernel } from "./show.ts";
import type { View } from "./view.ts";
import { endView, progressView } from "./views/progress.ts";

/** A solve shorter than this shows nothing. */
const QUIET_MS = 700;
const PERIOD_MS = 250;

/**
 * Runs `task` with one output that is redrawn in place. The solve itself calls for each drawing,
 * since a timer would get no say in when the solve pauses.
 */
async function watched(task: (watch?: Watch) => Promise<Result>): Promise<Result> {
  const jupyter = kernel();
  if (!jupyter) return await task();
  const display_id = crypto.randomUUID();
  let update = false, due = performance.now() + QUIET_MS;
  const post = async (view: View): Promise<void> => {
    await jupyter.display(await bundle(view), { raw: true, display_id, update });
    update = true;
  };
  // Jupyter's stop button sends SIGINT by default, and unheard, that would end the whole kernel.
  let interrupted = false;
  const interrupt = (): void => void (interrupted = true);
  Deno.addSignalListener("SIGINT", interrupt);
  let result: Result | null = null;
  try {
    return result = await task(async (progress) => {
      if (interrupted) throw new Error("the solve was interrupted");
      if (performance.now() < due) return;
      await post(progressView(progress));
      due = performance.now() + PERIOD_MS;
    });
  } finally {
    Deno.removeSignalListener("SIGINT", interrupt);
    if (update) await post(endView(result));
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
  return watched((watch) => solve(A, options, watch));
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
  return watched((watch) => {
    const operator = toOperator(A);
    return solve(operator, recheck(operator, result, options), watch);
  });
}
