/** The symbolic step: an order, its assembly tree, and a forecast. It reads no value. */

import { LIMIT } from "../space/wasm/arena.ts";
import type { Steps } from "../steps.ts";
import { minimumDegree } from "./order/amd.ts";
import { nestedDissection, separatorFlops } from "./order/dissection.ts";
import { type Graph, graphOf } from "./order/graph.ts";
import type { Pencil } from "./pencil.ts";
import { summarize, type Summary } from "./summary.ts";
import { type Columns, columnsOf } from "./symbolic/columns.ts";
import { entryBytes, flopRatio, peakBytes } from "./symbolic/forecast.ts";
import { type Tree, treeOf } from "./symbolic/tree.ts";
import { OutOfRoom } from "./wasm/heap.ts";

/** The most real flops and bytes that a factorization may take. */
export interface Limits {
  flops?: number;
  bytes?: number;
}

/** What serves every shift. */
export interface Analysis {
  pencil: Pencil;
  /** The forecast. */
  summary: Summary;
  tree: Tree;
  /** The limit on memory. */
  maxBytes: number;
}

const graphOfPencil = ({ A, B }: Pencil): Graph => graphOf(B ? [A, B] : [A]);

/** A guess at the flops of a factorization, in time linear in the entries. */
export function roughFlops(pencil: Pencil): number {
  return flopRatio(pencil) * separatorFlops(graphOfPencil(pencil));
}

/** In the time of so many flops: an entry of L, over all the solves that an eigensolver makes. */
const ENTRY_COST = 1200;
/**
 * Likewise an edge, in nested dissection, over the share of the cost that it may be hoped to save.
 */
const DISSECTION_COST = 16_000;

/** Minimum degree is quick. Where it leaves much work, nested dissection gets a try. */
function* bestOrder(
  graph: Graph,
  maxFlops: number,
  ratio: number,
): Steps<{ columns: Columns; ordering: Summary["ordering"] } | null> {
  const cost = ({ flops, entries }: Columns): number => ratio * flops + ENTRY_COST * entries;
  const quick = yield* minimumDegree(graph, maxFlops);
  let best = quick &&
    { columns: columnsOf(graph, quick), ordering: "minimum degree" as Summary["ordering"] };
  if (best && best.columns.flops > maxFlops) best = null;
  if (best && cost(best.columns) <= DISSECTION_COST * graph.indices.length + 1e8) return best;
  yield 0;
  const order = yield* nestedDissection(graph, best?.columns.flops ?? maxFlops);
  const columns = order && columnsOf(graph, order);
  const isBetter = columns && columns.flops <= maxFlops &&
    (!best || cost(columns) < cost(best.columns));
  return isBetter ? { columns, ordering: "nested dissection" } : best;
}

/** No factorization takes less than this for each row and for each entry of the matrix. */
const ROW_BYTES = 112, ENTRY_BYTES = 8;

/** Null, as soon as that is sure, if the factorization would pass a limit or 4 GiB. */
export function* analyze(pencil: Pencil, limits: Limits = {}): Steps<Analysis | null> {
  const maxBytes = Math.min(limits.bytes ?? Infinity, LIMIT), { A } = pencil;
  if (ROW_BYTES * A.n + ENTRY_BYTES * A.indptr[A.n] > maxBytes) return null;
  try {
    return yield* analysisOf(pencil, limits.flops ?? Infinity, maxBytes);
  } catch (error) {
    if (error instanceof OutOfRoom) return null;
    throw error;
  }
}

function* analysisOf(pencil: Pencil, limit: number, maxBytes: number): Steps<Analysis | null> {
  const graph = graphOfPencil(pencil);
  // With so many entries, the most flops are those of a full triangle, of order √(2·entries).
  const maxEntries = maxBytes / entryBytes(pencil);
  const maxFlops = Math.min(
    limit / flopRatio(pencil),
    (2 * maxEntries) ** 1.5 / 3,
  );
  yield 0;
  const best = yield* bestOrder(graph, maxFlops, flopRatio(pencil));
  if (!best || best.columns.entries > maxEntries) return null;
  const { columns, ordering } = best;
  yield 0;
  const tree = treeOf(graph, columns, pencil.hermitian), { n } = graph;
  const bytes = peakBytes(tree, n + graph.indices.length / (pencil.hermitian ? 2 : 1), pencil);
  if (bytes > maxBytes) return null;
  const below = (columns.entries - n) * (pencil.hermitian ? 1 : 2);
  const flops = columns.flops * flopRatio(pencil);
  return {
    pencil,
    tree,
    maxBytes,
    summary: summarize(tree, ordering, pencil, { below, bytes, flops }),
  };
}
