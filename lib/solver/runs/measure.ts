/** What a run has shown, as the plain values that the strategy reads. */

import type { Trouble } from "../../certify/status.ts";
import { abs, add, type Complex, div, times } from "../../dense/complex.ts";
import type { Measurements } from "../../strategy/plan.ts";
import { FACTOR_COST } from "../../strategy/thresholds.ts";
import { ellipseRound } from "../../transform/ellipse.ts";
import type { Fence } from "../../transform/fence.ts";
import { isOutward } from "../../transform/polynomial.ts";
import { traitsOf } from "../../transform/traits.ts";
import type { RitzValue } from "../records.ts";
import type { Run } from "./run.ts";

/** The shift keeps a floor away from the target, so a resolvent this many times 1/floor is no accident. */
const SINGULAR = 1e3;
/** A fence stands this many estimates past the last wanted one. */
const BUFFER = 8;
/** The wanted values lie inside the spectrum when so many discarded ones lie on each side. */
const SIDES = 2;

/** The most wanted estimate, pushed outward by its uncertainty. */
function beyondBest({ transform, task }: Run, ritz: readonly RitzValue[]): Complex | null {
  const { key } = task.selection;
  const points = ritz.flatMap(({ state, value, estimate, arnoldiResidual }) => {
    if (state !== "wanted") return state === "locked" ? [estimate!] : [];
    if (transform.isIdentity) {
      return add(value, times(task.selection.toward(value), arnoldiResidual));
    }
    return transform.preimage(times(value, 1 + arnoldiResidual / abs(value))) ?? [];
  });
  return points.sort((a, b) => key(a) - key(b))[0] ?? null;
}

/** The fence at the last kept estimate, unless that and the locked values are out of order. */
function fenceOf(
  { task: { best, selection, accuracy } }: Run,
  kept: readonly RitzValue[],
): Fence | null {
  const open = kept.flatMap(({ state, estimate }) => state !== "locked" && estimate ? estimate : [])
    .sort((a, b) => selection.key(a) - selection.key(b)).slice(
      0,
      selection.nev + BUFFER - best.length,
    );
  if (best.length === 0 || best.length + open.length <= selection.nev) return null;
  const line = [...best, ...open].map(({ re }) => re), sign = Math.sign(line.at(-1)! - line[0]);
  const isBeyond = selection.which !== "SM" ||
    sign * (line[0] - selection.target.re) >= -accuracy.tolerance(best[0]);
  const isInOrder = line.every((x, j) => j === 0 || sign * (x - line[j - 1]) >= 0);
  return isBeyond && isInOrder ? { outlier: line[0], first: open[0].re, foot: line.at(-1)! } : null;
}

/** `since` is the cycle at which the run took its present shape. */
export function measure(run: Run, trouble: Trouble | null, since = 0): Measurements {
  const { transform, transform: { op, centre, rank }, task, job } = run;
  const { selection } = task, isEnd = selection.which === "LR" || selection.which === "SR";
  const { degrees, roots } = traitsOf(transform.description), { m, k } = run.dimensions;
  const factors = transform.description.factorization;
  const outward = transform.canMix && isOutward(selection, centre);
  const all = run.steps > 0 ? job.ledger.latest?.ritz ?? [] : [];
  const [kept, discarded] = [false, true].map((is) =>
    all.filter(({ state }) => (state === "discarded") === is)
  );
  const depths = kept.map(({ value }) => outward ? -Math.log(abs(value)) : rank(value))
    .sort((a, b) => a - b).slice(0, job.settings.keep);
  const beyond = discarded.filter(({ value }) => value.re > transform.harmonicShift.re).length;
  const largest = kept.flatMap(({ estimate }) => estimate ?? []).sort((a, b) => abs(b) - abs(a))
    .slice(0, job.settings.keep);
  return {
    trouble,
    isSearch: run.purpose === "verify",
    deficits: run.deficits.slice(since),
    steps: run.steps,
    cost: op.cost,
    products: op.products,
    stepsPerCycle: Math.max(1, m - k),
    refactoring: factors
      ? FACTOR_COST.flop * factors.flops / factors.solveFlops / Math.max(1, m - k)
      : 0,
    centre,
    degrees,
    roots,
    outward,
    depths: transform.canMix ? { first: depths[0], last: depths.at(-1)! } : { first: 0, last: 0 },
    isInterior: !outward && selection.which === "SM" &&
      Math.min(beyond, discarded.length - beyond) >= SIDES,
    wantsBothEnds: selection.which === "LM" && largest.some((z) => div(z, largest[0]).re < 0),
    beyondBest: beyondBest(run, all),
    estimates: transform.canMix ? [] : all
      .filter(({ state }, j) =>
        state !== "discarded" || kept.length <= selection.nev && j <= selection.nev
      )
      .toSorted((a, b) => rank(a.value) - rank(b.value))
      .map(({ value, arnoldiResidual, state }) => ({
        value: transform.guess(value),
        error: transform.isIdentity ? arnoldiResidual : arnoldiResidual / abs(value) / abs(value),
        isLocked: state === "locked",
      })),
    ellipse: transform.isIdentity && !task.problem.hermitian && isEnd && all.length > 0
      ? ellipseRound(all.map(({ value }) => value), selection.which === "LR" ? 1 : -1)
      : null,
    isSingular: transform.range < Infinity && !task.problem.hermitian &&
      !(run.krylov.peak * task.problem.floor(centre) < SINGULAR),
    fence: task.problem.hermitian ? fenceOf(run, kept) : null,
    hasLocked: (run.outcome?.locked ?? 0) > 0,
    forecasts: null,
  };
}
