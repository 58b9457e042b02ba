/** Matrices whose entries are stored. */

import { knownKeys, noSurplus, reject } from "../errors.ts";
import type { Csr } from "../space/csr.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import { assemble, type IndexedInput, type MatrixInput } from "./assemble.ts";
import type { Names, Term } from "./formula.ts";
import { Operator } from "./operator.ts";
import { areAdjoint } from "./structure/adjoint.ts";
import type { Reading } from "./reading.ts";
import type { Planes } from "./vector.ts";

/** Words about a matrix, for its display. */
export interface MatrixOptions {
  /** What to call it. */
  name?: string;
  /** Lines of description, such as a file's comments. */
  comments?: readonly string[];
}

/** A square matrix, sparse or dense, real or complex. It is immutable. */
export class Matrix extends Operator {
  /** Its nonzero entries as compressed sparse rows. Read them, but do not change them. */
  readonly csr: Csr;
  /** What it is called, such as its file's name. */
  readonly name: string | undefined;
  /** Lines of description, such as its file's comments. */
  readonly comments: readonly string[];
  /** How `readMatrix` read it; null for a matrix that came from no file. */
  readonly reading: Reading | null;
  /** The number of rows and of columns. */
  readonly n: number;
  /** The number of nonzero entries. */
  readonly nnz: number;
  /** Whether any entry has an imaginary part. */
  readonly complex: boolean;
  /** One. */
  readonly products: number = 1;
  /** Nonzero entries per row. */
  readonly cost: number;
  /** None. */
  readonly operands: readonly Operator[] = [];
  #symmetric?: boolean;
  #magnitude?: number;

  /** @internal */
  constructor(
    csr: Csr,
    { name, comments = [] }: MatrixOptions = {},
    reading: Reading | null = null,
  ) {
    super();
    this.csr = csr;
    this.name = name;
    this.comments = Object.freeze([...comments]);
    this.reading = reading;
    this.n = csr.n;
    this.nnz = csr.data.length;
    this.complex = csr.imag !== null;
    this.cost = this.nnz / this.n;
  }

  /** Whether it equals its conjugate transpose, to within a few rounding errors. */
  get symmetric(): boolean {
    return this.#symmetric ??= isHermitian(this.csr, 8 * Number.EPSILON * this.magnitude);
  }

  /** @internal */
  override get magnitude(): number {
    return this.#magnitude ??= largestRowNorm(this.csr);
  }

  /** @internal */
  override get matrices(): Csr[] {
    return [this.csr];
  }

  /** @internal */
  override assemble(): Csr {
    return this.csr;
  }

  /** @internal */
  override isAdjointOf(other: Operator): boolean {
    return other instanceof Matrix && areAdjoint(this.csr, other.csr);
  }

  /** @internal */
  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    space.multiply(out, this.csr, x, blend);
  }

  /** @internal */
  term(names: Names): Term {
    return { text: names.matrix(this), kind: "atom" };
  }

  /**
   * One product does not repay a conversion to the kernels' layout.
   * @internal
   */
  protected override times(x: Planes): Planes {
    const { n, indptr, indices, data, imag } = this.csr;
    const y = { re: new Float64Array(n), im: imag || x.im ? new Float64Array(n) : null };
    const add = (out: Float64Array, sign: number, a: Float64Array, v: Float64Array): void => {
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += a[k] * v[indices[k]];
        out[i] += sign * sum;
      }
    };
    add(y.re, 1, data, x.re);
    if (imag) add(y.im!, 1, imag, x.re);
    if (x.im) add(y.im!, 1, data, x.im);
    if (imag && x.im) add(y.re, -1, imag, x.im);
    return y;
  }
}

/**
 * A matrix from its rows, an ndarray, 0-based triplets or compressed sparse rows. The entries are
 * copied.
 *
 * @example
 * ```ts
 * import { matrix } from "../../mod.ts";
 *
 * const A = matrix([[2, -1], [-1, 2]]);
 * const B = matrix({ n: 2, rows: [0, 1], columns: [1, 0], values: [3, 4] });
 * console.log(A.symmetric, B.apply([1, 1]).get(0));
 * ```
 */
export function matrix(input: MatrixInput | IndexedInput, options: MatrixOptions = {}): Matrix {
  noSurplus("matrix", arguments, 2);
  knownKeys("the options of matrix", options, ["name", "comments"]);
  const { name, comments = [] } = options;
  if (name !== undefined && typeof name !== "string") reject("name", "a string", name);
  if (!Array.isArray(comments) || !comments.every((line) => typeof line === "string")) {
    reject("comments", "an array of strings", comments);
  }
  return new Matrix(input instanceof Matrix ? input.csr : assemble(input), options);
}

/** An operator as it is, or anything that `matrix` takes. */
export function toOperator(input: Operator | MatrixInput): Operator {
  return input instanceof Operator ? input : matrix(input);
}

/** The largest sum of squares in a row of factor·A. */
function largestSquares({ n, indptr, data, imag }: Csr, factor: number): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) {
      const re = factor * data[k], im = imag ? factor * imag[k] : 0;
      sum += re * re + im * im;
    }
    if (sum > largest) largest = sum;
  }
  return largest;
}

/** A lower bound on ‖A‖₂. */
export function largestRowNorm(A: Csr): number {
  const squares = largestSquares(A, 1);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const factor = squares < 1 ? 2 ** 700 : 2 ** -700;
  return Math.sqrt(largestSquares(A, factor)) / factor;
}

/** Whether every row of A − Aᴴ has a norm of at most `noise`. */
export function isHermitian({ n, indptr, indices, data, imag }: Csr, noise: number): boolean {
  // Each entry on or above the diagonal uses up its mirror image. Rows are read in order, so that
  // is the first of its row that is left, but for any that have no image themselves.
  const left = indptr.slice(0, n), sums = new Float64Array(n);
  const differs = (i: number, j: number, re: number, im: number): boolean => {
    const square = (re / noise) ** 2 + (im / noise) ** 2;
    return (sums[i] += square) > 1 || (i !== j && (sums[j] += square) > 1);
  };
  for (let i = 0; i < n; i++) {
    for (let k = left[i], end = indptr[i + 1]; k < end; k++) {
      const j = indices[k];
      let re = data[k], im = imag ? imag[k] : 0;
      if (j === i) re = 0, im *= 2;
      else if (j > i) {
        let at = left[j];
        const stop = indptr[j + 1];
        for (; at < stop && indices[at] < i; at++) {
          if (differs(j, indices[at], data[at], imag ? imag[at] : 0)) return false;
        }
        if (at < stop && indices[at] === i) re -= data[at], im += imag ? imag[at] : 0, at++;
        left[j] = at;
      }
      if ((re !== 0 || im !== 0) && differs(i, j, re, im)) return false;
    }
  }
  return true;
}
