/**
 * The ε-pseudospectrum of A is where σ_min(zI − A) ≤ ε: the eigenvalues of all the matrices within
 * ε of A (Trefethen and Embree, 2005).
 *
 * A large A is restricted to a subspace. If A·V = U·H, where U has orthonormal columns that begin
 * with V's, then σ_min(H − zI) is the least ‖(A − zI)x‖ over the unit x in that subspace alone. So
 * it is never too small, and H's pseudospectra lie inside A's (Wright and Trefethen, 2001).
 */

import { frobenius, scaled } from "../dense/algebra.ts";
import { type Complex, complex } from "../dense/complex.ts";
import { eigenvalues } from "../dense/eigen/schur.ts";
import { assign, columnCount, copy, type Dense, rowCount, view, zeros } from "../dense/matrix.ts";
import { smallestSingularValues } from "../dense/resolvent.ts";
import { InputError } from "../errors.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Space, Vector } from "../space/space.ts";
import { hull, type Interval } from "./spectrum.ts";

/** A rectangle of the complex plane. */
export interface Window {
  x: Interval;
  y: Interval;
}

/** σ_min at the centres of equal cells of a window: a row at a time from y[0], each from x[0]. */
export interface Portrait extends Window {
  columns: number;
  rows: number;
  values: Float64Array;
}

/** The pseudospectra of A, or an inner approximation to them. */
export class Pseudospectra {
  /** Whether H is A itself. */
  readonly isExact: boolean;
  readonly H: Dense;
  #at: (points: Complex[]) => Float64Array;

  /**
   * Exact if `dimension` reaches A's order. Otherwise the subspace has the columns of `vectors`, as
   * far as they leave a third of it to the steps of Arnoldi that fill it up.
   */
  constructor(A: Operator, dimension: number, vectors: Dense = zeros(A.n, 0)) {
    const { n, complex, matrices } = A;
    this.isExact = dimension >= n;
    const space = A.backend({ n, complex, matrices, vectors: this.isExact ? 2 : dimension + 1 });
    try {
      this.H = this.isExact ? entriesOf(A, space) : restrict(A, space, dimension, vectors);
    } finally {
      space.close();
    }
    if (!Number.isFinite(frobenius(this.H))) throw notFinite();
    this.#at = smallestSingularValues(this.H);
  }

  get dimension(): number {
    return columnCount(this.H);
  }

  /** Below this, σ_min is rounding error. */
  get noise(): number {
    return Number.EPSILON * frobenius(this.H);
  }

  get #square(): Dense {
    return view(this.H, 0, this.dimension, 0, this.dimension);
  }

  /** The eigenvalues, or the subspace's Ritz values. */
  get values(): Complex[] {
    return eigenvalues(this.#square);
  }

  /** The box about the numerical range, from which no ε-pseudospectrum strays further than ε. */
  get range(): Window {
    const along = (turn: Complex): Interval =>
      hull(eigenvalues(scaled(this.#square, turn), { hermitian: true }).map(({ re }) => re));
    const x = along(complex(1)), y = along(complex(0, -1));
    return { x, y: this.H.im ? y : [-y[1], y[1]] };
  }

  /**
   * About how many multiplications one point takes: eight steps, and a rotation of each extra row.
   */
  get cost(): number {
    return (32 + 6 * (rowCount(this.H) - this.dimension)) * this.dimension ** 2;
  }

  /** Whether the lower half of the window is the mirror image of the upper. */
  isMirrored({ y }: Window): boolean {
    return !this.H.im && y[0] === -y[1];
  }

  portrait({ x, y }: Window, columns: number, rows: number): Portrait {
    const centre = ([from, to]: Interval, k: number, count: number): number =>
      from + (to - from) * (k + 0.5) / count;
    const needed = this.isMirrored({ x, y }) ? Math.ceil(rows / 2) : rows;
    const found = this.#at(Array.from(
      { length: columns * needed },
      (_, k) => complex(centre(x, k % columns, columns), centre(y, Math.floor(k / columns), rows)),
    ));
    const values = new Float64Array(columns * rows);
    for (let j = 0; j < rows; j++) {
      const from = columns * (j < needed ? j : rows - 1 - j);
      values.set(found.subarray(from, from + columns), columns * j);
    }
    return { x, y, columns, rows, values };
  }
}

const notFinite = (): InputError => new InputError("a product with A is not finite");

function entriesOf(A: Operator, space: Space): Dense {
  const { n } = A, M = zeros(n, n, A.complex), [x, y] = space.acquire(2);
  for (let j = 0; j < n; j++) {
    space.write(x, new Float64Array(n).fill(1, j, j + 1));
    A.emit(space, y, x, PLAIN);
    space.read(y, M.re.data.subarray(j * n, (j + 1) * n), M.im?.data.subarray(j * n, (j + 1) * n));
  }
  return M;
}

/** H with A·V = U·H. The given vectors need not be accurate, for their products are in U too. */
function restrict(A: Operator, space: Space, dimension: number, vectors: Dense): Dense {
  const U: Vector[] = [], H = zeros(2 * dimension + 1, dimension, A.complex);

  /** Adds to U whatever is new in the vector that `fill` makes, and returns its coordinates. */
  function extend(fill: (w: Vector) => void): Dense {
    const [w] = space.acquire(1), known = U.length;
    fill(w);
    const { h, norm } = space.orthonormalize(U, w), coordinates = zeros(known + 1, 1, A.complex);
    if (!Number.isFinite(norm)) throw notFinite();
    assign(view(coordinates, 0, known, 0, 1), h);
    coordinates.re.set(known, 0, norm);
    if (norm > 0) U.push(w);
    else space.release([w]);
    return coordinates;
  }
  function multiply(j: number): void {
    const h = extend((w) => A.emit(space, w, U[j], PLAIN));
    assign(view(H, 0, rowCount(h), j, j + 1), h);
  }

  for (let j = 0; j < columnCount(vectors) && U.length + 2 <= 2 * dimension / 3; j++) {
    const { re, im } = copy(view(vectors, 0, A.n, j, j + 1));
    if (A.complex) extend((w) => space.write(w, re.data, im?.data));
    else for (const part of im ? [re, im] : [re]) extend((w) => space.write(w, part.data));
  }
  const given = U.length;
  for (let j = given, stream = 0; j < dimension; j++) {
    while (U.length === j) extend((w) => space.randomize(w, 0, stream++));
    multiply(j);
  }
  for (let j = 0; j < given; j++) multiply(j);
  return copy(view(H, 0, U.length, 0, dimension));
}
