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

/** Up to this order a matrix stays in the cache, and each swap is applied to all of it at once. */
const IN_CACHE = 200;
/** Beyond it, about this many columns travel together, through windows of twice as many. */
const CONVOY = 32;

/** A diagonal block that began at column `label`. A pair that splits still moves as one. */
interface Place {
  label: number;
  size: number;
}

/**
 * The work of `reorder`, for a T whose blocks are `found`. In a large T the swaps are made within a
 * window that climbs the diagonal, and the rest is brought up to date by products (Kressner, 2006).
 */
export function* moveToFront(
  w: Workspace,
  T: Matrix,
  Z: Matrix,
  found: Block[],
  starts: number[],
): Steps {
  const { kernels } = w, n = w.rows(T), tolerance = 10 * EPS * kernels.norm(T);
  const places = found.map(({ start, size }): Place => ({ label: start, size }));
  if (n <= IN_CACHE) return lift(w, T, Z, places, starts, tolerance);

  const count = Math.ceil(CONVOY * found.length / n);
  for (let goal = 0; goal < starts.length; goal += count) {
    const convoy = starts.slice(goal, goal + count);
    let end = places.findLastIndex(({ label }) => convoy.includes(label)) + 1;
    for (let from = end; from > goal;) {
      from = Math.max(goal, end - 2 * count);
      const inside = places.slice(from, end), mark = kernels.mark();
      const aboard = convoy.filter((label) => inside.some((place) => place.label === label));
      if (aboard.some((label, i) => label !== inside[i].label)) {
        const top = columnsOf(places, from), bottom = columnsOf(places, end);
        const U = kernels.identity(bottom - top, w.isComplex(T));
        lift(w, kernels.part(T, top, bottom, top, bottom), U, inside, aboard, tolerance);
        kernels.updateAround(T, Z, top, U, 0, n);
      }
      kernels.release(mark);
      end = from + aboard.length;
      yield* w.pause();
    }
  }
}

/** The number of columns in the first `count` places. */
function columnsOf(places: Place[], count: number): number {
  let sum = 0;
  for (let i = 0; i < count; i++) sum += places[i].size;
  return sum;
}

/** Swaps the labelled blocks to the front of T, one after another, and keeps `places` up to date. */
function lift(
  { kernels }: Workspace,
  T: Matrix,
  Z: Matrix,
  places: Place[],
  labels: number[],
  tolerance: number,
): void {
  labels.forEach((label, goal) => {
    let i = places.findIndex((place) => place.label === label);
    for (let k = columnsOf(places, i); i > goal; i--) {
      const upper = places[i - 1], lower = places[i], p = upper.size, q = lower.size;
      k -= p;
      if (kernels.swap(T, Z, k, p, q, tolerance)) upper.size = q, lower.size = p;
      lower.label = upper.label, upper.label = label;
    }
  });
}
