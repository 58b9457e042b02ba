/** The Arnoldi factorization, one step at a time. */

import { frobenius } from "../dense/algebra.ts";
import { type Complex, complex } from "../dense/complex.ts";
import { assign, columnCount, type Dense, setEntry, view, zeros } from "../dense/matrix.ts";
import type { Space, Vector } from "../space/space.ts";

/** All that an Arnoldi step asks of a space. */
export type BasisSpace = Pick<Space, "complex" | "acquire" | "release" | "orthonormalize">;

export type Orthonormalize = Space["orthonormalize"];

/** out ← P·x. */
export type Action = (out: Vector, x: Vector) => void;

/** Told of each change of the basis, so that it can follow a row of numbers along. */
export interface Witness {
  /** P·(the last vector) = [locked, V]·h + norm·(a new vector). */
  step(h: Dense, norm: number): void;
  /** V ← V·W. */
  restart(W: Dense): void;
}

/**
 * Between calls, with j = `size` and P deflated against `locked`:
 * P·V[:, :j] = V[:, :j+1]·H, and V has orthonormal columns that are orthogonal to `locked`.
 * H is Hessenberg until the first restart. After a breakdown its last row is zero and V has only
 * j columns, until `resume` supplies another.
 */
export class Factorization {
  V: Vector[] = [];
  size = 0;
  /** Σ log h(j+1, j): the last vector is a monic polynomial in P, times the first, over e^this. */
  logScale = 0;
  /** The zeros of that polynomial that are no longer Ritz values: discarded ones, or locked. */
  readonly shifts: Complex[] = [];
  /** The largest ‖P·v‖ so far, to which the rounding errors in the relation are relative. */
  peak = 0;
  witness?: Witness;
  #H: Dense;

  constructor(
    private readonly space: BasisSpace,
    private readonly action: Action,
    readonly locked: readonly Vector[] = [],
    private readonly orthonormalize: Orthonormalize = (V, w) => space.orthonormalize(V, w),
  ) {
    this.#H = zeros(1, 0, space.complex);
  }

  /** The (j+1) × j projected matrix; a view that the next step overwrites. */
  get H(): Dense {
    return view(this.#H, 0, this.size + 1, 0, this.size);
  }

  /** Whether there is no next vector: at the start, or where V spans an invariant subspace. */
  get closed(): boolean {
    return this.V.length === this.size;
  }

  /** Takes over v as the next vector, and returns its norm: 0 if it brought nothing new. */
  resume(v: Vector): number {
    const { norm } = this.space.orthonormalize([...this.locked, ...this.V], v);
    if (norm > 0) this.V.push(v);
    else this.space.release([v]);
    return norm;
  }

  #reserve(columns: number): void {
    if (columns <= columnCount(this.#H)) return;
    const H = this.H;
    this.#H = zeros(2 * columns + 1, 2 * columns, this.space.complex);
    assign(this.H, H);
  }

  /** One Arnoldi step. If P overflows, it changes nothing and returns false. */
  step(): boolean {
    const j = this.size;
    this.#reserve(j + 1);
    const [w] = this.space.acquire(1);
    this.action(w, this.V[j]);
    const { h, norm } = this.orthonormalize([...this.locked, ...this.V], w);
    if (norm > 0 && norm < Infinity) this.V.push(w);
    else this.space.release([w]);
    this.peak = Math.max(
      this.peak,
      Number.isFinite(norm) ? Math.hypot(frobenius(h), norm) : Infinity,
    );
    if (!Number.isFinite(norm)) return false;

    const skipped = this.locked.length;
    assign(view(this.#H, 0, j + 1, j, j + 1), view(h, skipped, skipped + j + 1, 0, 1));
    setEntry(this.#H, j + 1, j, complex(norm));
    this.logScale += Math.log(norm);
    this.size++;
    this.witness?.step(h, norm);
    return true;
  }

  /** Replaces the factorization by a smaller one whose vectors the caller has formed. */
  replace(V: Vector[], H: Dense): void {
    this.V = V;
    this.size = columnCount(H);
    this.#H.re.data.fill(0);
    this.#H.im?.data.fill(0);
    assign(this.H, H);
  }

  release(): void {
    this.space.release(this.V);
    this.replace([], zeros(1, 0));
  }
}
