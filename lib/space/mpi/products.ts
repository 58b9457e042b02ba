/**
 * Products and sums of vectors across ranks. They wait in a batch for as long as one exchange can
 * serve them all. After a flush the layers of every vector are zero, so that they add nothing to an
 * inner product.
 */

import type { Complex } from "../../dense/complex.ts";
import type { Csr } from "../csr.ts";
import type { Blend, Counters, Vector } from "../space.ts";
import type { Part } from "../wasm/open.ts";
import { Exchange, type Parcel } from "./exchange.ts";
import type { Border, Halo } from "./halo.ts";
import { Finder, joined } from "./rows.ts";
import type { Share } from "./share.ts";
import { Slots } from "./slots.ts";

interface Operation {
  out: Vector;
  /** The vectors that it reads in the same row. */
  terms: Vector[];
  product: { A: Csr; x: Vector; beta: Complex } | null;
  /** Queues it on this rank's part. */
  run(): void;
}

export class Products {
  /** Where a vector keeps the rank's own rows. */
  readonly own: Slots;
  readonly #ghosts: Slots;
  readonly #exchange: Exchange;
  readonly #borders = new Map<Csr, Border>();
  /** Layer 1 of the operand of a lone product. */
  readonly #aside: Float64Array[];
  #batch: Operation[] = [];
  /** For each vector that the batch writes, the products in the longest chain that leads to it. */
  readonly #chains = new Map<Vector, number>();
  /** The vectors whose layers hold what is left of a batch. */
  readonly #soiled = new Set<Vector>();

  constructor(
    private readonly part: Part,
    home: Share,
    private readonly halo: Halo,
    counters: Counters,
  ) {
    const { layers, held, parts } = halo, finder = new Finder(held), { place } = part;
    const placeOf = (index: number): number =>
      place ? place[finder.find(index)] : finder.find(index);
    const own = home.owned.map(placeOf);
    const ghosts = joined<Int32Array>(Int32Array, layers.length > 1 ? layers : []);
    this.own = new Slots(own);
    this.#ghosts = new Slots(ghosts.map(placeOf).sort());
    this.#exchange = new Exchange(home, layers, placeOf, counters);
    for (const [A, { border: { places, rows } }] of parts) {
      this.#borders.set(A, { places: places.map((k) => own[k]), rows });
    }
    const plane = (): Float64Array => new Float64Array(layers[0]?.length ?? 0);
    this.#aside = part.complex ? [plane(), plane()] : [plane()];
  }

  multiply(out: Vector, A: Csr, x: Vector, blend: Blend): void {
    const local = this.halo.parts.get(A)?.local;
    if (!local) throw new Error("this matrix was not given to the space");
    const run = (): void => this.part.multiply(out, local, x, blend);
    const terms = blend.z === null ? [] : [blend.z];
    this.#add({ out, terms, product: { A, x, beta: blend.beta }, run });
  }

  combine(out: Vector, a: Complex, x: Vector, b?: Complex, y?: Vector): void {
    const run = (): void => this.part.combine(out, a, x, b, y);
    this.#add({ out, terms: y === undefined ? [x] : [x, y], product: null, run });
  }

  #add(operation: Operation): void {
    const { out, terms, product } = operation, depth = this.halo.layers.length;
    const isIdle = this.#batch.length === 0 && this.#soiled.size === 0;
    if (depth === 0 || (!product && isIdle)) return operation.run();
    const chain = (v: Vector): number => this.#chains.get(v) ?? 0;
    if (product && chain(product.x) === depth) this.#run();
    this.#chains.set(out, Math.max(product ? chain(product.x) + 1 : 0, ...terms.map(chain)));
    this.#batch.push(operation);
  }

  flush(): void {
    if (this.#batch.length > 0) this.#run();
    this.#cleanAll();
  }

  #clean(v: Vector): void {
    if (this.#soiled.delete(v)) this.part.expose(v).forEach((plane) => this.#ghosts.clear(plane));
  }

  #cleanAll(): void {
    for (const v of this.#soiled) this.#clean(v);
  }

  #run(): void {
    const batch = this.#batch;
    this.#batch = [];
    this.#chains.clear();
    const products = batch.filter(({ product }) => product).length;
    if (products > 1 && this.halo.layers.length > 1) return this.#runTogether(batch);
    this.#cleanAll();
    for (const operation of batch) this.#runAlone(operation);
  }

  /** The rank multiplies by its own entries of x while those of its neighbours are on their way. */
  #runAlone({ out, product, run }: Operation): void {
    if (!product) return run();
    const parcels = this.part.expose(product.x).map((plane) => ({ plane, depth: 1 }));
    const arrive = this.#exchange.start(parcels, this.#aside);
    run();
    const planes = this.part.expose(out);
    arrive();
    addBorder(planes, product.beta, this.#borders.get(product.A)!, this.#aside);
    for (const plane of planes) this.#ghosts.clear(plane);
  }

  #runTogether(batch: readonly Operation[]): void {
    // Backwards: how many layers of each vector must be right for all own rows to come out right.
    const needs = new Map<Vector, number>();
    const need = (v: Vector, depth: number): void => {
      if (depth > (needs.get(v) ?? -1)) needs.set(v, depth);
    };
    for (const { out, terms, product } of batch.toReversed()) {
      const depth = needs.get(out) ?? 0;
      needs.delete(out);
      for (const term of terms) need(term, depth);
      if (product) need(product.x, depth + 1);
    }
    const parcels: Parcel[] = [];
    for (const [v, depth] of needs) {
      // What is left in the outer layers is never used, but must not grow until it overflows.
      if (depth < this.halo.layers.length) this.#clean(v);
      if (depth === 0) continue;
      parcels.push(...this.part.expose(v).map((plane) => ({ plane, depth })));
      this.#soiled.add(v);
    }
    this.#exchange.start(parcels)();
    for (const { out, run } of batch) {
      run();
      this.#soiled.add(out);
    }
  }
}

/** out ← out + beta·(the border)·(layer 1 of x). */
function addBorder(out: Float64Array[], beta: Complex, border: Border, x: Float64Array[]): void {
  const { data, imag } = border.rows, { re, im } = beta;
  addPart(out, re, im, border, data, x[0]);
  if (x[1]) addPart(out, -im, re, border, data, x[1]);
  if (imag) addPart(out, -im, re, border, imag, x[0]), addPart(out, -re, -im, border, imag, x[1]);
}

function addPart(
  out: Float64Array[],
  re: number,
  im: number,
  { places, rows: { indptr, indices } }: Border,
  values: Float64Array,
  x: Float64Array,
): void {
  const outRe = out[0], outIm = out.length > 1 ? out[1] : null;
  for (let r = 0; r < places.length; r++) {
    let sum = 0;
    for (let k = indptr[r], end = indptr[r + 1]; k < end; k++) sum += values[k] * x[indices[k]];
    outRe[places[r]] += re * sum;
    if (outIm) outIm[places[r]] += im * sum;
  }
}
