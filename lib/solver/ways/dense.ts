/** A small problem, by a full Schur decomposition. */

import { couplingOf } from "../../certify/sensitivity.ts";
import { partialSchur } from "../../dense/eigen/partial.ts";
import { type Block, diagonalValues } from "../../dense/eigen/schur.ts";
import { columnCount, type Dense, identity, zeros } from "../../dense/matrix.ts";
import { atLeast } from "../../krylov/extraction.ts";
import { PLAIN } from "../../operators/operator.ts";
import type { Eigenproblem } from "../../problem/eigenproblem.ts";
import { isLocal } from "../../problem/factorizer.ts";
import { columnOf } from "../../problem/pairs.ts";
import { COPIES, type Task } from "../../problem/task.ts";
import type { Steps } from "../../steps.ts";
import { DENSE } from "../../strategy/thresholds.ts";
import type { Surroundings } from "../answer.ts";
import type { Job } from "../job.ts";

/** What a dense solve costs, in vector operations; ∞ where it is not allowed. */
export function denseCost({ problem: { A, B, hermitian }, settings, ledger }: Job): number {
  const { free, factorize } = settings, isFull = hermitian && A.cost >= DENSE.fullShare * A.n;
  const isAllowed = free.degree && free.subspace && !B && isLocal(A) &&
    A.n <= (isFull ? DENSE.fullOrder : DENSE.order) && ledger.affords(A.n * A.products);
  const cost = DENSE[factorize ? "cost" : "lastResort"][hermitian ? "hermitian" : "general"];
  return isAllowed ? cost * A.n ** 2 : Infinity;
}

function* denseMatrix({ A, space }: Eigenproblem): Steps<Dense> {
  const { n, entries } = A, M = zeros(n, n, space.complex);
  if (entries) {
    const { indptr, indices, data, imag } = entries;
    for (let i = 0; i < n; i++) {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        M.re.data[i + n * indices[k]] = data[k];
        if (imag) M.im!.data[i + n * indices[k]] = imag[k];
      }
    }
    return M;
  }
  const [x, y] = space.acquire(2);
  for (let j = 0; j < n; j++) {
    yield A.products;
    space.write(x, Float64Array.from({ length: n }, (_, i) => +(i === j)));
    A.emit(space, y, x, PLAIN);
    space.read(y, columnOf(M, j).re, columnOf(M, j).im);
  }
  space.release([x, y]);
  return M;
}

/** Locks the Schur vectors of the wanted values and of their copies, in place of any others. */
export function* solveDensely(task: Task, withSchur: boolean): Steps<Surroundings> {
  const { problem, problem: { space, hermitian }, selection: { key, nev, slice }, accuracy } = task;
  let blur = 0;
  const choose = (all: Block[]): Block[] => {
    const sorted = all.toSorted((a, b) => key(a.value) - key(b.value));
    if (slice) return sorted.filter(({ value }) => key(value) <= task.cuts.outer);
    if (nev === problem.dimension && !withSchur) return all;
    const { value: edge } = atLeast(sorted, nev).at(-1)!;
    const noise = accuracy.tolerance(edge);
    blur = task.blur(edge);
    // Ties are put in order later, and a Schur form cannot part a value from its copies.
    const cut = key(edge) + (hermitian ? 2 : COPIES) * noise;
    const tied = sorted.filter(({ value }) => key(value) <= cut);
    return hermitian ? task.selection.inOrder(tied, () => 2 * noise).slice(0, nev) : tied;
  };
  const { values, Q, T, W } = yield* partialSchur(yield* denseMatrix(problem), choose, {
    hermitian,
  });

  const k = columnCount(Q), Z = identity(k, space.complex);
  space.release(task.unlock());
  const vectors = space.acquire(k);
  vectors.forEach((v, j) => space.write(v, columnOf(Q, j).re, columnOf(Q, j).im));
  task.lock({ vectors, values: diagonalValues(T), residuals: vectors.map(() => 0) }, true);
  const isCoupled = !hermitian && k < problem.dimension;
  return {
    neighbours: values.slice(k),
    coupling: isCoupled ? couplingOf(Q, T, W, blur) : null,
    form: { T, Z },
  };
}
