/** The vector space across ranks. Each keeps its rows in a space of its own, on the kernels. */

import { type Complex, isZero } from "../../dense/complex.ts";
import type { Dense } from "../../dense/matrix.ts";
import { InputError } from "../../errors.ts";
import type { Csr } from "../csr.ts";
import type { Blend, Counters, Space, SpaceOptions, Vector } from "../space.ts";
import { openPart, type Part } from "../wasm/open.ts";
import { findHalo } from "./halo.ts";
import { Products } from "./products.ts";
import { normals } from "./random.ts";
import { join } from "./session.ts";
import { Share } from "./share.ts";
import type { World } from "./world.ts";

export const MIXED = "a distributed matrix goes only with other distributed matrices: " +
  "pass the other one through mpi.scatter or mpi.matrix. A matrix-free operator cannot be shared";

const shared = new WeakSet<Counters>();

/** Whether it is a space over MPI, or wraps one. */
export const isShared = ({ counters }: Space): boolean => shared.has(counters);

/** All ranks open it together, and then make the same calls. Its rows are those of `home`. */
export class MpiSpace implements Space {
  readonly n: number;
  readonly rows: number;
  readonly complex: boolean;
  readonly capacity: number;
  readonly counters: Counters;
  readonly #world: World;
  readonly #part: Part;
  readonly #products: Products;
  #held = 0;
  #isOpen = true;

  constructor(private readonly home: Share, options: SpaceOptions) {
    const { n, complex, matrices, vectors } = options, world = this.#world = home.world;
    if (!matrices.every((A) => A instanceof Share)) throw new InputError(MIXED);
    this.n = n;
    this.rows = home.owned.length;
    this.complex = complex;
    [n, +complex, vectors, matrices.length].forEach((x) => world.note(x));

    const halo = findHalo(home, [...new Set(matrices)]);
    const own = {
      ...options,
      n: halo.held.length,
      matrices: [...halo.parts.values()].map(({ local }) => local),
      threads: options.threads ?? join().threads,
    };
    this.#part = world.together(() => {
      try {
        return openPart(own, (sums) => this.#total(sums));
      } catch (error) {
        if (error instanceof InputError) error.message += ", or run on more ranks";
        throw error;
      }
    });
    this.counters = { ...this.#part.counters };
    shared.add(this.counters);
    this.capacity = -world.max(-this.#part.capacity);
    this.#products = new Products(this.#part, home, halo, this.counters);
  }

  #total(sums: Float64Array): void {
    this.counters.reductions++;
    this.#world.reduce("sum", sums);
  }

  /** Runs the batch and then `action`, whose work the part counts alike on all ranks. */
  #now<T>(action: (part: Part) => T): T {
    this.#products.flush();
    const { counters } = this.#part, { dots, vops } = counters;
    const result = action(this.#part);
    this.counters.dots += counters.dots - dots;
    this.counters.vops += counters.vops - vops;
    return result;
  }

  acquire(count: number): Vector[] {
    if (this.#held + count > this.capacity) {
      throw new InputError(
        `a rank has room for ${this.capacity} vectors in WebAssembly's 4 GiB, and this problem ` +
          "needs more: reduce maxDim or nev, or run on more ranks",
      );
    }
    this.#held += count;
    return this.#part.acquire(count);
  }

  release(vectors: readonly Vector[]): void {
    this.#held -= vectors.length;
    this.#part.release(vectors);
  }

  close(): void {
    if (this.#isOpen) this.#world.pause();
    this.#isOpen = false;
    this.#part.close();
  }

  agree(x: number): number {
    this.counters.reductions++;
    return this.#world.max(x);
  }

  write(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    if (re.length !== this.rows) throw new InputError(MIXED);
    this.#now((part) => part.expose(x)).forEach((plane, k) => {
      const source = k ? im : re;
      plane.fill(0);
      if (source) this.#products.own.scatter(plane, source);
    });
  }

  read(x: Vector, re: Float64Array, im?: Float64Array | null): void {
    if (re.length !== this.rows) throw new InputError(MIXED);
    const planes = this.#now((part) => part.expose(x)), { own } = this.#products;
    own.gather(planes[0], re);
    if (im && this.complex) own.gather(planes[1], im);
    else im?.fill(0);
  }

  randomize(x: Vector, seed: number, stream: number): void {
    const re = new Float64Array(this.rows), im = this.complex ? new Float64Array(this.rows) : null;
    this.#world.note(seed);
    this.#world.note(stream);
    normals(this.home.owned, seed, stream, re, im);
    this.write(x, re, im);
  }

  #note({ re, im }: Complex): void {
    this.#world.note(re);
    this.#world.note(im);
  }

  multiply(out: Vector, A: Csr, x: Vector, blend: Blend): void {
    const { alpha, beta, gamma, z } = blend;
    if (out === x) throw new Error("a product cannot overwrite its operand");
    this.#note(alpha);
    this.#note(beta);
    this.#products.multiply(out, A, x, blend);
    this.counters.mvps++;
    this.counters.productCost += (A as Share).entries / this.n;
    this.counters.vops += +!isZero(alpha) + +(z !== null && !isZero(gamma));
  }

  combine(out: Vector, a: Complex, x: Vector, b?: Complex, y?: Vector): void {
    this.#note(a);
    this.#products.combine(out, a, x, b, y);
    this.counters.vops++;
  }

  norm(x: Vector): number {
    return this.#now((part) => part.norm(x));
  }

  inner(V: readonly Vector[], W: readonly Vector[]): Dense {
    return this.#now((part) => part.inner(V, W));
  }

  subtract(W: readonly Vector[], V: readonly Vector[], C: Dense): void {
    this.#now((part) => part.subtract(W, V, C));
  }

  transform(W: readonly Vector[], V: readonly Vector[], Z: Dense): void {
    // A restart is where ranks with different options first part ways.
    if (Z.re.size > 0) this.#world.note(Z.re.get(0, 0));
    this.#now((part) => part.transform(W, V, Z));
  }

  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    return this.#now((part) => part.orthonormalize(V, w));
  }
}
