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

/** A lower bound on ‖A‖₂. */
export function largestRowNorm({ n, indptr, data, imag }: Csr): number {
  let unit = Number.MIN_VALUE;
  for (let k = 0; k < data.length; k++) {
    unit = Math.max(unit, Math.abs(data[k]), imag ? Math.abs(imag[k]) : 0);
  }
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      sum += (data[k] / unit) ** 2 + (imag ? (imag[k] / unit) ** 2 : 0);
    }
    largest = Math.max(largest, sum);
  }
  return unit * Math.sqrt(largest);
}

/** Whether every row of A − Aᴴ has a norm of at most `noise`. */
export function isHermitian({ n, indptr, indices, data, imag }: Csr, noise: number): boolean {
  // Rows are read in order, so the mirror image of each entry lies at or after a cursor.
  const cursor = indptr.slice(0, n);
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k];
      let at = cursor[j];
      while (at < indptr[j + 1] && indices[at] < i) at++;
      cursor[j] = at;
      const mirrored = at < indptr[j + 1] && indices[at] === i;
      const re = data[k] - (mirrored ? data[at] : 0);
      const im = imag ? imag[k] + (mirrored ? imag[at] : 0) : 0;
      if (re !== 0 || im !== 0) sum += (re / noise) ** 2 + (im / noise) ** 2;
    }
    if (sum > 1) return false;
  }
  return true;
}
