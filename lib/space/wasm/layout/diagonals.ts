/** The diagonals of a slice of rows, and a table in which equal ones share their eight values. */

import type { Csr } from "../../csr.ts";
import type { Arena } from "../arena.ts";
import { SLICE } from "../format.ts";
import { diagonalsCost } from "./shapes.ts";

// Both hash tables forget an item when another takes its slot. That costs room, and nothing else.
const BITS = 12;
const slotOf = (key: number): number => Math.imul(key, 0x9e3779b1) >>> 32 - BITS;

export class Diagonals {
  size = 0;
  /** In the order in which they were met. */
  offsets: Int32Array = new Int32Array(0);
  /** Eight for each offset. */
  values: Float64Array = new Float64Array(0);
  #positions = new Int32Array(2 ** BITS);

  /** Gathers the slice from row i. False if it costs over `budget`, or leaves the matrix. */
  find({ n, indptr, indices, data }: Csr, i: number, budget: number): boolean {
    const most = Math.floor((budget - diagonalsCost(0)) / (diagonalsCost(1) - diagonalsCost(0)));
    if (most > this.offsets.length) {
      this.offsets = new Int32Array(2 * most);
      this.values = new Float64Array(2 * most * SLICE);
    }
    const { offsets, values } = this, positions = this.#positions;
    let size = 0;
    for (let r = 0; r < SLICE; r++) {
      for (let k = indptr[i + r], end = indptr[i + r + 1]; k < end; k++) {
        const offset = indices[k] - i - r, slot = slotOf(offset);
        let s = positions[slot];
        if (s >= size || offsets[s] !== offset) {
          if (size >= most || i + offset < 0 || i + offset + SLICE > n) return false;
          offsets[s = positions[slot] = size++] = offset;
          for (let v = SLICE * s; v < SLICE * size; v++) values[v] = 0;
        }
        values[SLICE * s + r] = data[k];
      }
    }
    this.size = size;
    return most >= 0;
  }
}

const sum = new Float64Array(1), sumWords = new Int32Array(sum.buffer);

/** Spin chains and piecewise constant coefficients have so few diagonals that they stay cached. */
export class ValueTable {
  /** Where each is, counted in doubles. */
  #known = new Int32Array(2 ** BITS);

  constructor(readonly arena: Arena) {}

  /** The address of a copy of the eight values from `v` on. */
  addressOf(values: Float64Array, v: number): number {
    const a = values[v], b = values[v + 1], c = values[v + 2], d = values[v + 3];
    const e = values[v + 4], f = values[v + 5], g = values[v + 6], h = values[v + 7];
    sum[0] = a + 1.7321 * b + 2.2361 * c + 3.1416 * d + 0.5772 * e + 0.3679 * f + 5.3852 * g +
      7.3891 * h;
    const slot = slotOf(sumWords[0] ^ sumWords[1]);
    let at = this.#known[slot], t = this.arena.f64;
    if (
      at !== 0 && t[at] === a && t[at + 1] === b && t[at + 2] === c && t[at + 3] === d &&
      t[at + 4] === e && t[at + 5] === f && t[at + 6] === g && t[at + 7] === h
    ) return 8 * at;
    at = this.#known[slot] = this.arena.allocate(8 * SLICE) / 8, t = this.arena.f64;
    for (let r = 0; r < SLICE; r++) t[at + r] = values[v + r];
    return 8 * at;
  }
}
