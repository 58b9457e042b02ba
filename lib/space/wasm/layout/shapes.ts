/** Finds the structure in consecutive rows of a real matrix, and what each layout of them costs. */

import type { Csr } from "../../csr.ts";
import { SLICE } from "../format.ts";

// Costs are accesses to memory in one product.
export const scatteredCost = (rows: number, entries: number): number => 3.5 * rows + 2.2 * entries;
export const diagonalsCost = (width: number): number => 12 + 9 * width;
/** Below four rows a block waits on its sums, not on memory. */
export const blockCost = (rows: number, pairs: number): number =>
  5 + 1.5 * rows + (Math.max(rows, 3) + 2) * pairs;
export const denseCost = (width: number): number => 16 + 4.5 * width;

/** A longer scattered row goes by itself: among others it might be padded three times over. */
export const LONGEST = 200;
/** A dense slice is at least this wide, and at least this share of it is entries. */
const DENSE_WIDTH = 64, DENSE_SHARE = 0.85;

/** The even range of columns that covers the slice from row i, if it is dense. */
export function findDense(A: Csr, i: number): { first: number; width: number } | null {
  const { indptr, indices } = A, entries = indptr[i + SLICE] - indptr[i];
  if (entries < SLICE * DENSE_WIDTH) return null;
  let first = A.n, last = 0;
  for (let r = i; r < i + SLICE; r++) {
    if (indptr[r] === indptr[r + 1]) continue;
    first = Math.min(first, indices[indptr[r]] & ~1);
    last = Math.max(last, indices[indptr[r + 1] - 1] | 1);
  }
  const width = last - first + 1;
  return entries >= DENSE_SHARE * SLICE * width ? { first, width } : null;
}

/** Whether rows i and j have the same values at the same offsets from the diagonal. */
function sameStencil({ indptr, indices, data }: Csr, i: number, j: number): boolean {
  const shift = indptr[j] - indptr[i];
  if (indptr[j + 1] - indptr[i + 1] !== shift) return false;
  for (let k = indptr[i]; k < indptr[i + 1]; k++) {
    if (data[k] !== data[k + shift] || indices[k] - i !== indices[k + shift] - j) return false;
  }
  return true;
}

/**
 * Where row i's stencil stops repeating, at `limit` at the latest. It may run over a row or two
 * that differ, as at the edge of a grid; those are appended to `exceptions`.
 */
export function stencilEnd(A: Csr, i: number, limit: number, exceptions: number[]): number {
  let end = i + 1;
  for (let j = end, allowance = 0; j < limit; j++) {
    if (sameStencil(A, i, j)) {
      while (end < j) exceptions.push(end++);
      end = j + 1;
      allowance++;
    } else if (j - end >= 2 || (allowance -= 3) < 0 || A.indptr[j + 1] - A.indptr[j] > LONGEST) {
      break;
    }
  }
  return end;
}

/** A growing union of the columns of some rows, in ascending order. */
export class Union {
  items: Int32Array = new Int32Array(64);
  size = 0;
  #spare: Int32Array = new Int32Array(64);

  /** Adds the columns of row i. */
  add({ indptr, indices }: Csr, i: number): void {
    const { items, size } = this, end = indptr[i + 1];
    let k = indptr[i], a = 0, count = 0;
    if (this.#spare.length < size + end - k) this.#spare = new Int32Array(2 * (size + end - k));
    const merged = this.#spare;
    for (; k < end; k++) {
      const item = indices[k];
      while (a < size && items[a] < item) merged[count++] = items[a++];
      if (a < size && items[a] === item) a++;
      merged[count++] = item;
    }
    while (a < size) merged[count++] = items[a++];
    this.#spare = items;
    this.items = merged;
    this.size = count;
  }

  /** How many pairs of neighbouring columns cover the union. */
  pairs(): number {
    let count = 0;
    for (let k = 0; k < this.size; k++, count++) if (this.items[k + 1] === this.items[k] + 1) k++;
    return count;
  }
}

/** The block from row i that costs least beside scattered rows, and the ratio of the two costs. */
export function findBlock(
  A: Csr,
  i: number,
  limit: number,
  union: Union,
): { rows: number; ratio: number } {
  let rows = 0, ratio = Infinity;
  union.size = 0;
  for (let h = 1; h <= SLICE && i + h <= limit; h++) {
    const before = union.size, length = A.indptr[i + h] - A.indptr[i + h - 1];
    union.add(A, i + h - 1);
    // A row that is mostly new columns starts another block.
    if (h > 1 && union.size - before > 0.6 * length) break;
    const cost = blockCost(h, union.pairs()) / scatteredCost(h, A.indptr[i + h] - A.indptr[i]);
    if (cost < ratio) [rows, ratio] = [h, cost];
  }
  return { rows, ratio };
}
