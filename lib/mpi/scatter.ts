/** A distributed matrix from one that rank 0 holds. */

import { noSurplus, reject } from "../errors.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { Matrix, matrix } from "../operators/matrix.ts";
import { Operator } from "../operators/operator.ts";
import { picked, tradeRows } from "../space/mpi/rows.ts";
import { join } from "../space/mpi/session.ts";
import { DistributedMatrix } from "./distributed.ts";
import { partition } from "./partition.ts";

/**
 * Calls `load` on rank 0 alone, and shares out the rows of its matrix for equal work and a small
 * boundary. If `load` throws, every rank does.
 *
 * @example
 * ```ts ignore
 * import { eigs, mpi, readMatrix } from "../../mod.ts";
 *
 * const A = await mpi.scatter(() => readMatrix("A.mtx"));
 * const result = await eigs(A, { nev: 15 });
 * ```
 */
export async function scatter(
  load: () => Operator | MatrixInput | Promise<Operator | MatrixInput>,
): Promise<DistributedMatrix> {
  noSurplus("mpi.scatter", arguments, 1);
  const { world } = join();
  world.together(() => {
    if (typeof load !== "function") reject("load", "a function that returns a matrix", load);
  });
  const [loaded] = await Promise.allSettled([
    (async () => world.rank === 0 ? await load() : null)(),
  ]);
  const root = world.together(() => {
    if (loaded.status === "rejected") throw loaded.reason;
    if (world.rank > 0) return null;
    const A = stored(loaded.value!), parts = partition(A.csr, world.size);
    return { A, parts, rows: parts.map((part) => picked(A.csr, part)) };
  }, false);

  const facts = root && JSON.stringify([root.A.n, root.A.complex, root.A.name]);
  const [n, complex, name] = JSON.parse(world.broadcast(0, facts));
  const [owned] = world.trade<Int32Array>(Int32Array, root?.parts ?? []);
  return new DistributedMatrix(
    n,
    owned,
    tradeRows(world, root?.rows ?? [], complex),
    name ?? undefined,
  );
}

/** The input as one stored matrix. */
export function stored(input: Operator | MatrixInput): Matrix {
  if (input instanceof Matrix) return input;
  if (!(input instanceof Operator)) return matrix(input);
  return new Matrix(input.entries ?? reject("what is shared out", "a stored matrix", input));
}
