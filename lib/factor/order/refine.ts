/**
 * Improves a vertex separator by moves in the manner of Fiduccia and Mattheyses, toward one side at a
 * time (Ashcraft and Liu, 1994; Karypis and Kumar, 1998).
 */

import type { Weighted } from "./coarsen.ts";
import { Heap } from "./heap.ts";

/** The side of a vertex is 0, 1 or this. No edge joins sides 0 and 1. */
export const SEPARATOR = 2;

/** No side may hold more than this share, so that dissection has logarithmic depth. */
const MAX_SHARE = 0.8;
/** A pass ends after this many moves in vain, or after three for each vertex of the separator. */
const PATIENCE = 1000;
const MAX_PASSES = 10;
/** Less than a unit of weight even over all the moves of a pass. */
const TICK = 2 ** -30;

/** A separator's weight, the more so the less even the sides a and b that it leaves. */
export function costOf(separator: number, a: number, b: number): number {
  const fair = a > 0 && b > 0 && Math.max(a, b) <= MAX_SHARE * (a + b + separator);
  return fair ? separator * (a + b) * (a + b) / (4 * a * b) : Infinity;
}

/** Refines separators of graphs of up to n vertices, in one workspace. */
export class Refiner {
  private readonly heap: Heap;
  /** For a vertex of the separator, how much heavier that would be for moving it. */
  private readonly loss: Int32Array;
  /** Each move of a pass: v from the separator, or ~v into it. */
  private readonly moves: Int32Array;
  private readonly members: Int32Array;
  private count = 0;
  private readonly weights = new Int32Array(3);

  constructor(n: number) {
    this.heap = new Heap(n);
    this.loss = new Int32Array(n);
    this.moves = new Int32Array(2 * n);
    this.members = new Int32Array(n);
  }

  /** Changes `side` in place, and returns its cost. */
  refine(graph: Weighted, side: Uint8Array): number {
    const { weights, members } = this, { n, weight } = graph;
    weights.fill(0);
    let count = 0;
    for (let v = 0; v < n; v++) {
      weights[side[v]] += weight[v];
      if (side[v] === SEPARATOR) members[count++] = v;
    }
    this.count = count;
    let to = weights[0] < weights[1] ? 0 : 1;
    for (let pass = 0, failures = 0; pass < MAX_PASSES && failures < 2; pass++, to = 1 - to) {
      failures = this.push(graph, side, to) ? 0 : failures + 1;
    }
    return costOf(weights[SEPARATOR], weights[0], weights[1]);
  }

  /** Moves vertices to one side, best first and uphill too, then returns to the best state seen. */
  private push({ indptr, indices, weight }: Weighted, side: Uint8Array, to: number): boolean {
    const { heap, loss, moves, members, weights } = this, other = 1 - to;
    // Among equal losses the latest goes first, so that a move that has begun is carried through.
    let age = 0;
    const enter = (v: number) => {
      let sum = -weight[v];
      for (let k = indptr[v], end = indptr[v + 1]; k < end; k++) {
        if (side[indices[k]] === other) sum += weight[indices[k]];
      }
      heap.offer(v, (loss[v] = sum) - (age += TICK));
    };
    for (let m = 0; m < this.count; m++) enter(members[m]);
    const patience = Math.min(3 * this.count, PATIENCE);
    let near = weights[to], far = weights[other], between = weights[SEPARATOR];
    let best = costOf(between, near, far), kept = 0, made = 0;
    for (let idle = 0; heap.size > 0 && idle < patience; idle++) {
      const v = heap.pop();
      side[v] = to, near += weight[v], between -= weight[v], moves[made++] = v;
      for (let k = indptr[v], end = indptr[v + 1]; k < end; k++) {
        const u = indices[k], w = weight[u];
        if (side[u] !== other) continue;
        for (let q = indptr[u], last = indptr[u + 1]; q < last; q++) {
          const x = indices[q];
          if (side[x] === SEPARATOR) heap.offer(x, (loss[x] -= w) - (age += TICK));
        }
        side[u] = SEPARATOR, far -= w, between += w, moves[made++] = ~u;
        enter(u);
      }
      if (between >= best) continue;
      const cost = costOf(between, near, far);
      if (cost >= best) continue;
      best = cost, kept = made, idle = 0;
      weights[to] = near, weights[other] = far, weights[SEPARATOR] = between;
    }
    heap.clear();
    while (made > kept) {
      const move = moves[--made];
      if (move >= 0) side[move] = SEPARATOR;
      else side[~move] = other;
    }
    let count = 0;
    for (let m = 0; m < this.count; m++) {
      if (side[members[m]] === SEPARATOR) members[count++] = members[m];
    }
    for (let m = 0; m < kept; m++) {
      if (moves[m] < 0 && side[~moves[m]] === SEPARATOR) members[count++] = ~moves[m];
    }
    this.count = count;
    return kept > 0;
  }
}
