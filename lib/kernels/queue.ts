/** The matrices of a space, and the operations that wait to share a pass over them. */

import type { Complex } from "../dense/complex.ts";
import type { Arena } from "./arena.ts";
import type { Csr } from "./csr.ts";
import { MAX_TASKS, QUEUE_LENGTH, TILE_ROWS, TRAPEZOIDS, TRIANGLES } from "./format.ts";
import { type Layout, layOut } from "./layout.ts";
import { realPart } from "./order.ts";
import { TASK_WORK, type Team } from "./team.ts";

/** The entries in a tile: enough to hide the cost of calling its kernels. */
const TILE_ENTRIES = 5000;
/** The bytes that a wavefront may count on in a core's own cache, and failing that in a shared one. */
const NEAR_CACHE = 640 * 1024, FAR_CACHE = 6 * 1024 * 1024;
const MAX_DEPTH = 24;

/** Real and imaginary parts. */
type Parts = readonly Layout[];

export class Queue {
  readonly #arena: Arena;
  readonly #team: Team;
  readonly #matrices = new Map<Csr, Parts>();
  readonly #padded: number;
  readonly #planes: number;
  readonly #tiles: number;
  readonly #reach: number;
  /** How many operations fit in the cache as a wavefront; 1 if they fit without. */
  readonly #depth: number;
  #length = 0;
  #work = 0;

  /** `place` is the order of the rows, and `planes` is 2 in a complex space. */
  constructor(
    team: Team,
    matrices: readonly Csr[],
    place: Int32Array | null,
    padded: number,
    planes: number,
  ) {
    const arena = this.#arena = team.arena;
    this.#team = team;
    this.#padded = padded;
    this.#planes = planes;
    // A multiple of 24 rows splits no slice, and no block of 3 or 6.
    const entries = Math.max(1, ...matrices.map((A) => A.indptr[A.n]));
    const tileRows = Math.min(24 * Math.ceil(TILE_ENTRIES * padded / entries / 24), TILE_ROWS);
    let reach = 0, bytes = 3 * 8 * padded * planes;
    for (const A of new Set(matrices)) {
      const parts = (A.imag ? [A.data, A.imag] : [A.data])
        .map((values) => layOut(arena, realPart(A, values, place), padded, tileRows));
      for (const part of parts) {
        reach = Math.max(reach, part.reach);
        bytes += part.bytes;
      }
      this.#matrices.set(A, parts);
    }
    this.#tiles = Math.ceil(padded / tileRows);
    this.#reach = reach;
    const fitting = (cache: number): number =>
      Math.min(Math.floor(cache / bytes * this.#tiles / Math.max(reach, 1)), MAX_DEPTH);
    this.#depth = fitting(NEAR_CACHE) >= 3 ? fitting(NEAR_CACHE) : Math.max(fitting(FAR_CACHE), 1);
    arena.kernels.configure(8 * padded, planes - 1, 8 * tileRows, reach);
  }

  get isFull(): boolean {
    return this.#length === QUEUE_LENGTH;
  }

  /** Queues out ← beta·Ax + alpha·x + gamma·z. An absent vector is 0, as is its coefficient. */
  push(
    A: Csr | null,
    out: number,
    x: number,
    z: number,
    alpha: Complex,
    beta: Complex,
    gamma: Complex,
  ): void {
    const parts = A && this.#matrices.get(A);
    if (parts === undefined) throw new Error("this matrix was not given to openSpace");
    const real = parts?.[0], imag = parts?.length === 2 ? parts[1] : undefined;
    const im = this.#planes - 1;
    // deno-fmt-ignore
    this.#arena.kernels.enqueue(
      this.#length, real?.directory ?? 0, imag?.directory ?? 0, out, x, z,
      alpha.re, im && alpha.im, beta.re, im && beta.im, gamma.re, im && gamma.im,
    );
    this.#length++;
    this.#work += this.#planes * ((real?.work ?? this.#padded) + (imag?.work ?? 0));
  }

  /** Runs everything that waits. */
  flush(): void {
    const length = this.#length, work = this.#work / length, reach = this.#reach;
    if (length === 0) return;
    this.#length = this.#work = 0;
    const { kernels } = this.#arena;
    for (let first = 0, depth; first < length; first += depth) {
      const left = length - first;
      const threads = this.#team.enlist(work, work * Math.min(left, this.#depth));
      // The triangles at the two ends of a part must not meet.
      const room = Math.floor(this.#tiles / threads / (2 * Math.max(reach, 0.25) * 1)) +
        1;
      depth = Math.ceil(left / Math.ceil(left / Math.min(this.#depth, room)));
      // With tiles to spare, smaller parts even out the threads' loads.
      const spare = Math.floor(
        this.#tiles / threads / 16 / ((depth - 1) * reach || 1 / 16),
      );
      const each = Math.min(
        spare,
        Math.floor(work * depth / threads / (10 * TASK_WORK)),
        4,
      );
      const parts = threads === 1 ? 1 : Math.min(threads * Math.max(each, 1), MAX_TASKS);
      kernels.planSweep(TRAPEZOIDS, parts, first, depth);
      this.#team.run(threads);
      if (depth === 1 || reach === 0) continue;
      kernels.planSweep(TRIANGLES, parts, first, depth);
      this.#team.run(threads);
    }
  }
}
