/** What a factorization will cost if no pivot is delayed. */

import { BLOCK } from "../wasm/format.ts";
import { frontWork, type Piece, type Tree } from "./tree.ts";

export interface Kind {
  hermitian: boolean;
  complex: boolean;
}

/** The real flops that stand for one of a real Cholesky factorization. */
export const flopRatio = ({ hermitian, complex }: Kind): number =>
  (hermitian ? 1 : 2) * (complex ? 4 : 1);

/** The bytes that stand for one entry of a real Cholesky factor. */
export const entryBytes = ({ hermitian, complex }: Kind): number =>
  (hermitian ? 1 : 2) * (complex ? 16 : 8);

/** In bytes, but for `work`, which is in flops. */
export interface PieceCost {
  /** The fronts and contributions at their peak, and what is left for the parent. */
  stack: number;
  result: number;
  /** One triangular factor. */
  store: number;
  work: number;
}

export function costOf(tree: Tree, { from, to }: Piece, kind: Kind): PieceCost {
  const { parent, pivots, labelStart } = tree, bytes = kind.complex ? 16 : 8, width = 64 / bytes;
  const below = new Float64Array(to - from), cost = { stack: 0, result: 0, store: 0, work: 0 };
  for (let f = from, top = 0; f < to; f++) {
    const p = pivots[f], size = labelStart[f + 1] - labelStart[f], rest = size - p;
    const padded = size + 4, columns = padded + 2 * Math.min(p, BLOCK + 1) + 8;
    cost.stack = Math.max(cost.stack, top + bytes * padded * columns);
    cost.result = 32 + 16 * rest + bytes * rest * (kind.hermitian ? (rest + 1) / 2 : rest);
    top += cost.result - below[f - from];
    if (f < to - 1) below[parent[f] - from] += cost.result;
    cost.store += (rest + p / 2) * (16 * Math.ceil(p * bytes / 16) + 4 * Math.ceil(p / width));
    cost.store += 16 + 6 * p;
    cost.work += frontWork(p, size) * flopRatio(kind);
  }
  return cost;
}

/** The peak for a matrix with so many entries. Without its factors it needs only the stack. */
export function peakBytes(tree: Tree, entries: number, kind: Kind, keepsFactors = true): number {
  const bytes = kind.complex ? 16 : 8, sides = !keepsFactors ? 0 : kind.hermitian ? 1 : 2;
  const waiting = tree.pieces.map(() => 0);
  let held = entries * (8 + bytes) + 4 * tree.labels.length + tree.n * (48 + 2 * bytes), peak = 0;
  tree.pieces.forEach((piece, p) => {
    const { stack, result, store } = costOf(tree, piece, kind);
    held += sides * store;
    peak = Math.max(peak, held + stack);
    held += result - waiting[p];
    if (piece.parent >= 0) waiting[piece.parent] += result;
  });
  // Solves take some vectors in place of the stack.
  return Math.ceil(Math.max(peak, held + 6 * bytes * tree.n));
}
