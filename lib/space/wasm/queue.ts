/** The matrices of a space, and the operations that wait to share a pass over them. */

import { type Complex, isZero, ONE, ZERO } from "../../dense/complex.ts";
import type { Arena } from "./arena.ts";
import type { Csr } from "../csr.ts";
import { MAX_TASKS, QUEUE_LENGTH, TRAPEZOIDS, TRIANGLES } from "./format.ts";
import type { Parts, Store } from "./layout/store.ts";
import type { Layout } from "./layout/tiles.ts";
import { TASK_WORK, type Team } from "./team.ts";

/** The bytes that a wavefront counts on finding in the cache, and its greatest depth. */
const CACHE = 2 ** 22, MAX_DEPTH = 16;
/** Among threads a wavefront is shallower, which lets its parts be smaller. */
const SHARED_DEPTH = 8;

/** A `Blend` in which an absent vector is 0, as is its coefficient. */
interface Terms {
  alpha: Complex;
  beta: Complex;
  gamma: Complex;
  z: number;
}
const NOTHING: Terms = { alpha: ZERO, beta: ZERO, gamma: ZERO, z: 0 };

export class Queue {
  readonly #arena: Arena;
  readonly #team: Team;
  readonly #matrices = new Map<Csr, Parts>();
  readonly #padded: number;
  readonly #planes: number;
  readonly #tiles: number;
  readonly #reach: number;
  /** How many operations fit in the cache as a wavefront. */
  readonly #depth: number;
  /** A vector for x times the weights of a matrix, if any has them. */
  readonly #weighted: number;
  #length = 0;
  #work = 0;

  /** `store` holds the matrices, and `planes` is 2 in a complex space. */
  constructor(
    team: Team,
    matrices: readonly Csr[],
    { parts, tileRows }: Store,
    padded: number,
    planes: number,
  ) {
    const arena = this.#arena = team.arena;
    this.#team = team;
    this.#padded = padded;
    this.#planes = planes;
    matrices.forEach((A, k) => this.#matrices.set(A, parts[k]));
    const isWeighted = parts.some(({ weights }) => weights);
    this.#weighted = isWeighted ? arena.allocate(8 * padded * planes) : 0;
    const layouts = parts.flatMap((one): Layout[] => Object.values(one));
    const reach = Math.max(0, ...layouts.map((part) => part.reach));
    const bytes = layouts.reduce((sum, part) => sum + part.bytes, 3 * 8 * padded * planes);
    this.#tiles = Math.ceil(padded / tileRows);
    this.#reach = reach;
    const stageBytes = bytes / this.#tiles * Math.max(reach, 1);
    this.#depth = Math.min(Math.ceil(CACHE / stageBytes), MAX_DEPTH);
    arena.kernels.configure(8 * padded, planes - 1, 8 * tileRows, reach);
  }

  get isFull(): boolean {
    // One product can take three places.
    return this.#length > QUEUE_LENGTH - 3;
  }

  /** Queues out ← beta·Ax + alpha·x + gamma·z. */
  push(A: Csr | null, out: number, x: number, terms: Terms): void {
    const parts = A && this.#matrices.get(A);
    if (parts === undefined) throw new Error("this matrix was not given to openSpace");
    if (!parts?.weights) return this.#append(parts, out, x, terms);
    this.#append({ real: parts.weights }, this.#weighted, x, { ...NOTHING, beta: ONE });
    // x is no longer the operand, so it has to be the third term, or a part of it.
    const { alpha, beta, gamma, z } = terms;
    let third = isZero(alpha) ? { gamma, z } : { gamma: alpha, z: x };
    if (z && !isZero(alpha)) {
      this.#append(null, out, x, { ...terms, beta: ZERO });
      third = { gamma: ONE, z: out };
    }
    this.#append(parts, out, this.#weighted, { alpha: ZERO, beta, ...third });
  }

  #append(parts: Parts | null, out: number, x: number, { alpha, beta, gamma, z }: Terms): void {
    const real = parts?.real, imag = parts?.imag, im = this.#planes - 1;
    // deno-fmt-ignore
    this.#arena.kernels.enqueue(
      this.#length, real?.directory ?? 0, imag?.directory ?? 0, out, x, z,
      alpha.re, im && alpha.im, beta.re, im && beta.im, gamma.re, im && gamma.im,
    );
    this.#length++;
    this.#work += this.#planes * ((real?.work ?? this.#padded) + (imag?.work ?? 0));
  }

  /** How many of the `left` operations to run in the next pass, and in how many parts. */
  #plan(left: number, work: number, threads: number): { depth: number; parts: number } {
    const reach = this.#reach, share = Math.floor(this.#tiles / threads);
    // The triangles at the two ends of a part must not meet.
    const room = reach ? Math.floor(share / (2 * reach)) + 1 : Infinity;
    const most = Math.min(this.#depth, room, threads === 1 ? MAX_DEPTH : SHARED_DEPTH);
    const depth = Math.ceil(left / Math.ceil(left / most));
    if (threads === 1) return { depth, parts: 1 };
    // Cores seldom run at one speed, and with many small parts the faster one takes more.
    const each = Math.min(
      share / (1 + 2 * (depth - 1) * reach),
      work * depth / threads / (10 * TASK_WORK),
      MAX_TASKS / Math.max(threads, 8),
    );
    return { depth, parts: threads * Math.max(Math.floor(each), 1) };
  }

  /** Runs everything that waits. */
  flush(): void {
    const length = this.#length, work = this.#work / length;
    if (length === 0) return;
    this.#length = this.#work = 0;
    const { kernels } = this.#arena;
    for (let first = 0; first < length;) {
      const left = length - first;
      const threads = this.#team.enlist(work, work * Math.min(left, this.#depth));
      const { depth, parts } = this.#plan(left, work, threads);
      kernels.planSweep(TRAPEZOIDS, parts, first, depth);
      this.#team.run(threads);
      if (depth > 1 && this.#reach > 0) {
        kernels.planSweep(TRIANGLES, parts, first, depth);
        this.#team.run(threads);
      }
      first += depth;
    }
  }
}
