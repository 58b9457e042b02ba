/** The solver as one call. */

import { noSurplus } from "../errors.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { isLocal } from "../problem/factorizer.ts";
import { WorkerFault } from "../space/wasm/workers.ts";
import { drive } from "./drive.ts";
import { Ledger } from "./ledger.ts";
import { observed, type Watch } from "./observer.ts";
import {
  EIGS_KEYS,
  type EigsOptions,
  knownOptions,
  resolve,
  type WithSynonyms,
} from "./options.ts";
import type { Result } from "./records.ts";
import { report } from "./report.ts";
import { wayFor } from "./ways/route.ts";

/** The whole of `eigs`. `watch` is called a few times a second. */
export async function solve(
  input: Operator | MatrixInput,
  options: WithSynonyms<EigsOptions> = {},
  watch?: Watch,
): Promise<Result> {
  try {
    return await attempt(input, options, watch);
  } catch (error) {
    // No result depends on the threads, so one that has died costs only time.
    if (!(error instanceof WorkerFault)) throw error;
    return await attempt(input, { ...options, threads: 1 }, watch);
  }
}

async function attempt(
  input: Operator | MatrixInput,
  options: WithSynonyms<EigsOptions>,
  watch?: Watch,
): Promise<Result> {
  const A = toOperator(input);
  knownOptions("eigs", options, EIGS_KEYS);
  const settings = resolve(A, options), { signal, selection: { nev, target }, B } = settings;
  const ledger = new Ledger(settings);
  try {
    const way = wayFor(A, settings, ledger), steps = way.run();
    const space = { complex: A.complex || !!B?.complex || target.im !== 0 };
    const calls = Math.max(A.callsPerProduct(space), B?.callsPerProduct(space) ?? 1);
    const stop = await drive(steps, { ledger, way, nev, calls, isAlone: isLocal(A), signal, watch })
      // A factorization that is cut short frees its memory here.
      .finally(() => steps.return("slow"));
    const result = report(A, settings, ledger, way.answer(stop));
    const asked = result.status === "aborted" ||
      (result.status === "unverified" && options.verify === false) ||
      (result.status === "exhausted" && options.maxProducts !== undefined);
    if (result.status !== "converged" && !asked && !A.peers?.rank) {
      console.warn(`polyarnoldi: ${result.status}. ${result.warnings.join(" ")}`);
    }
    return result;
  } finally {
    ledger.release();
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
export function eigs(
  A: Operator | MatrixInput,
  options: WithSynonyms<EigsOptions> = {},
): Promise<Result> {
  return observed((watch) => {
    noSurplus("eigs", arguments, 2);
    return solve(A, options, watch);
  });
}
