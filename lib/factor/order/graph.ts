/** The undirected graph of a sparse pattern, which is all that an ordering sees. */

import type { Csr } from "../../space/csr.ts";

/** Each edge is stored from both ends, and no vertex is its own neighbour. */
export interface Graph {
  readonly n: number;
  /** The neighbours of i lie from `indptr[i]` up to `indptr[i + 1]`. */
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
}

type Pattern = Pick<Csr, "n" | "indptr" | "indices">;

/** The pattern of Σ A + Aᵀ without its diagonal. Neighbours ascend. */
export function graphOf(patterns: Pattern[]): Graph {
  const halves = patterns.flatMap((A) => isSymmetric(A) ? [A] : [A, transposed(A)]);
  return halves.slice(2).reduce(union, union(halves[0], halves[1] ?? halves[0]));
}

/** Read by rows, a symmetric pattern meets the entries of each row in their order. */
function isSymmetric({ n, indptr, indices }: Pattern): boolean {
  const next = indptr.slice(0, n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      const j = indices[k], at = next[j]++;
      if (at >= indptr[j + 1] || indices[at] !== i) return false;
    }
  }
  return true;
}

function transposed({ n, indptr, indices }: Pattern): Pattern {
  const starts = new Int32Array(n + 2), rows = new Int32Array(indptr[n]);
  for (let k = 0; k < rows.length; k++) starts[indices[k] + 2]++;
  for (let j = 2; j <= n; j++) starts[j + 1] += starts[j];
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) rows[starts[indices[k] + 1]++] = i;
  }
  return { n, indptr: starts.subarray(0, n + 1), indices: rows };
}

/** Merges sorted rows, and drops the diagonal. */
function union(A: Pattern, B: Pattern): Graph {
  const { n } = A, a = A.indices, b = B.indices, indptr = new Int32Array(n + 1);
  const indices = new Int32Array(A.indptr[n] + (A === B ? 0 : B.indptr[n]));
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < n; i++) {
    const endA = A.indptr[i + 1], endB = B.indptr[i + 1];
    while (p < endA || q < endB) {
      const j = p < endA ? a[p] : n, k = q < endB ? b[q] : n, least = j < k ? j : k;
      if (j === least) p++;
      if (k === least) q++;
      if (least !== i) indices[count++] = least;
    }
    indptr[i + 1] = count;
  }
  return { n, indptr, indices: indices.subarray(0, count) };
}

/**
 * Marks the vertices joined to much of the graph and to far more than the others are. A good order
 * ends with them, and until then they only hide the structure of the rest.
 */
export function denseVertices({ n, indptr }: Graph): Uint8Array {
  const limit = 10 * Math.max(Math.sqrt(n), indptr[n] / n), dense = new Uint8Array(n);
  for (let i = 0; i < n; i++) if (indptr[i + 1] - indptr[i] > limit) dense[i] = 1;
  return dense;
}

/** Σ count² over the columns of the Cholesky factor of a full matrix of order m. */
export const cliqueFlops = (m: number): number => m * (m + 1) * (2 * m + 1) / 6;

/**
 * Appends to `queue`, from place `at`, the vertices that can be reached from a root through those of
 * `level` −1, nearest first, and gives each its distance as its level. Returns the queue's new end.
 */
export function breadthFirst(
  { indptr, indices }: Graph,
  root: number,
  level: Int32Array,
  queue: Int32Array,
  at: number,
): number {
  let end = at;
  for (level[root] = 0, queue[end++] = root; at < end; at++) {
    const v = queue[at], next = level[v] + 1;
    for (let k = indptr[v], last = indptr[v + 1]; k < last; k++) {
      const u = indices[k];
      if (level[u] === -1) level[u] = next, queue[end++] = u;
    }
  }
  return end;
}
