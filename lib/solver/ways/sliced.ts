/**
 * A Hermitian problem, slice by slice. Each slice is kept orthogonal to the nearby vectors of those
 * before it, so nothing is doubled at a seam; and each is certified up to its ends, so nothing is lost.
 */

import { type Ending, PROOFS, type Stop } from "../../certify/status.ts";
import { complex } from "../../dense/complex.ts";
import { zeros } from "../../dense/matrix.ts";
import { load } from "../../polynomial/gmres.ts";
import { TIE } from "../../problem/accuracy.ts";
import { columnOf, type Pairs, picked } from "../../problem/pairs.ts";
import { type Interval, Selection } from "../../problem/selection.ts";
import { RESOLUTION, Task } from "../../problem/task.ts";
import type { Steps } from "../../steps.ts";
import { bestPairs } from "../answer.ts";
import { Course } from "../course.ts";
import type { Job } from "../job.ts";
import { countedSlices, LEAST_FLOOR, type Planned, slicesOfInterval } from "./slicing.ts";
import { type Answer, Relay } from "./way.ts";

/** The most that vectors of different slices overlap: their residuals, over their distance. */
const OVERLAP = 4e-9;
/** Residuals are kept so small that this share of a slice's radius is distance enough for that. */
const NEAR = 0.25;

/** An end that is given to this relative accuracy still takes in the eigenvalue on it. */
const ON_THE_END = 1e-11;

export class Sliced extends Relay {
  #answers: Answer[] = [];
  #course: Course | null = null;
  /** Every pair so far, as its answer and its column. */
  #found: [Pairs, number][] = [];
  /** The interval, widened so that an eigenvalue on an end is surely inside. */
  #interval: Interval | null;

  constructor(private readonly job: Job, private slices: Planned[] | null) {
    super();
    const { interval } = job.settings.request;
    this.#interval =
      interval?.map((end, side) =>
        Number.isFinite(end) ? end + (2 * side - 1) * 2 * this.#blur(end) : end
      ) as Interval ?? null;
  }

  /** How far a computed value near x may be from the truth. */
  #blur(x: number): number {
    const { problem, settings: { request: { tol } } } = this.job;
    const floor = problem.floor(complex(x)) || LEAST_FLOOR;
    return TIE *
      Math.max(Math.min(tol, RESOLUTION) * Math.min(Math.abs(x), problem.sizes.spread), floor);
  }

  override get reserve(): number {
    const { problem, settings: { selection: { nev } } } = this.job;
    return super.reserve + (this.#interval ? 0 : 2 * nev * problem.products);
  }

  override get locked(): number {
    return this.#found.length + super.locked;
  }

  override agree(x: number): number {
    return this.job.problem.space.agree(x);
  }

  *run(): Steps<Ending> {
    const { job } = this;
    const ending = yield* this.#solve(
      this.slices ??= yield* slicesOfInterval(job, this.#interval!),
    );
    if (ending === "clear" || !this.slices[0].opening.band || !job.factorizer) return ending;
    const because = {
      kind: "trouble",
      trouble: ending === "found" ? "slow" : ending,
      underShift: false,
    } as const;
    const counted = yield* countedSlices(job, [this.#interval!], { factorize: because });
    return counted ? yield* this.#solve(this.slices = counted) : ending;
  }

  *#solve(slices: Planned[]): Steps<Ending> {
    const { problem: { space } } = this.job;
    for (const slice of slices) {
      const task = this.#taskOf(slice);
      const course = this.inner = this.#course = new Course(this.job, task, slice.opening);
      const ending = yield* course.run();
      this.#collect(course, ending);
      space.release([...task.deflated]);
      this.inner = this.#course = null;
      if (ending !== "clear") return ending;
    }
    return "clear";
  }

  /** Keeps what lies in the slice or on its edge. Anything further out may be found by another. */
  #collect(course: Course, stop: Stop): void {
    const answer = course.answer(stop),
      { pairs } = answer,
      { selection: { key }, cuts } = course.task;
    this.#answers.push(answer);
    pairs.values.forEach((z, j) =>
      key(z) <= cuts.outer + this.#blur(z.re) && this.#found.push([pairs, j])
    );
  }

  #taskOf({ ends: [from, to], count, doubt }: Planned): Task {
    const { job, job: { problem } } = this,
      [middle, radius] = [from / 2 + to / 2, to / 2 - from / 2];
    const blur = Math.max(...[from, to].map((end) => this.#blur(end)));
    const cap = Math.min(
      OVERLAP * NEAR * radius,
      Math.max(blur / TIE, RESOLUTION * Math.abs(middle)),
    );
    const accuracy = job.accuracy.with({ cap });
    const residual = Math.max(...[from, to].map((end) => accuracy.tolerance(complex(end)))) / 2;
    const beyond = ([pairs, j]: [Pairs, number]): number =>
      Math.abs(pairs.values[j].re - middle) - radius;
    const near = this.#found.filter((pick) =>
      beyond(pick) <
        Math.max(NEAR * radius / 8 + 2 * blur, (residual + pick[0].errors[pick[1]]) / OVERLAP)
    );

    const ends = [from, to].map((end) => this.#blur(end) + (doubt ?? 0));
    const left = (sign: number): number =>
      count -
      near.filter(([{ values }, j]) =>
        from - sign * ends[0] <= values[j].re && values[j].re <= to + sign * ends[1]
      ).length;
    const tally = doubt === null ? null : { least: left(1), most: left(-1), doubts: ends };
    const expected = Math.max(1, Math.ceil(tally?.most ?? count));
    const selection = new Selection("SM", complex(middle), expected, {
      ends: [from, to],
      radius,
      count: tally,
    });
    const settled = near.flatMap(([{ vectors }, j]) => load(problem.space, columnOf(vectors, j)));
    return new Task(problem, selection, accuracy, settled);
  }

  /** Whether the eigenvalue behind a pair may lie in the interval that was asked for. */
  #isInside([{ values, errors }, j]: [Pairs, number]): boolean {
    const { problem, settings: { request: { interval } } } = this.job, { re } = values[j];
    const error = Math.max(errors[j], problem.floor(values[j]) / TIE, ON_THE_END * Math.abs(re));
    const slack = Math.min(error, 2 * this.#blur(re));
    return interval![0] - slack <= re && re <= interval![1] + slack;
  }

  /** An unfinished solve still returns nev pairs, with true residuals. */
  #filled({ values, vectors, errors }: Pairs): Pairs {
    const { job, job: { problem } } = this, task = new Task(problem, job.selection, job.accuracy);
    const loaded = values.flatMap((_, j) => load(problem.space, columnOf(vectors, j)));
    task.lock({ vectors: loaded, values, residuals: errors });
    return bestPairs(job, task, null);
  }

  answer(stop: Stop): Answer {
    const { problem: { space }, settings: { schur }, selection, accuracy } = this.job;
    if (this.#course) this.#collect(this.#course, stop);
    const answers = this.#answers, [from, to] = this.#interval ?? [-Infinity, Infinity];
    const all = this.#found.map((pick) => ({ pick, value: pick[0].values[pick[1]] }));
    const chosen = this.#interval
      ? all.filter(({ pick }) => this.#isInside(pick)).sort((a, b) => a.value.re - b.value.re)
      : selection.inOrder(all, (z) => 2 * Math.min(accuracy.tolerance(z), this.#blur(z.re))).slice(
        0,
        selection.nev,
      );
    const found = picked(space.rows, chosen.map(({ pick }) => pick), space.complex);
    const pairs = this.#interval || chosen.length === selection.nev ? found : this.#filled(found);
    if (schur && pairs === found) {
      pairs.schur = { Q: pairs.vectors, T: zeros(chosen.length, chosen.length) };
      pairs.values.forEach(({ re }, j) => pairs.schur!.T.re.set(j, j, re));
    }

    const slices = (this.slices ?? []).map(({ ends }, i, { length }) => {
      const [low, high] = [Math.max(ends[0], from), Math.min(ends[1], to)];
      const isIn = (x: number): boolean => (low < x || i === 0) && (x <= high || i === length - 1);
      return { from: low, to: high, count: pairs.values.filter(({ re }) => isIn(re)).length };
    });
    const methods = answers.map(({ proof }) => proof?.method),
      isDense = answers.some((a) => a.isDense);
    const isCounted = this.job.settings.factorize !== false && !methods.includes("search");
    const method = isDense
      ? "dense"
      : isCounted
      ? "inertia"
      : methods.length > 0
      ? "search"
      : "bound";
    return {
      stop,
      pairs,
      proof: stop === "clear"
        ? {
          method,
          reason: method === "bound" ? "No eigenvalue can lie in this interval." : PROOFS[method],
        }
        : null,
      objection: answers.find(({ objection }) => objection)?.objection ?? null,
      caveats: [...new Set(answers.flatMap(({ caveats }) => caveats))].slice(0, 3),
      searches: answers.flatMap(({ searches }) => searches),
      hasCopy: false,
      isDefinite: true,
      isDense,
      slices,
    };
  }
}
