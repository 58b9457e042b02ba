/** The vector space on WebAssembly. A handle is an address; imaginary parts follow real ones. */

import { type Complex, isZero, ZERO } from "../../dense/complex.ts";
import type { Dense } from "../../dense/matrix.ts";
import { type Arena, LIMIT, requireRoom } from "./arena.ts";
import { Bases, type Total } from "./basis.ts";
import type { Csr } from "../csr.ts";
import { RESERVED, SLICE, TRANSFORM, UPDATE } from "./format.ts";
import { entries, openStore } from "./layout/store.ts";
import { Queue } from "./queue.ts";
import type { Blend, Counters, Space, SpaceOptions, Vector } from "../space.ts";
import { earn, Team } from "./team.ts";

/** Room kept for the coefficients and partial sums of operations on bases. */
const WORKSPACE = 2 ** 25;

/** A solve fills its basis this often at least, and a step passes over this many vectors. */
const CYCLES = 2, STEP_VECTORS = 24;
/** With shorter vectors, a solve has to earn its workers as it goes. */
const LONG_VECTOR = 50_000;

/** Opens a space, or throws an `InputError` if it cannot fit in WebAssembly's memory. */
export function openSpace(options: SpaceOptions): Space {
  return new WasmSpace(options);
}

/** One process's part of a space that several share. */
export interface Part extends Space {
  /** Where each of the caller's rows is kept, unless in its own place. */
  readonly place: Int32Array | null;
  /** Runs the queue, and returns the very memory of x's real and imaginary parts. */
  expose(x: Vector): Float64Array[];
}

/** Opens a space whose every sum over the rows passes through `total` before it is used. */
export function openPart(options: SpaceOptions, total: Total): Part {
  return new WasmSpace(options, total);
}

/** What a space lets go of when it is closed. */
interface Engine {
  arena: Arena;
  team: Team;
  queue: Queue;
  bases: Bases;
}

class WasmSpace implements Part {
  readonly n: number;
  readonly rows: number;
  readonly complex: boolean;
  readonly capacity: number;
  readonly counters: Counters = {
    mvps: 0,
    solves: 0,
    dots: 0,
    vops: 0,
    productCost: 0,
    reductions: 0,
    messages: 0,
  };
  readonly #padded: number;
  /** The bytes from one vector to the next. */
  readonly #stride: number;
  /** Where each of the caller's rows is kept, unless in its own place. */
  readonly #place: Int32Array | null;
  readonly #free: Vector[] = [];
  #engine: Engine | null;

  constructor({ n, complex, matrices, vectors, threads }: SpaceOptions, total?: Total) {
    if (!complex && matrices.some((A) => A.imag)) {
      throw new Error("a real space needs real matrices");
    }
    const planes = complex ? 2 : 1, padded = SLICE * Math.ceil(n / SLICE);
    this.n = this.rows = n;
    this.complex = complex;
    this.#padded = padded;
    // An odd number of cache lines, so that the same row of each vector falls in a different set.
    this.#stride = 64 * (padded * planes / 8 | 1);
    const matrixBytes = (A: Csr): number => (12 * entries(A) + 6 * n) * (A.imag ? 2 : 1);
    const vectorBytes = vectors * this.#stride;
    const distinct = [...new Set(matrices)];
    const estimate = distinct.reduce((sum, A) => sum + matrixBytes(A), vectorBytes);
    requireRoom(RESERVED + WORKSPACE + estimate);

    // A worker takes as long to start as a large matrix to lay out, so the two go side by side.
    if (n > LONG_VECTOR) earn(CYCLES * vectors * STEP_VECTORS * n * planes, threads);
    const { arena, store } = openStore(distinct, padded, estimate);
    this.#place = store.place;
    const team = new Team(arena, threads), queue = new Queue(team, distinct, store, padded, planes);
    const bases = new Bases(team, this.counters, padded, planes, total);
    this.#engine = { arena, team, queue, bases };
    requireRoom(arena.top + WORKSPACE + vectorBytes);
    this.capacity = Math.floor((LIMIT - WORKSPACE - arena.top) / this.#stride);
  }

  #open(): Engine {
    if (!this.#engine) throw new Error("this space has been closed");
    if (this.#engine.arena.busy) throw new Error("this computation was interrupted: start it anew");
    return this.#engine;
  }

  /** Runs the queue and then `action`. An interrupt in between leaves the space marked unusable. */
  #now<T>(action: (engine: Engine) => T): T {
    const engine = this.#open();
    engine.arena.busy = true;
    engine.queue.flush();
    const result = action(engine);
    engine.arena.busy = false;
    return result;
  }

  #queue(): Queue {
    const { queue } = this.#open();
    if (queue.isFull) this.#now(() => {});
    return queue;
  }

  acquire(count: number): Vector[] {
    const { arena } = this.#open(), vectors: Vector[] = [];
    while (vectors.length < count) {
      vectors.push(this.#free.pop() ?? arena.allocate(this.#stride) as Vector);
    }
    return vectors;
  }

  release(vectors: readonly Vector[]): void {
    for (let i = vectors.length - 1; i >= 0; i--) this.#free.push(vectors[i]);
  }

  close(): void {
    const engine = this.#engine;
    this.#engine = null;
    engine?.team.close();
    engine?.arena.close();
  }

  agree(x: number): number {
    return x;
  }

  /** The real and the imaginary parts of x, padding included. */
  #parts({ f64 }: Arena, x: Vector): Float64Array[] {
    const part = (start: number): Float64Array => f64.subarray(start, start + this.#padded);
    return this.complex ? [part(x / 8), part(x / 8 + this.#padded)] : [part(x / 8)];
  }

  get place(): Int32Array | null {
    return this.#place;
  }

  expose(x: Vector): Float64Array[] {
    return this.#now(({ arena }) => this.#parts(arena, x));
  }

  write(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    const place = this.#place;
    this.#now(({ arena }) =>
      this.#parts(arena, x).forEach((part, k) => {
        const source = k ? im : re;
        part.fill(0, source ? this.n : 0);
        if (!source) return;
        if (!place) part.set(source);
        else for (let i = 0; i < this.n; i++) part[place[i]] = source[i];
      })
    );
  }

  read(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    const place = this.#place;
    if (!this.complex) im?.fill(0);
    this.#now(({ arena }) =>
      this.#parts(arena, x).forEach((part, k) => {
        const target = k ? im : re;
        if (!target) return;
        if (!place) target.set(part.subarray(0, this.n));
        else for (let i = 0; i < this.n; i++) target[i] = part[place[i]];
      })
    );
  }

  randomize(x: Vector, seed: number, stream: number): void {
    this.#now(({ arena }) => {
      arena.kernels.seed(seed, stream);
      for (const part of this.#parts(arena, x)) {
        arena.kernels.normals(part.byteOffset, this.n);
        part.fill(0, this.n);
      }
    });
  }

  multiply(out: Vector, A: Csr, x: Vector, { alpha, beta, gamma, z }: Blend): void {
    if (out === x) throw new Error("a product cannot overwrite its operand");
    const third = z === null || isZero(gamma) ? 0 : z;
    this.#queue().push(A, out, x, { alpha, beta, gamma: third ? gamma : ZERO, z: third });
    this.counters.mvps++;
    this.counters.productCost += entries(A) / this.n;
    this.counters.vops += (isZero(alpha) ? 0 : 1) + (third ? 1 : 0);
  }

  combine(out: Vector, a: Complex, x: Vector, b: Complex = ZERO, y?: Vector): void {
    // As in the BLAS, a vector whose coefficient is zero is not read.
    const push = (alpha: Complex, first: number, gamma = ZERO, z = 0): void =>
      this.#queue().push(null, out, first, { alpha, beta: ZERO, gamma, z });
    if (y === undefined || isZero(b)) push(a, isZero(a) ? 0 : x);
    else if (isZero(a)) push(b, y);
    else push(a, x, b, y);
    this.counters.vops++;
  }

  norm(x: Vector): number {
    return this.#now(({ bases }) => bases.norm(x));
  }

  inner(V: readonly Vector[], W: readonly Vector[]): Dense {
    return this.#now(({ bases }) => bases.inner(V, W));
  }

  subtract(W: readonly Vector[], V: readonly Vector[], C: Dense): void {
    this.#now(({ bases }) => bases.apply(UPDATE, W, V, C));
  }

  transform(W: readonly Vector[], V: readonly Vector[], Z: Dense): void {
    this.#now(({ bases }) => bases.apply(TRANSFORM, W, V, Z));
  }

  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    return this.#now(({ bases }) => bases.orthonormalize(V, w));
  }
}
