/** One rank's rows of a matrix, and how to find the others. No rank holds a table of length n. */

import { InputError } from "../../errors.ts";
import type { Csr } from "../csr.ts";
import { Finder, grouped, joined, picked, type Rows, tradeRows } from "./rows.ts";
import type { World } from "./world.ts";

/** As a `Csr` it is the rank's own rows, which only a space over MPI can use. */
export class Share implements Csr {
  readonly n: number;
  readonly indptr: Int32Array;
  readonly indices: Int32Array;
  readonly data: Float64Array;
  /** Null on all ranks or on none. */
  readonly imag: Float64Array | null;
  /** The entries of the whole matrix. */
  readonly entries: number;
  readonly finder: Finder;
  /** Rank r keeps the directory for the rows from r·`#page`: the owner of each. */
  readonly #page: number;
  readonly #directory: Int32Array;

  /** `owned` ascends, and `order` is that of the whole matrix. All ranks call this together. */
  constructor(
    readonly world: World,
    readonly order: number,
    readonly owned: Int32Array,
    rows: Rows,
  ) {
    const { rank, size } = world, totals = [rows.data.length, +(rows.imag !== null)];
    world.reduce("sum", totals);
    this.entries = totals[0];
    this.n = rows.n;
    this.indptr = rows.indptr;
    this.indices = rows.indices;
    this.data = rows.data;
    this.imag = totals[1] ? rows.imag ?? new Float64Array(rows.data.length) : null;
    this.finder = new Finder(owned);

    const idle = -world.max(owned.length === 0 ? -rank : -Infinity);
    if (idle < size) {
      throw new InputError(
        `rank ${idle} has no rows of the matrix, whose order is ${order}: ` +
          (order < size ? `run on fewer than ${size} ranks` : "give every rank at least one"),
      );
    }
    const page = this.#page = Math.ceil(order / size), first = rank * page;
    const directory = new Int32Array(Math.max(Math.min(page, order - first), 0)).fill(-1);
    const claims = world.trade(Int32Array, this.#byPage(owned));
    this.#directory = world.together(() => {
      claims.forEach((claimed, owner) => {
        for (let k = 0; k < claimed.length; k++) {
          const i = claimed[k], rival = directory[i - first];
          if (rival >= 0) throw new InputError(`ranks ${rival} and ${owner} both own row ${i}`);
          directory[i - first] = owner;
        }
      });
      const gap = directory.indexOf(-1);
      if (gap >= 0) throw new InputError(`no rank owns row ${first + gap}`);
      return directory;
    }, false);
  }

  #byPage(list: Int32Array): Int32Array[] {
    let end = 0;
    return Array.from({ length: this.world.size }, (_, rank) => {
      const start = end, limit = (rank + 1) * this.#page;
      while (end < list.length && list[end] < limit) end++;
      return list.subarray(start, end);
    });
  }

  /**
   * Tells the owners of the ascending `wanted` who wants what. For each rank, `from` is the places
   * in `wanted` that it owns, and `to` is the places in `owned` that it wants.
   */
  request(wanted: Int32Array): { from: Int32Array[]; to: Int32Array[] } {
    const { world, finder } = this, first = world.rank * this.#page;
    const replies = world.trade(Int32Array, this.#byPage(wanted))
      .map((asked) => asked.map((i) => this.#directory[i - first]));
    const from = grouped(
      joined<Int32Array>(Int32Array, world.trade(Int32Array, replies)),
      world.size,
    );
    const asked = world.trade(Int32Array, from.map((places) => places.map((k) => wanted[k])));
    return { from, to: asked.map((list) => list.map((i) => finder.find(i))) };
  }

  /** The rows with these ascending indices, wherever they are. */
  fetch(wanted: Int32Array): Rows {
    const { world, owned } = this;
    const isOwn = wanted === owned ||
      (wanted.length === owned.length && wanted.every((i, k) => i === owned[k]));
    if (!world.max(+!isOwn)) return this;
    const { from, to } = this.request(wanted);
    const arrived = tradeRows(world, to.map((list) => picked(this, list)), this.imag !== null);
    const order = new Int32Array(wanted.length);
    joined<Int32Array>(Int32Array, from).forEach((place, k) => order[place] = k);
    return picked(arrived, order);
  }
}
