/** Shares out the rows of a matrix by recursive bisection: equal work, and few entries cut. */

import { type Graph, graphOf } from "../factor/order/graph.ts";
import type { Csr } from "../space/csr.ts";
import { range } from "../space/mpi/rows.ts";

/** The vector operations that go with a row cost about as much as this many of its entries. */
const ROW_WEIGHT = 4;
/** The given order suits the kernels and the user, so another must cut less than this share. */
const WORTH_A_CHANGE = 0.8;

/** The ascending rows of each of `count` ranks. None is empty, unless there are too few rows. */
export function partition(A: Csr, count: number): Int32Array[] {
  if (count === 1) return [range(0, A.n)];
  const graph = graphOf([A]), marks = new Marks(A.n);
  const weight = (i: number): number => A.indptr[i + 1] - A.indptr[i] + ROW_WEIGHT;

  function split(rows: Int32Array, parts: number): Int32Array[] {
    if (parts === 1) return [rows];
    const left = Math.ceil(parts / 2), right = parts - left;
    const target = rows.reduce((sum, i) => sum + weight(i), 0) * left / parts;
    const [given, found] = [rows, levelOrder(graph, rows, marks)].map((order) => {
      let k = 0;
      for (let sum = 0; k < order.length && sum + weight(order[k]) / 2 < target;) {
        sum += weight(order[k++]);
      }
      k = Math.max(Math.min(k, order.length - right), left);
      return [order.slice(0, k), order.slice(k)];
    });
    const isBetter = cut(graph, found, marks) < WORTH_A_CHANGE * cut(graph, given, marks);
    const [first, second] = isBetter ? found.map((half) => half.sort()) : given;
    return [...split(first, left), ...split(second, right)];
  }
  return split(range(0, A.n), count);
}

/** Marks sets of vertices, with no need to clear the last. */
class Marks {
  readonly of: Int32Array;
  #latest = 0;

  constructor(n: number) {
    this.of = new Int32Array(n);
  }

  set(vertices: Int32Array): number {
    const mark = ++this.#latest;
    for (let k = 0; k < vertices.length; k++) this.of[vertices[k]] = mark;
    return mark;
  }
}

/** The vertices of either half that have a neighbour in the other: those that must be sent. */
function cut({ indptr, indices }: Graph, halves: Int32Array[], marks: Marks): number {
  const [first, second] = halves.map((half) => marks.set(half));
  let count = 0;
  for (const half of halves) {
    for (const i of half) {
      const other = first + second - marks.of[i];
      let k = indptr[i];
      while (k < indptr[i + 1] && marks.of[indices[k]] !== other) k++;
      if (k < indptr[i + 1]) count++;
    }
  }
  return count;
}

/** The vertices by distance from the rim of their component (George and Liu, 1979). */
function levelOrder({ indptr, indices }: Graph, vertices: Int32Array, marks: Marks): Int32Array {
  const order = new Int32Array(vertices.length), open = marks.set(vertices);
  function search(root: number, first: number): number {
    let end = first;
    marks.of[order[end++] = root] = 0;
    for (let head = first; head < end; head++) {
      for (let k = indptr[order[head]]; k < indptr[order[head] + 1]; k++) {
        if (marks.of[indices[k]] === open) marks.of[order[end++] = indices[k]] = 0;
      }
    }
    return end;
  }
  let done = 0;
  for (const vertex of vertices) {
    if (marks.of[vertex] !== open) continue;
    const end = search(vertex, done);
    for (let k = done; k < end; k++) marks.of[order[k]] = open;
    done = search(order[end - 1], done);
  }
  return order;
}
