/** The contract that every operator keeps. Operators compose lazily, as a tree. */

import { isZero, ONE, ZERO } from "../dense/complex.ts";
import type { Dense } from "../dense/matrix.ts";
import { type NdArray, ndarray } from "../deps.ts";
import { InputError, noSurplus, reject } from "../errors.ts";
import type { Csr } from "../space/csr.ts";
import { openSpace } from "../space/wasm/open.ts";
import type { Backend, Blend, Space, Vector } from "../space/space.ts";
import { formulaOf, type Names, type Term } from "./formula.ts";
import type { Peers } from "./peers.ts";
import { type ComplexVector, hasParts, type Planes, type RealVector, toPlanes } from "./vector.ts";

/** out ← Ax and nothing more. */
export const PLAIN: Blend = { alpha: ZERO, beta: ONE, gamma: ZERO, z: null };

/** A square linear operator. It prints as its formula and cost. */
export abstract class Operator {
  /** The number of rows and of columns. */
  abstract readonly n: number;
  /** Whether it takes real vectors to complex ones. */
  abstract readonly complex: boolean;
  /** Whether it is known to equal its conjugate transpose. */
  abstract readonly symmetric: boolean;
  /** Products with a matrix, or calls of a matrix-free function, in one application. */
  abstract readonly products: number;
  /** The paper's cost of one application, in vector operations: nnzr × products + the rest. */
  abstract readonly cost: number;
  /** The operators that this one is composed of. */
  abstract readonly operands: readonly Operator[];
  #entries?: Csr | null;

  /**
   * Queues out ← beta·(this·x) + alpha·x + gamma·z. Passing the blend down the tree lets a shift, a
   * scaling and a polynomial's factor all ride on the one pass over the matrix.
   * @internal
   */
  abstract emit(space: Space, out: Vector, x: Vector, blend: Blend): void;

  /** @internal */
  abstract term(names: Names): Term;

  /**
   * The size that its rounding errors are relative to, from below; 0 where only products can tell.
   * @internal
   */
  get magnitude(): number {
    return 0;
  }

  /** @internal */
  get matrices(): Csr[] {
    return [...new Set(this.operands.flatMap((operand) => operand.matrices))];
  }

  /**
   * How many of the n entries of its vectors this process holds.
   * @internal
   */
  get rows(): number {
    return this.peers?.owned.length ?? this.n;
  }

  /**
   * Whether its products err by rounding alone: false if a user's function is anywhere in the tree.
   * @internal
   */
  get isExact(): boolean {
    return this.operands.every((operand) => operand.isExact);
  }

  /**
   * The operator as one stored matrix, or null if it has none that is cheap to assemble.
   * @internal
   */
  get entries(): Csr | null {
    if (this.#entries === undefined) this.#entries = this.assemble();
    return this.#entries;
  }

  /**
   * `entries`, not remembered, so that the inner nodes of a tree hold no matrices.
   * @internal
   */
  assemble(): Csr | null {
    return null;
  }

  /**
   * Whether it is known to be the conjugate transpose of `other`.
   * @internal
   */
  isAdjointOf(other: Operator): boolean {
    return other === this && this.symmetric;
  }

  /**
   * The most that one of its `products` adds to the count in this space: a real function is called
   * twice for a complex vector. A budget must allow for that.
   * @internal
   */
  callsPerProduct(space: Pick<Space, "complex">): number {
    return this.operands.reduce((most, A) => Math.max(most, A.callsPerProduct(space)), 1);
  }

  /**
   * Where its vectors live: in this process alone, unless an operand's live elsewhere.
   * @internal
   */
  get backend(): Backend {
    return this.operands.map(({ backend }) => backend).find((open) => open !== openSpace) ??
      openSpace;
  }

  /**
   * The processes that share it, or null if it is all here.
   * @internal
   */
  get peers(): Peers<Operator> | null {
    return this.operands.map(({ peers }) => peers).find(Boolean) ?? null;
  }

  /** Such as `π₂(I − π₁(A − 2I))`. Matrices are lettered in order of appearance. */
  get formula(): string {
    return formulaOf((names) => this.term(names));
  }

  /** The product with a real vector. A complex operator needs the other form. */
  apply(x: RealVector): NdArray;
  /** The product with a complex vector `{ re, im }`. */
  apply(x: ComplexVector): Dense;
  apply(x: RealVector | ComplexVector): NdArray | Dense {
    noSurplus("apply", arguments, 1);
    if (this.complex && !hasParts(x)) {
      throw new InputError(
        "this operator is complex, so its product has two parts: call apply({ re: x }) or " +
          "apply({ re, im }), which return { re, im }",
      );
    }
    const { re, im } = this.times(toPlanes("x", x, this.rows));
    return hasParts(x) ? { re: ndarray(re), im: im && ndarray(im) } : ndarray(re);
  }

  /** @internal */
  protected times(x: Planes): Planes {
    const { n, rows, matrices } = this;
    const complex = this.complex || x.im !== null;
    const y = { re: new Float64Array(rows), im: complex ? new Float64Array(rows) : null };
    const space = this.backend({ n, complex, matrices, vectors: 2 });
    try {
      const [input, output] = space.acquire(2);
      space.write(input, x.re, x.im);
      this.emit(space, output, input, PLAIN);
      space.read(output, y.re, y.im);
    } finally {
      space.close();
    }
    return y;
  }

  /** The formula, with the size and the cost. */
  toString(): string {
    noSurplus("toString", arguments, 0);
    const products = `${this.products} product${this.products === 1 ? "" : "s"}`;
    return `${this.formula}  (n = ${this.n}, ${products}, cost ${+this.cost.toFixed(1)})`;
  }
}

export function requireOperator(name: string, value: unknown): Operator {
  if (value instanceof Operator) return value;
  reject(name, "an operator, such as one from matrix(), operator() or await readMatrix()", value);
}

/** Finishes a blend for an operator that cannot fuse it, given y = Ax. Overwrites y. */
export function blendInto(space: Space, out: Vector, y: Vector, x: Vector, blend: Blend): void {
  const { alpha, beta, gamma, z } = blend;
  if (z === null) {
    if (isZero(alpha)) space.combine(out, beta, y);
    else space.combine(out, beta, y, alpha, x);
  } else if (isZero(alpha)) {
    space.combine(out, beta, y, gamma, z);
  } else {
    space.combine(y, beta, y, alpha, x);
    space.combine(out, ONE, y, gamma, z);
  }
}
