/** A distributed matrix from what each rank supplies. */

import { InputError, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import {
  checkedTriplets,
  type CompressedRows,
  fromCompressed,
  indexList,
  type Triplets,
} from "../operators/assemble.ts";
import { fromBatches } from "../operators/batches.ts";
import { isList } from "../operators/vector.ts";
import { grouped, joined, range, type Rows } from "../space/mpi/rows.ts";
import { join } from "../space/mpi/session.ts";
import type { World } from "../space/mpi/world.ts";
import { DistributedMatrix } from "./distributed.ts";

/** One rank's rows. `n` and the columns refer to the whole matrix, and `indptr` starts at 0. */
export interface OwnRows extends CompressedRows {
  /** Which rows they are, ascending. By default each rank's follow those of the rank before. */
  owned?: ArrayLike<number>;
}

/**
 * A distributed matrix that no process ever holds whole. Each rank gives its own compressed rows,
 * and keeps them. Or each gives any triplets: they are added up on the ranks that own their rows,
 * which are equal blocks in the order of the ranks.
 *
 * @example
 * ```ts ignore
 * import { mpi } from "../../mod.ts";
 *
 * const { rank, size } = mpi.world();
 * const D = mpi.matrix({ n: size, indptr: [0, 1], indices: [rank], data: [rank + 1] });
 * ```
 */
export function matrix(input: OwnRows | Triplets): DistributedMatrix {
  noSurplus("mpi.matrix", arguments, 1);
  const { world } = join();
  const part = world.together(() => {
    const isObject = typeof input === "object" && input !== null;
    if (isObject && "indptr" in input) return checkedRows(input);
    if (isObject && "rows" in input) return checkedTriplets(input);
    reject("a rank's part", "{ n, indptr, indices, data } or { n, rows, columns, values }", input);
  });
  const { n } = part, form = "values" in part ? 0 : part.owned ? 1 : 2;
  const height = "values" in part ? 0 : part.rows.n, all = world.collect([n, form, height]);
  let first = 0, total = 0;
  for (let rank = 0; rank < world.size; rank++) {
    const [order, otherForm, count] = all.subarray(3 * rank);
    if (order !== all[0]) {
      throw new InputError(`n is ${all[0]} on rank 0, but ${order} on rank ${rank}`);
    }
    if (otherForm !== all[1]) {
      throw new InputError(`ranks 0 and ${rank} give their parts of the matrix in different forms`);
    }
    if (rank < world.rank) first += count;
    total += count;
  }
  if ("values" in part) return fromTriplets(world, part);
  if (!part.owned && total !== n) {
    throw new InputError(`n is ${n}, but the ranks give ${total} rows between them`);
  }
  return new DistributedMatrix(n, part.owned ?? range(first, first + height), part.rows);
}

function checkedRows(input: OwnRows): { n: number; owned: Int32Array | null; rows: Rows } {
  knownKeys("the matrix", input, ["n", "indptr", "indices", "data", "imag", "owned"]);
  const { owned: list, ...compressed } = input, { n, indptr } = compressed;
  if (!isList(indptr) || indptr.length === 0) {
    reject("indptr", "an array that starts with 0", indptr);
  }
  const rows = fromCompressed(compressed, indptr.length - 1);
  const owned = list === undefined ? null : indexList("owned", list, n - 1, rows.n).slice();
  owned?.forEach((i, k) =>
    k > 0 && i <= owned[k - 1] && integer(`owned[${k}]`, i, owned[k - 1] + 1)
  );
  return { n, owned, rows };
}

function fromTriplets(
  world: World,
  { n, rows, columns, values, imag }: Triplets,
): DistributedMatrix {
  const { rank, size } = world, start = (r: number): number => Math.ceil(r * n / size);
  const groups = grouped(Int32Array.from(rows, (i) => Math.floor(i * size / n)), size);
  const send = <T extends Int32Array | Float64Array>(
    kind: new (length: number) => T,
    list: ArrayLike<number> | null | undefined,
  ): T => {
    const parcels = groups.map((group) => {
      const parcel = new kind(group.length);
      if (list) group.forEach((k, at) => parcel[at] = list[k]);
      return parcel;
    });
    return joined(kind, world.trade(kind, parcels));
  };
  const complex = world.max(+Boolean(imag)) > 0, first = start(rank);
  const batch = {
    rows: send<Int32Array>(Int32Array, rows).map((i) => i - first),
    columns: send<Int32Array>(Int32Array, columns),
    values: send<Float64Array>(Float64Array, values),
    imag: complex ? send<Float64Array>(Float64Array, imag) : null,
  };
  const owned = range(first, start(rank + 1));
  const own = world.together(() => fromBatches(owned.length, complex, () => [batch]));
  return new DistributedMatrix(n, owned, own);
}
