/** Approximate minimum degree (Amestoy, Davis and Duff, 1996). */

import type { Steps } from "../../steps.ts";
import { isHopeless } from "./forecast.ts";
import { cliqueFlops, denseVertices, type Graph } from "./graph.ts";
import { QuotientGraph } from "./quotient.ts";

/** Entries of lists to read between pauses: some tens of milliseconds. */
const WORK_PER_STEP = 2_000_000;

/**
 * A fill-reducing order: `order[k]` is the k-th vertex to be eliminated. It is null as soon as the
 * flops of the Cholesky factor, Σ count² over its columns, are sure to pass `maxFlops`, or are
 * forecast to pass it by far.
 */
export function* minimumDegree(graph: Graph, maxFlops = Infinity): Steps<Int32Array | null> {
  if (isHopeless(graph, maxFlops)) return null;
  const { n } = graph, dense = denseVertices(graph);
  const quotient = new QuotientGraph(graph, n, dense), { order } = quotient;
  if (!(yield* eliminateAll(quotient, maxFlops))) return null;
  for (let i = 0, k = quotient.eliminated; k < n; i++) if (dense[i]) order[k++] = i;
  return order;
}

/** False if it gave up. */
export function* eliminateAll(quotient: QuotientGraph, maxFlops: number): Steps<boolean> {
  while (advance(quotient, quotient.work + WORK_PER_STEP, maxFlops)) {
    if (quotient.isDone) return true;
    yield 0;
  }
  return false;
}

function advance(quotient: QuotientGraph, work: number, maxFlops: number): boolean {
  while (!quotient.isDone && quotient.work < work) {
    // The pivot's neighbours are now a clique, whose cost no order avoids.
    const clique = quotient.eliminate();
    if (quotient.flops + cliqueFlops(clique) > maxFlops) return false;
  }
  return true;
}
