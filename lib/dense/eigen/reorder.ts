/** Moving chosen eigenvalues to the front of a Schur form. */

import { reject } from "../../errors.ts";
import { pickColumns } from "../algebra.ts";
import { blocks } from "./blocks.ts";
import { assign, setEntry } from "../matrix.ts";
import {
  EPS,
  get,
  norm,
  pack,
  type Packed,
  packSquare,
  planes,
  requireFinite,
  unpack,
} from "../packed.ts";
import type { Schur } from "./schur.ts";
import { swapBlocks, swapValues } from "./swap.ts";

/**
 * Brings the blocks that begin at `starts` to the front, in that order and in place; the others
 * follow in their old order. Read the blocks afresh afterwards: a pair that is real to within
 * rounding may split, and blocks too close to be swapped stably stand in for each other.
 */
export function reorder(form: Schur, starts: number[]): void {
  const T = packSquare(form.T), found = blocks(form.T);
  requireFinite(T);
  // Place i holds the block that began at labels[i]. A pair that splits still moves as one.
  const labels = found.map((block) => block.start), sizes = found.map((block) => block.size);
  const others = labels.filter((start) => !starts.includes(start));
  if (starts.length + others.length !== labels.length) {
    reject("starts", "distinct first columns of blocks", starts);
  }

  if (isDiagonal(T)) {
    const order = [...starts, ...others];
    order.forEach((from, to) => setEntry(form.T, to, to, get(T, from + from * T.rows)));
    assign(form.Z, pickColumns(form.Z, order));
    return;
  }

  const Z = pack(form.Z), tolerance = 10 * EPS * norm(T);
  starts.forEach((start, goal) => {
    let place = labels.indexOf(start), k = 0;
    for (let i = 0; i < place; i++) k += sizes[i];
    for (; place > goal; place--) {
      const p = sizes[place - 1], q = sizes[place];
      k -= p;
      if (p + q === 2) swapValues(T, Z, k);
      else if (swapBlocks(T, Z, k, p, q, tolerance)) sizes[place - 1] = q, sizes[place] = p;
      labels[place] = labels[place - 1];
    }
    labels[goal] = start;
  });
  assign(form.T, unpack(T));
  assign(form.Z, unpack(Z));
}

function isDiagonal(T: Packed): boolean {
  for (const x of planes(T)) {
    for (let at = 0; at < x.length; at++) if (x[at] !== 0 && at % (T.rows + 1) !== 0) return false;
  }
  return true;
}
