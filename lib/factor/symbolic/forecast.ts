/** What a factorization will cost if no pivot is delayed. */

import type { Cost, Piece, Tree } from "./tree.ts";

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

/** A piece's cost in the field and the method at hand. */
export function costOf({ cost: { stack, result, store, work } }: Piece, kind: Kind): Cost {
  const parts = kind.complex ? 2 : 1;
  return {
    stack: parts * stack,
    result: parts * result,
    store: parts * store,
    work: flopRatio(kind) * work,
  };
}

/** The peak for a matrix with so many entries. */
export function peakBytes(tree: Tree, entries: number, kind: Kind): number {
  const bytes = kind.complex ? 16 : 8, sides = kind.hermitian ? 1 : 2;
  const waiting = tree.pieces.map(() => 0);
  let held = entries * (8 + bytes) + 4 * tree.labels.length + tree.n * (48 + 2 * bytes), peak = 0;
  tree.pieces.forEach((piece, p) => {
    const { stack, result, store } = costOf(piece, kind);
    held += sides * store;
    peak = Math.max(peak, held + stack);
    held += result - waiting[p];
    if (piece.parent >= 0) waiting[piece.parent] += result;
  });
  // Solves take some vectors in place of the stack.
  return Math.ceil(Math.max(peak, held + 6 * bytes * tree.n));
}
