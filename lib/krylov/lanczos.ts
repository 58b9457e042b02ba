import { frobenius, plus } from "../dense/algebra.ts";
import { assign, view } from "../dense/matrix.ts";
import type { Space } from "../space/space.ts";
import type { Orthonormalize } from "./factorization.ts";

/**
 * Orthogonalization for a Hermitian operator, at half the cost. Lanczos's three-term recurrence
 * stands in for the first pass of Gram–Schmidt, since the new vector lies along the last two alone.
 * That fails after a restart or near a breakdown, and then two full passes follow.
 */
export function lanczos(space: Space): Orthonormalize {
  return (V, w) => {
    const near = V.slice(-2);
    const local = space.inner(near, [w]);
    space.subtract([w], near, local);
    const h = space.inner(V, [w]);
    space.subtract([w], V, h);
    const removed = frobenius(h);
    const tail = view(h, V.length - near.length, V.length, 0, 1);
    assign(tail, plus(tail, local));

    const { norm } = space.orthonormalize([], w);
    if (norm <= 8 * Number.EPSILON * frobenius(h)) return { h, norm: 0 };
    if (!(removed > norm)) return { h, norm };
    const again = space.orthonormalize(V, w);
    return { h: plus(h, again.h, norm), norm: norm * again.norm };
  };
}
