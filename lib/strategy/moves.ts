/** The strategy: a pure function from what was measured to the next move, and its evidence. */

import { abs } from "../dense/complex.ts";
import type { Band } from "../transform/band.ts";
import { curePolynomial, fenceOff, grow, renew, reviewPolynomial } from "./degree.ts";
import type { Ellipse } from "../transform/ellipse.ts";
import type { Fence } from "../transform/fence.ts";
import type { Action, Evidence, Facts, Measurements, Move, Plan, Word } from "./plan.ts";
import { cyclesToGo } from "./rate.ts";
import { cureShift, firstShift, leaveSingular, reviewShift } from "./shift.ts";
import * as T from "./thresholds.ts";

/** The polynomial goes first, unless the user or the problem rules it out. */
export function firstMove(
  facts: Facts,
  open: Plan["open"],
  given: { factorize: Evidence | null; band: Band | null; ownStart: boolean },
): Move {
  const { selection, recipes, free, shape } = facts, { band, ownStart } = given;
  const point = selection.which === "SM" ? selection.target : null;
  const design = {
    recipes,
    point,
    unsurveyed: free.degree,
    steep: free.degree,
    mirrored: false,
    ownStart,
    ceiling: T.MAX_DEGREE,
  };
  const made = { moves: 0, renewals: 0, shifts: 0 };
  const plan = { shape, design, shift: null, band, ellipse: null, fence: null, open, made };
  const kind = band ? "band" : point === null && recipes.length > 0 ? "scouting" : "asked";
  return (given.factorize && factorize(facts, plan, null, given.factorize)) ??
    { actions: ["begin"], because: { kind }, plan };
}

/** Over to shift-invert, if that way is open. */
export function factorize(
  facts: Facts,
  plan: Plan,
  seen: Measurements | null,
  because: Evidence,
): Move | null {
  if (!plan.open.factorization || plan.shift) return null;
  const open = { ...plan.open, polynomial: plan.open.polynomial && because.kind !== "trouble" };
  const next = { ...plan, open, shape: facts.shape, shift: firstShift(facts, seen) };
  return { actions: ["factorize"], because, plan: next };
}

/** Back to the polynomial, for good. */
export function resume(facts: Facts, plan: Plan, because: Evidence): Move | null {
  if (!plan.open.polynomial) return null;
  const open = { polynomial: true, factorization: false };
  return { actions: ["resume"], because, plan: { ...plan, open, shift: null, shape: facts.shape } };
}

/** Whether the run would need many times the budget. */
export function isHopeless(
  { maxProducts, free }: Pick<Facts, "maxProducts" | "free">,
  seen: Pick<Measurements, "deficits" | "steps" | "stepsPerCycle" | "products" | "roots">,
): boolean {
  const { deficits, steps, stepsPerCycle, products } = seen, { times, budget, most } = T.HOPELESS;
  if (deficits.length < T.PATIENCE.cycles || steps < T.PATIENCE.steps) return false;
  const horizon = times * Math.max(budget, Math.min(maxProducts, most));
  if (stepsPerCycle * products * cyclesToGo(deficits) <= horizon) return false;
  return free.degree || deficits.length >= T.PATIENCE.fixedCycles || seen.roots.unstable;
}

/**
 * Whether one shift is near all of the wanted region, as the forecast assumes. It is not for the end
 * of a tall spectrum, nor for the largest moduli of a complex one unless they reach their bound.
 */
function isWithinReach(facts: Facts, plan: Plan, { ellipse, beyondBest }: Measurements): boolean {
  if (ellipse || plan.ellipse) return false;
  if (facts.hermitian || facts.selection.which !== "LM") return true;
  return beyondBest !== null && abs(beyondBest) >= T.OFF_AXIS * facts.bounds().radius;
}

/** What to do after a cycle, or after a run has failed. */
export function nextMove(facts: Facts, plan: Plan, seen: Measurements): Word {
  const { trouble, deficits, forecasts } = seen;
  const failure: Evidence = {
    kind: "trouble",
    trouble: trouble ?? "slow",
    underShift: !!plan.shift,
  };
  if (plan.shift && seen.isSingular) return leaveSingular(facts, plan, seen) ?? "doubtful";

  if (plan.shift) {
    const move = (trouble ? cureShift : reviewShift)(facts, plan, seen);
    const patience =
      T.SHIFT_PATIENCE[plan.open.polynomial && facts.selection.which !== "SM" ? "usual" : "last"];
    const isStuck = !move && (trouble !== null ||
      (deficits.length >= patience.cycles && cyclesToGo(deficits) > patience.toGo));
    return move ?? (isStuck ? resume(facts, plan, failure) ?? "give up" : "go on");
  }

  const cheaper = forecasts && isWithinReach(facts, plan, seen) &&
    factorize(facts, plan, seen, { kind: "cheaper", forecasts });
  if (cheaper) return cheaper;
  const move = plan.band
    ? reviewBand(facts, plan, seen, failure)
    : plan.fence
    ? reviewFence(facts, plan, seen, failure)
    : plan.ellipse
    ? reviewEllipse(plan, seen, failure)
    : (trouble ? curePolynomial : reviewPolynomial)(facts, plan, seen);
  if (move) return move;
  if (!trouble && !isHopeless(facts, seen)) return "go on";
  return factorize(facts, plan, seen, failure) ?? "give up";
}

/** A band's polynomial follows from its width, so only the subspace and the start can change. */
function reviewBand(facts: Facts, plan: Plan, seen: Measurements, failure: Evidence): Move | null {
  const { trouble, deficits } = seen, toGo = cyclesToGo(deficits.length > 0 ? deficits : [0]);
  if (trouble === "mixed") return grow(facts, plan, { kind: "crowded" }) ?? renew(plan, failure);
  if (trouble) return renew(plan, failure);
  const isSlow = deficits.length >= T.TRIAL_CYCLES.free && toGo > deficits.length + T.GRACE_CYCLES;
  return isSlow ? grow(facts, plan, { kind: "slow", cyclesToGo: toGo }) : null;
}

/** An ellipse that leaves out a corner of the spectrum is widened, and a shallow one steepened. */
function reviewEllipse(
  plan: Plan,
  seen: Measurements,
  failure: Evidence,
): Move | null {
  const { trouble, deficits, depths } = seen, { across, along, degree } = plan.ellipse!;
  const to = (action: Action, because: Evidence, change: Partial<Ellipse>): Move | null => {
    const ellipse = { ...plan.ellipse!, ...change },
      made = { ...plan.made, moves: plan.made.moves + 1 };
    const isInRange = ellipse.degree >= 2 && ellipse.degree <= T.MAX_DEGREE / 2 &&
      made.moves <= 2 * T.MOST.moves;
    return isInRange ? { actions: [action], because, plan: { ...plan, ellipse, made } } : null;
  };
  if (trouble === "mixed") return to("widen", failure, { across: 2 * across, along: 2 * along });
  if (trouble) return to("halve", failure, { degree: 2 * Math.floor(degree / 4) });
  const [done, toGo] = [deficits.length, cyclesToGo(deficits)],
    slow: Evidence = { kind: "slow", cyclesToGo: toGo };
  if (done < T.TRIAL_CYCLES.free || toGo < T.RAISE_AT.times * done + T.RAISE_AT.plus) return null;
  const isShallow = depths.last - depths.first < T.DEPTH.shallow;
  return isShallow ? to("raise", slow, { along: 1.5 * along, degree: 4 * degree }) : null;
}

/** A fence moves in as the estimates do. If it fails, GMRES takes over again. */
function reviewFence(facts: Facts, plan: Plan, seen: Measurements, failure: Evidence): Move | null {
  const { trouble, deficits, fence } = seen, [done, toGo] = [deficits.length, cyclesToGo(deficits)];
  if (trouble) {
    const made = { ...plan.made, moves: T.MOST.moves };
    return { actions: ["redraw"], because: failure, plan: { ...plan, fence: null, made } };
  }
  if (done < T.TRIAL_CYCLES.free || toGo < T.RAISE_AT.times * done + T.RAISE_AT.plus) return null;
  const width = ({ first, foot }: Fence): number => Math.abs(foot - first),
    slow: Evidence = { kind: "slow", cyclesToGo: toGo };
  const isNearer = fence && T.HUDDLE.shift * width(fence) < width(plan.fence!);
  return (isNearer ? fenceOff(facts, plan, seen) : null) ?? grow(facts, plan, slow);
}
