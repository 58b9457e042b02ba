import { frobenius, plus } from "../dense/algebra.ts";
import { complex } from "../dense/complex.ts";
import { assign, view } from "../dense/matrix.ts";
import type { Space } from "../space/space.ts";
import type { Orthonormalize } from "./factorization.ts";

/** Between these a sum of squares has lost nothing to overflow or underflow. */
const SAFE_FROM = 1e-220, SAFE_TO = 1e300;

/**
 * Orthogonalization for a Hermitian operator, at half the cost. Lanczos's three-term recurrence
 * stands in for the first pass of Gram–Schmidt, since the new vector lies along the last two alone.
 * The second pass yields the norm too, so that a step takes two rounds of inner products. The
 * recurrence does not hold just after a restart, and near a breakdown two full passes follow it.
 */
export function lanczos(space: Space): Orthonormalize {
  let length = -1;
  return (V, w) => {
    const j = V.length, follows = j === length + 1;
    length = j;
    if (!follows) return space.orthonormalize(V, w);

    const near = V.slice(-2);
    const local = space.inner(near, [w]);
    space.subtract([w], near, local);
    const products = space.inner([...V, w], [w]), h = view(products, 0, j, 0, 1);
    space.subtract([w], V, h);
    const squares = products.re.get(j, 0), removed = frobenius(h) ** 2;
    const tail = view(h, j - near.length, j, 0, 1);
    assign(tail, plus(tail, local));

    // Pythagoras gives the norm accurately while most of w remains.
    const isSound = squares > SAFE_FROM && squares < SAFE_TO && removed < squares / 2;
    const rest = isSound ? null : space.orthonormalize(V, w);
    const norm = rest?.norm ?? Math.sqrt(squares - removed);
    if (norm <= 8 * Number.EPSILON * frobenius(h)) return { h, norm: 0 };
    if (rest) return { h: plus(h, rest.h), norm };
    space.combine(w, complex(1 / norm), w);
    return { h, norm };
  };
}
