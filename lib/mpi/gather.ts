/** From distributed eigenvectors to whole ones. */

import { columnCount, type Dense, rowCount, zeros } from "../dense/matrix.ts";
import { InputError, noSurplus, reject } from "../errors.ts";
import type { Operator } from "../operators/operator.ts";
import { Result } from "../solver/records.ts";
import { join } from "../space/mpi/session.ts";

/**
 * On rank 0, the result with whole eigenvectors in the order of A's rows; on the others, null.
 * Every rank must call it. Everything else in a result is the same on all ranks without it.
 *
 * @example
 * ```ts ignore
 * import { eigs, mpi, writeMatrix } from "../../mod.ts";
 *
 * const A = mpi.laplacian(100);
 * const whole = mpi.gather(A, await eigs(A));
 * if (whole) await writeMatrix("vectors.npy", whole.vectors);
 * ```
 */
export function gather(A: Operator, result: Result): Result | null {
  noSurplus("mpi.gather", arguments, 2);
  const { world } = join();
  const owned = world.together(() => {
    const { owned } = A?.peers ?? reject("A", "a distributed matrix, or made of such", A);
    if (!(result instanceof Result)) reject("result", "a result of eigs or arnoldi", result);
    const rows = rowCount(result.vectors);
    if (rows === A.rows) return owned;
    throw new InputError(`the result has ${rows} rows here, but A has ${A.rows}`);
  });
  const { n } = A, places = world.trade<Int32Array>(Int32Array, [owned]);

  // A column at a time, so that rank 0 needs little room beyond the answer.
  function whole(X: Dense): Dense {
    const columns = columnCount(X);
    world.note(X.im ? -columns : columns);
    const W = world.together(() => zeros(world.rank === 0 ? n : 0, columns, X.im !== null));
    for (const part of X.im ? ["re", "im"] as const : ["re"] as const) {
      for (let j = 0; j < columns; j++) {
        const mine = new Float64Array(owned.length).map((_, i) => X[part]!.get(i, j));
        const { data } = W[part]!;
        world.trade<Float64Array>(Float64Array, [mine]).forEach((entries, rank) =>
          entries.forEach((x, k) => data[j * n + places[rank][k]] = x)
        );
      }
    }
    return W;
  }
  const vectors = whole(result.vectors);
  const schur = result.schur && { ...result.schur, Q: whole(result.schur.Q) };
  return world.rank === 0 ? Object.assign(new Result(result), { vectors, schur }) : null;
}
