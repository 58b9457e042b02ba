/** Nested dissection (George, 1973): a separator goes last, after the pieces that it leaves. */

import type { Steps } from "../../steps.ts";
import { eliminateAll } from "./amd.ts";
import { contract, type Grouping, twins, type Weighted } from "./coarsen.ts";
import { isHopeless } from "./forecast.ts";
import { breadthFirst, cliqueFlops, denseVertices, type Graph } from "./graph.ts";
import { QuotientGraph } from "./quotient.ts";
import { Refiner, SEPARATOR } from "./refine.ts";
import { separate } from "./separator.ts";

export { separatorFlops } from "./forecast.ts";

/** Edges to dissect between pauses: some tens of milliseconds. */
const WORK_PER_STEP = 200_000;
/** On no more nodes than this, minimum degree does as well. */
const LEAF = 120;

/** A connected part of the graph of twins, and the places in the order that it is to fill. */
interface Piece {
  nodes: Int32Array;
  from: number;
  to: number;
  /** See `separate`. */
  streak: number;
}

/**
 * A fill-reducing order for large meshes: `order[k]` is the k-th vertex to be eliminated. It is null
 * as soon as the flops of the Cholesky factor, Σ count² over its columns, are sure to pass `maxFlops`,
 * or are forecast to pass it by far.
 */
export function* nestedDissection(graph: Graph, maxFlops = Infinity): Steps<Int32Array | null> {
  if (isHopeless(graph, maxFlops)) return null;
  const dissection = new Dissection(graph), refiner = new Refiner(dissection.nodes.n);
  // Large pieces go first, since their separators are the quickest proof of too much fill.
  let pieces = dissection.start(), work = WORK_PER_STEP;
  while (pieces.length > 0) {
    const smaller: Piece[] = [];
    for (const piece of pieces) {
      if (work >= WORK_PER_STEP) work = 0, yield 0;
      const part = piece.nodes.length > LEAF ? dissection.subgraph(piece.nodes) : null;
      const cut = part && (yield* separate(part, piece.streak, refiner));
      if (cut) dissection.split({ ...piece, streak: cut.streak }, part, cut.side, smaller);
      else if (!(yield* dissection.orderLeaf(piece, maxFlops))) return null;
      if (dissection.flops > maxFlops) return null;
      work += (piece.to - piece.from) * graph.indptr[graph.n] / graph.n;
    }
    pieces = smaller;
  }
  return dissection.order;
}

class Dissection {
  readonly order: Int32Array;
  /** The graph with its twins merged into nodes. */
  readonly nodes: Weighted;
  /** A lower bound on the flops of the order. */
  flops = 0;
  private readonly graph: Graph;
  private readonly twins: Grouping;
  /** A vertex's number in the subgraph being built; −1 between times. */
  private readonly local: Int32Array;

  constructor(graph: Graph) {
    const { n, indptr, indices } = graph;
    const plain = { n, indptr, indices, weight: new Int32Array(n).fill(1), strength: null };
    this.graph = graph;
    this.twins = twins(graph);
    this.nodes = this.twins.count < n ? contract(plain, this.twins) : plain;
    this.order = new Int32Array(n);
    this.local = new Int32Array(n).fill(-1);
  }

  /** The dense vertices are the first separator. */
  start(): Piece[] {
    const { n } = this.nodes, dense = denseVertices(this.graph), pieces: Piece[] = [];
    const nodes = new Int32Array(n), side = new Uint8Array(n);
    for (let v = 0; v < n; v++) nodes[v] = v, side[v] = SEPARATOR * dense[this.twins.first[v]];
    this.split({ nodes, from: 0, to: this.graph.n, streak: 0 }, this.nodes, side, pieces);
    return pieces;
  }

  subgraph(nodes: Int32Array): Weighted {
    const { local, nodes: whole } = this, n = nodes.length, weight = new Int32Array(n);
    let size = 0;
    for (let i = 0; i < n; i++) {
      const v = nodes[i];
      local[v] = i, weight[i] = whole.weight[v], size += whole.indptr[v + 1] - whole.indptr[v];
    }
    const indptr = new Int32Array(n + 1), indices = new Int32Array(size);
    for (let i = 0, count = 0; i < n; i++) {
      for (let k = whole.indptr[nodes[i]], end = whole.indptr[nodes[i] + 1]; k < end; k++) {
        const j = local[whole.indices[k]];
        if (j >= 0) indices[count++] = j;
      }
      indptr[i + 1] = count;
    }
    for (let i = 0; i < n; i++) local[nodes[i]] = -1;
    return { n, indptr, indices, weight, strength: null };
  }

  /** Orders a piece's separator, and adds the connected parts that it leaves to `pieces`. */
  split({ nodes, from, streak }: Piece, part: Weighted, side: Uint8Array, pieces: Piece[]): void {
    const { n, weight } = part, level = new Int32Array(n), queue = new Int32Array(n);
    const separator: number[] = [];
    for (let v = 0; v < n; v++) {
      if (side[v] === SEPARATOR) separator.push(nodes[v]);
      else level[v] = -1;
    }
    let at = 0, largest: Piece | null = null;
    for (let root = 0; root < n; root++) {
      if (level[root] >= 0) continue;
      const end = breadthFirst(part, root, level, queue, at);
      const piece = { nodes: queue.subarray(at, end), from, to: from, streak };
      for (; at < end; at++) piece.to += weight[queue[at]], queue[at] = nodes[queue[at]];
      if (!largest || piece.nodes.length > largest.nodes.length) largest = piece;
      pieces.push(piece), from = piece.to;
    }
    for (const node of separator) from = this.place(node, from);
    if (largest) this.flops += this.separatorCost(separator, largest.nodes);
  }

  /** A piece's neighbours become a clique, of which those in its separator are the first to go. */
  private separatorCost(separator: number[], piece: Int32Array): number {
    const { local, nodes: { indptr, indices, weight } } = this, halo: number[] = [];
    for (let i = 0; i < piece.length; i++) local[piece[i]] = 0;
    let clique = 0, first = 0;
    for (let i = 0; i < piece.length; i++) {
      for (let k = indptr[piece[i]], end = indptr[piece[i] + 1]; k < end; k++) {
        const u = indices[k];
        if (local[u] < 0) local[u] = halo.push(u), clique += weight[u];
      }
    }
    for (const u of separator) if (local[u] > 0) first += weight[u];
    for (const u of halo) local[u] = -1;
    for (let i = 0; i < piece.length; i++) local[piece[i]] = -1;
    return cliqueFlops(clique) - cliqueFlops(clique - first);
  }

  /** Writes a node's vertices into the order, and returns the next place. */
  private place(node: number, at: number): number {
    const { first, next } = this.twins;
    for (let v = first[node]; v >= 0; v = next[v]) this.order[at++] = v;
    return at;
  }

  /** False if it gave up. */
  *orderLeaf({ nodes, from, to }: Piece, maxFlops: number): Steps<boolean> {
    for (let i = 0, at = from; i < nodes.length; i++) at = this.place(nodes[i], at);
    if (nodes.length === 1) return true;
    const vertices = this.order.slice(from, to);
    const quotient = new QuotientGraph(withHalo(this.graph, vertices, this.local), to - from, null);
    if (!(yield* eliminateAll(quotient, maxFlops))) return false;
    const { order, flops } = quotient;
    for (let k = 0; k < order.length; k++) this.order[from + k] = vertices[order[k]];
    this.flops += flops;
    return true;
  }
}

/** The graph of some vertices and their edges. Their other neighbours are numbered after them. */
function withHalo(graph: Graph, vertices: Int32Array, local: Int32Array): Graph {
  const free = vertices.length, halo: number[] = [];
  let size = 0;
  for (let i = 0; i < free; i++) {
    const v = vertices[i];
    local[v] = i, size += graph.indptr[v + 1] - graph.indptr[v];
  }
  const indptr = new Int32Array(free + size + 2), indices = new Int32Array(2 * size);
  for (let i = 0, count = 0; i < free; i++) {
    for (let k = graph.indptr[vertices[i]], end = graph.indptr[vertices[i] + 1]; k < end; k++) {
      const u = graph.indices[k];
      if (local[u] < 0) local[u] = free + halo.push(u) - 1;
      if (local[u] >= free) indptr[local[u] + 2]++;
      indices[count++] = local[u];
    }
    indptr[i + 1] = count;
  }
  const n = free + halo.length;
  indptr[free + 1] = size;
  for (let h = free + 1; h <= n; h++) indptr[h + 1] += indptr[h];
  for (let i = 0; i < free; i++) {
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      if (indices[k] >= free) indices[indptr[indices[k] + 1]++] = i;
    }
    local[vertices[i]] = -1;
  }
  for (const u of halo) local[u] = -1;
  return { n, indptr, indices };
}
