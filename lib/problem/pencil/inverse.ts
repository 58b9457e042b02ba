/** A polynomial for the inverse of a well-conditioned operator, such as a mass matrix. */

import { abs, complex, div, ONE, times, ZERO } from "../../dense/complex.ts";
import { eigenvalues } from "../../dense/eigen/schur.ts";
import { zeros } from "../../dense/matrix.ts";
import type { Names, Term } from "../../operators/formula.ts";
import { blendInto, Operator, PLAIN } from "../../operators/operator.ts";
import { chebyshevFactors } from "../../polynomial/chebyshev.ts";
import { polynomialOf, runGmres, type Workshop } from "../../polynomial/gmres.ts";
import { type Factor, Polynomial } from "../../polynomial/polynomial.ts";
import { Preconditioned } from "../../polynomial/preconditioned.ts";
import type { Blend, Space, Vector } from "../../space/space.ts";
import type { Steps } from "../../steps.ts";
import type { Interval } from "../selection.ts";

/** The relative error of the inverse. It is the same at every use, so refinement removes it. */
const ACCURACY = 1e-12;
/** Ritz values lie inside the spectrum, so its ends are taken to be this much further out. */
const MARGINS = { low: 0.9, high: 1.02 };
/** GMRES's polynomial is built to this residual or degree, and then applied over and over. */
const GMRES = { residual: 1e-3, degree: 40 };

/** (I − π(M))·M⁻¹, by Richardson's iteration: each root of π costs one pass over M. */
class PolynomialInverse extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly symmetric: boolean;
  readonly products: number;
  readonly cost: number;
  readonly operands: readonly Operator[];

  constructor(private readonly M: Operator, private readonly factors: readonly Factor[]) {
    super();
    const p = new Polynomial(factors);
    this.n = M.n;
    this.complex = M.complex || p.complex;
    this.symmetric = M.symmetric && !p.complex;
    this.products = p.degree * M.products;
    this.cost = p.degree * (M.cost + 2);
    this.operands = [M];
  }

  emit(space: Space, out: Vector, b: Vector, blend: Blend): void {
    const { M } = this, scratch = space.acquire(3), r = scratch[2];
    let [x, next] = scratch;
    space.combine(x, ZERO, b);
    for (const { root, size } of this.factors) {
      if (size === 1) {
        const gamma = div(ONE, root);
        M.emit(space, next, x, { alpha: ONE, beta: times(gamma, -1), gamma, z: b });
      } else {
        // x + (2·Re θ − M)(b − Mx)/|θ|², for both roots of a pair.
        const c = 1 / abs(root), [alpha, beta] = [complex(2 * root.re * c), complex(-c)];
        M.emit(space, r, x, { alpha: ZERO, beta, gamma: complex(c), z: b });
        M.emit(space, next, r, { alpha, beta, gamma: ONE, z: x });
      }
      [x, next] = [next, x];
    }
    blendInto(space, out, x, b, blend);
    space.release(scratch);
  }

  term(names: Names): Term {
    return { text: `p(${this.M.term(names).text})`, kind: "atom" };
  }
}

/**
 * The ends of a Hermitian M's spectrum, if conjugate gradients converge in so many steps. A random
 * vector cannot be solved for with positive curvature throughout unless M is positive definite.
 */
function* extent({ space, random }: Workshop, M: Operator, steps: number): Steps<Interval | null> {
  const r = random(), [p, q] = space.acquire(2), T = zeros(steps + 1, steps + 1);
  space.orthonormalize([], r);
  space.combine(p, ONE, r);
  let [rho, j] = [1, 0];
  for (; j < steps && rho > ACCURACY ** 2; j++) {
    yield M.products;
    M.emit(space, q, p, PLAIN);
    const pivot = space.inner([p], [q]).re.get(0, 0) / rho;
    if (!(pivot > 0)) break;
    space.combine(r, ONE, r, complex(-1 / pivot), q);
    const ratio = space.norm(r) ** 2 / rho;
    space.combine(p, ONE, r, complex(ratio), p);
    rho *= ratio;
    // The coefficients are the LDLᵀ factors of Lanczos's tridiagonal matrix.
    T.re.set(j, j, T.re.get(j, j) + pivot);
    T.re.set(j + 1, j + 1, ratio * pivot);
    for (const [a, b] of [[j, j + 1], [j + 1, j]]) T.re.set(a, b, Math.sqrt(ratio) * pivot);
  }
  space.release([r, p, q]);
  if (!(rho <= ACCURACY ** 2)) return null;
  const values = eigenvalues({ re: T.re.hi(j, j), im: null }, { hermitian: true }).map((z) => z.re);
  return [MARGINS.low * Math.min(...values), MARGINS.high * Math.max(...values)];
}

/** The inverse from π, applied as often as a random vector shows to be needed. */
function* repeated(
  shop: Workshop,
  M: Operator,
  p: Polynomial,
  most: number,
): Steps<Operator | null> {
  const { space } = shop, P = new Preconditioned(M, p), factors: Factor[] = [];
  let [x, y] = [shop.random(), ...space.acquire(1)], [left, shrink] = [1, 0];
  space.orthonormalize([], x);
  while (left > ACCURACY && shrink < 1 && factors.length < most) {
    yield P.products;
    P.emit(space, y, x, PLAIN);
    left *= shrink = space.orthonormalize([], y).norm;
    factors.push(...p.factors);
    [x, y] = [y, x];
  }
  space.release([x, y]);
  return left <= ACCURACY ? new PolynomialInverse(M, factors) : null;
}

/** M⁻¹ by Chebyshev's polynomial. Null unless M is shown to be positive definite in `steps`. */
export function* definiteInverse(
  shop: Workshop,
  M: Operator,
  steps: number,
): Steps<Operator | null> {
  const ends = yield* extent(shop, M, steps);
  if (!ends) return null;
  const [low, high] = ends;
  const degree = Math.ceil(Math.acosh(1 / ACCURACY) / Math.acosh((high + low) / (high - low)));
  if (!(degree <= 4 * steps)) return null;
  return yield* repeated(shop, M, new Polynomial(chebyshevFactors(low, high, degree)), 3 * degree);
}

/** M⁻¹ by the GMRES polynomial. Null unless it is accurate at about that degree. */
export function* generalInverse(
  shop: Workshop,
  M: Operator,
  degree: number,
): Steps<Operator | null> {
  const recipe = { degree: GMRES.degree, damping: null, stabilize: true };
  const enough = (residual: number): boolean => residual <= GMRES.residual;
  const p = polynomialOf(yield* runGmres(shop, M, ZERO, { ...recipe, enough }), recipe);
  return p.degree > 0 ? yield* repeated(shop, M, p, degree) : null;
}
