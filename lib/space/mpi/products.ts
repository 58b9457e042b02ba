/**
 * Products and sums of vectors across ranks. They wait in a batch for as long as one exchange can
 * serve them all. Between batches the layers of every vector are zero, so that they add nothing to
 * an inner product.
 */

import type { Complex } from "../../dense/complex.ts";
import type { Csr } from "../csr.ts";
import type { Blend, Counters, Vector } from "../space.ts";
import type { Part } from "../wasm/open.ts";
import { Exchange } from "./exchange.ts";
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
    if (depth === 0 || (!product && this.#batch.length === 0)) return operation.run();
    const chain = (v: Vector): number => this.#chains.get(v) ?? 0;
    if (product && chain(product.x) === depth) this.flush();
    this.#chains.set(out, Math.max(product ? chain(product.x) + 1 : 0, ...terms.map(chain)));
    this.#batch.push(operation);
  }

  flush(): void {
    const batch = this.#batch;
    if (batch.length === 0) return;
    this.#batch = [];
    this.#chains.clear();
    const products = batch.filter(({ product }) => product).length;
    if (products > 1 && this.halo.layers.length > 1) this.#runTogether(batch);
    else batch.forEach((operation) => this.#runAlone(operation));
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
      if (depth > (needs.get(v) ?? 0)) needs.set(v, depth);
    };
    for (const { out, terms, product } of batch.toReversed()) {
      const depth = needs.get(out) ?? 0;
      needs.delete(out);
      for (const term of terms) need(term, depth);
      if (product) need(product.x, depth + 1);
    }
    const { part } = this;
    const parcels = [...needs].flatMap(([v, depth]) =>
      part.expose(v).map((plane) => ({ plane, depth }))
    );
    this.#exchange.start(parcels)();
    for (const { run } of batch) run();
    for (const v of new Set([...needs.keys(), ...batch.map(({ out }) => out)])) {
      for (const plane of part.expose(v)) this.#ghosts.clear(plane);
    }
  }
}

/** out ← out + beta·(the border)·(layer 1 of x). */
function addBorder(
  [outRe, outIm]: Float64Array[],
  beta: Complex,
  { places, rows: { indptr, indices, data, imag } }: Border,
  [xRe, xIm]: Float64Array[],
): void {
  const add = (a: Float64Array, x: Float64Array, toRe: number, toIm: number): void => {
    for (let r = 0; r < places.length; r++) {
      let sum = 0;
      for (let k = indptr[r]; k < indptr[r + 1]; k++) sum += a[k] * x[indices[k]];
      outRe[places[r]] += toRe * sum;
      if (outIm) outIm[places[r]] += toIm * sum;
    }
  };
  add(data, xRe, beta.re, beta.im);
  if (xIm) add(data, xIm, -beta.im, beta.re);
  if (imag) add(imag, xRe, -beta.im, beta.re), add(imag, xIm, -beta.re, -beta.im);
}
