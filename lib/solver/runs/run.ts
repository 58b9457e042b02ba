/** A run: thick-restart Arnoldi with locking, on one transform from one start vector. */

import type { Trouble } from "../../certify/status.ts";
import { eigenvectors } from "../../dense/eigen/eigenvectors.ts";
import { reorder } from "../../dense/eigen/reorder.ts";
import { blocks } from "../../dense/eigen/schur.ts";
import { type Dense, view } from "../../dense/matrix.ts";
import { atLeast, atMost, countOf, extract, type Extraction } from "../../krylov/extraction.ts";
import { perColumn, type Ritz, valuesOf } from "../../krylov/extraction.ts";
import { Factorization } from "../../krylov/factorization.ts";
import { lanczos } from "../../krylov/lanczos.ts";
import { type Aim, type Choice, krylovSchur } from "../../krylov/loop.ts";
import type { Random } from "../../krylov/random.ts";
import { detach, purify } from "../../krylov/restart.ts";
import { PLAIN } from "../../operators/operator.ts";
import { isBlind, isInfinite } from "../../problem/eigenproblem.ts";
import { productsWith } from "../../problem/probe.ts";
import { invariantHead, project, type Quotient, quotients } from "../../problem/projection.ts";
import { refineAndLock, sumOf } from "../../problem/refine.ts";
import type { Task } from "../../problem/task.ts";
import type { Vector } from "../../space/space.ts";
import type { Steps } from "../../steps.ts";
import type { Shape } from "../../strategy/plan.ts";
import type { Transform } from "../../transform/transform.ts";
import type { Job } from "../job.ts";
import type { ArnoldiCycle, ArnoldiStep, Purpose } from "../records.ts";
import { type Dimensions, dimensionsOf } from "./dimensions.ts";
import { Forecast } from "./forecast.ts";
import { Snapshot } from "./snapshot.ts";
import { lockWhole } from "./whole.ts";

/** Ritz values are looked at once the steps have cost this many times j³, and a small matrix's share. */
const LOOK = { hermitian: 100, general: 400, least: 1000 };
/** No value counts as lacking more digits than this. */
const MOST_DIGITS = 30;
/** A basis is purified when its newest vector is this many times too long. */
const IMPURE = 30;
/** Random vectors that bring nothing new, so many in a row, show that the space is used up. */
const BARREN = 3;

/**
 * - `found`: all that was sought is locked.
 * - `again`: a fresh run on the same transform has to take over.
 * - `clear`: nothing is missing from the wanted region.
 * - `paused`: the review asked for that. The run can go on.
 */
export type Verdict =
  | "found"
  | "again"
  | "clear"
  | "paused"
  | Exclude<Trouble, "slow" | "doubtful">;

/** What a restart achieved. */
export interface Outcome {
  cycle: ArnoldiCycle;
  /** Whether every wanted value was locked. */
  complete: boolean;
  /** How many values were locked: the first of `estimates`, and perhaps more. */
  locked: number;
  /** The estimates of the wanted values, on A. */
  estimates: Quotient[];
  /** Digits that the wanted values still lack, summed. */
  deficit: number;
}

/** What a run works on. */
export interface Setup {
  job: Job;
  task: Task;
  transform: Transform;
  shape: Shape;
}

export abstract class Run implements Aim<Verdict> {
  abstract readonly purpose: Purpose;
  readonly job: Job;
  readonly task: Task;
  readonly transform: Transform;
  readonly krylov: Factorization;
  readonly forecast: Forecast;
  /** After each cycle, the digits still to be gained. */
  readonly deficits: number[] = [];
  /** The latest restart. */
  outcome?: Outcome;
  /** Set once vectors were locked that the factorization does not hold: it cannot go on. */
  spent = false;
  steps = 0;
  #shape: Shape;
  #review?: () => Steps<boolean>;
  /** Arithmetic on long vectors since the Ritz values were last looked at. */
  #unchecked = 0;
  #barren = 0;
  /** The plain length of a basis vector with nothing of the null space of B in it. */
  #pureLength = Infinity;
  /** What is noted before a restart, for the locking after it. */
  #noted!: { snapshot: Snapshot; lacking: number[]; ripe: boolean };

  constructor(
    { job, task, transform, shape }: Setup,
    private start: Vector | null,
    private readonly random: Random,
    /** Deflated as if locked. Nothing can be locked beside them. */
    readonly deflation: readonly Vector[] = [],
  ) {
    [this.job, this.task, this.transform, this.#shape] = [job, task, transform, shape];
    const { space } = task.problem, { op } = transform;
    this.krylov = new Factorization(
      space,
      (out, x) => op.emit(space, out, x, PLAIN),
      deflation.length > 0 ? [...task.deflated, ...deflation] : task.deflated,
      op.symmetric ? lanczos(space) : undefined,
    );
    this.forecast = new Forecast(task, transform);
  }

  abstract choose(): Choice;
  abstract isReady(choice: Choice): boolean;
  /** The verdict at the end of a cycle, before its restart and after it. */
  protected abstract before(choice: Choice): Verdict | null;
  protected abstract after(outcome: Outcome, choice: Choice): Verdict | null;

  /** Cycles in this shape, until there is a verdict or the review after a cycle asks for a pause. */
  *go(shape: Shape, review: () => Steps<boolean>): Steps<Verdict> {
    [this.#shape, this.#review] = [shape, review];
    const verdict = yield* krylovSchur(this.task.problem.space, this.krylov, this);
    return verdict === "overflow" ? "noisy" : verdict;
  }

  get shape(): Shape {
    return this.#shape;
  }

  get dimensions(): Dimensions {
    return dimensionsOf(
      this.job.settings,
      this.task,
      this.#shape,
      this.purpose,
      { deflation: this.deflation.length, cost: this.transform.op.cost },
    );
  }

  get dimension(): number {
    return this.#barren < BARREN ? this.dimensions.m : this.krylov.size;
  }

  *step(): Steps<boolean> {
    const { krylov, task: { problem }, transform: { op }, job: { ledger } } = this;
    const products = op.products + problem.products - problem.A.products;
    if (krylov.closed) {
      let v = this.start ?? this.random();
      this.start = null;
      // B's inner product is blind to its null space, which two applications take out of a vector.
      for (let i = 0; i < 2 && isBlind(problem); i++) {
        yield products;
        problem.space.orthonormalize([...krylov.locked, ...krylov.V], v);
        const [purified] = productsWith(problem.space, op, [v]);
        problem.space.release([v]);
        v = purified;
      }
      this.#barren = krylov.resume(v) > 0 ? 0 : this.#barren + 1;
      if (krylov.closed) return true;
    }
    yield products;
    ledger.activity = {
      activity: this.purpose === "verify" ? "searching" : "iterating",
      fraction: null,
    };
    if (!krylov.step()) return false;
    this.steps++;
    if (isBlind(problem) && !krylov.closed) {
      // What B's inner product does not see can grow unchecked, until its rounding errors show.
      const length = problem.plain.norm(krylov.V[krylov.size]);
      if (length > IMPURE * this.#pureLength && krylov.size > 2) {
        purify(problem.space, krylov);
        this.#pureLength = Math.max(
          this.#pureLength,
          problem.plain.norm(krylov.V[krylov.size]) / 2,
        );
      }
      if (this.#pureLength === Infinity) this.#pureLength = length;
    }
    this.#unchecked += op.n * (op.cost + 4 * (krylov.size + krylov.locked.length));
    return true;
  }

  isWorthLooking(): boolean {
    const cost = LOOK[this.transform.op.symmetric ? "hermitian" : "general"];
    if (this.#unchecked <= cost * (this.krylov.size ** 3 + LOOK.least)) return false;
    this.#unchecked = 0;
    return true;
  }

  /** The Ritz values now, most wanted first. */
  extract(): Extraction {
    const { op, harmonicShift, rank } = this.transform;
    const extraction = extract(
      this.krylov.H,
      op.symmetric,
      this.#shape.harmonic ? harmonicShift : undefined,
    );
    extraction.ritz.sort((a, b) => rank(a.value) - rank(b.value));
    return extraction;
  }

  /** Whether the basis fills all the space that is left. */
  protected get isFull(): boolean {
    const { krylov, task } = this;
    return krylov.locked.length + krylov.size >= task.problem.dimension || this.#barren >= BARREN;
  }

  *settle(choice: Choice): Steps<Verdict | null> {
    const verdict = this.before(choice);
    if (verdict) this.conclude(choice);
    if (verdict || !this.isFull) return verdict;
    yield this.krylov.size * this.task.problem.products;
    this.spent = true;
    return yield* lockWhole(this, choice, this.#barren < BARREN);
  }

  /**
   * What a restart keeps, and the digits that each column lacks. Only leading vectors can be
   * locked, so the wanted come before the buffer, and in each group the nearest to convergence come
   * first.
   */
  #keep({ extraction: { ritz }, wanted }: Choice): { kept: Ritz[]; lacking: number[] } {
    const { m, k, buffer: least } = this.dimensions;
    const sought = atMost(wanted, m - 1);
    const room = Math.min(Math.max(k, countOf(sought) + least), m - 1);
    const buffer = atMost(ritz.filter((r) => !wanted.includes(r)), room - countOf(sought));
    const all = [...sought, ...buffer], allowed = this.forecast.allowances(all, sought);
    const lack = (r: Ritz): number =>
      r.estimate === 0 ? 0 : Math.max(0, Math.log10(r.estimate / allowed[all.indexOf(r)]));
    const kept = [sought, buffer].flatMap((group) => group.toSorted((a, b) => lack(a) - lack(b)));
    return { kept, lacking: perColumn(kept, (r) => Math.min(lack(r), MOST_DIGITS)) };
  }

  *keep(choice: Choice): Steps<Ritz[]> {
    const { kept, lacking } = this.#keep(choice), ripe = this.forecast.isRipe(choice);
    yield countOf(kept) * this.task.problem.products;
    this.#noted = { snapshot: new Snapshot(this, choice), lacking, ripe };
    return kept;
  }

  /** Measures the kept vectors with A, and locks what it can. */
  *lock(choice: Choice, kept: readonly Ritz[]): Steps<Verdict | null> {
    const { krylov, forecast } = this, { snapshot, lacking, ripe } = this.#noted, k = krylov.size;
    const T = view(choice.extraction.form.T, 0, k, 0, k), columns = perColumn(kept, (ritz) => ritz);
    const sought = Math.min(countOf(choice.wanted), k, columns.length);

    // In plain Arnoldi the relation is already about A, so only a claim of convergence is checked.
    const measure = k > 0 && this.deflation.length === 0 &&
      (!this.transform.isIdentity || lacking[0] === 0);
    const estimates = measure
      ? this.#lockHead(T, sought)
      : kept.flatMap((r) => valuesOf(r).map((value) => ({ value, residual: r.estimate })));
    let locked = k - krylov.size;

    // If the relation says that the rest have converged and A denies it, rounding may be the cause.
    const open = columns.slice(0, sought).map((ritz, j) => ({ ritz, ...estimates[j] })).slice(
      locked,
    );
    const promised = ripe || open.every((one) => forecast.isSaturated(one));
    if (promised && open.length > 0) {
      const hopeful = this.job.settings.verify ? lacking.lastIndexOf(0) + 1 : 0;
      const count = countOf(atLeast(blocks(T), Math.max(hopeful, sought)));
      locked += yield* this.#refine(open.length, count - locked);
    }
    forecast.learn(open, promised);
    this.outcome = {
      cycle: snapshot.endCycle(columns, estimates, locked),
      complete: locked >= countOf(choice.wanted),
      locked,
      estimates: estimates.slice(0, sought),
      deficit: lacking.slice(locked, sought).reduce((sum, digits) => sum + digits, 0),
    };
    return this.after(this.outcome, choice) ?? ((yield* this.#review!()) ? "paused" : null);
  }

  /** Measures the kept vectors, whose Schur form is T, and locks the leading converged ones. */
  #lockHead(T: Dense, sought: number): Quotient[] {
    const { krylov, task } = this, projection = project(task, krylov.V.slice(0, krylov.size));
    const estimates = quotients(projection, eigenvectors(T), task.problem.hermitian);
    const on = blocks(T).map((block) => ({ ...block, value: estimates[block.start].value }));
    let head = invariantHead(task, projection, atLeast(on, sought));
    // Converged buffer vectors make verification cheaper, but are not worth memory before then,
    // nor more of it than the basis takes.
    const hasRoom = task.locked.vectors.length < task.selection.nev + this.#shape.maxDim;
    if (head.vectors.length >= sought && this.job.settings.verify && hasRoom) {
      const finite = on.findIndex(({ value }) => isInfinite(task.problem, value));
      const longer = invariantHead(task, projection, finite < 0 ? on : on.slice(0, finite));
      if (longer.vectors.length > head.vectors.length) head = longer;
    }
    detach(krylov, head.vectors.length);
    task.lock(head);
    return estimates;
  }

  /**
   * Refines the first `count` vectors, locks at least `least` of them or none, and says how many.
   * It works on copies, so that the run can go on if it fails.
   */
  *#refine(least: number, count: number): Steps<number> {
    const { task, task: { problem: { space }, deflated }, krylov } = this, before = deflated.length;
    if (!this.job.settings.stabilize) return 0;
    const copies = krylov.V.slice(0, count).map((v) => sumOf(space, [v]));
    space.release(yield* refineAndLock(task, this.transform.corrector, copies, least));
    this.spent = deflated.length > before;
    return deflated.length - before;
  }

  /** Ends a last cycle, which needs no restart. */
  conclude(choice: Choice): ArnoldiCycle {
    return new Snapshot(this, choice).endCycle([], [], 0);
  }

  /** The state inside a cycle. */
  describe(done: boolean): ArnoldiStep {
    const choice = this.choose();
    return new Snapshot(this, choice).step(this.#keep(choice).kept, done);
  }

  /** Orthonormal copies of the Schur vectors of the best `count` Ritz values. Changes nothing. */
  leading(count: number): Vector[] {
    const { krylov, task: { problem: { space } } } = this;
    if (this.spent || krylov.size === 0 || count <= 0) return [];
    const { form, ritz } = this.extract(), head = atLeast(ritz, count);
    reorder(form, head.map(({ start }) => start));
    const Y = space.acquire(countOf(head));
    space.transform(Y, krylov.V.slice(0, krylov.size), view(form.Z, 0, krylov.size, 0, Y.length));
    return Y;
  }

  release(): void {
    this.krylov.release();
    this.task.problem.space.release([
      ...this.deflation,
      ...this.start === null ? [] : [this.start],
    ]);
  }
}
