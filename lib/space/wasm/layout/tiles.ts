/** Writes a real matrix into an arena, tile by tile, each run of rows in its cheapest layout. */

import type { Arena } from "../arena.ts";
import type { Csr } from "../../csr.ts";
import { BLOCK, DENSE, DIAGONALS, END, SAVE, SLICE, STAR5, STAR7, STENCIL } from "../format.ts";
import { Batch } from "./batch.ts";
import { Diagonals, ValueTable } from "./diagonals.ts";
import { writeLong, writeScattered } from "./scattered.ts";
import {
  blockCost,
  denseCost,
  diagonalsCost,
  findBlock,
  findDense,
  LONGEST,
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

/** The vectors have `padded` rows, `tileRows` to a tile. */
export function layOut(arena: Arena, A: Csr, padded: number, tileRows: number): Layout {
  const tiles = Math.ceil(padded / tileRows), directory = arena.allocate(4 * tiles);
  const writer = new TileWriter(A, padded, tileRows, new ValueTable(arena));
  for (let t = 0; t < tiles; t++) {
    writer.choose(t * tileRows, Math.min((t + 1) * tileRows, padded));
    const address = writer.flush(arena);
    arena.i32[directory / 4 + t] = address;
  }
  return { directory, bytes: arena.top - directory, work: writer.work, reach: writer.reach };
}

/**
 * Looking for structure takes longer than writing a row. Each look in vain adds 1 to our doubt, and
 * each row of structure takes 4 off. After a look in vain, doubt/16 rows go without one.
 */
const DOUBT_PER_ROW = 16, MOST_DOUBT = 1024, TRUST = 4;

class TileWriter {
  work = 0;
  reach = 0;
  #batches = Array.from({ length: END }, () => new Batch());
  #slice = new Diagonals();
  #columns = new Union();
  #tile = 0;
  /** The columns that are known to be within reach of this tile. */
  #low = 0;
  #high = 0;
  #doubt = 0;

  constructor(
    readonly A: Csr,
    readonly padded: number,
    readonly tileRows: number,
    readonly table: ValueTable,
  ) {}

  /** Lays out the rows from `from` up to `to`. */
  choose(from: number, to: number): void {
    const { A } = this, limit = Math.min(to, A.n), loose: number[] = [];
    this.#tile = from / this.tileRows;
    this.#low = from;
    this.#high = to;
    let overrun = false;
    for (let i = from, nextLook = from; i < to;) {
      const before = loose.length;
      let rows = 0;
      if (i < limit) {
        const isLong = A.indptr[i + 1] - A.indptr[i] > LONGEST;
        if (i >= nextLook || isLong) {
          rows = this.#stencil(i, limit, loose) || this.#dense(i, limit) ||
            this.#structured(i, limit);
          this.#doubt = Math.min(Math.max(this.#doubt + (rows ? -TRUST * rows : 1), 0), MOST_DOUBT);
          if (rows === 0) nextLook = i + 1 + Math.floor(this.#doubt / DOUBT_PER_ROW);
        }
        if (rows === 0 && isLong) rows = this.#long(i);
      }
      overrun ||= loose.length > before;
      if (rows === 0) loose.push(i);
      i += rows || 1;
    }
    for (let r = 0; r < loose.length; r++) {
      if (overrun) this.#batches[SAVE].push(8 * loose[r]);
      if (loose[r] < A.n) this.#touchRow(loose[r]);
    }
    this.work += writeScattered(A, loose, this.#batches);
  }

  #touchRow(i: number): void {
    const { indptr, indices } = this.A, from = indptr[i], to = indptr[i + 1];
    if (from === to || (indices[from] >= this.#low && indices[to - 1] < this.#high)) return;
    for (let k = from; k < to; k++) this.#touch(indices[k], indices[k]);
  }

  /** Notes that the kernel reads the columns from `first` to `last`, padding and all. */
  #touch(first: number, last: number): void {
    if (first >= this.#low && last < this.#high) return;
    const { tileRows } = this, tiles = Math.ceil(this.padded / tileRows);
    for (let t = Math.floor(first / tileRows); t * tileRows <= last; t++) {
      const distance = Math.abs(t - this.#tile);
      this.reach = Math.max(this.reach, Math.min(distance, tiles - distance));
    }
    const reach = 2 * this.reach + 1 < tiles ? this.reach : tiles;
    this.#low = Math.max(this.#tile - reach, 0) * tileRows;
    this.#high = Math.min(this.#tile + reach + 1, tiles) * tileRows;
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
      let v = batch.extendValues(slots + (isStar ? 3 : 0));
      batch.push(8 * i), batch.push(8 * (i + rows));
      if (isStar) {
        batch.values.set(near, v), v += 3;
        this.#touch(i - 1, i + rows);
      } else batch.push(width);
      for (let s = 0; s < slots; s++) {
        const k = isStar ? far[s] : start + s, column = k === undefined ? i : indices[k];
        batch.push(8 * (column - i));
        batch.values[v + s] = k === undefined ? 0 : data[k];
        this.#touch(column, column + rows - 1);
      }
      this.work += rows * (isStar ? 1.5 + slots / 2 : 1.5 + 0.75 * width);
    }
    while (loose.length > before && loose[loose.length - 1] >= i + rows) loose.pop();
    return rows;
  }

  /** Writes diagonals or a block from row i, if either beats scattered rows; returns the height. */
  #structured(i: number, limit: number): number {
    const { A } = this, { rows, ratio } = findBlock(A, i, limit, this.#columns);
    if (i + SLICE <= limit) {
      const budget = Math.min(ratio, 1) * scatteredCost(SLICE, A.indptr[i + SLICE] - A.indptr[i]);
      if (this.#slice.find(A, i, budget)) return this.#diagonals(i);
    }
    return ratio < 0.9 ? this.#block(i, rows) : 0;
  }

  #diagonals(i: number): number {
    const { offsets, values, size } = this.#slice, batch = this.#batches[DIAGONALS];
    const p = batch.extendIndices(2 + 2 * size), { indices } = batch;
    indices[p] = 8 * i, indices[p + 1] = size;
    for (let s = 0, { table } = this; s < size; s++) {
      indices[p + 2 + 2 * s] = 8 * offsets[s];
      indices[p + 3 + 2 * s] = table.addressOf(values, SLICE * s);
      const first = i + offsets[s];
      if (first < this.#low || first + SLICE > this.#high) this.#touch(first, first + SLICE - 1);
    }
    this.work += diagonalsCost(size);
    return SLICE;
  }

  #block(i: number, rows: number): number {
    const { indptr, indices, data } = this.A, union = this.#columns;
    union.size = 0;
    for (let r = 0; r < rows; r++) union.add(this.A, i + r);
    const batch = this.#batches[BLOCK + rows], pairs = union.pairs(), { items } = union;
    batch.push(8 * i), batch.push(pairs);
    const v = batch.extendValues(2 * rows * pairs), first = batch.indexCount;
    for (let k = 0; k < union.size; k++) {
      const column = Math.min(items[k], this.padded - 2);
      batch.push(8 * column);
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

  /** Writes a slice from row i in full, if it is nearly so; returns the height. */
  #dense(i: number, limit: number): number {
    const span = i + SLICE <= limit ? findDense(this.A, i) : null;
    if (!span) return 0;
    const { indptr, indices, data } = this.A, { first, width } = span, batch = this.#batches[DENSE];
    // An odd number of cache lines, so that the rows fall in different sets.
    const pitch = 8 * (Math.ceil(width / 8) | 1), start = batch.extendValues(SLICE * pitch);
    for (const index of [i, first, width, pitch]) batch.push(8 * index);
    for (let r = 0, { values } = batch; r < SLICE; r++) {
      const from = indptr[i + r], to = indptr[i + r + 1], v = start + r * pitch - first;
      const isWhole = from < to && indices[to - 1] - indices[from] === to - from - 1;
      if (isWhole) values.set(data.subarray(from, to), v + indices[from]);
      else for (let k = from; k < to; k++) values[v + indices[k]] = data[k];
    }
    this.#touch(first, first + width - 1);
    this.work += denseCost(width);
    return SLICE;
  }

  #long(i: number): number {
    this.#touchRow(i);
    this.work += writeLong(this.A, i, this.#batches);
    return 1;
  }

  /** Moves the tile into the arena, and returns its address. */
  flush(arena: Arena): number {
    const list: number[] = [];
    this.#batches.forEach((batch, kind) => {
      const { indices, values, indexCount, valueCount } = batch;
      if (indexCount === 0) return;
      const p = arena.allocate(4 * indexCount), v = arena.allocate(8 * valueCount);
      arena.i32.set(indices.subarray(0, indexCount), p / 4);
      arena.f64.set(values.subarray(0, valueCount), v / 8);
      list.push(kind, p, p + 4 * indexCount, v);
      batch.clear();
    });
    const address = arena.allocate(4 * list.push(END));
    arena.i32.set(list, address / 4);
    return address;
  }
}
