/** The Laplacian of an undirected graph. */

import { finite, InputError, integer, knownKeys, noSurplus, oneOf, reject } from "../errors.ts";
import { Matrix, matrix } from "../operators/matrix.ts";
import { isList } from "../operators/vector.ts";
import type { Csr } from "../space/csr.ts";
import { MAX_ORDER } from "./stencil.ts";

/** Two vertices, counted from 0, and a weight that is 1 if absent. */
export type Edge = readonly [from: number, to: number, weight?: number] | ArrayLike<number>;

/** Options of `graphLaplacian`. */
export interface GraphOptions {
  /** Whether to give I − D^−½·W·D^−½, whose eigenvalues lie in [0, 2]. Default false: D − W. */
  normalized?: boolean;
  /** The number of vertices. Default: one more than the largest that an edge names. */
  n?: number;
}

function fromEdges(edges: readonly Edge[], given: number | undefined): Csr {
  const last = (given === undefined ? MAX_ORDER : integer("n", given, 1, MAX_ORDER)) - 1;
  const rows = new Int32Array(2 * edges.length), columns = new Int32Array(rows.length);
  const values = new Float64Array(rows.length);
  let n = given ?? 0;
  for (let k = 0; k < edges.length; k++) {
    const edge = edges[k] as ArrayLike<number>;
    if (!isList(edge) || edge.length < 2 || edge.length > 3) {
      reject(`edges[${k}]`, "[from, to] or [from, to, weight]", edge);
    }
    const i = integer(`edges[${k}][0]`, edge[0], 0, last);
    const j = integer(`edges[${k}][1]`, edge[1], 0, last);
    rows[2 * k] = columns[2 * k + 1] = i;
    columns[2 * k] = rows[2 * k + 1] = j;
    values[2 * k] = values[2 * k + 1] = finite(`the weight of edges[${k}]`, edge[2] ?? 1, 0);
    n = Math.max(n, i + 1, j + 1);
  }
  if (n === 0) throw new InputError("a graph with no edges needs n, its number of vertices");
  return matrix({ n, rows, columns, values }).csr;
}

function fromAdjacency(W: Matrix, given: number | undefined): Csr {
  if (given !== undefined && given !== W.n) reject("n", `${W.n}, the order of the matrix`, given);
  if (W.complex) throw new InputError("an adjacency matrix must be real, but this one is complex");
  if (!W.symmetric) {
    throw new InputError(
      "an adjacency matrix must be symmetric, but this one is not: the graph is directed, or " +
        "each edge is stored once, which readMatrix(source, { symmetric: true }) mends",
    );
  }
  return W.csr;
}

/** Each vertex's total weight, without its loop. */
function degreesOf({ n, indptr, indices, data }: Csr): Float64Array {
  const degrees = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] === i) continue;
      if (data[k] < 0) finite(`the weight of the edge from ${i} to ${indices[k]}`, data[k], 0);
      degrees[i] += data[k];
    }
    if (degrees[i] === Infinity) finite(`the total weight at vertex ${i}`, degrees[i]);
  }
  return degrees;
}

/**
 * The Laplacian of an undirected graph, from its edges or its symmetric adjacency matrix. Loops are
 * ignored, and an edge that is listed twice, in either direction, has the sum of its weights. The
 * eigenvalue 0 occurs once for each connected component, a lone vertex included.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * const L = gallery.graphLaplacian([[0, 1], [1, 2], [2, 0, 0.5]], { normalized: true });
 * console.log(L.n, L.symmetric); // 3 true
 * ```
 */
export function graphLaplacian(
  graph: readonly Edge[] | Matrix,
  options: GraphOptions = {},
): Matrix {
  noSurplus("gallery.graphLaplacian", arguments, 2);
  knownKeys("the options of graphLaplacian", options, ["normalized", "n"]);
  const normalized = oneOf("normalized", options.normalized ?? false, [true, false]);
  const W = graph instanceof Matrix
    ? fromAdjacency(graph, options.n)
    : Array.isArray(graph)
    ? fromEdges(graph, options.n)
    : reject("graph", "an array of edges or an adjacency matrix", graph);
  const { n } = W, degrees = degreesOf(W), roots = degrees.map(Math.sqrt);

  // Each row gets one more entry, for the diagonal.
  const indptr = W.indptr.map((start, i) => start + i);
  const indices = new Int32Array(indptr[n]), data = new Float64Array(indptr[n]);
  for (let i = 0; i < n; i++) {
    for (let k = W.indptr[i]; k < W.indptr[i + 1]; k++) {
      const j = indices[k + i] = W.indices[k];
      if (j !== i) data[k + i] = -W.data[k] / (normalized ? roots[i] * roots[j] : 1);
    }
    indices[indptr[i + 1] - 1] = i;
    data[indptr[i + 1] - 1] = normalized ? Math.sign(degrees[i]) : degrees[i];
  }
  const name = normalized ? "normalized graph Laplacian" : "graph Laplacian";
  return matrix({ n, indptr, indices, data }, { name });
}
