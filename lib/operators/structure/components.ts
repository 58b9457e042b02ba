/** The block triangular form that a symmetric permutation can give. */

import type { Csr } from "../../space/csr.ts";
import { allocate, canonical } from "../canonical.ts";

/**
 * The irreducible blocks: block b is `order[starts[b]]` up to `order[starts[b + 1]]`, ascending. With
 * its rows and columns in that order, A is block upper triangular.
 */
export function strongComponents(A: Csr): { order: Int32Array; starts: Int32Array } {
  const { n } = A, { component, count } = tarjan(A);
  const starts = new Int32Array(count + 1), order = new Int32Array(n);
  for (let i = 0; i < n; i++) starts[count - component[i]]++;
  for (let b = 0; b < count; b++) starts[b + 1] += starts[b];
  const next = starts.slice(0, count);
  for (let i = 0; i < n; i++) order[next[count - 1 - component[i]]++] = i;
  return { order, starts };
}

/** Tarjan's search (1972), which numbers a component after all those that it leads to. */
function tarjan({ n, indptr, indices }: Csr): { component: Int32Array; count: number } {
  const component = new Int32Array(n), cursor = indptr.slice(0, n);
  const path = new Int32Array(n), open = new Int32Array(n);
  // The lowest place in `open`, from 1, that a vertex leads to: 0 before its visit, n + 1 after.
  const low = new Int32Array(n);
  let count = 0, opened = 0;
  for (let root = 0; root < n; root++) {
    if (low[root] > 0) continue;
    path[0] = open[opened++] = root, low[root] = opened;
    for (let depth = 0; depth >= 0;) {
      const i = path[depth], end = indptr[i + 1];
      let k = cursor[i], least = low[i];
      for (; k < end && low[indices[k]] > 0; k++) least = Math.min(least, low[indices[k]]);
      cursor[i] = k, low[i] = least;
      if (k < end) {
        path[++depth] = open[opened++] = indices[k], low[indices[k]] = opened;
        continue;
      }
      depth--;
      if (open[least - 1] !== i) continue;
      for (; opened >= least; opened--) {
        component[open[opened - 1]] = count, low[open[opened - 1]] = n + 1;
      }
      count++;
    }
  }
  return { component, count };
}

/** A(rows, rows), for distinct rows in any order, in a time that goes with its size and not A's. */
export function principal(A: Csr, rows: Int32Array): Csr {
  const numberOf = numbering(rows, A.n);
  let most = 0;
  for (let r = 0; r < rows.length; r++) most += A.indptr[rows[r] + 1] - A.indptr[rows[r]];
  const part = allocate(rows.length, most, A.imag !== null), { indptr, indices, data, imag } = part;
  for (let r = 0, count = 0; r < rows.length; r++) {
    for (let k = A.indptr[rows[r]], end = A.indptr[rows[r] + 1]; k < end; k++) {
      const j = numberOf(A.indices[k]);
      if (j < 0) continue;
      if (imag) imag[count] = A.imag![k];
      indices[count] = j, data[count++] = A.data[k];
    }
    indptr[r + 1] = count;
  }
  return canonical(part);
}

/** A look-up in a map costs about as much as clearing this many places of a table. */
const MAP_COST = 200;

/** Where each of 0 to n − 1 stands in `rows`, or −1. */
function numbering(rows: Int32Array, n: number): (i: number) => number {
  if (MAP_COST * rows.length < n) {
    const map = new Map(Array.from(rows, (i, r) => [i, r]));
    return (i) => map.get(i) ?? -1;
  }
  const table = new Int32Array(n);
  for (let r = 0; r < rows.length; r++) table[rows[r]] = r + 1;
  return (i) => table[i] - 1;
}
