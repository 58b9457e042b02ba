/** (A − σB)⁻¹B as an operator of its own. */

import { type Complex, isZero } from "../dense/complex.ts";
import { InputError, knownKeys, noSurplus, reject } from "../errors.ts";
import type { Summary } from "../factor/mod.ts";
import { scale, shift, sum, toComplex } from "../operators/algebra.ts";
import type { Names, Term } from "../operators/formula.ts";
import { operator } from "../operators/matrix_free.ts";
import { Operator, requireOperator } from "../operators/operator.ts";
import { Factorizer, Inverse, pencilOf } from "../problem/factorizer.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { finish, type Steps } from "../steps.ts";
import { InverseTimes } from "./inverted.ts";

/** Options of `shiftInvert`. */
export interface ShiftInvertOptions {
  /** The matrix of Ax = λBx. Default I. */
  B?: Operator;
  /**
   * Your own solver in place of ours: it writes (A − σB)⁻¹b into `out`. Both are `Float64Array`s,
   * or `{ re, im }` of them if A, B or σ is complex.
   */
  solve?:
    | ((b: Float64Array, out: Float64Array) => void)
    | ((b: Record<"re" | "im", Float64Array>, out: Record<"re" | "im", Float64Array>) => void);
}

/** The user's function, whose calls count as solves and not as products. */
class OwnSolver extends Operator {
  readonly products = 1;
  readonly n: number;
  readonly complex: boolean;
  readonly symmetric: boolean;
  readonly cost: number;
  readonly operands: readonly Operator[];

  constructor(M: Operator, apply: ShiftInvertOptions["solve"]) {
    super();
    const own = operator({ n: M.n, complex: M.complex, apply } as never);
    ({ n: this.n, complex: this.complex, symmetric: this.symmetric } = M);
    this.cost = own.cost;
    this.operands = [own];
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const { counters, counters: { mvps, productCost } } = space;
    try {
      this.operands[0].emit(space, out, x, blend);
    } catch (error) {
      if (error instanceof InputError) {
        error.message = error.message.replace("the operator's apply", "solve");
      }
      throw error;
    }
    Object.assign(counters, { solves: counters.solves + counters.mvps - mvps, mvps, productCost });
  }

  term(names: Names): Term {
    return this.operands[0].term(names);
  }
}

/** (A − σB)⁻¹B. Arnoldi on it finds the eigenvalues nearest σ. It factorizes when first used. */
export class ShiftInverted extends Operator {
  /** The operator A whose eigenvalues are sought. */
  readonly base: Operator;
  /** The matrix of Ax = λBx; null for I. */
  readonly B: Operator | null;
  /** σ. */
  readonly shift: Complex;
  /** The number of rows and of columns. */
  readonly n: number;
  /** Whether A, B or σ is complex. */
  readonly complex: boolean;
  /** One solve, and the products in B. */
  readonly products: number;
  /** A − σB, and B if there is one. */
  readonly operands: readonly Operator[];
  /** @internal */
  readonly factorizer: Factorizer | null = null;
  #inverse: Operator | null = null;

  /** @internal */
  constructor(A: Operator, sigma: Complex, B: Operator | null, solve: ShiftInvertOptions["solve"]) {
    super();
    const minus = { re: -sigma.re, im: -sigma.im };
    const M = isZero(sigma) ? A : B ? sum(A, scale(B, minus)) : shift(A, sigma);
    [this.base, this.B, this.shift, this.n] = [A, B, sigma, A.n];
    this.operands = B ? [M, B] : [M];
    this.complex = this.operands.some((part) => part.complex);
    this.products = 1 + (B?.products ?? 0);
    const pencil = pencilOf(A, B, this.complex);
    if (solve) this.#inverse = new OwnSolver(M, solve);
    else if (!pencil) {
      throw new InputError(
        "shiftInvert can factorize stored matrices only: give it your own solve",
      );
    } else {
      const hermitian = A.symmetric && (B?.symmetric ?? true) && sigma.im === 0;
      this.factorizer = new Factorizer({ ...pencil, hermitian }, {});
    }
  }

  /** Whether A is symmetric, σ real, and there is no B. */
  get symmetric(): boolean {
    return !this.B && this.operands[0].symmetric;
  }

  /** The cost of one application, as if each entry of the factors were one of a matrix. */
  get cost(): number {
    return finish(this.inverse()).cost + (this.B?.cost ?? 0);
  }

  /** The size of the factors; null with your own `solve`. */
  get factorization(): Summary | null {
    const inverse = finish(this.inverse());
    return inverse instanceof Inverse ? inverse.factors.summary : null;
  }

  /** @internal */
  override get isExact(): boolean {
    return false;
  }

  /**
   * (A − σB)⁻¹.
   * @internal
   */
  *inverse(): Steps<Operator> {
    this.#inverse ??= yield* this.factorizer!.invert(this.shift);
    if (this.#inverse) return this.#inverse;
    throw new InputError("the factors of A − σB would not fit in WebAssembly's 4 GiB");
  }

  /** @internal */
  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const inverse = finish(this.inverse());
    if (inverse instanceof Inverse && inverse.factors.nullPivots > 0) {
      throw new InputError("A − σB is singular, so it has no inverse: move the shift a little");
    }
    new InverseTimes(inverse, this.B, false).emit(space, out, x, blend);
  }

  /** @internal */
  term(names: Names): Term {
    const [M, B] = this.operands.map((part) => part.term(names));
    const [inverse, after] = [M, B].map((t) => t && (t.kind === "atom" ? t.text : `(${t.text})`));
    return { text: `${inverse}⁻¹${after ?? ""}`, kind: B ? "product" : "atom" };
  }
}

/**
 * (A − σB)⁻¹B, by a sparse factorization or by your own `solve`. `arnoldi` on it finds the
 * eigenvalues of Ax = λBx nearest σ, and judges convergence on A and B.
 *
 * @example
 * ```ts
 * import { arnoldi, gallery, shiftInvert } from "../../mod.ts";
 *
 * const run = arnoldi(shiftInvert(gallery.laplacian(30), 500), { nev: 4 });
 * for (const cycle of run) console.log(cycle.locked);
 * console.log(run.result().values);
 * ```
 */
export function shiftInvert(
  A: Operator,
  sigma: number | Complex,
  options: ShiftInvertOptions = {},
): ShiftInverted {
  noSurplus("shiftInvert", arguments, 3);
  knownKeys("the options of shiftInvert", options, ["B", "solve"]);
  const { n } = requireOperator("A", A), { B, solve } = options;
  if (B !== undefined && requireOperator("B", B).n !== n) {
    throw new InputError(`A and B must have the same size, but have n = ${n} and n = ${B.n}`);
  }
  if (solve !== undefined && typeof solve !== "function") reject("solve", "a function", solve);
  return new ShiftInverted(A, toComplex("the shift", sigma), B ?? null, solve);
}
