/** Buffer vectors that shorten the search for missed eigenvalues. */

import { frobenius } from "../dense/algebra.ts";
import { distance } from "../dense/complex.ts";
import { view } from "../dense/matrix.ts";
import { blocks, diagonalValues } from "../dense/eigen/schur.ts";
import type { Vector } from "../space/space.ts";
import { detach } from "../krylov/restart.ts";
import type { Iteration } from "./iteration.ts";
import { regionOf } from "./region.ts";
import { cutsOf } from "./search.ts";

/**
 * Takes from a finished iteration the buffer vectors that are nearly invariant under π(A).
 * Deflating them widens the gap that a search has to amplify. A missed left eigenvector has a
 * component of at most ‖π(A)y − νy‖/|ν − π(λ)| along such a y, which is too small to move λ out of
 * the region.
 */
export function takeSpares({ problem, filter, krylov, shape }: Iteration): Vector[] {
  const { space, locked, A } = problem;
  if (shape.harmonic || A.n < 16 * shape.maxDim) return [];
  const { H, size } = krylov;
  const region = regionOf(problem, filter, cutsOf(problem).outer);
  const spares: Vector[] = [];
  const T = view(H, 0, size, 0, size);
  const firstBad = blocks(T).find(({ start, size: width, value }) => {
    const gap = Math.min(...region.refine([value]).map((nu) => distance(nu, value)));
    return !(frobenius(view(H, size, size + 1, start, start + width)) <= 1e-5 * gap);
  });
  const values = diagonalValues(T);
  const Y = detach(krylov, firstBad?.start ?? size);
  let usable = true;
  Y.forEach((y, j) => {
    // Where polished copies were locked, the originals are still here, and add nothing.
    const { norm } = space.orthonormalize([...locked.vectors, ...spares], y);
    usable &&= norm < 1e-3 || (norm > 0.999 && !region.contains(values[j]));
    if (usable && norm > 0.999) spares.push(y);
    else space.release([y]);
  });
  return spares;
}
