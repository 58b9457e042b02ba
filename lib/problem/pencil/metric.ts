/** A space with the inner product xᴴBy, in which B⁻¹A and (A − σB)⁻¹B are Hermitian. */

import { frobenius, plus } from "../../dense/algebra.ts";
import { complex, ONE } from "../../dense/complex.ts";
import { type Dense, view, zeros } from "../../dense/matrix.ts";
import { type Operator, PLAIN } from "../../operators/operator.ts";
import type { Space, Vector } from "../../space/space.ts";
import { projected } from "../eigenproblem.ts";

/** A square this near 1 has lost nothing to overflow or underflow. Beyond, w is scaled first. */
const SAFE_DIGITS = 100;

/**
 * The vectors of `plain`, measured by a positive semidefinite B. `balance` scales random vectors,
 * so that heavy and light unknowns have an equal share in them.
 */
export function withMetric(plain: Space, B: Operator, balance: Operator | null): Space {
  const inner = (V: readonly Vector[], W: readonly Vector[]): Dense => projected(plain, B, V, W);

  function orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    const j = V.length;
    let h = zeros(j, 1, plain.complex), scale = 1, products = inner([...V, w], [w]);
    if (!(Math.abs(Math.log10(products.re.get(j, 0))) < SAFE_DIGITS)) {
      scale = plain.orthonormalize([], w).norm;
      if (!(scale > 0 && scale < Infinity)) return { h, norm: scale };
      products = inner([...V, w], [w]);
    }
    const squares: number[] = [];
    let rest = 0;
    for (let pass = 0; pass < (j > 0 ? 2 : 1); pass++) {
      if (pass > 0) products = inner([...V, w], [w]);
      const c = view(products, 0, j, 0, 1);
      if (j > 0) plain.subtract([w], V, c);
      h = plus(h, c, scale);
      squares.push(products.re.get(j, 0));
      rest = squares[pass] - frobenius(c) ** 2;
    }
    // As in the plain space: if most of w goes in the second pass too, it was all rounding.
    const isNew = rest > squares.at(-1)! / 16 && rest > (4 + j) * Number.EPSILON ** 2 * squares[0];
    if (!isNew) return { h, norm: 0 };
    plain.combine(w, complex(1 / Math.sqrt(rest)), w);
    return { h, norm: scale * Math.sqrt(rest) };
  }

  function randomize(x: Vector, seed: number, stream: number): void {
    const [y] = plain.acquire(1);
    plain.randomize(y, seed, stream);
    if (balance) balance.emit(plain, x, y, PLAIN);
    else plain.combine(x, ONE, y);
    plain.release([y]);
  }

  const { n, rows, counters, capacity } = plain;
  return {
    n,
    rows,
    complex: plain.complex,
    counters,
    capacity,
    acquire: plain.acquire.bind(plain),
    release: plain.release.bind(plain),
    close: plain.close.bind(plain),
    agree: plain.agree.bind(plain),
    write: plain.write.bind(plain),
    read: plain.read.bind(plain),
    multiply: plain.multiply.bind(plain),
    combine: plain.combine.bind(plain),
    subtract: plain.subtract.bind(plain),
    transform: plain.transform.bind(plain),
    randomize,
    inner,
    orthonormalize,
    norm: (x) => Math.sqrt(Math.abs(inner([x], [x]).re.get(0, 0))),
  };
}
