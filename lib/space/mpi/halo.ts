/**
 * What a rank must know beyond its own rows. Layer 1 is the columns that its rows reach on other
 * ranks, layer 2 is those that layer 1 reaches, and so on. With s layers of a vector a rank can take
 * s products without a message, at the price of repeating its neighbours' work on the layers: the
 * matrix powers kernel of Demmel, Hoemmen, Mohiyuddin and Yelick (2008).
 */

import type { Csr } from "../csr.ts";
import { type Band, Finder, merged, reached, restricted, type Rows } from "./rows.ts";
import type { Share } from "./share.ts";

/** An exchange over a fast network takes as long as a product with about this many entries. */
const EXCHANGE_ENTRIES = 60_000;
/** It also ends a pass through the cache, and waits for the slower rank: this share of a product. */
const BREAK_SHARE = 0.3;
/** More layers save little, and take long to find. */
const MAX_DEPTH = 8;

/** The entries of a rank's own rows that lie in layer 1. */
export interface Border {
  /** The places in `owned` of the rows that have any. */
  places: Int32Array;
  /** Those rows, with the places in layer 1 for columns. */
  rows: Rows;
}

export interface Halo {
  /** The ascending indices in each layer. There are none if no rank needs another. */
  layers: Int32Array[];
  /** The indices that a vector has room for: its own, and the layers if there are several. */
  held: Int32Array;
  /** For each matrix: its part on `held`, in which the last layer's rows are empty; its border. */
  parts: Map<Csr, { local: Csr; border: Border }>;
}

/** The halo of the rows that `home` owns, under all these matrices. */
export function findHalo(home: Share, shares: readonly Share[]): Halo {
  const { world, owned } = home;
  const bands: Band[][] = shares.map((share) => [{ indices: owned, rows: share.fetch(owned) }]);
  const next = (known: Int32Array): Int32Array => reached(bands.map((b) => b.at(-1)!.rows), known);
  const layers = [next(owned)];
  let known = merged(owned, layers[0]);
  if (!world.max(layers[0].length)) layers.pop();

  // The cost of a product beyond that of the rank's own rows, in rows.
  const perRow = Math.max(1, ...shares.map(({ entries, order }) => entries / order));
  const cost = (depth: number, ghosts: number): number =>
    (depth > 1 ? ghosts : 0) + (EXCHANGE_ENTRIES / perRow + BREAK_SHARE * owned.length) / depth;
  const pays = (more: number): boolean => {
    const depth = layers.length, ghosts = known.length - owned.length;
    const costs = [cost(depth, ghosts), cost(depth + 1, ghosts + more)];
    world.reduce("max", costs);
    return costs[1] < costs[0];
  };
  // Layers seldom shrink, so the size of the last one tells whether the next is worth a look.
  while (layers.length > 0 && layers.length < MAX_DEPTH && pays(layers.at(-1)!.length)) {
    const indices = layers.at(-1)!;
    shares.forEach((share, k) => bands[k].push({ indices, rows: share.fetch(indices) }));
    const layer = next(known);
    if (!pays(layer.length)) break;
    layers.push(layer);
    known = merged(known, layer);
  }

  const held = layers.length > 1 ? known : owned;
  const parts = new Map(shares.map((share, k) => [share as Csr, {
    local: restricted(bands[k].slice(0, Math.max(layers.length, 1)), held),
    border: borderOf(bands[k][0].rows, layers[0] ?? new Int32Array()),
  }]));
  return { layers, held, parts };
}

function borderOf(A: Rows, layer: Int32Array): Border {
  const finder = new Finder(layer), places = [], indptr = [0], indices = [], sources = [];
  for (let i = 0; i < A.n; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const j = finder.find(A.indices[k]);
      if (j >= 0) indices.push(j), sources.push(k);
    }
    if (indices.length > indptr[indptr.length - 1]) places.push(i), indptr.push(indices.length);
  }
  const ks = Float64Array.from(sources), { data, imag } = A;
  return {
    places: Int32Array.from(places),
    rows: {
      n: places.length,
      indptr: Int32Array.from(indptr),
      indices: Int32Array.from(indices),
      data: ks.map((k) => data[k]),
      imag: imag && ks.map((k) => imag[k]),
    },
  };
}
