/** Buffer vectors that shorten the search for missed eigenvalues. */

import { imageToClear } from "../../certify/evidence.ts";
import { frobenius } from "../../dense/algebra.ts";
import { type Complex, distance } from "../../dense/complex.ts";
import { blocks, diagonalValues } from "../../dense/eigen/schur.ts";
import { view } from "../../dense/matrix.ts";
import { detach } from "../../krylov/restart.ts";
import type { Vector } from "../../space/space.ts";
import type { Run } from "./run.ts";

/** A vector is nearly invariant when its residual is this share of its distance from the region. */
const INVARIANT = 1e-5;
/** A vector is new, or is one of the locked, if it keeps all but this share of its norm, or none. */
const OVERLAP = 1e-3;
/** In a space less than this many times the basis, a search is short anyway. */
const ROOMY = 16;

/** Deflation vectors, and their Ritz values. */
export interface Deflation {
  vectors: Vector[];
  values: Complex[];
}

/**
 * Takes from a finished run the buffer vectors that are nearly invariant under its operator P.
 * Deflating them widens the gap that a search has to amplify. A missed left eigenvector has a
 * component of at most ‖Py − νy‖/|ν − f(λ)| along such a y, which is too small to move λ out of
 * the region.
 */
export function takeDeflation({ task, transform, krylov, shape }: Run): Deflation {
  const { space, dimension } = task.problem, taken: Deflation = { vectors: [], values: [] };
  if (shape.harmonic || dimension < ROOMY * shape.maxDim) return taken;
  const { H, size } = krylov, T = view(H, 0, size, 0, size), values = diagonalValues(T);
  const outer = transform.image(task.selection.region(task.cuts.outer));
  const image = outer.outline.length > 0 ? outer : imageToClear(task, transform);
  const firstBad = blocks(T).find(({ start, size: width, value }) => {
    const gap = Math.min(...image.refine([value]).map((nu) => distance(nu, value)));
    return !(frobenius(view(H, size, size + 1, start, start + width)) <= INVARIANT * gap);
  });
  // The relation itself is only as good as rounding lets it be.
  const isSound = transform.isIdentity ||
    krylov.peak < transform.range * Math.min(...values.map((nu) => Math.hypot(nu.re, nu.im)));
  let usable = isSound || transform.range === Infinity;
  detach(krylov, firstBad?.start ?? size).forEach((y, j) => {
    // Where refined copies were locked, the originals are still here, and add nothing.
    const { norm } = space.orthonormalize([...task.deflated, ...taken.vectors], y);
    usable &&= norm < OVERLAP || (norm > 1 - OVERLAP && !image.contains(values[j]));
    if (!usable || norm < OVERLAP) return space.release([y]);
    taken.vectors.push(y);
    taken.values.push(values[j]);
  });
  return taken;
}
