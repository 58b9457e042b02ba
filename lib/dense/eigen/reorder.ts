/** Moving chosen eigenvalues to the front of a Schur form. */

import { reject } from "../../errors.ts";
import { finish, type Steps } from "../../steps.ts";
import { pickColumns } from "../algebra.ts";
import { assign, setEntry } from "../matrix.ts";
import { EPS } from "../packed.ts";
import { inWorkspace, type Matrix, type Workspace } from "../wasm/workspace.ts";
import { type Block, blocks } from "./blocks.ts";
import type { Schur } from "./schur.ts";

/**
 * Brings the blocks that begin at `starts` to the front, in that order and in place; the others
 * follow in their old order. Read the blocks afresh afterwards: a pair that is real to within
 * rounding may split, and blocks too close to be swapped stably stand in for each other.
 */
export function reorder(form: Schur, starts: number[]): void {
  inWorkspace((w) => {
    const T = w.loadSquare(form.T), found = blocks(form.T), order = arrange(found, starts);
    if (w.kernels.isDiagonal(T)) {
      order.forEach((from, to) => setEntry(form.T, to, to, found[from].value));
      return assign(form.Z, pickColumns(form.Z, order));
    }
    const Z = w.load(form.Z, form.T.im !== null);
    finish(moveToFront(w, T, Z, found, starts));
    w.store(form.T, T);
    w.store(form.Z, Z);
  });
}

/** The first columns of all the blocks, with `starts` in front. */
export function arrange(found: Block[], starts: number[]): number[] {
  const chosen = new Set(starts);
  const order = [...starts, ...found.map(({ start }) => start).filter((at) => !chosen.has(at))];
  if (order.length !== found.length) reject("starts", "distinct first columns of blocks", starts);
  return order;
}

/** The work of `reorder`, for a T whose blocks are `found`. */
export function* moveToFront(
  w: Workspace,
  T: Matrix,
  Z: Matrix,
  found: Block[],
  starts: number[],
): Steps {
  const { swap, norm } = w.kernels, tolerance = 10 * EPS * norm(T);
  // Place i holds the block that began at labels[i]. A pair that splits still moves as one.
  const labels = found.map((block) => block.start), sizes = found.map((block) => block.size);
  for (let goal = 0; goal < starts.length; goal++) {
    let place = labels.indexOf(starts[goal]), k = 0;
    for (let i = 0; i < place; i++) k += sizes[i];
    for (; place > goal; place--) {
      const p = sizes[place - 1], q = sizes[place];
      k -= p;
      if (swap(T, Z, k, p, q, tolerance)) sizes[place - 1] = q, sizes[place] = p;
      labels[place] = labels[place - 1];
    }
    labels[goal] = starts[goal];
    yield* w.pause();
  }
}
