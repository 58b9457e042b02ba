/** Several vectors as one long vector, so that GMRES can run on diag(A, …, A) unformed. */

import { plus } from "../dense/algebra.ts";
import { complex } from "../dense/complex.ts";
import { type Dense, zeros } from "../dense/matrix.ts";
import type { Space, Vector } from "../space/space.ts";
import type { Action, BasisSpace } from "./factorization.ts";

/** A stack goes by the handle of its first part. */
export class StackedSpace implements BasisSpace {
  readonly complex: boolean;
  #parts = new Map<Vector, Vector[]>();

  constructor(private readonly space: Space, private readonly height: number) {
    this.complex = space.complex;
  }

  stack(parts: Vector[]): Vector {
    this.#parts.set(parts[0], parts);
    return parts[0];
  }

  /** The action of diag(A, …, A), given that of A. */
  lift(action: Action): Action {
    return (out, x) => this.#parts.get(out)!.forEach((y, s) => action(y, this.#parts.get(x)![s]));
  }

  acquire(count: number): Vector[] {
    return Array.from({ length: count }, () => this.stack(this.space.acquire(this.height)));
  }

  release(vectors: readonly Vector[]): void {
    for (const v of vectors) this.space.release(this.#parts.get(v)!);
  }

  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    const { space } = this;
    if (this.height === 1) return space.orthonormalize(V, w);
    const parts = this.#parts.get(w)!;
    const bases = parts.map((_, s) => V.map((v) => this.#parts.get(v)![s]));
    const length = (): number => Math.hypot(...parts.map((part) => space.norm(part)));

    const before = length();
    let h = zeros(V.length, 1, this.complex);
    for (let pass = 0; pass < 2; pass++) {
      const c = parts.map((part, s) => space.inner(bases[s], [part])).reduce((a, b) => plus(a, b));
      parts.forEach((part, s) => space.subtract([part], bases[s], c));
      h = plus(h, c);
    }
    const norm = length();
    if (norm < 8 * Number.EPSILON * before || norm === 0) return { h, norm: 0 };
    for (const part of parts) space.combine(part, complex(1 / norm), part);
    return { h, norm };
  }
}
