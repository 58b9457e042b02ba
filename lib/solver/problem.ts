/** All that outlives a change of polynomial: the space, the locked vectors and the history. */

import { abs, type Complex, distance } from "../dense/complex.ts";
import { entry } from "../dense/matrix.ts";
import { InputError } from "../errors.ts";
import type { Space, Vector } from "../space/space.ts";
import { type Random, randomVectors } from "../krylov/random.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Workshop } from "../polynomial/gmres.ts";
import { type Goal, keyOf } from "./goal.ts";
import type { Settings } from "./options.ts";
import type { ArnoldiCycle, History, Work } from "./records.ts";
import type { Sensitivity } from "./sensitivity.ts";

/** No residual is asked to go below this multiple of ε‖A‖. */
export const FLOOR = 100;

/** Orthonormal vectors that span an invariant subspace of A, with its eigenvalues. */
export interface Locked {
  vectors: Vector[];
  values: Complex[];
  residuals: number[];
}

export class Problem {
  readonly space: Space;
  readonly goal: Goal;
  readonly nev: number;
  readonly random: Random;
  readonly workshop: Workshop;
  /** ‖A‖, estimated from below. */
  readonly norm: number;
  readonly locked: Locked = { vectors: [], values: [], residuals: [] };
  readonly history: History = { attempts: [], cycles: [] };
  /** Vectors are locked at this fraction of the tolerance, since eigenvectors mix them. */
  strictness = 0.5;
  /** From the latest search, where A is not symmetric. */
  sensitivity: Sensitivity | null = null;
  /** The last cycle that has ended. */
  latest: ArnoldiCycle | null = null;
  #began = performance.now();

  constructor(readonly A: Operator, readonly settings: Settings, complex = false) {
    const { goal, seed, threads, maxDim, keep, recipes, polynomialStarts } = settings;
    const steps = Math.max(0, ...recipes.map(({ degree }) => degree));
    const basis = Math.max(maxDim, 2 * keep, steps * Math.max(1, polynomialStarts.length));
    this.goal = goal;
    this.nev = settings.request.nev;
    this.space = A.backend({
      n: A.n,
      complex: complex || A.complex || goal.target.im !== 0,
      matrices: A.matrices,
      vectors: 6 + Math.min(2 * A.n, basis),
      threads,
    });
    this.random = randomVectors(this.space, seed, "arnoldi");
    this.workshop = { space: this.space, random: randomVectors(this.space, seed, "gmres") };
    this.norm = this.#probe();
  }

  /** ‖A‖ by a few steps of the power method, which also put a claim of symmetry to the test. */
  #probe(): number {
    const { A, space } = this;
    const x = [randomVectors(space, this.settings.seed, "probe")()];
    const norms = [space.orthonormalize([], x[0]).norm];
    while (x.length < 5 && norms.at(-1)! > 0) {
      const [y] = this.times([x.at(-1)!]);
      x.push(y);
      norms.push(space.orthonormalize([], y).norm);
    }
    const norm = Math.max(A.magnitude, ...norms.slice(1));
    if (!Number.isFinite(norm)) throw new InputError("a product with the operator overflowed");
    if (A.symmetric && norms[2] > 0) {
      // x₀ᴴ·A·x₁ = (A·x₀)ᴴ·x₁ = ‖A·x₀‖.
      const overlap = entry(space.inner([x[0]], [x[2]]), 0, 0);
      const asymmetry = distance(overlap, { re: norms[1] / norms[2], im: 0 });
      if (asymmetry * norms[2] > Math.max(1e-9, this.settings.request.tol) * norm) {
        throw new InputError("the operator was declared symmetric, but xᵀAy differs from yᵀAx");
      }
    }
    space.release(x);
    return norm;
  }

  /** A·Y, in fresh vectors. */
  times(Y: readonly Vector[]): Vector[] {
    const W = this.space.acquire(Y.length);
    Y.forEach((y, j) => this.A.emit(this.space, W[j], y, PLAIN));
    return W;
  }

  /** The least residual that is ever asked for. */
  get floor(): number {
    return FLOOR * Number.EPSILON * this.norm;
  }

  /** The residual that a pair with this eigenvalue has to meet. */
  tolerance(value: Complex): number {
    const { tol, atol } = this.settings.request;
    return Math.max(tol * abs(value), atol, this.floor);
  }

  /**
   * The residual at which a Schur vector for `value` is locked. Unless A is symmetric, every
   * eigenvector is a mixture of Schur vectors, so the strictest tolerance among `others` rules.
   */
  lockingTolerance(value: Complex, others: readonly Complex[]): number {
    const rivals = this.A.symmetric ? [value] : [value, ...others, ...this.locked.values];
    const least = Math.min(...rivals.map((z) => this.tolerance(z)));
    return Math.max(this.strictness * least, Math.max(this.strictness, 0.1) * this.floor);
  }

  lock({ vectors, values, residuals }: Locked): void {
    this.locked.vectors.push(...vectors);
    this.locked.values.push(...values);
    this.locked.residuals.push(...residuals);
  }

  /** Hands the locked vectors back to the caller. */
  unlock(): Vector[] {
    this.locked.values.length = this.locked.residuals.length = 0;
    return this.locked.vectors.splice(0);
  }

  /** The nev most wanted of the locked values, or as many as there are. */
  get best(): Complex[] {
    const { goal } = this;
    return this.locked.values.toSorted((a, b) => keyOf(goal, a) - keyOf(goal, b))
      .slice(0, this.nev);
  }

  /** Whether the budget has room for these products, and for the final pairs after them. */
  affords(products: number): boolean {
    const { locked, nev, A, space, settings } = this;
    const reserve = (2 * Math.max(locked.vectors.length, nev + 1) + nev + 1) * A.products;
    return space.counters.mvps + (products + reserve) * A.callsPerProduct(space) <=
      settings.maxProducts;
  }

  get work(): Work {
    const { mvps, dots, vops, productCost } = this.space.counters;
    const seconds = (performance.now() - this.#began) / 1000;
    const cycles = this.history.cycles.length;
    return { mvps, dots, vops, cost: productCost + vops, cycles, seconds };
  }
}
