/** π(A), τ(A) = I − π(A) and π₂(τ(A)) as operators. */

import { abs, complex, div, isZero, ONE, times, ZERO } from "../dense/complex.ts";
import { InputError, noSurplus } from "../errors.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { Affine, shift } from "../operators/algebra.ts";
import type { Names, Term } from "../operators/formula.ts";
import { blendInto, Operator, PLAIN, requireOperator } from "../operators/operator.ts";
import { DoublePolynomial, type Factor, type Polynomial, requirePolynomial } from "./polynomial.ts";

/** π(A), or π₂(I − π₁(A)). Arnoldi on it finds the eigenvalues of A nearest the target. */
export class Preconditioned extends Operator {
  /** The operator A whose eigenvalues are sought. */
  readonly base: Operator;
  /** The map from the eigenvalues of A to those of this operator. */
  readonly polynomial: Polynomial | DoublePolynomial;
  /** The number of rows and of columns. */
  readonly n: number;
  /** Whether A or the polynomial is complex. */
  readonly complex: boolean;
  /** The degree, times the products in A. */
  readonly products: number;
  /** The paper's cost of one application. */
  readonly cost: number;
  /** The argument of the outermost polynomial: A, or τ(A). */
  readonly operands: readonly Operator[];
  /** @internal */
  readonly outermost: Polynomial;
  #centred: Operator;

  /** @internal */
  constructor(operand: Operator, p: Polynomial) {
    super();
    const isDouble = operand instanceof Tau && isZero(p.target);
    this.base = isDouble ? operand.base : operand;
    this.polynomial = isDouble ? new DoublePolynomial(operand.polynomial, p) : p;
    this.n = operand.n;
    this.complex = operand.complex || p.complex;
    this.products = p.degree * operand.products;
    this.cost = p.degree * (operand.cost + 1);
    this.operands = [operand];
    this.outermost = p;
    this.#centred = isZero(p.target) ? operand : shift(operand, p.target);
  }

  /** Whether A is symmetric and the polynomial real. */
  get symmetric(): boolean {
    return !this.outermost.complex && this.operands[0].symmetric;
  }

  /** @internal */
  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const { factors } = this.outermost;
    const scratch = space.acquire(2);
    let y = x;
    factors.forEach((factor, i) => {
      const next = blend === PLAIN && i === factors.length - 1 ? out : scratch[i % 2];
      this.#emitFactor(space, next, y, factor);
      y = next;
    });
    if (y === x) space.combine(y = scratch[0], ONE, x);
    if (y !== out) blendInto(space, out, y, x, blend);
    space.release(scratch);
  }

  #emitFactor(space: Space, out: Vector, x: Vector, { root, size }: Factor): void {
    const B = this.#centred;
    if (size === 1) {
      B.emit(space, out, x, { alpha: ONE, beta: times(div(ONE, root), -1), gamma: ZERO, z: null });
      return;
    }
    // (I − B/θ)(I − B/θ̄) = I + (B/|θ|)(B/|θ| − 2·cos(arg θ)·I), in real arithmetic.
    const [t] = space.acquire(1);
    const beta = complex(1 / abs(root));
    B.emit(space, t, x, { alpha: times(beta, -2 * root.re), beta, gamma: ZERO, z: null });
    B.emit(space, out, t, { alpha: ZERO, beta, gamma: ONE, z: x });
    space.release([t]);
  }

  /** @internal */
  term(names: Names): Term {
    const argument = this.operands[0].term(names).text;
    return { text: `${names.polynomial(this.outermost)}(${argument})`, kind: "atom" };
  }
}

/** I − π(A), which remembers A and π. */
class Tau extends Affine {
  constructor(readonly base: Operator, readonly polynomial: Polynomial) {
    super(new Preconditioned(base, polynomial), complex(-1), ONE);
  }
}

/**
 * π(A), applied one factor at a time. With A = `tau(B, p1)` it is the double polynomial of B.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, polyPreconditioned } from "../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(20);
 * const P = polyPreconditioned(A, gmresPolynomial(A, { degree: 10 }));
 * console.log(P.formula, P.products); // π(A) 10
 * ```
 */
export function polyPreconditioned(A: Operator, p: Polynomial | DoublePolynomial): Preconditioned {
  noSurplus("polyPreconditioned", arguments, 2);
  if (p instanceof DoublePolynomial) return compose(A, p.inner, p.outer);
  return new Preconditioned(requireOperator("A", A), requirePolynomial("p", p));
}

/**
 * τ(A) = I − π(A). The eigenvalues of A nearest the target become those of τ(A) nearest 0.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, tau } from "../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(20);
 * console.log(tau(A, gmresPolynomial(A, { degree: 10 })).formula); // I − π(A)
 * ```
 */
export function tau(A: Operator, p: Polynomial): Operator {
  noSurplus("tau", arguments, 2);
  return new Tau(requireOperator("A", A), requirePolynomial("p", p));
}

/** π₂(I − π₁(A)). */
export function compose(A: Operator, inner: Polynomial, outer: Polynomial): Preconditioned {
  if (!isZero(outer.target)) {
    throw new InputError("the outer polynomial acts on τ(A), so its target must be 0");
  }
  return new Preconditioned(tau(A, inner), outer);
}
