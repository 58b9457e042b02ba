/** Writes a real matrix into an arena, tile by tile, each run of rows in its cheapest layout. */

import type { Arena } from "./arena.ts";
import type { Csr } from "../csr.ts";
import { BLOCK, DIAGONALS, END, SAVE, SCATTERED, SLICE, STAR5, STAR7, STENCIL } from "./format.ts";
import {
  blockCost,
  diagonalsCost,
  findBlock,
  findDiagonals,
  scatteredCost,
  stencilEnd,
  Union,
} from "./shapes.ts";

/** A real matrix in an arena. */
export interface Layout {
  /** The address of the list of its tiles. */
  readonly directory: number;
  readonly bytes: number;
  /** Accesses to memory in one product. */
  readonly work: number;
  /** How many tiles away a product reads, if the last tile is next to the first. */
  readonly reach: number;
}

/** The records of one kind in the tile being written. */
class Batch {
  indices: number[] = [];
  values: Float64Array = new Float64Array(64);
  count = 0;

  /** Appends zeros to the values, and returns where they start. */
  extend(count: number): number {
    const start = this.count;
    this.count += count;
    if (this.count > this.values.length) {
      const values = new Float64Array(2 * this.count);
      values.set(this.values);
      this.values = values;
    }
    return start;
  }
}

/** `A` has no stored zeros. Its vectors have `padded` rows, `tileRows` to a tile. */
export function layOut(arena: Arena, A: Csr, padded: number, tileRows: number): Layout {
  const tiles = Math.ceil(padded / tileRows), directory = arena.allocate(4 * tiles);
  const writer = new TileWriter(A, padded, tileRows);
  for (let t = 0; t < tiles; t++) {
    writer.choose(t * tileRows, Math.min((t + 1) * tileRows, padded));
    const address = writer.flush(arena);
    arena.i32[directory / 4 + t] = address;
  }
  return { directory, bytes: arena.top - directory, work: writer.work, reach: writer.reach };
}

class TileWriter {
  work = 0;
  reach = 0;
  #batches = Array.from({ length: END }, () => new Batch());
  #offsets = new Union();
  #columns = new Union();
  #tile = 0;
  /** The columns that are known to be within reach of this tile. */
  #low = 0;
  #high = 0;

  constructor(readonly A: Csr, readonly padded: number, readonly tileRows: number) {}

  /** Lays out the rows from `from` up to `to`. */
  choose(from: number, to: number): void {
    const { A } = this, limit = Math.min(to, A.n), loose: number[] = [];
    this.#tile = from / this.tileRows;
    this.#low = from;
    this.#high = to;
    let overrun = false;
    for (let i = from; i < to;) {
      const before = loose.length;
      const rows = i < limit ? this.#stencil(i, limit, loose) || this.#slice(i, limit) : 0;
      overrun ||= loose.length > before;
      if (rows === 0) loose.push(i);
      i += rows || 1;
    }
    if (overrun) this.#batches[SAVE].indices = loose.map((i) => 8 * i);
    this.#scattered(loose);
  }

  /** Notes that the kernel reads the columns from `first` to `last`, padding and all. */
  #touch(first: number, last: number): void {
    if (first >= this.#low && last < this.#high) return;
    const { tileRows } = this, tiles = Math.ceil(this.padded / tileRows);
    for (let t = Math.floor(first / tileRows); t * tileRows <= last; t++) {
      const distance = Math.abs(t - this.#tile);
      this.reach = Math.max(this.reach, Math.min(distance, tiles - distance));
    }
    this.#low = (this.#tile - this.reach) * tileRows;
    this.#high = (this.#tile + this.reach + 1) * tileRows;
  }

  /** Writes the run of row i's stencil, if there is one, and returns its length. */
  #stencil(i: number, limit: number, loose: number[]): number {
    const { n, indptr, indices, data } = this.A, start = indptr[i], width = indptr[i + 1] - start;
    const last = width ? Math.max(indices[start + width - 1] - i, 0) : 0, before = loose.length;
    const length = stencilEnd(this.A, i, Math.min(limit, n - last), loose) - i;
    let rows = 0;
    if (length >= SLICE) {
      const far = [], near = [0, 0, 0];
      for (let k = start; k < start + width; k++) {
        if (Math.abs(indices[k] - i) > 1) far.push(k);
        else near[indices[k] - i + 1] = data[k];
      }
      const isStar = width > 1 && far.length <= 4 && i > 0 && i + length < this.padded;
      rows = length - length % SLICE;
      const kind = !isStar ? STENCIL : far.length > 2 ? STAR7 : STAR5, batch = this.#batches[kind];
      const slots = !isStar ? width : kind === STAR7 ? 4 : 2;
      let v = batch.extend(slots + (isStar ? 3 : 0));
      batch.indices.push(8 * i, 8 * (i + rows));
      if (isStar) {
        batch.values.set(near, v), v += 3;
        this.#touch(i - 1, i + rows);
      } else batch.indices.push(width);
      for (let s = 0; s < slots; s++) {
        const k = isStar ? far[s] : start + s, column = k === undefined ? i : indices[k];
        batch.indices.push(8 * (column - i));
        batch.values[v + s] = k === undefined ? 0 : data[k];
        this.#touch(column, column + rows - 1);
      }
      this.work += rows * (isStar ? 1.5 + slots / 2 : 1.5 + 0.75 * width);
    }
    while (loose.length > before && loose[loose.length - 1] >= i + rows) loose.pop();
    return rows;
  }

  /** Writes diagonals or a block from row i, if either beats scattered rows; returns the height. */
  #slice(i: number, limit: number): number {
    const { A } = this, { rows, ratio } = findBlock(A, i, limit, this.#columns);
    if (i + SLICE <= limit) {
      const budget = Math.min(ratio, 1) * scatteredCost(SLICE, A.indptr[i + SLICE] - A.indptr[i]);
      if (findDiagonals(A, i, budget, this.#offsets) <= budget) return this.#diagonals(i);
    }
    // Among scattered rows, a long one would be padded out three times over.
    const isLong = A.indptr[i + 1] - A.indptr[i] > 200;
    return ratio < 0.9 || isLong ? this.#block(i, rows) : 0;
  }

  #diagonals(i: number): number {
    const { indptr, indices, data } = this.A, { items, size } = this.#offsets;
    const batch = this.#batches[DIAGONALS], v = batch.extend(SLICE * size);
    batch.indices.push(8 * i, size);
    for (let s = 0; s < size; s++) {
      batch.indices.push(8 * items[s]);
      this.#touch(i + items[s], i + items[s] + SLICE - 1);
    }
    for (let r = 0; r < SLICE; r++) {
      for (let k = indptr[i + r], s = 0; k < indptr[i + r + 1]; k++) {
        while (items[s] < indices[k] - i - r) s++;
        batch.values[v + SLICE * s + r] = data[k];
      }
    }
    this.work += diagonalsCost(size);
    return SLICE;
  }

  #block(i: number, rows: number): number {
    const { indptr, indices, data } = this.A, union = this.#columns;
    union.size = 0;
    for (let r = 0; r < rows; r++) union.add(this.A, i + r, 0);
    const batch = this.#batches[BLOCK + rows], pairs = union.pairs(), { items } = union;
    const v = batch.extend(2 * rows * pairs), first = batch.indices.push(8 * i, pairs);
    for (let k = 0; k < union.size; k++) {
      const column = Math.min(items[k], this.padded - 2);
      batch.indices.push(8 * column);
      this.#touch(column, column + 1);
      if (items[k + 1] === items[k] + 1) k++;
    }
    for (let r = 0; r < rows; r++) {
      for (let k = indptr[i + r], s = 0; k < indptr[i + r + 1]; k++) {
        while (batch.indices[first + s] + 8 < 8 * indices[k]) s++;
        batch.values[v + 2 * (rows * s + r) + indices[k] - batch.indices[first + s] / 8] = data[k];
      }
    }
    this.work += blockCost(rows, pairs);
    return rows;
  }

  /** Rows of like length go four at a time. Padding multiplies a row's own entry of x by zero. */
  #scattered(rows: number[]): void {
    const { n, indptr, indices, data } = this.A, batch = this.#batches[SCATTERED];
    const length = (i: number): number => i < n ? indptr[i + 1] - indptr[i] : 0;
    rows.sort((a, b) => length(b) - length(a));
    while (rows.length % 4) rows.push(rows[rows.length - 1]);
    for (let first = 0; first < rows.length; first += 4) {
      const width = length(rows[first]), v = batch.extend(4 * width);
      for (let r = 0; r < 4; r++) batch.indices.push(8 * rows[first + r]);
      batch.indices.push(width);
      for (let s = 0; s < 4 * width; s++) {
        const i = rows[first + (s & 3)], isEntry = s >> 2 < length(i);
        const column = isEntry ? indices[indptr[i] + (s >> 2)] : i;
        batch.indices.push(8 * column);
        if (isEntry) batch.values[v + s] = data[indptr[i] + (s >> 2)];
        this.#touch(column, column);
      }
      this.work += scatteredCost(4, 4 * width);
    }
  }

  /** Moves the tile into the arena, and returns its address. */
  flush(arena: Arena): number {
    const list: number[] = [];
    this.#batches.forEach((batch, kind) => {
      const { indices, values, count } = batch;
      if (indices.length === 0) return;
      const p = arena.allocate(4 * indices.length), v = arena.allocate(8 * count);
      arena.i32.set(indices, p / 4);
      arena.f64.set(values.subarray(0, count), v / 8);
      list.push(kind, p, p + 4 * indices.length, v);
      values.fill(0, 0, count);
      indices.length = batch.count = 0;
    });
    const address = arena.allocate(4 * list.push(END));
    arena.i32.set(list, address / 4);
    return address;
  }
}
