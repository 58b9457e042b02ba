/** Moves that place the shift. */

import { abs, add, type Complex, complex, distance, sub, times } from "../dense/complex.ts";
import type { Interval } from "../problem/selection.ts";
import type { Shift } from "../transform/inverted.ts";
import { grow, renew } from "./degree.ts";
import type { Evidence, Facts, Measurements, Move, Plan } from "./plan.ts";
import { cyclesToGo } from "./rate.ts";
import * as T from "./thresholds.ts";

/** Where the polynomial's findings, if there are any, and the bounds put the first shift. */
export function firstShift(facts: Facts, seen: Measurements | null): Shift {
  const { selection: { which, target, slice }, hermitian } = facts;
  // The middle of a slice is often an eigenvalue of a symmetric spectrum.
  if (slice) return { point: complex(target.re + slice.radius / (64 * Math.PI)), side: 0 };
  if (which === "SM") return { point: target, side: 0 };
  const { left, right, radius } = facts.bounds(), best = seen?.beyondBest;
  const side = which === "SR" || (which === "LM" && (best ? best.re < 0 : -left > right)) ? -1 : 1;
  const bound = side < 0 ? left : right;
  if (hermitian) {
    // Inertia shows whether a guess is beyond the end, so the nearer of the two will do.
    const guess = best?.re ?? (facts.isPair ? 0 : bound);
    return { point: complex(side * Math.min(side * guess, side * bound)), side };
  }
  if (which !== "LM") return { point: complex(bound), side };
  const isAside = best && facts.complex && abs(best) > 0;
  return { point: isAside ? times(best, radius / abs(best)) : complex(side * radius), side };
}

function reshift(
  plan: Plan,
  because: Evidence,
  point: Complex,
  side = plan.shift!.side,
): Move | null {
  const made = { ...plan.made, shifts: plan.made.shifts + 1 };
  if (made.shifts > T.MOST.shifts) return null;
  return { actions: ["reshift"], because, plan: { ...plan, made, shift: { point, side } } };
}

/** To where a count has shown that eigenvalues are missing. */
export function shiftToward(facts: Facts, plan: Plan, interval: Interval): Move | null {
  const [cut, end] = interval, because: Evidence = { kind: "lacking", interval };
  if (Number.isFinite(end)) return reshift(plan, because, complex(cut + (end - cut) / Math.E), 0);
  const { left, right } = facts.bounds(), side = end < 0 ? -1 : 1;
  return reshift(plan, because, complex(facts.isPair ? cut : side < 0 ? left : right), side);
}

/** Further from the spectrum, by this much. */
function backOff(
  { selection }: Facts,
  plan: Plan,
  seen: Measurements,
  by: number,
  because: Evidence,
): Move | null {
  const outward = selection.which === "SM" ? complex(-1) : selection.toward(seen.centre);
  return reshift(plan, because, add(seen.centre, times(outward, by)));
}

/**
 * To clear the far reaches of a tall spectrum as fast as the near ones, the shift stands off by the
 * geometric mean of the two distances, as in the ADI method.
 */
function standOff(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  if (facts.hermitian || facts.selection.which === "SM" || !seen.isSearch) return null;
  const { height, radius } = facts.bounds(), far = facts.selection.which === "LM" ? radius : height;
  const near = distance(seen.centre, seen.estimates[0].value);
  const next = seen.estimates.find(({ isLocked }) => !isLocked) ?? seen.estimates[0];
  const best = Math.sqrt(
    far * Math.abs(facts.selection.key(next.value) - facts.selection.key(seen.estimates[0].value)),
  );
  const by = Math.max(best, T.STAND_OFF * far) - near;
  return by > 2 * near ? backOff(facts, plan, seen, by, { kind: "tall" }) : null;
}

/** Another shift, after a run has failed; null if none will help. */
export function cureShift(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { trouble, estimates, centre } = seen;
  const because: Evidence = { kind: "trouble", trouble: trouble!, underShift: true };
  if (trouble === "slow" || trouble === "doubtful") return null;
  if (trouble === "mixed") {
    return standOff(facts, plan, seen) ?? grow(facts, plan, { kind: "crowded" });
  }
  // Deflation rids a Hermitian operator of a huge eigenvalue, so the factors are still good.
  if (facts.hermitian && seen.hasLocked) return { actions: ["renew"], because, plan };
  const last = estimates[Math.min(facts.selection.nev, estimates.length - 1)];
  const by = T.STAND_OFF * distance(centre, last?.value ?? centre);
  const isNearer = estimates.length > 0 && distance(centre, estimates[0].value) < by;
  return standOff(facts, plan, seen) ??
    (isNearer ? backOff(facts, plan, seen, by, because) : null) ??
    renew(plan, because);
}

/** A better shift or subspace for a run that is slow; null if it should go on as it is. */
export function reviewShift(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { centre, deficits } = seen, toGo = cyclesToGo(deficits);
  const open = seen.estimates.filter(({ isLocked }) => !isLocked);
  if (open.length > 1 && (!seen.isSearch || facts.hermitian)) {
    const [{ value: first, error }] = open;
    const width = Math.max(...open.map(({ value }) => distance(value, first)));
    const back = sub(centre, first), clearance = Math.max(error, width / T.HUDDLE.shift);
    if (abs(back) > T.HUDDLE.shift * Math.max(width, error) && clearance > 0) {
      const point = add(first, times(back, clearance / abs(back)));
      const isReal = facts.hermitian || !facts.complex;
      const moved = isReal ? complex(point.re) : point;
      // Off the real line, a real shift may come no nearer. Past locked values, it is at no end.
      const side = open.length < seen.estimates.length && facts.hermitian ? 0 : plan.shift!.side;
      const move = 2 * distance(moved, first) < abs(back) &&
        reshift(plan, { kind: "huddled" }, moved, side);
      if (move) return move;
    }
  }
  if (deficits.length < 2 || toGo < deficits.length) return null;
  const isSlow = deficits.length >= T.TRIAL_CYCLES.free && toGo > deficits.length + T.GRACE_CYCLES;
  return standOff(facts, plan, seen) ??
    (isSlow ? grow(facts, plan, { kind: "slow", cyclesToGo: toGo }) : null);
}
