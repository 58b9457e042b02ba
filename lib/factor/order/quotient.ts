/**
 * Symmetric elimination on a quotient graph, with the approximate degrees of Amestoy, Davis and Duff.
 *
 * A vertex starts as a *variable*. Eliminated, it becomes an *element*, which stands for the clique
 * of its neighbours. An element lists its variables; a variable lists its elements, then the
 * variables that it meets outside them. Variables with equal lists merge, and their weights add.
 */

import { Buckets } from "./buckets.ts";
import { cliqueFlops, type Graph } from "./graph.ts";

/**
 * To read a hub's list each time that it loses a neighbour would take quadratic time. So a list of
 * more than this many times the mean length goes stale, and is read only as often as it
 * can be for a few mean lengths a time.
 */
const HUB = 32;

export class QuotientGraph {
  readonly order: Int32Array;
  eliminated = 0;
  /** Σ count² over the columns eliminated. */
  flops = 0;
  /** Entries of lists read. */
  work = 0;

  private pool: Int32Array;
  private used = 0;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  /** How many entries at the head of a variable's list are elements. */
  private readonly elements: Int32Array;
  /** The vertices in a variable; negated while it is in the pivot's element; 0 for no variable. */
  private readonly weight: Int32Array;
  /** A bound on the weight of a variable's neighbours; for an element, that of its variables. */
  private readonly degree: Int32Array;
  /** For an element: itself, or the one that absorbed it. For any other vertex, −1. */
  private readonly owner: Int32Array;
  /** Less `stamp`, the weight of an element outside the pivot's. Lower values are out of date. */
  private readonly mark: Float64Array;
  private stamp = 1;
  /** The vertices of a variable, as a ring. */
  private readonly ring: Int32Array;
  /** Reading that a stale list has earned; 0 for a fresh one. */
  private readonly credit: Int32Array;
  private readonly hash: Int32Array;
  private readonly hashHead: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly byDegree: Buckets;
  private readonly meanLength: number;
  private readonly goal: number;
  private readonly free: number;

  /**
   * Only the first `free` vertices will be eliminated. The others are a halo, which counts in their
   * degrees (Pellegrini, Roman and Amestoy, 2000). Those marked `absent` are left out altogether.
   */
  constructor({ n, indptr, indices }: Graph, free: number, absent: Uint8Array | null) {
    const integers = () => new Int32Array(n);
    this.free = free;
    this.order = new Int32Array(free);
    this.pool = new Int32Array(Math.ceil(1.5 * indptr[n]) + 2 * n);
    this.start = integers(), this.length = integers(), this.elements = integers();
    this.weight = integers(), this.degree = integers(), this.owner = integers().fill(-1);
    this.ring = integers(), this.credit = integers(), this.mark = new Float64Array(n);
    this.hash = integers(), this.hashHead = integers().fill(-1), this.hashNext = integers();
    this.byDegree = new Buckets(n, n);
    this.meanLength = Math.ceil(indptr[n] / (n || 1)) + 4;
    const { pool } = this;
    let used = 0, goal = 0;
    for (let i = 0; i < n; i++) {
      if (absent !== null && absent[i]) continue;
      this.start[i] = used;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
        if (absent === null || !absent[indices[k]]) pool[used++] = indices[k];
      }
      this.degree[i] = this.length[i] = used - this.start[i];
      this.weight[i] = 1;
      this.ring[i] = i;
      if (i < free) this.byDegree.insert(i, this.degree[i]), goal++;
    }
    this.used = used;
    this.goal = goal;
  }

  get isDone(): boolean {
    return this.eliminated === this.goal;
  }

  /** Eliminates a variable of least degree, and returns the weight of the clique that it leaves. */
  eliminate(): number {
    const pivot = this.byDegree.pop(), before = this.eliminated;
    if (this.credit[pivot] > 0) this.refresh(pivot, -1);
    this.emit(pivot);
    this.formElement(pivot);
    this.measureElements(pivot);
    this.updateLists(pivot);
    this.stamp += this.mark.length + 1;
    this.mergeTwins(pivot);
    const pivots = this.eliminated - before, clique = this.degree[pivot];
    this.refile(pivot);
    this.flops += cliqueFlops(clique + pivots) - cliqueFlops(clique);
    return clique;
  }

  private emit(variable: number): void {
    let i = variable;
    do this.order[this.eliminated++] = i; while ((i = this.ring[i]) !== variable);
    this.weight[variable] = 0;
  }

  /** The pivot's element is the union of its variables and of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.used + this.degree[pivot] > this.pool.length) this.compact();
    const { pool, start, length, weight, owner, free } = this;
    const first = start[pivot], variables = first + this.elements[pivot];
    let used = this.used, size = 0;
    for (let p = first; p <= variables; p++) {
      let from = variables, to = first + length[pivot];
      if (p < variables) {
        const e = pool[p];
        from = start[e], to = from + length[e];
        owner[e] = pivot, length[e] = 0;
      }
      for (let q = from; q < to; q++) {
        const i = pool[q], w = weight[i];
        if (w <= 0) continue;
        weight[i] = -w, size += w, pool[used++] = i;
        if (i < free) this.byDegree.remove(i);
      }
    }
    start[pivot] = this.used, length[pivot] = used - this.used;
    owner[pivot] = pivot, this.degree[pivot] = size;
    this.used = used;
  }

  /** Finds the weight that each neighbouring element has outside the pivot's. */
  private measureElements(pivot: number): void {
    const { pool, start, length, elements, weight, degree, mark, credit, stamp, meanLength } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const i = pool[p];
      if (length[i] > HUB * meanLength) {
        if ((credit[i] += 4 * meanLength) < length[i]) continue;
        this.refresh(i, pivot);
      }
      const w = -weight[i];
      for (let q = start[i], last = q + elements[i]; q < last; q++) {
        const e = pool[q], known = mark[e];
        mark[e] = (known >= stamp ? known : stamp + degree[e]) - w;
      }
    }
  }

  /** Prunes the lists of the pivot's variables, and bounds their degrees outside its element. */
  private updateLists(pivot: number): void {
    const { pool, start, length, elements, weight, degree, owner, mark, stamp } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const i = pool[p], first = start[i], split = first + elements[i], last = first + length[i];
      this.hash[i] = -1;
      if (this.credit[i] > 0) continue;
      this.work += last - first + 8;
      let to = first, outside = 0, sum = 0;
      for (let q = first; q < split; q++) {
        const e = pool[q];
        if (owner[e] !== e) continue;
        const beyond = mark[e] - stamp;
        if (beyond > 0) outside += beyond, sum = sum + e | 0, pool[to++] = e;
        else owner[e] = pivot, length[e] = 0;
      }
      const kept = to;
      for (let q = split; q < last; q++) {
        const j = pool[q], w = weight[j];
        if (w > 0) outside += w, sum = sum + j | 0, pool[to++] = j;
      }
      if (to === first && i < this.free) {
        // With no other neighbour, it follows the pivot at no cost in fill.
        degree[pivot] += weight[i], length[i] = 0;
        this.emit(i);
        continue;
      }
      // There is room, since the list has lost the pivot or an element that the pivot absorbed.
      pool[to] = pool[kept], pool[kept] = pool[first], pool[first] = pivot;
      elements[i] = kept - first + 1, length[i] = to - first + 1;
      if (outside < degree[i]) degree[i] = outside;
      if (i >= this.free) continue;
      const key = this.hash[i] = (sum >>> 1) % mark.length;
      this.hashNext[i] = this.hashHead[key], this.hashHead[key] = i;
    }
  }

  /** Merges those of the pivot's variables whose lists have become equal. */
  private mergeTwins(pivot: number): void {
    const { pool, start, length, weight, mark, ring, hashHead, hashNext } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const key = this.hash[pool[p]];
      if (key < 0) continue;
      for (let i = hashHead[key]; i >= 0 && hashNext[i] >= 0; i = hashNext[i]) {
        const stamp = this.stamp++;
        for (let q = start[i], last = q + length[i]; q < last; q++) mark[pool[q]] = stamp;
        for (let before = i, j = hashNext[i]; j >= 0; j = hashNext[j]) {
          let same = length[j] === length[i];
          for (let q = start[j], last = q + length[j]; same && q < last; q++) {
            same = mark[pool[q]] === stamp;
          }
          if (!same) {
            before = j;
            continue;
          }
          const after = ring[i];
          ring[i] = ring[j], ring[j] = after;
          weight[i] += weight[j], weight[j] = 0, length[j] = 0;
          hashNext[before] = hashNext[j];
        }
      }
      hashHead[key] = -1;
    }
  }

  /** Files the pivot's variables under their new degrees, and drops those that are gone. */
  private refile(pivot: number): void {
    const { pool, start, length, weight, degree } = this;
    const size = degree[pivot], left = this.goal + weight.length - this.free - this.eliminated;
    let to = start[pivot];
    for (let p = to, end = p + length[pivot]; p < end; p++) {
      const i = pool[p], w = -weight[i];
      if (w <= 0) continue;
      weight[i] = w, pool[to++] = i;
      // A stale degree still counts the pivot.
      const outside = this.credit[i] > 0 ? degree[i] - 1 : degree[i];
      degree[i] = Math.min(outside + size, left) - w;
      if (i < this.free) this.byDegree.insert(i, degree[i]);
    }
    length[pivot] = to - start[pivot];
    this.used = to;
  }

  /** Rewrites a stale list: each entry is now a variable, part of some element, or nothing. */
  private refresh(i: number, except: number): void {
    const { pool, owner, weight } = this, first = this.start[i];
    const elements = new Set<number>();
    let to = first;
    for (let q = first, last = first + this.length[i]; q < last; q++) {
      let e = pool[q];
      if (weight[e] !== 0) pool[to++] = e;
      if (owner[e] < 0) continue;
      while (owner[e] !== e) e = owner[e] = owner[owner[e]];
      if (e !== except) elements.add(e);
    }
    pool.copyWithin(first + elements.size, first, to);
    pool.set([...elements], first);
    this.elements[i] = elements.size, this.length[i] = elements.size + to - first;
    this.credit[i] = 0;
  }

  /** The lists in use never outgrow the graph, so this always frees enough. */
  private compact(): void {
    const { pool, start, length } = this, packed = new Int32Array(pool.length);
    let used = 0;
    for (let i = 0; i < start.length; i++) {
      const first = start[i];
      start[i] = used;
      for (let q = first, last = first + length[i]; q < last; q++) packed[used++] = pool[q];
    }
    this.pool = packed, this.used = used;
  }
}
