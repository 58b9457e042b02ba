/** A small set of vertices that cuts a connected graph into two of like weight. */

import type { Steps } from "../../steps.ts";
import { contract, heavyEdges, type Weighted } from "./coarsen.ts";
import { breadthFirst } from "./graph.ts";
import { costOf, type Refiner, SEPARATOR } from "./refine.ts";

interface Cut {
  side: Uint8Array;
  cost: number;
}

/** A pass over this many edges is worth a pause. */
const LARGE = 300_000;
/** On a smaller graph a coarse copy takes most of the time, and saves a few percent of the flops. */
const MULTILEVEL = 1000;
/** The vertices of the coarsest copy, and the roots from which it is cut. */
const COARSEST = 100, ROOTS = 4;
/** Where levels have cut as well as coarse copies this many times running, the mesh is regular. */
const REGULAR = 2;

/**
 * The side of each vertex, or null if no cut is found. The last vertex should lie on the rim: on a
 * regular mesh, the cut at one distance from there is often smaller than any that a coarse copy
 * shows. `streak` counts the times running that it was so on the way down to this graph.
 */
export function* separate(
  graph: Weighted,
  streak: number,
  refiner: Refiner,
): Steps<{ side: Uint8Array; streak: number } | null> {
  const byLevel = levelCut(graph, graph.n - 1, refiner);
  const settled = graph.n <= MULTILEVEL || streak >= REGULAR && byLevel.cost < Infinity;
  const cut = settled ? byLevel : better(byLevel, yield* multilevelCut(graph, refiner));
  return cut.cost < Infinity ? { side: cut.side, streak: cut === byLevel ? streak + 1 : 0 } : null;
}

const better = (a: Cut, b: Cut): Cut => b.cost < a.cost ? b : a;

/** Cuts a coarse copy, and refines the cut on each finer one (Karypis and Kumar, 1998). */
function* multilevelCut(graph: Weighted, refiner: Refiner): Steps<Cut> {
  const maxWeight = Math.ceil(1.5 * graph.weight.reduce((a, b) => a + b) / COARSEST);
  const finer: { graph: Weighted; group: Int32Array }[] = [];
  while (graph.n > COARSEST) {
    if (graph.indptr[graph.n] > LARGE) yield 0;
    const pairs = heavyEdges(graph, maxWeight);
    if (pairs.count > 0.9 * graph.n) break;
    finer.push({ graph, group: pairs.group });
    graph = contract(graph, pairs);
  }
  let cut = levelCut(graph, 0, refiner);
  for (let t = 1; t < ROOTS; t++) {
    cut = better(cut, levelCut(graph, Math.floor(t * (graph.n - 1) / (ROOTS - 1)), refiner));
  }
  for (const { graph, group } of finer.reverse()) {
    if (graph.indptr[graph.n] > LARGE) yield 0;
    const side = projected(cut.side, group);
    cut = { side, cost: refiner.refine(graph, side) };
  }
  return cut;
}

function projected(coarse: Uint8Array, group: Int32Array): Uint8Array {
  const side = new Uint8Array(group.length);
  for (let v = 0; v < side.length; v++) side[v] = coarse[group[v]];
  return side;
}

/** The best set of the vertices at one distance from a root (George and Liu, 1978), refined. */
function levelCut(graph: Weighted, root: number, refiner: Refiner): Cut {
  const { n, weight } = graph, level = new Int32Array(n).fill(-1), queue = new Int32Array(n);
  breadthFirst(graph, root, level, queue, 0);
  const widths = new Int32Array(level[queue[n - 1]] + 1), side = new Uint8Array(n);
  let total = 0, middle = 0, best = Infinity;
  for (let v = 0; v < n; v++) widths[level[v]] += weight[v], total += weight[v];
  for (let l = 0, before = 0; l < widths.length; before += widths[l++]) {
    const cost = costOf(widths[l], before, total - before - widths[l]);
    if (cost < best) best = cost, middle = l;
  }
  for (let v = 0; v < n; v++) side[v] = level[v] < middle ? 0 : level[v] > middle ? 1 : SEPARATOR;
  return { side, cost: refiner.refine(graph, side) };
}
