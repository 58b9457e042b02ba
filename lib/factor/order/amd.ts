/** Approximate minimum degree (Amestoy, Davis and Duff, 1996). */

import type { Steps } from "../../steps.ts";
import { cliqueFlops, denseVertices, type Graph } from "./graph.ts";
import { QuotientGraph } from "./quotient.ts";

/** Entries of lists to read between pauses: some tens of milliseconds. */
const WORK_PER_STEP = 2_000_000;

/**
 * A fill-reducing order: `order[k]` is the k-th vertex to be eliminated. It is null as soon as the
 * flops of the Cholesky factor, Σ count² over its columns, are sure to pass `maxFlops`.
 */
export function* minimumDegree(graph: Graph, maxFlops = Infinity): Steps<Int32Array | null> {
  const { n } = graph, dense = denseVertices(graph);
  // The counts add up to the edges at least, and their squares are least when they are equal.
  if ((n + graph.indptr[n] / 2) ** 2 > n * maxFlops) return null;
  const quotient = new QuotientGraph(graph, n, dense);
  while (!quotient.isDone) {
    yield 0;
    if (!advance(quotient, quotient.work + WORK_PER_STEP, maxFlops)) return null;
  }
  const { order } = quotient;
  for (let i = 0, k = quotient.eliminated; k < n; i++) if (dense[i]) order[k++] = i;
  return order;
}

function advance(quotient: QuotientGraph, work: number, maxFlops: number): boolean {
  while (!quotient.isDone && quotient.work < work) {
    // The pivot's neighbours are now a clique, whose cost no order avoids.
    const clique = quotient.eliminate();
    if (quotient.flops + cliqueFlops(clique) > maxFlops) return false;
  }
  return true;
}

/**
 * Orders the first `free` vertices of a graph. The others are its halo: they will be eliminated
 * later, but count in the degrees (Pellegrini, Roman and Amestoy, 2000).
 */
export function haloMinimumDegree(
  graph: Graph,
  free: number,
): { order: Int32Array; flops: number } {
  const quotient = new QuotientGraph(graph, free, null);
  advance(quotient, Infinity, Infinity);
  return { order: quotient.order, flops: quotient.flops };
}
