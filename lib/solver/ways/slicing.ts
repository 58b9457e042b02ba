/** Cutting an interval into slices: by counts where it can be factorized, and else by estimates. */

import { countBelow, countWithin } from "../../certify/inertia.ts";
import { complex } from "../../dense/complex.ts";
import { InputError } from "../../errors.ts";
import { Preconditioned } from "../../polynomial/preconditioned.ts";
import { normwise } from "../../problem/eigenproblem.ts";
import type { Interval } from "../../problem/selection.ts";
import type { Steps } from "../../steps.ts";
import { leastCost } from "../../strategy/rate.ts";
import { MANY, SLICE } from "../../strategy/thresholds.ts";
import { angleOf, type Band, bandDegree, bandPolynomial, pointAt } from "../../transform/band.ts";
import { spectrumOf, widened } from "../../transform/band.ts";
import { gain } from "../../transform/design.ts";
import { ascending } from "../../transform/image.ts";
import { boundsOf } from "../../transform/locate.ts";
import type { Job } from "../job.ts";
import type { Opening } from "../pilot.ts";
import { rivalry } from "../rivalry.ts";
import { denseCost } from "./dense.ts";

/** The eigenvectors of one result may take this many bytes. */
const MOST_BYTES = 2 ** 32;
/** A slice is split only if it holds this many times the usual number. */
const OVERFULL = 1.5;
/** A polynomial's degree falls as its slice widens, so its slices hold this many times more. */
const WIDER = 2;
/** Seams are moved off round fractions by this share, since eigenvalues often lie on those. */
const ASKEW = 1 / (32 * Math.PI);
/** A slice narrower than this many floors holds one multiple eigenvalue, and cannot be split. */
const NARROWEST = 1e4;
/** Each try for the cut of many eigenvalues may overshoot by this much more, up to so many tries. */
const CUT = { surplus: 0.04, growth: 0.02, tries: 40 };
/** A pair's slice reaches at most this many times as far as its inner end, or as ‖A‖/‖B‖. */
const WIDE = 8;
/** A band narrows from this degree by this factor, until it passes no more than so many eigenvalues. */
const FEW = { degree: 32, stride: 3, count: 16 };
/** A part that keeps this share of the count has not been split in fact. */
const STILL_WHOLE = 0.9;
/** Up to this order, every eigenvalue costs less than any slicing. */
const SMALL = 200;

/** The floor of a zero matrix, which is far enough from underflow to be inverted. */
export const LEAST_FLOOR = 1e-290;

export interface Planned {
  ends: Interval;
  /** Exact but for eigenvalues within `doubt` of the ends; an estimate if that is null. */
  count: number;
  doubt: number | null;
  opening: Opening;
}

function requireRoom({ problem: { space } }: Job, count: number, qualifier: string): void {
  const bytes = count * space.agree(space.rows) * (space.complex ? 16 : 8);
  if (bytes <= MOST_BYTES) return;
  throw new InputError(
    `${qualifier}${Math.round(count)} eigenvalues are asked for, whose vectors would take ` +
      `${(bytes / 2 ** 30).toFixed(1)} GiB; the limit is 4 GiB. Ask for a part at a time`,
  );
}

/** Finite ends, with no eigenvalue beyond them. Null if a count fails. */
function* extentOf({ problem, factorizer }: Job): Steps<Interval | null> {
  const ends: number[] = [];
  for (const side of [-1, 1]) {
    const { left, right } = boundsOf(problem), all = side < 0 ? 0 : problem.dimension;
    let x = problem.B ? side * (problem.sizes.norm || 1) : side < 0 ? left : right;
    for (x += side * NARROWEST * (problem.floor(complex(x)) || 1);; x *= 4) {
      const tally = yield* countBelow(problem, factorizer!, x);
      if (!tally) return null;
      if (tally.count === all) break;
    }
    ends.push(x);
  }
  return ends as Interval;
}

/** Where to cut a pair's slice whose middle is too far out to resolve its inner end; else null. */
function seamOfWide({ problem }: Job, [from, to]: Interval): number | null {
  const far = -from > to ? from : to, near = Math.max(0, from, -to);
  const base = Math.max(near, normwise(problem));
  const isWide = problem.B && base > 0 && Math.abs(far) > WIDE * base;
  return isWide ? Math.sign(far) * Math.sqrt(Math.abs(far)) * Math.sqrt(base) * (1 + ASKEW) : null;
}

/** Slices of about equal counts. Null if a factorization does not fit. */
function* counted(job: Job, [from, to]: Interval, opening: Opening): Steps<Planned[] | null> {
  const { problem } = job, tally = yield* countWithin(problem, job.factorizer!, [from, to]);
  if (!tally || tally.count <= 0) return tally && [];
  requireRoom(job, tally.count, "");
  const isNarrow = to - from <= NARROWEST * Math.max(problem.floor(complex(to)), LEAST_FLOOR);
  const isSmall = tally.count <= OVERFULL * SLICE || isNarrow,
    parts = Math.round(tally.count / SLICE);
  const seam = seamOfWide(job, [from, to]) ??
    (isSmall ? null : from + (to - from) * (Math.floor(parts / 2) + ASKEW) / parts);
  if (seam === null) return [{ ends: [from, to], ...tally, opening }];
  const [low, high] = [
    yield* counted(job, [from, seam], opening),
    yield* counted(job, [seam, to], opening),
  ];
  return low && high && [...low, ...high];
}

export function* countedSlices(
  job: Job,
  intervals: Interval[],
  opening: Opening,
): Steps<Planned[] | null> {
  const isOpen = !job.problem.B || intervals.flat().some((end) => !Number.isFinite(end));
  const extent: Interval | null = isOpen ? yield* extentOf(job) : [-Infinity, Infinity];
  const slices: Planned[] = [];
  for (const [from, to] of intervals.map(ascending).sort((a, b) => a[0] - b[0])) {
    const ends: Interval | null = extent && [Math.max(from, extent[0]), Math.min(to, extent[1])];
    const parts = ends && (ends[0] < ends[1] ? yield* counted(job, ends, opening) : []);
    if (!parts) return null;
    slices.push(...parts);
  }
  return slices;
}

/** For a random b, n·‖π(A)·b‖²/‖b‖² is about the number of eigenvalues that π passes. */
function* estimate(job: Job, band: Band): Steps<number> {
  const A = job.problem.quotient!, { spectrum, ends } = band;
  if (ends[1] <= spectrum[0] || ends[0] >= spectrum[1]) return 0;
  const P = new Preconditioned(A, bandPolynomial(band, 0));
  return Math.min(A.n, A.n * (yield* gain(job.workshop, P, 1)) ** 2);
}

/** Slices of about equal estimated counts. `above` is the count of the interval that was cut. */
function* estimated(job: Job, whole: Band, above = Infinity): Steps<Planned[]> {
  const { spectrum, ends } = whole;
  let band: Band, count: number;
  // A band that passes only a few eigenvalues is narrow enough, however narrow the slice.
  for (let degree = FEW.degree;; degree *= FEW.stride) {
    count = yield* estimate(job, band = above < Infinity ? whole : widened(whole, degree));
    if (band === whole || count <= FEW.count) break;
  }
  if (above === Infinity) requireRoom(job, count, "about ");
  const parts = Math.round(count / (WIDER * SLICE));
  // A multiple eigenvalue stays whole, however its slice is cut.
  if (parts < 2 || count > STILL_WHOLE * above) {
    return [{ ends, count, doubt: null, opening: { band } }];
  }
  const [a, b] = ends.map((x) => angleOf(spectrum, x));
  const seam = pointAt(spectrum, a + (b - a) * (Math.floor(parts / 2) + ASKEW) / parts);
  return [
    ...yield* estimated(job, { spectrum, ends: [ends[0], seam] }, count),
    ...yield* estimated(job, { spectrum, ends: [seam, ends[1]] }, count),
  ];
}

/** The slices of an interval, for the way that is forecast to be cheaper. */
export function* slicesOfInterval(job: Job, interval: Interval): Steps<Planned[]> {
  const { problem, problem: { quotient, A }, settings: { factorize } } = job;
  const { left, right } = boundsOf(problem), reach = 2 * Math.max(-left, right) || 1;
  const ends: Interval = [Math.max(interval[0], -reach), Math.min(interval[1], reach)];
  const densely: Planned[] = [{ ends, count: A.n, doubt: null, opening: { dense: true } }];
  if (!problem.B && !(ends[0] <= right && left <= ends[1])) return [];
  if (factorize !== true && A.n <= SMALL && denseCost(job) < Infinity) return densely;

  const forecast = (degree: number): number =>
    leastCost(degree * (quotient!.cost + 1), WIDER * SLICE);
  const byCount = function* (degree: number): Steps<Planned[] | null> {
    const forecasts = quotient && factorize === "auto"
      ? yield* rivalry(job, forecast(degree), SLICE, 3)
      : null;
    if (!forecasts && quotient && factorize !== true) return null;
    const because = forecasts
      ? { kind: "cheaper" as const, forecasts }
      : { kind: "counted" as const };
    return yield* countedSlices(job, [interval], { factorize: because });
  };
  const early = yield* byCount(1);
  if (early) return early;
  if (!quotient) {
    throw new InputError("this pair needs a factorization, which would not fit in 4 GiB");
  }
  if (!(ends[0] < ends[1])) return [];
  const [low, high] = yield* spectrumOf(job.workshop, quotient);
  const isTight = !problem.B && left < right;
  const spectrum: Interval = isTight ? [Math.max(low, left), Math.min(high, right)] : [low, high];
  const late = yield* byCount(bandDegree({ spectrum, ends }));
  if (late) return late;
  const slices = yield* estimated(job, { spectrum, ends });
  const cost = slices.reduce((sum, { opening }) => sum + forecast(bandDegree(opening.band!)), 0);
  return denseCost(job) < cost ? densely : slices;
}

/** The slices that hold a large number of wanted eigenvalues, if counting them is the cheaper way. */
export function* slicesOfMany(job: Job): Steps<Planned[] | null> {
  const { problem, problem: { quotient }, settings: { factorize, free, maxDim } } = job;
  const { selection, selection: { nev, which } } = job;
  if (!problem.hermitian || nev < MANY || !free.subspace || !job.factorizer) return null;
  if (factorize !== true && problem.A.n <= 2 * maxDim && denseCost(job) < Infinity) return null;
  // Each of some 6·nev steps on a polynomial is orthogonalized against half the locked vectors.
  const polynomial = 6 * nev * (2 * nev + MANY * (quotient?.cost ?? 0) / 2);
  const forecasts = quotient && factorize === "auto"
    ? yield* rivalry(job, polynomial, nev, 4 + 2 * nev / SLICE)
    : null;
  if (!forecasts && quotient && factorize !== true) return null;
  const extent = yield* extentOf(job);
  if (!extent) return null;

  // Regula falsi on the count of all that is more wanted than a cut.
  const keys = extent.map((x) => selection.key(complex(x)));
  let low = { cut: which === "SM" ? 0 : Math.min(...keys), count: 0 };
  let high = { cut: which === "LM" ? 0 : Math.max(...keys), count: problem.dimension };
  const intervalsAt = (cut: number): Interval[] =>
    selection.region(cut).intervals(
      Infinity,
    );
  for (let i = 0; high.count > nev * (1 + CUT.surplus + CUT.growth * i); i++) {
    if (i === CUT.tries) return null;
    const share = (nev * (1 + CUT.surplus / 2) - low.count) / (high.count - low.count);
    const next = {
      cut: low.cut + (high.cut - low.cut) * Math.min(0.9, Math.max(share, i % 2 / 10)),
      count: 0,
    };
    for (const interval of intervalsAt(next.cut)) {
      next.count += (yield* countWithin(problem, job.factorizer, interval))?.count ?? NaN;
    }
    if (Number.isNaN(next.count)) return null;
    if (next.count < nev) low = next;
    else high = next;
  }
  const because = forecasts
    ? { kind: "cheaper" as const, forecasts }
    : { kind: "counted" as const };
  return yield* countedSlices(job, intervalsAt(high.cut), { factorize: because });
}
