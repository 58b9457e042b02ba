/** A matrix whose rows are spread over the ranks. */

import { InputError, noSurplus } from "../errors.ts";
import type { Names, Term } from "../operators/formula.ts";
import { isHermitian, largestRowNorm } from "../operators/matrix.ts";
import { Operator } from "../operators/operator.ts";
import type { Csr } from "../space/csr.ts";
import { MIXED, MpiSpace } from "../space/mpi/open.ts";
import { merged, reached, restricted, type Rows } from "../space/mpi/rows.ts";
import { join } from "../space/mpi/session.ts";
import { Share } from "../space/mpi/share.ts";
import type { Backend, Blend, Space, Vector } from "../space/space.ts";

/**
 * Starts MPI if it has not started, and tells this process's place among the others. Without a
 * launcher such as `mpirun` there is one rank.
 *
 * @example
 * ```ts ignore
 * import { mpi } from "../../mod.ts";
 *
 * const { rank, size } = mpi.world();
 * if (rank === 0) console.log(`${size} ranks`);
 * ```
 */
export function world(): { rank: number; size: number } {
  noSurplus("mpi.world", arguments, 0);
  const { rank, size } = join().world;
  return { rank, size };
}

/**
 * A square matrix of which each rank holds some rows. Every vector that goes with it, such as a
 * `start` or a column of `result.vectors`, has one entry for each of the rows in `owned`.
 */
export class DistributedMatrix extends Operator {
  /** The number of rows and of columns, over all ranks. */
  readonly n: number;
  /** The number of nonzero entries, over all ranks. */
  readonly nnz: number;
  /** The rows that this rank holds, ascending from 0. Read them, but do not change them. */
  readonly owned: Int32Array;
  /** What it is called, such as its file's name. */
  readonly name: string | undefined;
  /** Whether any entry has an imaginary part. */
  readonly complex: boolean;
  /** Whether it equals its conjugate transpose, to within a few rounding errors. */
  readonly symmetric: boolean;
  /** One. */
  readonly products: number = 1;
  /** Nonzero entries per row. */
  readonly cost: number;
  /** None. */
  readonly operands: readonly Operator[] = [];
  readonly #share: Share;
  readonly #magnitude: number;

  /**
   * All ranks call it together. Nothing is left for later, when one rank alone might ask for it.
   * @internal
   */
  constructor(n: number, owned: Int32Array, rows: Rows, name?: string) {
    super();
    const { world } = join(), share = this.#share = new Share(world, n, owned, rows);
    this.n = n;
    this.nnz = share.entries;
    this.owned = owned;
    this.name = name;
    this.complex = share.imag !== null;
    this.cost = this.nnz / n;
    this.#magnitude = world.max(largestRowNorm(share));

    // The mirror image of each of our entries is in one of our rows, or in one that they reach.
    const indices = reached([share], owned);
    const bands = [{ indices: owned, rows: share }, { indices, rows: share.fetch(indices) }];
    const block = world.size === 1 ? share : restricted(bands, merged(owned, indices));
    this.symmetric = !world.max(+!isHermitian(block, 8 * Number.EPSILON * this.#magnitude));
  }

  /** @internal */
  override get magnitude(): number {
    return this.#magnitude;
  }

  /** @internal */
  override get matrices(): Csr[] {
    return [this.#share];
  }

  /** @internal */
  override get rows(): number {
    return this.owned.length;
  }

  /** @internal */
  override get backend(): Backend {
    return (options) => new MpiSpace(this.#share, options);
  }

  /** @internal */
  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    if (!(space instanceof MpiSpace)) throw new InputError(MIXED);
    space.multiply(out, this.#share, x, blend);
  }

  /** @internal */
  term(names: Names): Term {
    return { text: names.matrix(this), kind: "atom" };
  }
}
