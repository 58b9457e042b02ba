/** Shifts, multiples, sums and products of operators. Each keeps its operands. */

import {
  abs,
  add,
  type Complex,
  complex,
  isZero,
  mul,
  ONE,
  times,
  ZERO,
} from "../dense/complex.ts";
import { InputError, noSurplus, ownArguments, reject } from "../errors.ts";
import type { Csr } from "../space/csr.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { coefficient, factor, type Names, plus, type Term } from "./formula.ts";
import { blendInto, Operator, PLAIN, requireOperator } from "./operator.ts";
import { linearCombination } from "./structure/combine.ts";
import { cheapProduct } from "./structure/multiply.ts";

/** A scalar as users give it. */
export function toComplex(name: string, value: unknown): Complex {
  const { re, im } = (typeof value === "number" ? complex(value) : value ?? {}) as Complex;
  if (Number.isFinite(re) && Number.isFinite(im)) return complex(re, im);
  reject(name, "a finite number or { re, im }", value);
}

const areConjugate = (a: Complex, b: Complex): boolean => a.re === b.re && a.im === -b.im;

/** a·A + b·I. */
export class Affine extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly products: number;
  readonly cost: number;
  readonly operands: readonly Operator[];

  constructor(readonly A: Operator, readonly a: Complex, readonly b: Complex) {
    super();
    this.n = A.n;
    this.complex = A.complex || a.im !== 0 || b.im !== 0;
    this.products = A.products;
    this.cost = A.cost + (isZero(b) ? 0 : 1);
    this.operands = [A];
  }

  get symmetric(): boolean {
    return this.a.im === 0 && this.b.im === 0 && this.A.symmetric;
  }

  override get magnitude(): number {
    return Math.max(abs(this.a) * this.A.magnitude, abs(this.b));
  }

  override isAdjointOf(other: Operator): boolean {
    return other instanceof Affine && areConjugate(this.a, other.a) &&
      areConjugate(this.b, other.b) && this.A.isAdjointOf(other.A);
  }

  override assemble(): Csr | null {
    const A = this.A.assemble();
    return A && linearCombination([{ A, c: this.a }], this.b);
  }

  emit(space: Space, out: Vector, x: Vector, { alpha, beta, gamma, z }: Blend): void {
    const blend = { alpha: add(alpha, mul(beta, this.b)), beta: mul(beta, this.a), gamma, z };
    this.A.emit(space, out, x, blend);
  }

  term(names: Names): Term {
    const inner = this.A.term(names);
    const a = coefficient(this.a);
    const multiple = a === "" ? inner.text : a + factor(inner).replace(/^\d.*/, "($&)");
    if (isZero(this.b)) return { text: multiple, kind: a === "" ? inner.kind : "product" };
    if (a === "−") return plus(`${coefficient(this.b)}I`, multiple);
    if (this.b.im !== 0) return plus(multiple, `−${coefficient(times(this.b, -1))}I`);
    return plus(multiple, `${coefficient(this.b)}I`);
  }
}

/** A sum or a product. */
abstract class Composite extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly products: number;

  constructor(readonly operands: readonly Operator[]) {
    super();
    this.n = operands[0].n;
    this.complex = operands.some((A) => A.complex);
    this.products = total(operands.map((A) => A.products));
  }
}

const total = (list: number[]): number => list.reduce((sum, x) => sum + x, 0);

/** Whether each operator of one list is the adjoint of its fellow in the other. */
const areAdjoints = (left: readonly Operator[], right: readonly Operator[]): boolean =>
  left.length === right.length && left.every((A, k) => A.isAdjointOf(right[k]));

class Sum extends Composite {
  readonly cost: number = total(this.operands.map((A) => A.cost)) + this.operands.length - 1;

  get symmetric(): boolean {
    return this.operands.every((A) => A.symmetric);
  }

  override get magnitude(): number {
    return this.operands.reduce((most, A) => Math.max(most, A.magnitude), 0);
  }

  override isAdjointOf(other: Operator): boolean {
    return other instanceof Sum && areAdjoints(this.operands, other.operands);
  }

  override assemble(): Csr | null {
    const terms = [];
    for (const operand of this.operands) {
      const A = operand.assemble();
      if (!A) return null;
      terms.push({ A, c: ONE });
    }
    return linearCombination(terms, ZERO);
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const onto = { alpha: ZERO, beta: blend.beta, gamma: ONE, z: out };
    this.operands.forEach((A, k) => A.emit(space, out, x, k === 0 ? blend : onto));
  }

  term(names: Names): Term {
    return this.operands.map((A) => A.term(names)).reduce((a, b) => plus(a.text, b.text));
  }
}

class Product extends Composite {
  readonly cost: number = total(this.operands.map((A) => A.cost));
  #symmetric?: boolean;

  /** A square, or a palindrome such as D·L·D or Pᴴ·L·P. */
  get symmetric(): boolean {
    const [A, B, ...more] = this.operands;
    return this.#symmetric ??= A === B && more.length === 0 ? A.symmetric : this.isAdjointOf(this);
  }

  override isAdjointOf(other: Operator): boolean {
    const [left, right] = [factorsOf(this), factorsOf(other)];
    return other instanceof Product && areConjugate(left.scalar, right.scalar) &&
      areAdjoints(left.factors, right.factors.toReversed());
  }

  override assemble(): Csr | null {
    let right = this.operands.at(-1)!.assemble();
    for (const operand of this.operands.toReversed().slice(1)) {
      const left = right && operand.assemble();
      right = left && cheapProduct(left, right!, this.n * this.cost);
    }
    return right;
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const [last, ...earlier] = this.operands;
    const scratch = space.acquire(2);
    let y = x;
    earlier.reverse().forEach((A, k) => {
      A.emit(space, scratch[k % 2], y, PLAIN);
      y = scratch[k % 2];
    });
    if (isZero(blend.alpha)) {
      last.emit(space, out, y, blend);
    } else {
      const spare = scratch[earlier.length % 2];
      last.emit(space, spare, y, PLAIN);
      blendInto(space, out, spare, x, blend);
    }
    space.release(scratch);
  }

  term(names: Names): Term {
    return { text: this.operands.map((A) => factor(A.term(names))).join("·"), kind: "product" };
  }
}

/** A as a scalar times a chain of factors, however it was bracketed. */
function factorsOf(A: Operator): { scalar: Complex; factors: Operator[] } {
  const isMultiple = A instanceof Affine && isZero(A.b);
  if (!isMultiple && !(A instanceof Product)) return { scalar: ONE, factors: [A] };
  const parts = A.operands.map(factorsOf);
  return {
    scalar: parts.map(({ scalar }) => scalar).reduce(mul, isMultiple ? A.a : ONE),
    factors: parts.flatMap(({ factors }) => factors),
  };
}

/** One operator as it is, or several of one size as a `Kind`. */
function join(name: string, Kind: typeof Sum | typeof Product, given: unknown[]): Operator {
  if (given.length === 0) throw new InputError(`${name} needs at least one operator`);
  const operands = given.map((A, k) => requireOperator(`argument ${k + 1} of ${name}`, A));
  const [{ n }] = operands, odd = operands.findIndex((A) => A.n !== n);
  if (odd >= 0) {
    throw new InputError(
      `the operators of a ${name} must have the same size, but the first has n = ${n} and ` +
        `number ${odd + 1} has n = ${operands[odd].n}`,
    );
  }
  return operands.length === 1 ? operands[0] : new Kind(operands);
}

/**
 * A − μI.
 *
 * @example
 * ```ts
 * import { gallery, shift } from "../../mod.ts";
 *
 * console.log(shift(gallery.diagonal([1, 2, 3]), 2).formula); // A − 2I
 * ```
 */
export function shift(A: Operator, mu: number | Complex): Operator {
  noSurplus("shift", arguments, 2);
  return new Affine(requireOperator("A", A), ONE, times(toComplex("the shift", mu), -1));
}

/**
 * c·A.
 *
 * @example
 * ```ts
 * import { gallery, scale } from "../../mod.ts";
 *
 * console.log(scale(gallery.diagonal([1, 2, 3]), 0.5).formula); // 0.5A
 * ```
 */
export function scale(A: Operator, c: number | Complex): Operator {
  noSurplus("scale", arguments, 2);
  return new Affine(requireOperator("A", A), toComplex("the scale", c), ZERO);
}

/**
 * A + B + …, for any number of operators.
 *
 * @example
 * ```ts
 * import { gallery, sum } from "../../mod.ts";
 *
 * const [A, B] = [gallery.diagonal([1, 2]), gallery.diagonal([3, 4])];
 * console.log(sum(A, B, A).formula); // A + B + A
 * ```
 */
export function sum(...operators: Operator[]): Operator;
/** A + B. In this form it can be passed to `reduce`. */
export function sum(A: Operator, B: Operator): Operator;
export function sum(...operators: Operator[]): Operator {
  return join("sum", Sum, ownArguments(operators));
}

/**
 * A·B·…, for any number of operators: the last acts first. A product that reads the same backwards,
 * with each factor replaced by its conjugate transpose, is `symmetric`.
 *
 * @example
 * ```ts
 * import { gallery, product } from "../../mod.ts";
 *
 * const [D, L] = [gallery.diagonal([1, 2, 3]), gallery.laplacian(3, { dimensions: 1 })];
 * console.log(product(D, L, D).formula, product(D, L, D).symmetric); // A·B·A true
 * ```
 */
export function product(...operators: Operator[]): Operator;
/** A·B: B acts first. In this form it can be passed to `reduce`. */
export function product(A: Operator, B: Operator): Operator;
export function product(...operators: Operator[]): Operator {
  return join("product", Product, ownArguments(operators));
}
