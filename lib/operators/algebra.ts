/** Shifts, multiples, sums and products of operators. Each keeps its operands and forms nothing. */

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
import { InputError, noSurplus, reject } from "../errors.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { coefficient, factor, type Names, plus, type Term } from "./formula.ts";
import { blendInto, Operator, PLAIN, requireOperator } from "./operator.ts";

/** A scalar as users give it. */
export function toComplex(name: string, value: unknown): Complex {
  const { re, im } = (typeof value === "number" ? complex(value) : value ?? {}) as Complex;
  if (Number.isFinite(re) && Number.isFinite(im)) return complex(re, im);
  reject(name, "a finite number or { re, im }", value);
}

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

abstract class Binary extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly products: number;
  readonly operands: readonly Operator[];

  constructor(readonly A: Operator, readonly B: Operator) {
    super();
    if (requireOperator("A", A).n !== requireOperator("B", B).n) {
      throw new InputError(`A and B must have the same size, but have n = ${A.n} and n = ${B.n}`);
    }
    this.n = A.n;
    this.complex = A.complex || B.complex;
    this.products = A.products + B.products;
    this.operands = [A, B];
  }
}

class Sum extends Binary {
  readonly cost: number = this.A.cost + this.B.cost + 1;

  get symmetric(): boolean {
    return this.A.symmetric && this.B.symmetric;
  }

  override get magnitude(): number {
    return Math.max(this.A.magnitude, this.B.magnitude);
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    this.A.emit(space, out, x, blend);
    this.B.emit(space, out, x, { alpha: ZERO, beta: blend.beta, gamma: ONE, z: out });
  }

  term(names: Names): Term {
    return plus(this.A.term(names).text, this.B.term(names).text);
  }
}

class Product extends Binary {
  readonly cost: number = this.A.cost + this.B.cost;

  get symmetric(): boolean {
    return this.A === this.B && this.A.symmetric;
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const [Bx, ABx] = space.acquire(2);
    this.B.emit(space, Bx, x, PLAIN);
    if (isZero(blend.alpha)) {
      this.A.emit(space, out, Bx, blend);
    } else {
      this.A.emit(space, ABx, Bx, PLAIN);
      blendInto(space, out, ABx, x, blend);
    }
    space.release([Bx, ABx]);
  }

  term(names: Names): Term {
    return { text: `${factor(this.A.term(names))}·${factor(this.B.term(names))}`, kind: "product" };
  }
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
 * A + B.
 *
 * @example
 * ```ts
 * import { gallery, sum } from "../../mod.ts";
 *
 * console.log(sum(gallery.diagonal([1, 2]), gallery.diagonal([3, 4])).formula); // A + B
 * ```
 */
export function sum(A: Operator, B: Operator): Operator {
  noSurplus("sum", arguments, 2);
  return new Sum(A, B);
}

/**
 * A·B: B acts first.
 *
 * @example
 * ```ts
 * import { gallery, product } from "../../mod.ts";
 *
 * console.log(product(gallery.diagonal([1, 2]), gallery.diagonal([3, 4])).formula); // A·B
 * ```
 */
export function product(A: Operator, B: Operator): Operator {
  noSurplus("product", arguments, 2);
  return new Product(A, B);
}
