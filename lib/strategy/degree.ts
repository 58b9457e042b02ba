/** Moves that change the polynomial or the subspace. */

import { abs, type Complex, complex } from "../dense/complex.ts";
import type { Recipe } from "../polynomial/gmres.ts";
import { SINGLE_DEGREE } from "../transform/design.ts";
import { isOutward } from "../transform/polynomial.ts";
import type { Action, Design, Evidence, Facts, Measurements, Move, Plan } from "./plan.ts";
import { cyclesToGo } from "./rate.ts";
import * as T from "./thresholds.ts";

const productOf = (degrees: readonly number[]): number => degrees.reduce((a, b) => a * b, 1);
const totalDegree = (recipes: readonly Recipe[]): number => productOf(recipes.map((r) => r.degree));

/** Whether a double polynomial will do. At an end of a complex spectrum, its image needs roots. */
export const canCompose = ({ hermitian, selection }: Facts, point: Complex): boolean =>
  hermitian || !isOutward(selection, point);

function redesign(plan: Plan, action: Action, because: Evidence, change: Partial<Design>): Move {
  return { actions: [action], because, plan: { ...plan, design: { ...plan.design, ...change } } };
}

/** The design, corrected by the degrees that were in fact built. */
export function asBuilt(design: Design, degrees: readonly number[]): Design {
  const asked = totalDegree(design.recipes),
    isShort = productOf(degrees) < T.DEGREE_SHORTFALL * asked;
  return {
    ...design,
    unsurveyed: false,
    ceiling: isShort ? Math.min(design.ceiling, asked / 2) : design.ceiling,
    recipes: degrees.map((degree, level) => ({ ...design.recipes[level], degree })),
  };
}

/** Halves the outermost degree, or drops that level. */
function halve(plan: Plan, { degrees }: Measurements, because: Evidence): Move | null {
  const { recipes, ceiling } = plan.design, last = recipes.at(-1);
  if (degrees.length === 0 || !last) return null;
  const degree = Math.floor(last.degree / 2);
  return redesign(plan, "halve", because, {
    ceiling: Math.min(ceiling, productOf(degrees) / 2),
    recipes: degree < 2 ? recipes.slice(0, -1) : recipes.with(-1, { ...last, degree }),
  });
}

/** The inner polynomial grows first: it is the one that learns where the spectrum lies. */
function raise(facts: Facts, plan: Plan, seen: Measurements, because: Evidence): Move {
  const { recipes, ceiling, mirrored, point } = plan.design;
  const [first = facts.recipes[0], second = first] = recipes;
  const wish = Math.sqrt(T.DEPTH.best / Math.max(seen.depths.last, 0));
  const factor = Math.min(T.RAISE.most, Math.max(T.RAISE.least, wish));
  const total = Math.floor(Math.min(ceiling, factor * Math.max(2, productOf(seen.degrees))));
  const to = (change: Partial<Design>): Move => redesign(plan, "raise", because, change);
  if (mirrored) return to({ recipes: [first, { ...second, degree: Math.floor(total / 2) }] });
  if (total <= SINGLE_DEGREE || !canCompose(facts, point!)) {
    const degree = Math.min(total, 2 * SINGLE_DEGREE);
    return to({
      recipes: [{ ...first, degree }],
      ceiling: degree < 2 * SINGLE_DEGREE ? ceiling : degree,
    });
  }
  const inner = Math.max(first.degree, Math.min(SINGLE_DEGREE, Math.floor(total / 3)));
  return to({
    recipes: [{ ...first, degree: inner }, { ...second, degree: Math.floor(total / inner) }],
  });
}

/** Doubles the subspace, if the user left it free and there is room. */
export function grow(facts: Facts, plan: Plan, because: Evidence): Move | null {
  const { maxDim, keep } = plan.shape, bytes = 2 * maxDim * facts.n * (facts.complex ? 16 : 8);
  const hasRoom = maxDim < Math.min(facts.n, T.GROWTH.times * facts.shape.maxDim) &&
    bytes < T.GROWTH.bytes && 4 * maxDim <= facts.capacity;
  if (!facts.free.subspace || !hasRoom) return null;
  const shape = { ...plan.shape, maxDim: 2 * maxDim, keep: 2 * keep };
  return { actions: ["grow"], because, plan: { ...plan, shape } };
}

/** The same transform from a fresh start. */
export function renew(plan: Plan, because: Evidence): Move | null {
  const made = { ...plan.made, renewals: plan.made.renewals + 1 };
  if (made.renewals > T.MOST.renewals) return null;
  return { actions: ["renew"], because, plan: { ...plan, made } };
}

/** Moves the normalization point to just beyond the most wanted eigenvalue, and surveys afresh. */
function recentre(facts: Facts, plan: Plan, seen: Measurements, because: Evidence): Move | null {
  const { hermitian, selection, recipes: given, free } = facts;
  const { beyondBest: edge, wantsBothEnds: mirrored } = seen;
  if (seen.ellipse && free.degree) {
    return { actions: ["enclose"], because, plan: { ...plan, ellipse: seen.ellipse } };
  }
  if (edge === null) return null;
  const point = hermitian || !facts.complex ? complex(edge.re) : edge;
  // The wanted values lie on several sides of the spectrum, and no one point is near them all.
  const isScattered = mirrored || abs(point) < T.OFF_AXIS * abs(edge);
  if (selection.which === "LM" && !hermitian && isScattered) return null;

  const total = free.degree ? T.MIRRORED_DEGREE : totalDegree(given);
  const ofDegree = (degree: number): Recipe => ({ ...given[0], degree });
  const recipes = mirrored
    ? [2, Math.min(Math.ceil(total / 2), 2 * SINGLE_DEGREE)].map(ofDegree)
    : free.degree || canCompose(facts, point)
    ? given
    : [ofDegree(Math.min(total, Math.max(given[0].degree, 2 * SINGLE_DEGREE)))];
  const moved = { ...plan, made: { ...plan.made, moves: plan.made.moves + 1 } };
  const unsurveyed = free.degree && !mirrored;
  const change = { recipes, point, mirrored, unsurveyed, ceiling: T.MAX_DEGREE };
  return redesign(moved, "recentre", because, change);
}

/** Leaves locked outliers out, if they lie far beyond the values that are still wanted. */
export function fenceOff({ free }: Facts, plan: Plan, { fence }: Measurements): Move | null {
  if (!fence || !free.degree || plan.made.moves >= T.MOST.moves) return null;
  const { outlier, first, foot } = fence, made = { ...plan.made, moves: plan.made.moves + 1 };
  if (!(Math.abs(first - outlier) > T.HUDDLE.polynomial * Math.abs(foot - first))) return null;
  return { actions: ["fence"], because: { kind: "huddled" }, plan: { ...plan, fence, made } };
}

/** Another polynomial, after a run has failed; null if none is left. */
export function curePolynomial(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { trouble, degrees } = seen, { recipes, ownStart } = plan.design;
  const because: Evidence = { kind: "trouble", trouble: trouble!, underShift: false };
  if (trouble === "slow" || trouble === "doubtful") return null;
  // A start that lacks part of the spectrum leaves π free to be huge there.
  if (trouble === "swamped") {
    return ownStart
      ? redesign(plan, "redraw", because, { ownStart: false })
      : halve(plan, seen, because);
  }
  if (trouble === "noisy") {
    return facts.stabilize || facts.free.degree
      ? halve(plan, seen, because) ?? renew(plan, because)
      : null;
  }
  if (degrees.length === 0) return grow(facts, plan, { kind: "crowded" });

  const steep = plan.design.steep && (facts.hermitian || degrees.length < 2);
  const canDamp = facts.free.damping && !recipes[0].damping;
  const damped = recipes.map((recipe) => ({ ...recipe, damping: { power: 1, alpha: 0 } }));
  return canDamp
    ? redesign(plan, "damp", because, { steep, recipes: damped })
    : halve({ ...plan, design: { ...plan.design, steep } }, seen, because);
}

/** A better polynomial or subspace for a run that is slow; null if it should go on as it is. */
export function reviewPolynomial(facts: Facts, plan: Plan, seen: Measurements): Move | null {
  const { free, wary, n } = facts, { design, shape } = plan;
  const isScouting = design.point === null && design.recipes.length > 0;
  const scouted = (): Move | null => recentre(facts, plan, seen, { kind: "scouted" });
  if (isScouting && !free.degree) return scouted();

  const [done, toGo] = [seen.deficits.length, cyclesToGo(seen.deficits)];
  const trial = T.TRIAL_CYCLES[free.degree ? "free" : "fixed"];
  if (!wary || done < trial || toGo < done + T.GRACE_CYCLES) return null;
  const isBeyond = ({ times, plus }: typeof T.RAISE_AT): boolean => toGo > times * done + plus;
  const slow: Evidence = { kind: "slow", cyclesToGo: toGo };

  const { depths: { first, last }, roots: { tame }, outward, cost } = seen;
  const isHuddled = Math.abs(first) > T.HUDDLE.polynomial * (last - first) && (tame || outward) &&
    !design.mirrored && plan.made.moves < T.MOST.moves;
  const moved = fenceOff(facts, plan, seen) ??
    (isScouting ? scouted() : isHuddled && recentre(facts, plan, seen, { kind: "huddled" }));
  if (moved) return moved;
  if (last > T.DEPTH.deep) return halve(plan, seen, { kind: "deep", depth: last });

  const canRaise = free.degree && design.point !== null && last < T.DEPTH.shallow &&
    2 * productOf(seen.degrees) <= design.ceiling;
  // A larger subspace costs little beside a dear polynomial, and suits a spectrum not tame.
  const mayGrow = canRaise
    ? cost > T.DEAR_OPERATOR.ratherThanDegree * shape.maxDim &&
      shape.maxDim * n < T.GROWTH.cheapEntries && !tame && shape.maxDim === facts.shape.maxDim
    : cost > T.DEAR_OPERATOR.always * shape.maxDim || isBeyond(T.GROW_AT);
  const grown = mayGrow ? grow(facts, plan, slow) : null;
  if (free.extraction && !shape.harmonic && seen.isInterior) {
    const next = grown?.plan ?? plan, actions: Action[] = [...grown?.actions ?? [], "turnHarmonic"];
    return { actions, because: slow, plan: { ...next, shape: { ...next.shape, harmonic: true } } };
  }
  return grown ?? (canRaise && isBeyond(T.RAISE_AT) ? raise(facts, plan, seen, slow) : null);
}
