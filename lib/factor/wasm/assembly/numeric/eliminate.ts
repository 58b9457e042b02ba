// The elimination of a piece, which stops whenever it needs memory or help, or has had its turn.

import {
  BLOCK, FINISHED, L, NEEDS_STACK, NEEDS_STORE, NEEDS_UPDATE, PAUSED, W,
} from "../../format";
import { assemble, contribute } from "./fronts";
import { pivotHermitian } from "./ldl";
import { pivotGeneral } from "./lu";
import { addGrowth, panelBytes, storePanels } from "./panels";
import { Piece, system } from "../records";
import { isComplex } from "../scalar";
import { update } from "./update";

/** Assembling an entry of a front takes as long as this many flops, and opening one as these. */
const ENTRY_WORK: f64 = 20, FRONT_WORK: f64 = 4000;

/** Whether the front may still have a pivot. Those that are left when all fail are delayed. */
@inline
function hasCandidates(t: Piece): bool {
  return t.k < t.summed && (t.failures < t.summed - t.k || t.summed == t.order);
}

/** Takes up to a block of pivots, trying the columns in turn. */
function takePivots<T>(t: Piece): void {
  t.pending = 0;
  while (t.pending < BLOCK && hasCandidates(t)) {
    const j = t.k <= t.candidate && t.candidate < t.summed ? t.candidate : t.k;
    const taken = system().isHermitian ? pivotHermitian<T>(t, j) : pivotGeneral<T>(t, j);
    t.k += taken, t.pending += taken;
    t.candidate = max(j + 1, t.k);
    t.failures = taken ? 0 : t.failures + 1;
  }
}

/** The real flops in updating a matrix of order m by so many pivots. */
@inline
function updateFlops<T>(m: f64, pivots: i32): f64 {
  return m * m * pivots * (system().isHermitian ? 1 : 2) * (isComplex<T>() ? 4 : 1);
}

/** Works for about `turn` flops, and stops early at an update of more than `shared`. */
export function advance<T>(t: Piece, turn: f64, shared: f64, positions: usize): i32 {
  const s = system();
  while (t.front < t.endFront) {
    if (turn < 0) return PAUSED;
    if (!t.isOpen) {
      if (!assemble<T>(t, positions)) return NEEDS_STACK;
      turn -= FRONT_WORK + ENTRY_WORK * t.order * t.order;
    }
    if (!hasCandidates(t)) {
      contribute<T>(t);
      continue;
    }
    if (s.keepsFactors) {
      t.need = panelBytes<T>(t, min(BLOCK + 1, t.summed - t.k));
      if (t.need > <f64> (t.endL - t.storeL)) return NEEDS_STORE;
      if (!s.isHermitian && t.need > <f64> (t.endW - t.storeW)) return NEEDS_STORE;
    }
    takePivots<T>(t);
    if (!t.pending) continue;
    if (s.keepsFactors) {
      storePanels<T>(t, L);
      if (!s.isHermitian) storePanels<T>(t, W);
    } else addGrowth<T>(t);
    t.flops += updateFlops<T>(t.order - t.k + 0.5 * (t.pending + 1), t.pending);
    t.need = updateFlops<T>(t.order - t.k, t.pending);
    if (t.need > shared) return NEEDS_UPDATE;
    update<T>(t, 0, 1);
    turn -= t.need;
  }
  return FINISHED;
}
