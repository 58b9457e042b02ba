/** A matrix whose rows are spread over the ranks. */

import { InputError, noSurplus } from "../errors.ts";
import type { Names, Term } from "../operators/formula.ts";
import { isHermitian, largestRowNorm } from "../operators/matrix.ts";
import { Operator } from "../operators/operator.ts";
import type { Blocks, Peers } from "../operators/peers.ts";
import type { Csr } from "../space/csr.ts";
import { isShared, MIXED, MpiSpace } from "../space/mpi/open.ts";
import { Finder, merged, picked, reached, restricted, type Rows } from "../space/mpi/rows.ts";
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

/** The square block of each matrix on `held`: the rows `owned`, and those that these reach. */
function blocksOn(
  owned: Int32Array,
  shares: readonly (Share | null)[],
): { held: Int32Array; blocks: (Csr | null)[] } {
  const own = shares.map((share) => share?.fetch(owned));
  const indices = reached(own.filter((rows) => rows !== undefined), owned);
  const held = merged(owned, indices);
  const blocks = shares.map((share, k) =>
    share &&
    restricted([{ indices: owned, rows: own[k]! }, { indices, rows: share.fetch(indices) }], held)
  );
  return { held, blocks };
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
    const block = world.size === 1 ? share : blocksOn(owned, [share]).blocks[0]!;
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
  override get peers(): Peers<Operator> {
    const { owned } = this, { world } = this.#share;
    const blocksOf = (operators: readonly Operator[]) => this.#blocksOf(operators);
    return { rank: world.rank, owned, max: (x) => world.max(x), blocksOf };
  }

  #blocksOf(operators: readonly Operator[]): Blocks<Operator> {
    const { n, owned } = this;
    const shares = operators.map((A) => A instanceof DistributedMatrix ? A.#share : null);
    const { held, blocks } = blocksOn(owned, shares), finder = new Finder(held);
    const lift = (block: Csr): Operator => {
      const rows = picked(block, owned.map((i) => finder.find(i)));
      return new DistributedMatrix(n, owned, {
        ...rows,
        indices: rows.indices.map((j) => held[j]),
      });
    };
    return { blocks, lift };
  }

  /** @internal */
  override get backend(): Backend {
    return (options) => new MpiSpace(this.#share, options);
  }

  /** @internal */
  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    if (!isShared(space)) throw new InputError(MIXED);
    space.multiply(out, this.#share, x, blend);
  }

  /** @internal */
  term(names: Names): Term {
    return { text: names.matrix(this), kind: "atom" };
  }
}
