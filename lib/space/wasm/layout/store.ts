/**
 * The matrices of a space, ordered and laid out at the bottom of an arena. A closed arena still has
 * them, so the next space on the same matrices, as in a loop of `apply` or of solves, finds them
 * ready. That costs no memory beyond what is kept anyway.
 */

import type { Csr } from "../../csr.ts";
import { Arena } from "../arena.ts";
import { TILE_ROWS } from "../format.ts";
import { betterOrder, realPart } from "./order.ts";
import { type Layout, layOut } from "./tiles.ts";
import { withoutWeights } from "./weights.ts";

/** The matrix (real + i·imag)·weights, where the last is diagonal. */
export interface Parts {
  readonly real: Layout;
  readonly imag?: Layout;
  readonly weights?: Layout;
}

export interface Store {
  /** Where each of the caller's rows is kept, unless in its own place. */
  readonly place: Int32Array | null;
  readonly parts: readonly Parts[];
  readonly tileRows: number;
  /** The first address after them. */
  readonly top: number;
}

export const entries = (A: Csr): number => A.indptr[A.n];

const stores = new WeakMap<Arena, Store>();
/** An order outlives the arena: it is the slowest part to find, and only 4 bytes a row. */
const orders = new WeakMap<Csr, Int32Array | null>();
const serials = new WeakMap<Csr, number>();
let serial = 0;

/** Entries should never be changed. If they have been, a stale copy must not give the answer. */
function checksum({ buffer, byteOffset, byteLength }: Float64Array): number {
  const words = new Int32Array(buffer, byteOffset, byteLength / 4);
  let sum = 0;
  for (let k = 0; k < words.length; k += 2) {
    sum = Math.imul((sum << 5 | sum >>> 27) ^ (words[k] + words[k + 1]), 0x9e3779b1);
  }
  return sum;
}

function labelOf(A: Csr): string {
  if (!serials.has(A)) serials.set(A, serial++);
  return `${serials.get(A)} ${checksum(A.data)} ${A.imag && checksum(A.imag)}`;
}

/**
 * A tile has enough entries to hide the cost of calling its kernels, but a small matrix still has
 * enough tiles to share, and a large one loses less at their edges. A multiple of 24 rows splits no slice, and no block of 3 or 6.
 */
function rowsPerTile(rows: number, entries: number): number {
  const small = Math.min(Math.max(entries / 12, 2000), 5000),
    large = Math.min(entries / 80, 12_500);
  const perTile = Math.max(small, large);
  let count = Math.min(perTile * rows / entries, Math.max(perTile / 5, 1008));
  // The five-point kernel takes grid lines in pairs, and a line is about √rows long.
  const pair = 2 * Math.sqrt(rows);
  if (entries <= 5 * rows) count = pair * Math.max(1, Math.round(count / pair));
  return Math.min(24 * Math.ceil(count / 24), TILE_ROWS);
}

function fill(arena: Arena, matrices: readonly Csr[], padded: number): Store {
  const [largest] = matrices.toSorted((A, B) => entries(B) - entries(A));
  if (largest && !orders.has(largest)) orders.set(largest, betterOrder(largest));
  const place = orders.get(largest) ?? null;
  const tileRows = rowsPerTile(padded, Math.max(1, ...matrices.map(entries)));
  const lay = (A: Csr, values = A.data): Layout =>
    layOut(arena, realPart(A, values, place), padded, tileRows);
  const parts = matrices.map((A): Parts => {
    const factors = withoutWeights(A);
    if (factors) return { real: lay(factors.B), weights: lay(factors.S) };
    return A.imag ? { real: lay(A), imag: lay(A, A.imag) } : { real: lay(A) };
  });
  return { place, parts, tileRows, top: arena.top };
}

/** An arena of about `bytes` that holds these distinct matrices, for vectors of `padded` rows. */
export function openStore(
  matrices: readonly Csr[],
  padded: number,
  bytes: number,
): { arena: Arena; store: Store } {
  const label = [padded, ...matrices.map(labelOf)].join();
  const found = Arena.reopen(label, bytes);
  if (found) {
    const store = stores.get(found)!;
    found.top = store.top;
    return { arena: found, store };
  }
  const arena = Arena.open(bytes), store = fill(arena, matrices, padded);
  stores.set(arena, store);
  arena.label = label;
  return { arena, store };
}
