/** Moves that place the shift. */

import { abs, add, type Complex, complex, distance, sub, times } from "../dense/complex.ts";
import type { Interval } from "../problem/selection.ts";
import type { Shift } from "../transform/inverted.ts";
import { grow, renew } from "./degree.ts";
import type { Evidence, Facts, Measurements, Move, Plan } from "./plan.ts";
import { cyclesToGo } from "./rate.ts";
import * as T from "./thresholds.ts";

/**
 * Whether a general pair's basis fills the space. It then finds every eigenvalue from any shift,
 * and most evenly from one that is a fair share of the scale away from all.
 */
const isWhole = ({ isPair, hermitian, shape, n }: Facts): boolean =>
  isPair && !hermitian && shape.maxDim >= n;

/** Where the polynomial's findings, if there are any, and the bounds put the first shift. */
export function firstShift(facts: Facts, seen: Measurements | null): Shift {
  const { selection: { which, target, slice }, hermitian } = facts;
  // The middle of a slice is often an eigenvalue of a symmetric spectrum.
  if (slice) return { point: complex(target.re + slice.radius / (64 * Math.PI)), side: 0 };
  if (which === "SM") return { point: target, side: 0 };
  if (isWhole(facts)) return { point: complex(facts.norm / Math.E), side: 0 };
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
  const best = Math.sqrt(far) *
    Math.sqrt(
      Math.abs(facts.selection.key(next.value) - facts.selection.key(seen.estimates[0].value)),
    );
  const by = Math.max(best, T.STAND_OFF * far) - near;
  return by > 2 * near ? backOff(facts, plan, seen, by, { kind: "tall" }) : null;
}

/** Away from a Jordan block, or out of a pseudospectrum if that is small. */
export function leaveSingular(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const by = T.LEAVE[plan.made.shifts] * facts.norm;
  return by
    ? backOff(facts, plan, seen, by, { kind: "trouble", trouble: "swamped", underShift: true })
    : null;
}

/** Another shift, after a run has failed; null if none will help. */
export function cureShift(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { trouble, estimates, centre } = seen;
  const because: Evidence = { kind: "trouble", trouble: trouble!, underShift: true };
  if (trouble === "slow" || trouble === "doubtful") return null;
  if (trouble === "mixed") {
    return standOff(facts, plan, seen) ?? grow(facts, plan, { kind: "crowded" });
  }
  if (isWhole(facts) && plan.made.shifts === 0) {
    return backOff(facts, plan, seen, facts.norm / Math.PI, because);
  }
  // Deflation rids a Hermitian operator of a huge eigenvalue, so the factors are still good.
  if (facts.hermitian && seen.hasLocked) return { actions: ["renew"], because, plan };
  const reach = estimates.slice(0, facts.selection.nev + 1).map(({ value }) =>
    distance(centre, value)
  );
  const by = T.STAND_OFF * Math.max(0, ...reach);
  const isNearer = estimates.some(({ value }) => distance(centre, value) < by);
  return standOff(facts, plan, seen) ??
    (isNearer ? backOff(facts, plan, seen, by, because) : null) ??
    renew(plan, because);
}

/**
 * Toward the value that holds the run up, if it and its neighbours lie far from the shift. Nearer,
 * they part faster; but a search has to clear the far side of the region too, and stands off by the
 * geometric mean of the two distances.
 */
function closeIn(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { selection: { which, target, key, slice, nev }, hermitian } = facts,
    { centre, estimates } = seen;
  const byKey = estimates.toSorted((a, b) => key(a.value) - key(b.value));
  const isOpen = ({ value, error, isLocked }: (typeof byKey)[number]): boolean =>
    !isLocked && (seen.isSearch || error > T.SETTLED * distance(value, centre));
  // A search of a disc is slowest at the last wanted value. Its Ritz values wander, so only a sharp
  // one shows that something before that is missing.
  const isSharp = ({ value, error }: (typeof byKey)[number]): boolean =>
    T.HUDDLE.tooNear * error < distance(value, centre);
  const blocking = seen.isSearch && !hermitian
    ? byKey.filter((one) => one.isLocked || isSharp(one))[nev - 1]
    : (seen.isSearch ? byKey : byKey.slice(0, nev)).find(isOpen);
  if (!blocking || T.HUDDLE.shift * blocking.error > distance(blocking.value, centre)) return null;
  // Copies need no parting, so they do not count as neighbours.
  const { value, error } = blocking;
  const gaps = estimates.filter((one) => key(one.value) >= key(value)).map((one) =>
    distance(one.value, value)
  )
    .filter((gap) => gap > T.SETTLED * distance(value, centre)).sort((a, b) => a - b);
  // A long search deflates its whole buffer, so the gap that counts lies beyond that.
  const gap = gaps[Math.min(seen.isSearch ? Infinity : T.NEIGHBOURS, gaps.length) - 1] ?? error;
  const before = estimates.filter((one) => key(one.value) <= key(value)).map((one) => one.value);
  const reach = [...before, ...which === "SM" && !slice ? [target] : []].map((z) =>
    distance(z, value)
  );
  const extent = seen.isSearch ? Math.max(gap, ...reach) : gap;
  const back = sub(centre, value), clearance = Math.max(error, Math.sqrt(gap) * Math.sqrt(extent));
  const point = add(value, times(back, clearance / abs(back)));
  const moved = hermitian || !facts.complex ? complex(point.re) : point;
  const gain = abs(back) / distance(moved, value);
  const isTooNear = seen.isSearch && seen.deficits.length > 1 && T.HUDDLE.tooNear * gain < 1;
  const isNew = distance(moved, plan.shift!.point) > T.SETTLED * abs(moved);
  if (!(gain > T.HUDDLE.shift || isTooNear) || !isNew) return null;
  // Past values that are known, a shift is no longer beyond the end.
  const isInside = hermitian && before.some((z) => key(z) < key(moved));
  return reshift(
    plan,
    { kind: isTooNear ? "tall" : "huddled" },
    moved,
    isInside ? 0 : plan.shift!.side,
  );
}

/** A better shift or subspace for a run that is slow; null if it should go on as it is. */
export function reviewShift(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const [done, toGo] = [seen.deficits.length, cyclesToGo(seen.deficits)];
  // A cycle that has locked something is not held up, and one cycle alone shows no rate.
  if ((seen.hasLocked && !seen.isSearch) || (done > 1 && toGo < done + seen.refactoring)) {
    return null;
  }
  // The search of an end of a complex spectrum is held up far from the shift, and not near it.
  const isTall = seen.isSearch && !facts.hermitian && facts.selection.which !== "SM";
  const isSlow = done >= T.TRIAL_CYCLES.free && toGo > T.RAISE_AT.times * done + T.RAISE_AT.plus &&
    plan.shape.maxDim < T.GROWTH.underShift * facts.shape.maxDim;
  return (isTall ? standOff : closeIn)(facts, plan, seen) ??
    (isSlow ? grow(facts, plan, { kind: "slow", cyclesToGo: toGo }) : null);
}
