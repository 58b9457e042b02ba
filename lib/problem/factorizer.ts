/** The factorizations of A − σB that one solve needs, on one symbolic analysis. */

import { type Complex, complex } from "../dense/complex.ts";
import { InputError } from "../errors.ts";
import { type Analysis, analyze, factorize, type Factors } from "../factor/mod.ts";
import { inertiaAt, type Pencil, roughFlops, type Summary } from "../factor/mod.ts";
import type { Names, Term } from "../operators/formula.ts";
import { blendInto, Operator } from "../operators/operator.ts";
import { Matrix } from "../operators/matrix.ts";
import { lengthOf, type Planes } from "../operators/vector.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import type { Csr } from "../space/csr.ts";
import { openSpace } from "../space/wasm/open.ts";
import type { Steps } from "../steps.ts";

/** A shift that is an eigenvalue of no pencil but by malice, in units of the eigenvalues' scale. */
const GENERIC_SHIFT = -Math.SQRT1_2 / Math.PI;

/** A vector whose product is this share of the norm is a null vector, but for rounding. */
const NULL_VECTOR = 1e-13;

export const SINGULAR_PENCIL: string = "the pencil is singular: A and B share a null vector, or " +
  "A − λB is singular for every λ, so its eigenvalues are not defined. Look for rows that are " +
  "empty in both matrices";

/** The inverse of a matrix, by its factors. */
export class Inverse extends Operator {
  readonly products = 1;
  readonly operands = [];
  readonly n: number;
  readonly cost: number;
  #planes?: Float64Array[];

  constructor(readonly factors: Factors, readonly complex: boolean, readonly symmetric: boolean) {
    super();
    this.n = factors.summary.n;
    this.cost = factors.summary.solveFlops / this.n / (complex ? 8 : 2);
  }

  /** The solution for a scrambled right-hand side. It lies mostly along any near null vector. */
  sample(): Planes {
    const re = Float64Array.from({ length: this.n }, (_, i) => Math.sin(i * i + 1));
    const im = this.complex ? new Float64Array(this.n) : null;
    this.factors.solve(re, im);
    return { re, im };
  }

  /** That of the matrix, from above, by two solves. Rounding can hide a zero pivot, but not from this. */
  get leastSingularValue(): number {
    const x = this.sample(), length = lengthOf(x);
    for (const plane of [x.re, x.im]) plane?.forEach((part, i) => plane[i] = part / length);
    this.factors.solveAdjoint(x.re, x.im);
    return this.factors.nullPivots > 0 ? 0 : 1 / lengthOf(x) || 0;
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    const [re, im] = this.#planes ??= [this.n, this.n].map((n) => new Float64Array(n));
    space.read(x, re, space.complex ? im : null);
    this.factors.solve(re, this.complex ? im : null);
    if (space.complex && !this.complex) this.factors.solve(im, null);
    space.counters.solves++;
    const [y] = space.acquire(1);
    space.write(y, re, space.complex ? im : null);
    blendInto(space, out, y, x, blend);
    space.release([y]);
  }

  term(names: Names): Term {
    return { text: `${names.matrix(this)}⁻¹`, kind: "atom" };
  }
}

/** Whether the operator's vectors are whole, in this process. */
export const isLocal = (A: Operator): boolean => A.backend === openSpace;

/** The operator's entries, if it has them all at hand. */
export const storedOf = (A: Operator): Csr | null => isLocal(A) ? A.entries : null;

/** The pencil of two operators, if both are stored whole in this process. */
export function pencilOf(A: Operator, B: Operator | null, complex: boolean): Pencil | null {
  if (!storedOf(A) || (B && !storedOf(B))) return null;
  return { A: A.entries!, B: B?.entries ?? null, hermitian: false, complex };
}

/** How many eigenvalues of A − xB are negative, for a matrix within `error`·‖A − xB‖ of it. */
export interface Count {
  below: number;
  /** Pivots that were zero. */
  unsure: number;
  error: number;
}

export class Factorizer {
  #analysis: Analysis | null = null;
  /** The most flops that an analysis has found to be too few. */
  #refused = 0;
  #rough?: number;
  #factors: Factors | null = null;
  #counts = new Map<number, Count | null>();

  constructor(
    readonly pencil: Pencil,
    private readonly options: { threads?: number; onProgress?: (fraction: number) => void },
  ) {}

  /** A guess at the flops of one factorization, which takes no ordering. */
  get roughFlops(): number {
    return this.#analysis?.summary.flops ?? (this.#rough ??= roughFlops(this.pencil));
  }

  /** The forecast for a factorization; null if it would not fit, or take more than these flops. */
  *forecast(flops = Infinity): Steps<Summary | null> {
    // Each refusal has its cost, so the question is put again only for a much higher limit.
    if (!this.#analysis && flops > 4 * this.#refused) {
      this.#analysis = yield* analyze(this.pencil, { flops });
      if (!this.#analysis) this.#refused = flops;
    }
    return this.#analysis?.summary ?? null;
  }

  /** (A − σB)⁻¹, which replaces any earlier one. Null if it does not fit in memory. Solves are refined to the backward error `tolerance`. */
  *invert(shift: Complex, tolerance?: number): Steps<Inverse | null> {
    this.close();
    if (!(yield* this.forecast())) return null;
    this.#factors = yield* factorize(this.#analysis!, shift, { ...this.options, tolerance });
    const { hermitian, complex } = this.pencil, { inertia, backwardError } = this.#factors ?? {};
    if (inertia?.zero === 0) {
      this.#counts.set(shift.re, { below: inertia.negative, unsure: 0, error: backwardError!.raw });
    }
    return this.#factors && new Inverse(this.#factors, complex, hermitian);
  }

  /** By Sylvester's law of inertia, the difference of two counts is the eigenvalues between. */
  *count(x: number): Steps<Count | null> {
    // Counts rise with x, so none is needed below a point that has nothing below it.
    const above = [...this.#counts].find(([at, count]) =>
      at >= x && count?.below === 0 && !count.unsure
    );
    if (above) return above[1];
    if (!this.#counts.has(x) && (yield* this.forecast())) {
      const found = yield* inertiaAt(this.#analysis!, x, this.options);
      this.#counts.set(
        x,
        found && { below: found.negative, unsure: found.zero, error: found.error },
      );
    }
    return this.#counts.get(x) ?? null;
  }

  /**
   * Throws if A − σB is singular even at a shift that is no eigenvalue. Rounding can hide a zero
   * pivot, but then a solve gives a vector that both matrices all but annihilate.
   */
  *requireRegular(scale: number): Steps {
    const inverse = yield* this.invert(complex(GENERIC_SHIFT * scale));
    if (!inverse) return;
    const { A, B } = this.pencil, x = inverse.sample();
    const isNull = (M: Matrix): boolean => {
      const { re, im } = M.apply(x);
      return lengthOf({ re: re.data, im: im?.data ?? null }) <
        NULL_VECTOR * M.magnitude * lengthOf(x);
    };
    if (inverse.factors.nullPivots > 0 || [A, B!].every((M) => isNull(new Matrix(M)))) {
      throw new InputError(SINGULAR_PENCIL);
    }
  }

  close(): void {
    this.#factors?.close();
    this.#factors = null;
  }
}
