/** What the latest cycle of a slow pass says about its cause. */

import { abs, add, type Complex, complex, div, sub, times } from "../dense/complex.ts";
import { preimage } from "./filter.ts";
import { keyOf } from "./goal.ts";
import type { Pass } from "./pass.ts";

/** How far π has fallen, as −log|ν|, at the first and the last of the values that matter. */
export function depthsOf(
  { outcome, iteration: { filter, problem } }: Pass,
): { first: number; last: number } {
  if (!filter.polynomial) return { first: 0, last: 0 };
  const depths = outcome!.cycle.ritz.filter(({ state }) => state !== "discarded")
    .map(({ value }) => filter.outward ? -Math.log(abs(value)) : filter.rank(value))
    .sort((a, b) => a - b);
  return { first: depths[0], last: depths[Math.min(depths.length, problem.settings.keep) - 1] };
}

/** Whether the wanted values lie well inside the spectrum of the operator that Arnoldi runs on. */
export function isInterior({ outcome, iteration: { filter, problem } }: Pass): boolean {
  if (filter.outward || problem.goal.which !== "SM") return false;
  const others = outcome!.cycle.ritz.filter(({ state }) => state === "discarded");
  const beyond = others.filter(({ value }) => value.re > filter.pole.re).length;
  return Math.min(beyond, others.length - beyond) >= 2;
}

/** Whether the largest moduli are found on opposite sides of 0. */
export function wantsBothEnds({ outcome, iteration: { problem } }: Pass): boolean {
  if (problem.goal.which !== "LM") return false;
  const seen = outcome!.cycle.ritz
    .flatMap(({ state, estimate }) => state !== "discarded" && estimate ? [estimate] : [])
    .sort((a, b) => abs(b) - abs(a))
    .slice(0, problem.settings.keep);
  return seen.some((z) => div(z, seen[0]).re < 0);
}

/** The most wanted estimate, pushed outward by its uncertainty. */
export function beyondBest({ outcome, iteration: { filter, problem } }: Pass): Complex | null {
  const { goal, norm } = problem;
  const push = (z: Complex, by: number): Complex => {
    const toward = { SM: sub(goal.target, z), LM: z, LR: complex(1), SR: complex(-1) }[goal.which];
    return add(z, times(toward, by / (abs(toward) || 1)));
  };
  const points = outcome!.cycle.ritz.flatMap(({ state, value, estimate, arnoldiResidual }) => {
    if (state !== "wanted") return state === "locked" ? [estimate!] : [];
    if (!filter.polynomial) return [push(value, arnoldiResidual)];
    return preimage(filter, times(value, 1 + arnoldiResidual / abs(value)), norm) ?? [];
  });
  return points.sort((a, b) => keyOf(goal, a) - keyOf(goal, b))[0] ?? null;
}
