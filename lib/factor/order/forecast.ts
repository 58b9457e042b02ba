/** The cost of a factorization, guessed from the widths of the graph before any order is computed. */

import { Buckets } from "./buckets.ts";
import { breadthFirst, type Graph } from "./graph.ts";

/** Flops for the cube of the widest separator: about 8 on a regular mesh, ½ on a random graph. */
const PER_CUBE = { mesh: 2, other: 0.5 };
/** Flops for the sum of the squares of all widths: 5 on a tree, 10 to 20 on a strip or a plane. */
const PER_SQUARE = 5;
/** A vertex of this many times the mean degree is left out: it would hide the shape of the rest. */
const HUB = 10;
/** Forecasts have been at most 20 times too high, so one this far over a limit settles the matter. */
const MARGIN = 30;
/** With fewer edges, an ordering soon finds out for itself. */
const FEW_EDGES = 100_000;

/**
 * A rough forecast of the flops of the Cholesky factor in a good order, Σ count² over its columns,
 * from a few passes over the edges. It is mostly low, by up to 10 times; by more for a long solid bar
 * or many clusters, where it counts the thick cross-section only once.
 */
export function separatorFlops(graph: Graph): number {
  if (graph.n === 0) return 0;
  const { widest, squares, depth } = levelWidths(graph);
  // In three dimensions a level has about depth²/12 vertices. Far more suggests shortcuts, which
  // widen the levels much more than they do the separators.
  const isMesh = widest <= depth * depth / 8;
  const narrowing = isMesh ? 1 : greedyWidth(graph, widest) / widest;
  return Math.max(
    leastFlops(graph),
    PER_SQUARE * squares * narrowing ** 2,
    PER_CUBE[isMesh ? "mesh" : "other"] * (widest * narrowing) ** 3,
  );
}

/** Whether to spare the time of an ordering, which takes seconds on a large graph that fills in. */
export function isHopeless(graph: Graph, maxFlops: number): boolean {
  if (leastFlops(graph) > maxFlops) return true;
  const { n, indptr } = graph, limit = MARGIN * maxFlops;
  return indptr[n] > 2 * FEW_EDGES && n ** 3 > limit && separatorFlops(graph) > limit;
}

/** The counts add up to the entries of A at least, and their squares are least when they are equal. */
const leastFlops = ({ n, indptr }: Graph): number => n && (n + indptr[n] / 2) ** 2 / n;

/**
 * In a breadth-first search, the vertices of a level that touch one connected part of the deeper
 * levels are a separator. Taken part by part they are single vertices in a tree, however bushy.
 */
function levelWidths(graph: Graph): { widest: number; squares: number; depth: number } {
  const { n, indptr, indices } = graph, { level, queue, depth } = levelsFromRim(graph);
  const part = new Int32Array(n), width = new Int32Array(n), counted = new Int32Array(n).fill(-1);
  for (let v = 0; v < n; v++) part[v] = v;
  let widest = 0, squares = 0;
  for (let end = queue.length, start = end; end > 0; end = start) {
    const here = level[queue[--start]];
    while (here > 0 && level[queue[start - 1]] === here) start--;
    for (let p = start; p < end; p++) {
      for (let v = queue[p], k = indptr[v], last = indptr[v + 1]; k < last; k++) {
        if (level[indices[k]] <= here) continue;
        const root = rootOf(part, indices[k]);
        if (counted[root] === v) continue;
        counted[root] = v, squares += 2 * width[root] + 1;
        widest = Math.max(widest, ++width[root]);
      }
    }
    for (let p = start; p < end; p++) {
      for (let v = queue[p], k = indptr[v], last = indptr[v + 1]; k < last; k++) {
        if (level[indices[k]] < here) continue;
        // The root stays in this level, where its width is still 0.
        const mine = rootOf(part, v), other = rootOf(part, indices[k]);
        if (level[other] > here) part[other] = mine;
        else part[mine] = other;
      }
    }
  }
  return { widest, squares, depth };
}

function rootOf(part: Int32Array, v: number): number {
  while (part[v] !== v) v = part[v] = part[part[v]];
  return v;
}

/** Searches each component, hubs apart, from the last vertex that a first search reached. */
function levelsFromRim(graph: Graph): { level: Int32Array; queue: Int32Array; depth: number } {
  const { n, indptr } = graph, level = new Int32Array(n), queue = new Int32Array(n);
  const limit = HUB * (1 + indptr[n] / n);
  for (let v = 0; v < n; v++) level[v] = indptr[v + 1] - indptr[v] > limit ? -2 : -1;
  const trial = level.slice();
  let end = 0, depth = 0;
  for (let v = 0; v < n; v++) {
    if (level[v] !== -1) continue;
    const rim = queue[breadthFirst(graph, v, trial, queue, end) - 1];
    end = breadthFirst(graph, rim, level, queue, end);
    depth = Math.max(depth, level[queue[end - 1]]);
  }
  return { level, queue: queue.subarray(0, end), depth };
}

/**
 * The widest front, up to a limit, of a region that grows to half of the graph, always by the vertex
 * that adds least to its front (King, 1970).
 */
function greedyWidth({ n, indptr, indices }: Graph, limit: number): number {
  const OUTSIDE = 0, FRONT = 1, INSIDE = 2;
  const state = new Uint8Array(n), beyond = new Int32Array(n), front = new Buckets(n, n);
  for (let v = 0; v < n; v++) beyond[v] = indptr[v + 1] - indptr[v];
  const reach = (u: number) => {
    state[u] = FRONT, front.insert(u, beyond[u]);
    for (let k = indptr[u], end = indptr[u + 1]; k < end; k++) {
      const x = indices[k];
      beyond[x]--;
      if (state[x] === FRONT) front.remove(x), front.insert(x, beyond[x]);
    }
  };
  let widest = 0;
  for (let inside = 0, width = 0, seed = 0; 2 * inside < n && widest < limit; inside++) {
    if (width === 0) reach(seed = state.indexOf(OUTSIDE, seed)), width++;
    const v = front.pop();
    state[v] = INSIDE, width--;
    for (let k = indptr[v], end = indptr[v + 1]; k < end; k++) {
      if (state[indices[k]] === OUTSIDE) reach(indices[k]), width++;
    }
    widest = Math.max(widest, width);
  }
  return Math.min(widest, limit);
}
