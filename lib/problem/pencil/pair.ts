/** Ax = λBx. Residuals need no inverse of B, so B may be singular. */

import { solveUpper } from "../../dense/cholesky.ts";
import { abs, type Complex, complex, ONE, ZERO } from "../../dense/complex.ts";
import { assign, type Dense, setEntry, view, zeros } from "../../dense/matrix.ts";
import { InputError } from "../../errors.ts";
import type { Operator } from "../../operators/operator.ts";
import type { Space, Vector } from "../../space/space.ts";
import { type Eigenproblem, floorOf, lengthOf, type Lengths, misfit } from "../eigenproblem.ts";
import { projected, type Residuals } from "../eigenproblem.ts";
import { SINGULAR_PENCIL } from "../factorizer.ts";
import { productsWith, type Sizes } from "../probe.ts";

/** What was found out about a pair. */
export interface Findings
  extends
    Pick<Eigenproblem, "A" | "space" | "plain" | "quotient" | "dimension" | "horizon" | "sight"> {
  B: Operator;
  sizes: Sizes;
  sizesA: Sizes;
  sizesB: Sizes;
}

abstract class Pair implements Eigenproblem {
  abstract readonly hermitian: boolean;
  declare readonly A: Operator;
  declare readonly B: Operator;
  declare readonly space: Space;
  declare readonly plain: Space;
  declare readonly quotient: Operator | null;
  declare readonly dimension: number;
  declare readonly horizon: number;
  declare readonly sight: number;
  declare readonly sizes: Sizes;
  declare readonly sizesA: Sizes;
  declare readonly sizesB: Sizes;
  readonly normB: number;
  readonly products: number;

  constructor(findings: Findings) {
    Object.assign(this, findings);
    this.normB = this.sizesB.norm;
    this.products = this.A.products + 4 * this.B.products;
  }

  abstract project(Q: readonly Vector[], Y: readonly Vector[]): Residuals;
  abstract rayleigh(Y: readonly Vector[]): Dense;

  floor(value: Complex): number {
    return (floorOf(this.sizesA) + abs(value) * floorOf(this.sizesB)) / this.normB;
  }

  residual(value: Complex, x: readonly Vector[]): { norm: number; lengths: Lengths } {
    const { plain, A, B } = this, Bx = productsWith(plain, B, x);
    const lengths = { x: lengthOf(plain, x), Bx: lengthOf(plain, Bx) };
    const norm = misfit(plain, A, value, x, Bx);
    plain.release(Bx);
    const isNull = (length: number, sizes: Sizes): boolean =>
      length <= Number.EPSILON * sizes.norm * lengths.x;
    const Ax = norm + abs(value) * lengths.Bx;
    if (this.horizon < Infinity && isNull(lengths.Bx, this.sizesB) && isNull(Ax, this.sizesA)) {
      throw new InputError(SINGULAR_PENCIL);
    }
    return { norm, lengths };
  }
}

/** A is Hermitian and B positive semidefinite. Bases are B-orthonormal, so G is YᴴAY. */
export class DefinitePair extends Pair {
  readonly hermitian = true;

  project(Q: readonly Vector[], Y: readonly Vector[]): Residuals {
    const { plain, A, B } = this;
    const V = [...Q, ...Y], R = productsWith(plain, A, Y), C = plain.inner(V, R);
    const fit = plain.acquire(Y.length);
    plain.transform(fit, V, C);
    const lengths = Y.map((y, j) => {
      B.emit(plain, R[j], fit[j], { alpha: ZERO, beta: complex(-1), gamma: ONE, z: R[j] });
      B.emit(plain, fit[j], y, { alpha: ZERO, beta: ONE, gamma: ZERO, z: null });
      return { x: plain.norm(y), Bx: plain.norm(fit[j]) };
    });
    plain.release(fit);
    return { C: view(C, Q.length, V.length, 0, Y.length), F: null, R, lengths };
  }

  rayleigh(Y: readonly Vector[]): Dense {
    return projected(this.plain, this.A, Y);
  }
}

/** Any other pair. Bases are orthonormal, and are tested against an orthonormal basis of B·Y. */
export class GeneralPair extends Pair {
  readonly hermitian = false;

  project(Q: readonly Vector[], Y: readonly Vector[]): Residuals {
    const { plain, A, B } = this;
    const W = productsWith(plain, B, [...Q, ...Y]), [from, to] = [Q.length, W.length];
    const F = zeros(to, to, plain.complex), least = Number.EPSILON ** 2 * this.normB;
    const lengths = W.map((w, j) => {
      const Bx = plain.norm(w), { h, norm } = plain.orthonormalize(W.slice(0, j), w);
      // A direction that B annihilates has an infinite eigenvalue, for which a huge one stands.
      if (norm === 0) plain.combine(w, ZERO, w);
      assign(view(F, 0, j, j, j + 1), h);
      setEntry(F, j, j, complex(Math.max(norm, least)));
      return { x: 1, Bx };
    }).slice(from);
    const R = productsWith(plain, A, Y), C = plain.inner(W, R);
    plain.subtract(R, W, C);
    plain.release(W);
    return { C: view(C, from, to, 0, Y.length), F: view(F, from, to, from, to), R, lengths };
  }

  rayleigh(Y: readonly Vector[]): Dense {
    const { C, F, R } = this.project([], Y);
    this.plain.release(R);
    return solveUpper(F!, C);
  }
}
