/** The paper's m and k, for the part of the basis that is not locked. */

import type { Task } from "../../problem/task.ts";
import type { Shape } from "../../strategy/plan.ts";
import { ACTIVE_DIMENSION } from "../../strategy/thresholds.ts";
import type { Settings } from "../options.ts";
import type { Purpose } from "../records.ts";

/** However much is locked, a cycle has this many vectors to work with. */
const LEAST_DIMENSION = 8;
/** Deflation vectors take at most this share of the basis. */
const DEFLATION_SHARE = 0.55;
/** A search keeps at least this many vectors beside those that it wants, and a third of all. */
const SEARCH_BUFFER = 4;

/** An operator is cheap if it costs under this share of the dimension; so few vectors are then kept. */
const LEAN = 0.5, LEAN_KEEP = 5;

export interface Dimensions {
  /** At the end of a cycle, and after its restart. */
  m: number;
  k: number;
  /** The fewest vectors to keep beside the wanted ones. */
  buffer: number;
  /** The most values to be wanted at a time. */
  batch: number;
}

export function dimensionsOf(
  settings: Settings,
  { problem, selection, locked, deflated }: Task,
  { maxDim, keep, thick }: Shape,
  purpose: Purpose,
  { deflation, cost }: { deflation: number; cost: number },
): Dimensions {
  const share = deflation > 0 ? Math.floor(DEFLATION_SHARE * maxDim) : 0;
  const taken = Math.min(locked.vectors.length + deflation, Math.max(selection.nev, share));
  const bound = thick
    ? Math.ceil(ACTIVE_DIMENSION * Math.max(1, maxDim / settings.maxDim))
    : Infinity;
  const free = Math.max(maxDim - taken, Math.min(maxDim, LEAST_DIMENSION)),
    m = Math.min(free, bound);
  // A restart costs m·k vector operations, which Lanczos on a cheap operator does not win back.
  const isLean = thick && problem.hermitian && cost < LEAN * m && m === free;
  const least = isLean
    ? LEAN_KEEP
    : thick
    ? Math.ceil(m / 2)
    : purpose === "verify"
    ? Math.ceil(m / 3)
    : 1;
  const room = problem.dimension - deflated.length - deflation;
  return {
    // A basis that all but fills the space is better made to fill it.
    m: room <= free ? room : m,
    k: m < free ? least : Math.max(keep - taken, least),
    buffer: purpose === "verify" ? SEARCH_BUFFER : 0,
    batch: room <= free ? Infinity : m < free ? Math.ceil(m / 3) : thick ? Math.ceil(0.6 * m) : m,
  };
}
