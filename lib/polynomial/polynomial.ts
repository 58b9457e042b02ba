/** Polynomials in factored form, with the value 1 at their target. */

import { abs, type Complex, complex, div, ONE, sub, ZERO } from "../dense/complex.ts";
import { noSurplus, reject } from "../errors.ts";
import { toComplex } from "../operators/algebra.ts";

/** One root, or in a real polynomial a conjugate pair: the two are never parted. */
export interface Factor {
  /** Measured from the target. Of a pair, the member above the real axis. */
  root: Complex;
  size: 1 | 2;
  /** Whether it is a copy, added for stability. */
  added: boolean;
}

/** The roots of a factor, measured from the target. */
export const rootsOf = ({ root, size }: Factor): Complex[] =>
  size === 1 ? [root] : [root, complex(root.re, -root.im)];

/** π(z) = ∏ (1 − (z − μ)/(θᵢ − μ)), where the target μ is 0 unless another was asked for. */
export class Polynomial {
  /** The roots θᵢ, in the order in which their factors are applied. */
  readonly roots: Complex[];
  /** The number of roots, added ones included. */
  readonly degree: number;
  /** For each root, whether `stabilize` added it. */
  readonly added: boolean[];
  /** The point at which π is 1. */
  readonly target: Complex;
  /** Whether its coefficients are complex. */
  readonly complex: boolean;
  /** How it differs from the GMRES polynomial that was asked for, as sentences. */
  readonly notes: readonly string[];
  /** @internal */
  readonly factors: readonly Factor[];
  #inverses: Float64Array;

  /** @internal */
  constructor(factors: readonly Factor[], target: Complex = ZERO, notes: readonly string[] = []) {
    const frozen = <T>(list: T[]): T[] => Object.freeze(list.map((x) => Object.freeze(x))) as T[];
    this.factors = frozen([...factors]);
    this.target = Object.freeze({ ...target });
    this.notes = frozen([...notes]);
    this.roots = frozen(
      factors.flatMap(rootsOf).map(({ re, im }) => complex(re + target.re, im + target.im)),
    );
    this.added = frozen(factors.flatMap(({ size, added }) => Array(size).fill(added)));
    this.degree = this.roots.length;
    this.#inverses = Float64Array.from(
      factors.flatMap(rootsOf).map((root) => div(ONE, root)).flatMap(({ re, im }) => [re, im]),
    );
    this.complex = target.im !== 0 || factors.some(({ root, size }) => size === 1 && root.im !== 0);
    Object.freeze(this);
  }

  /** For each root, log₁₀ of the product of the other GMRES factors at that root. */
  get log10Pof(): number[] {
    const original = this.factors.filter(({ added }) => !added);
    return this.factors.flatMap(({ root, size }) => Array(size).fill(log10Pof(root, original)));
  }

  /** For each root, the product of the other GMRES factors there. It can overflow to ∞. */
  get pof(): number[] {
    return this.log10Pof.map((exponent) => 10 ** exponent);
  }

  /** π(z). */
  evaluate(z: number | Complex): Complex {
    noSurplus("evaluate", arguments, 1);
    return this.at(toComplex("z", z));
  }

  /** @internal */
  at(z: Complex): Complex {
    const [x, y] = [z.re - this.target.re, z.im - this.target.im];
    const inverses = this.#inverses;
    let [re, im] = [1, 0];
    for (let i = 0; i < inverses.length; i += 2) {
      const a = 1 - (x * inverses[i] - y * inverses[i + 1]);
      const b = -(x * inverses[i + 1] + y * inverses[i]);
      // Far out the product overflows, and ∞·0 must not make a real value NaN.
      const product = b === 0 && im === 0 ? re * a : re * a - im * b;
      im = b === 0 && im === 0 ? 0 : re * b + im * a;
      re = product;
    }
    return complex(re, y === 0 && !this.complex ? 0 : im);
  }
}

/** log₁₀ pof at `root`, one of the roots of `factors`. */
export function log10Pof(root: Complex, factors: readonly Factor[]): number {
  const others = factors.flatMap(rootsOf);
  others.splice(others.findIndex(({ re, im }) => re === root.re && im === root.im), 1);
  return others.reduce((sum, other) => sum + Math.log10(abs(sub(ONE, div(root, other)))), 0);
}

/** π₂(τ(z)) with τ = 1 − π₁: a very high degree from two short runs of GMRES. */
export class DoublePolynomial {
  /** π₁, the GMRES polynomial of A. */
  readonly inner: Polynomial;
  /** π₂, the GMRES polynomial of τ(A), or Chebyshev's where `eigs` chose that. */
  readonly outer: Polynomial;
  /** The product of the two degrees. */
  readonly degree: number;
  /** The point at which it is 1. */
  readonly target: Complex;

  /** @internal */
  constructor(inner: Polynomial, outer: Polynomial) {
    this.inner = inner;
    this.outer = outer;
    this.degree = inner.degree * outer.degree;
    this.target = inner.target;
    Object.freeze(this);
  }

  /** π₂(1 − π₁(z)). */
  evaluate(z: number | Complex): Complex {
    noSurplus("evaluate", arguments, 1);
    return this.at(toComplex("z", z));
  }

  /** @internal */
  at(z: Complex): Complex {
    return this.outer.at(sub(ONE, this.inner.at(z)));
  }
}

export function requirePolynomial(name: string, value: unknown): Polynomial {
  if (value instanceof Polynomial) return value;
  reject(name, "a polynomial from gmresPolynomial() or stabilize()", value);
}
