/**
 * If A is irreducible and its off-diagonal entries have one sign, as in a Markov chain or the
 * Laplacian of a connected graph, one end of its spectrum is a simple eigenvalue (Perron and
 * Frobenius). What looks like a copy of it is then a neighbour that rounding cannot tell from it.
 */

import { gershgorin } from "../operators/structure/bounds.ts";
import { strongComponents } from "../operators/structure/components.ts";
import { diagonalEntry } from "../problem/blocks.ts";
import { FLOOR } from "../problem/eigenproblem.ts";
import type { Selection } from "../problem/selection.ts";
import type { Csr } from "../space/csr.ts";

export const FALSE_COPY: string = "The first eigenvalue is simple, but another lies within " +
  "rounding of it, too near to part their eigenvectors: a vector may be a mixture of the two.";

/** 1 or −1 if all entries off the diagonal have that sign; else 0. */
function signOf({ n, indptr, indices, data, imag }: Csr): number {
  const signs = new Set<number>();
  for (let i = 0; i < n && signs.size < 2 && !imag; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] !== i) signs.add(Math.sign(data[k]));
    }
  }
  return signs.size === 1 ? [...signs][0] : 0;
}

/** Whether the most wanted eigenvalue is that simple one. */
export function wantsPerronRoot(A: Csr, { which, target }: Selection): boolean {
  const sign = signOf(A);
  if (sign === 0 || strongComponents(A).starts.length > 2) return false;
  if (which === "LR" || which === "SR") return sign === (which === "LR" ? 1 : -1);
  if (which === "LM") {
    return A.indptr.every((_, i) => i === A.n || sign * diagonalEntry(A, i).re >= 0);
  }
  const { left, right, radius } = gershgorin(A);
  return sign * (target.re - (sign > 0 ? right : left)) >= -FLOOR * Number.EPSILON * radius;
}
