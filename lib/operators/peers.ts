/** What the solver must know of the other processes that share an operator, beyond its space. */

import type { Csr } from "../space/csr.ts";

/** Stored matrices, as far as one process sees them. `M` is the type of operators. */
export interface Blocks<M> {
  /** For each operator, its square block on the rows that this process holds or reaches. */
  blocks: (Csr | null)[];
  /** The operator whose block this is. All processes call it together. */
  lift(block: Csr): M;
}

export interface Peers<M> {
  readonly rank: number;
  /** The ascending indices of this process's rows. */
  readonly owned: Int32Array;
  /** The largest x of any process. */
  max(x: number): number;
  blocksOf(operators: readonly M[]): Blocks<M>;
}
