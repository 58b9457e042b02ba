/**
 * Condition numbers of the locked eigenvalues, as a by-product of the search.
 *
 * Let w be the left eigenvector of a locked λ, with wᴴx = 1, so that ‖w‖ is the condition number.
 * For the search's random unit vector v₁, √n·|wᴴv₁| estimates it. Each Arnoldi step gives wᴴvⱼ₊₁
 * from the earlier wᴴvᵢ, so the row wᴴV is (wᴴv₁)·u + f with u and f known. Both grow with the
 * search while wᴴV stays bounded, so least squares fixes wᴴv₁. If it does not settle, as inside a
 * pseudospectrum, what is left of the row is large, and that bounds ‖w‖ from below.
 */

import { adjoint, columnNorms, frobenius, multiply, plus, scaled } from "../dense/algebra.ts";
import { type Complex, complex, distance, div, mul, sub, times } from "../dense/complex.ts";
import { eigenvectors } from "../dense/eigen/eigenvectors.ts";
import {
  assign,
  columnCount,
  type Dense,
  entry,
  rowCount,
  setEntry,
  view,
  zeros,
} from "../dense/matrix.ts";
import { diagonalValues, schur } from "../dense/eigen/schur.ts";
import { solve } from "../dense/solve.ts";
import type { Vector } from "../space/space.ts";
import type { Witness } from "../krylov/factorization.ts";
import type { Pairs } from "../problem/pairs.ts";
import type { Task } from "../problem/task.ts";
import type { Transform } from "../transform/transform.ts";

/** How strongly each of some values, and the set of them, is coupled to what is not locked. */
export type Coupling = (values: readonly Complex[]) => Pick<Pairs, "conditions" | "coupling">;

/** For each value, the place of the nearest of `among`: ill-conditioned ones move about. */
function matches(values: readonly Complex[], among: readonly Complex[]): number[] {
  return values.map((z) => {
    const gaps = among.map((value) => distance(value, z));
    return gaps.indexOf(Math.min(...gaps));
  });
}

/** From A·Q = Q·T and the left subspace W with WᴴQ = I, if it exists. */
export function couplingOf(Q: Dense, T: Dense, W: Dense | null, noise: number): Coupling {
  const outside = W && adjoint(plus(W, Q, -1)), coupling = outside ? frobenius(outside) : Infinity;
  const left = outside && coupling > 0 && solve(eigenvectors(T, noise), outside);
  const sizes = left ? columnNorms(adjoint(left)) : [];
  return (values) => ({
    conditions: matches(values, diagonalValues(T)).map((i) => sizes[i] ?? coupling),
    coupling,
  });
}

export class Sensitivity implements Witness {
  #values: Complex[];
  #images: Complex[];
  /** Right eigenvectors, in the coordinates of the locked vectors. */
  #X: Dense;
  /** The rows u of the locked values, then their rows f; a column for each vector of the basis. */
  #rows: Dense;
  /** The estimates of wᴴv₁, and by how much each u has grown. */
  #parts: Dense;
  #growth: number[];
  #ended = false;

  constructor(private readonly task: Task, transform: Transform, Q: readonly Vector[]) {
    const l = Q.length;
    const { T, Z } = schur(task.problem.rayleigh(Q));
    this.#values = diagonalValues(T);
    this.#images = this.#values.map(transform.map);
    this.#X = eigenvectors(T, task.blur(task.best.at(-1)!));
    this.#parts = zeros(l, 1, true);
    this.#growth = this.#values.map(() => 1);
    this.#rows = zeros(2 * l, l + 1, true);
    for (let i = 0; i < l; i++) this.#rows.re.set(i, l, 1);
    // Parallel eigenvectors leave f zero; the condition numbers within the set tell of them.
    const left = solve(this.#X, adjoint(Z));
    if (left) assign(view(this.#rows, l, 2 * l, 0, l), left);
  }

  step(h: Dense, norm: number): void {
    if (this.#ended) return;
    this.#ended = norm === 0;
    const [l, j] = [this.#values.length, columnCount(this.#rows)];
    const known = multiply(this.#rows, h);
    const rows = zeros(2 * l, j + 1, true);
    assign(view(rows, 0, 2 * l, 0, j), this.#rows);
    const divisor = complex(norm || Number.EPSILON * frobenius(h) || 1);
    for (let i = 0; i < 2 * l; i++) {
      const image = mul(this.#images[i % l], entry(rows, i, j - 1));
      setEntry(rows, i, j, div(sub(image, entry(known, i, 0)), divisor));
    }
    this.#rows = rows;
    for (let i = 0; i < l; i++) this.#recentre(i);
  }

  /** Scales u to norm 1 and takes its part out of f, so that neither overflows nor cancels. */
  #recentre(i: number): void {
    const height = rowCount(this.#rows);
    const [re, im] = [this.#rows.re.data, this.#rows.im!.data];
    const toF = height / 2;
    let [square, a, b] = [0, 0, 0];
    for (let k = i; k < re.length; k += height) {
      square += re[k] ** 2 + im[k] ** 2;
      a += re[k + toF] * re[k] + im[k + toF] * im[k];
      b += im[k + toF] * re[k] - re[k + toF] * im[k];
    }
    [a, b] = [a / square, b / square];
    const length = Math.sqrt(square);
    for (let k = i; k < re.length; k += height) {
      re[k + toF] -= a * re[k] - b * im[k];
      im[k + toF] -= a * im[k] + b * re[k];
      re[k] /= length;
      im[k] /= length;
    }
    const part = sub(entry(this.#parts, i, 0), times(complex(a, b), 1 / this.#growth[i]));
    setEntry(this.#parts, i, 0, part);
    this.#growth[i] *= length;
  }

  restart(W: Dense): void {
    if (this.#ended) return;
    const [height, width] = [rowCount(this.#rows), columnCount(this.#rows)];
    const fixed = width - rowCount(W);
    const rows = zeros(height, fixed + columnCount(W), true);
    assign(view(rows, 0, height, 0, fixed), view(this.#rows, 0, height, 0, fixed));
    assign(
      view(rows, 0, height, fixed, columnCount(rows)),
      multiply(view(this.#rows, 0, height, fixed, width), W),
    );
    this.#rows = rows;
  }

  estimate: Coupling = (values) => {
    const { problem: { A }, selection: { key } } = this.task;
    const [l, width] = [this.#values.length, columnCount(this.#rows)];
    const places = matches(values, this.#values);
    const cut = Math.max(...places.map((i) => key(this.#values[i]))) +
      this.task.blur(values.at(-1)!);
    // What is known of each w outside the locked vectors: √n·wᴴv₁, and wᴴV.
    const known = 1 + width - l;
    const parts = zeros(l, known, true);
    assign(view(parts, 0, l, 0, 1), scaled(this.#parts, Math.sqrt(A.n)));
    assign(view(parts, 0, l, 1, known), view(this.#rows, l, 2 * l, l, width));
    this.#values.forEach((value, i) => {
      if (key(value) > cut) assign(view(parts, i, i + 1, 0, known), zeros(1, known));
    });
    const sizes = columnNorms(adjoint(parts));
    const conditions = places.map((i) => sizes[i]);
    return { conditions, coupling: frobenius(multiply(this.#X, parts)) };
  };
}
