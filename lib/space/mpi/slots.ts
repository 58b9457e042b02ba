/** A fixed choice of places in a vector, to copy from, to copy to or to clear. */

/** Unbroken runs of at least this mean length are moved whole. */
const LONG_RUN = 32;

export class Slots {
  readonly length: number;
  readonly #places: Int32Array;
  /** Where each run starts in the list, then its length; null if the runs are short. */
  readonly #starts: number[] | null;

  constructor(places: Int32Array) {
    const starts: number[] = [];
    for (let k = 0; k <= places.length; k++) {
      if (k === 0 || k === places.length || places[k] !== places[k - 1] + 1) starts.push(k);
    }
    this.length = places.length;
    this.#places = places;
    this.#starts = (starts.length - 1) * LONG_RUN <= places.length ? starts : null;
  }

  /** out[at + k] ← x[place k]. */
  gather(x: Float64Array, out: Float64Array, at = 0): void {
    const places = this.#places, starts = this.#starts;
    if (!starts) { for (let k = 0; k < places.length; k++) out[at + k] = x[places[k]]; }
    for (let r = 1; starts && r < starts.length; r++) {
      const k = starts[r - 1];
      out.set(x.subarray(places[k], places[k] + starts[r] - k), at + k);
    }
  }

  /** x[place k] ← source[at + k]. */
  scatter(x: Float64Array, source: Float64Array, at = 0): void {
    const places = this.#places, starts = this.#starts;
    if (!starts) { for (let k = 0; k < places.length; k++) x[places[k]] = source[at + k]; }
    for (let r = 1; starts && r < starts.length; r++) {
      x.set(source.subarray(at + starts[r - 1], at + starts[r]), places[starts[r - 1]]);
    }
  }

  clear(x: Float64Array): void {
    const places = this.#places, starts = this.#starts;
    if (!starts) { for (let k = 0; k < places.length; k++) x[places[k]] = 0; }
    for (let r = 1; starts && r < starts.length; r++) {
      const k = starts[r - 1];
      x.fill(0, places[k], places[k] + starts[r] - k);
    }
  }
}
