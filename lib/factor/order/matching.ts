/**
 * The permutation that puts the largest product on the diagonal, and the scaling that comes with it
 * (Olschowka and Neumaier, 1996; Duff and Koster, 2001).
 *
 * It is the assignment of least cost, for costs c = −ln|a|. Prices u and v with c − u − v ≥ 0, and
 * equality on the matched entries, prove it so, and their exponentials are the scales.
 */

import type { Csr } from "../../space/csr.ts";
import { Heap } from "./heap.ts";

/** `rowScale[i]`·|aᵢⱼ|·`columnScale[j]` is at most 1, and is 1 where j is `columnOf[i]`. */
export interface HeavyDiagonal {
  columnOf: Int32Array;
  rowScale: Float64Array;
  columnScale: Float64Array;
}

/** A scale beyond e to this power could overflow in a product with another. */
const MAX_LOG_SCALE = 340;

/**
 * Null if A is structurally singular; a stored zero counts as no entry. Where the scales would leave
 * the range of doubles, the matching stands, and they only bring each row's largest entry to 1.
 */
export function heavyDiagonal(A: Csr): HeavyDiagonal | null {
  const assignment = new Assignment(A), { columnOf, u, v } = assignment;
  if (!assignment.start()) return null;
  for (let i = 0; i < A.n; i++) if (columnOf[i] < 0 && !assignment.augment(i)) return null;
  let low = Infinity, high = -Infinity;
  for (let i = 0; i < A.n; i++) {
    low = Math.min(low, u[i], -v[i]), high = Math.max(high, u[i], -v[i]);
  }
  if (high - low > 2 * MAX_LOG_SCALE) assignment.priceRows(v.fill(0));
  const middle = high - low > 2 * MAX_LOG_SCALE ? 0 : (low + high) / 2;
  for (let i = 0; i < A.n; i++) {
    u[i] = Math.min(Math.exp(u[i] - middle), Number.MAX_VALUE), v[i] = Math.exp(v[i] + middle);
  }
  return { columnOf, rowScale: u, columnScale: v };
}

class Assignment {
  readonly columnOf: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private readonly A: Csr;
  private readonly cost: Float64Array;
  private readonly rowOf: Int32Array;
  /** For each column that a search has reached: how far it is, and from which row. */
  private readonly distance: Float64Array;
  private readonly from: Int32Array;
  private readonly reached: Int32Array;
  private readonly heap: Heap;
  /** Columns as near as the nearest. Taken in turn, they keep the search short where entries tie. */
  private readonly ties: Int32Array;

  constructor(A: Csr) {
    const { n, data, imag } = A, cost = new Float64Array(A.indptr[n]);
    for (let k = 0; k < cost.length; k++) {
      cost[k] = -Math.log(imag && imag[k] ? Math.hypot(data[k], imag[k]) : Math.abs(data[k]));
    }
    this.A = A, this.cost = cost;
    this.columnOf = new Int32Array(n).fill(-1), this.rowOf = new Int32Array(n).fill(-1);
    this.u = new Float64Array(n), this.v = new Float64Array(n);
    this.distance = new Float64Array(n).fill(Infinity);
    this.from = new Int32Array(n), this.reached = new Int32Array(n), this.heap = new Heap(n);
    this.ties = new Int32Array(n);
  }

  /** The highest prices of the rows that these of the columns allow. */
  priceRows(v: Float64Array): void {
    const { A: { n, indptr, indices }, cost, u } = this;
    for (let i = 0; i < n; i++) {
      let least = Infinity;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        least = Math.min(least, cost[k] - v[indices[k]]);
      }
      u[i] = least;
    }
  }

  /** Sets prices, and matches what they make free: on the diagonal first, to keep any symmetry. */
  start(): boolean {
    const { A: { n, indptr, indices }, cost, u, v, columnOf, rowOf } = this;
    this.priceRows(v);
    if (u.includes(Infinity)) return false;
    v.fill(Infinity);
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        v[indices[k]] = Math.min(v[indices[k]], cost[k] - u[i]);
      }
    }
    if (v.includes(Infinity)) return false;
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < n; i++) {
        for (let k = indptr[i], end = indptr[i + 1]; k < end && columnOf[i] < 0; k++) {
          const j = indices[k];
          if ((pass > 0 || j === i) && rowOf[j] < 0 && cost[k] - u[i] <= v[j]) {
            columnOf[i] = j, rowOf[j] = i;
          }
        }
      }
    }
    return true;
  }

  /** Matches one more row along the cheapest alternating path, by Dijkstra's search. */
  augment(root: number): boolean {
    const { A: { indptr, indices }, cost, u, v, columnOf, rowOf } = this;
    const { distance, from, reached, heap, ties } = this;
    let count = 0, best = Infinity, last = -1, tied = 0, taken = 0;
    for (let i = root, here = 0; here < best;) {
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        const j = indices[k], d = here + Math.max(0, cost[k] - u[i] - v[j]);
        if (d >= best || d >= distance[j]) continue;
        if (distance[j] === Infinity) reached[count++] = j;
        distance[j] = d, from[j] = i;
        if (rowOf[j] < 0) best = d, last = j;
        else if (d === here) ties[tied++] = j;
        else heap.offer(j, d);
      }
      if (taken === tied && heap.size === 0) break;
      const nearest = taken < tied ? ties[taken++] : heap.pop();
      i = rowOf[nearest], here = distance[nearest];
    }
    if (last < 0) return false;
    heap.clear();
    u[root] += best;
    while (count > 0) {
      const j = reached[--count], lead = best - distance[j];
      if (lead > 0) v[j] -= lead, u[rowOf[j]] += lead;
      distance[j] = Infinity;
    }
    for (let j = last; j >= 0;) {
      const i = from[j], freed = columnOf[i];
      columnOf[i] = j, rowOf[j] = i, j = freed;
    }
    return true;
  }
}
