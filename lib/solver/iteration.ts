/** Thick-restart Arnoldi with locking, on one operator from one start vector. */

import { multiply } from "../dense/algebra.ts";
import type { Complex } from "../dense/complex.ts";
import { eigenvectors } from "../dense/eigen/eigenvectors.ts";
import { columnCount, type Dense, view } from "../dense/matrix.ts";
import { reorder } from "../dense/eigen/reorder.ts";
import { blocks, diagonalValues } from "../dense/eigen/schur.ts";
import type { Vector } from "../space/space.ts";
import {
  atLeast,
  atMost,
  countOf,
  extract,
  type Extraction,
  perColumn,
  type Ritz,
  valuesOf,
} from "../krylov/extraction.ts";
import { Factorization } from "../krylov/factorization.ts";
import { lanczos } from "../krylov/lanczos.ts";
import { detach, truncate } from "../krylov/restart.ts";
import type { Steps } from "../steps.ts";
import { PLAIN } from "../operators/operator.ts";
import type { Filter } from "./filter.ts";
import { type Choice, Forecast } from "./forecast.ts";
import { adopt, sumOf } from "./polish.ts";
import type { Problem } from "./problem.ts";
import { everything, invariantHead, project, type Quotient, quotients } from "./projection.ts";
import type { ArnoldiCycle, ArnoldiStep, Purpose } from "./records.ts";
import { Snapshot } from "./snapshot.ts";

/** The shape of an Arnoldi(m, k) run. */
export interface Shape {
  maxDim: number;
  keep: number;
  harmonic: boolean;
  /** Keep half of the vectors that are not locked, however few are still wanted. */
  thick: boolean;
}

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

export class Iteration {
  readonly krylov: Factorization;
  readonly forecast: Forecast;
  /** Ritz values that have left the factorization, discarded or locked. */
  readonly shifts: Complex[] = [];
  /** Set once vectors were locked that the factorization does not hold: it cannot go on. */
  spent = false;
  steps = 0;
  /** Arithmetic on long vectors since the Ritz values were last looked at. */
  #unchecked = 0;

  constructor(
    readonly problem: Problem,
    readonly filter: Filter,
    readonly shape: Shape,
    readonly purpose: Purpose,
    start: Vector,
    /** Deflated as if locked. Nothing can be locked beside them. */
    readonly spares: readonly Vector[] = [],
  ) {
    const { space, locked } = problem;
    const action = (out: Vector, x: Vector): void => filter.P.emit(space, out, x, PLAIN);
    const deflated = spares.length > 0 ? [...locked.vectors, ...spares] : locked.vectors;
    const orthonormalize = filter.P.symmetric ? lanczos(space) : undefined;
    this.krylov = new Factorization(space, action, deflated, orthonormalize);
    this.krylov.resume(start);
    this.forecast = new Forecast(problem, filter);
  }

  /** m and k, less the locked vectors: up to nev of them, or more where there are spares. */
  get dimensions(): { m: number; k: number } {
    const { nev, A } = this.problem;
    const { maxDim, keep, thick } = this.shape;
    const deflated = this.krylov.locked.length;
    const most = this.spares.length > 0 ? Math.floor(0.55 * maxDim) : 0;
    const taken = Math.min(deflated, Math.max(nev, most));
    const m = Math.max(maxDim - taken, Math.min(maxDim, 8));
    const least = thick ? Math.ceil(m / 2) : this.purpose === "verify" ? Math.ceil(m / 3) : 1;
    return { m: Math.min(m, A.n - deflated), k: Math.max(keep - taken, least) };
  }

  /** The Ritz values now, most wanted first. */
  extract(): Extraction {
    const { P, pole, rank } = this.filter;
    const extraction = extract(this.krylov.H, P.symmetric, this.shape.harmonic ? pole : undefined);
    extraction.ritz.sort((a, b) => rank(a.value) - rank(b.value));
    return extraction;
  }

  /**
   * Arnoldi steps to the end of the cycle, or until `ready` says so. It is asked as often as the
   * small eigenproblem stays cheap beside the steps. Null if the polynomial overflows.
   */
  *expand(choose: () => Choice, ready: (choice: Choice) => boolean): Steps<Choice | null> {
    const { krylov, problem, filter: { P } } = this;
    const { m } = this.dimensions;
    while (krylov.size < m) {
      while (krylov.closed) krylov.resume(problem.random());
      yield P.products;
      if (!krylov.step()) return null;
      this.steps++;
      const j = krylov.size;
      this.#unchecked += P.n * (P.cost + 4 * (j + krylov.locked.length));
      if (j < m && this.#unchecked > (P.symmetric ? 100 : 400) * (j ** 3 + 1000)) {
        this.#unchecked = 0;
        const choice = choose();
        if (ready(choice)) return choice;
      }
    }
    return choose();
  }

  /**
   * What a restart keeps, and the digits that each column lacks. Only leading vectors can be
   * locked, so the wanted come before the buffer, and in each group the nearest to convergence come
   * first.
   */
  #keep({ extraction: { ritz }, wanted }: Choice): { kept: Ritz[]; lacking: number[] } {
    const { m, k } = this.dimensions;
    const sought = atMost(wanted, m - 1);
    const margin = this.purpose === "verify" ? 4 : 0;
    const room = Math.min(Math.max(k, countOf(sought) + margin), m - 1);
    const buffer = atMost(ritz.filter((r) => !wanted.includes(r)), room - countOf(sought));
    const all = [...sought, ...buffer];
    const allowed = this.forecast.allowances(all, sought);
    const lack = (r: Ritz): number =>
      r.estimate === 0 ? 0 : Math.max(0, Math.log10(r.estimate / allowed[all.indexOf(r)]));
    const kept = [sought, buffer].flatMap((group) => group.toSorted((a, b) => lack(a) - lack(b)));
    return { kept, lacking: perColumn(kept, (r) => Math.min(lack(r), 30)) };
  }

  /** Truncates to the most wanted Ritz vectors, measures them with A, and locks what it can. */
  *restart(choice: Choice): Steps<Outcome> {
    const { krylov, problem, filter, forecast } = this;
    if (krylov.locked.length + krylov.size === problem.A.n) return yield* this.#lockAll(choice);
    const { kept, lacking } = this.#keep(choice);
    const ripe = forecast.isRipe(choice);
    yield countOf(kept) * problem.A.products;

    const snapshot = new Snapshot(this, choice);
    this.shifts.push(...truncate(problem.space, krylov, choice.extraction, kept));
    const T = view(choice.extraction.form.T, 0, krylov.size, 0, krylov.size);
    const columns = perColumn(kept, (ritz) => ritz);
    const sought = Math.min(countOf(choice.wanted), krylov.size, columns.length);

    // In plain Arnoldi the relation is already about A, so only a claim of convergence is checked.
    const measure = krylov.size > 0 && this.spares.length === 0 &&
      (filter.polynomial !== null || lacking[0] === 0);
    const estimates = measure
      ? this.#lockHead(T, sought)
      : kept.flatMap((r) => valuesOf(r).map((value) => ({ value, residual: r.estimate })));
    let locked = columnCount(T) - krylov.size;

    // If the relation says that the rest have converged and A denies it, rounding may be the cause.
    const measured = columns.slice(0, sought).map((ritz, j) => ({ ritz, ...estimates[j] }));
    const open = measured.slice(locked);
    const promised = ripe || open.every((one) => forecast.isSaturated(one));
    if (promised && open.length > 0) {
      const hopeful = problem.settings.verify ? lacking.lastIndexOf(0) + 1 : 0;
      const count = countOf(atLeast(blocks(T), Math.max(hopeful, sought)));
      locked += yield* this.#polish(open.length, count - locked);
    }
    forecast.learn(open, promised);
    return {
      cycle: snapshot.endCycle(columns, estimates, locked),
      complete: locked >= countOf(choice.wanted),
      locked,
      estimates: estimates.slice(0, sought),
      deficit: lacking.slice(locked, sought).reduce((sum, digits) => sum + digits, 0),
    };
  }

  /** Measures the kept vectors, whose Schur form is T, and locks the leading converged ones. */
  #lockHead(T: Dense, sought: number): Quotient[] {
    const { krylov, problem } = this;
    const projection = project(problem, krylov.V.slice(0, krylov.size));
    const estimates = quotients(projection, eigenvectors(T), problem.A.symmetric);
    const on = blocks(T).map((block) => ({ ...block, value: estimates[block.start].value }));
    let head = invariantHead(problem, projection, atLeast(on, sought));
    // Converged buffer vectors make verification cheaper, but are not worth memory before then.
    if (head.vectors.length >= sought && problem.settings.verify) {
      const longer = invariantHead(problem, projection, on);
      if (longer.vectors.length > head.vectors.length) head = longer;
    }
    detach(krylov, head.vectors.length);
    problem.lock(head);
    this.shifts.push(...diagonalValues(T).slice(0, head.vectors.length));
    return estimates;
  }

  /** Ends a last cycle, which needs no restart. */
  conclude(choice: Choice): ArnoldiCycle {
    return new Snapshot(this, choice).endCycle([], [], 0);
  }

  /** The state inside a cycle. */
  describe(choice: Choice): ArnoldiStep {
    return new Snapshot(this, choice).step(this.#keep(choice).kept);
  }

  /**
   * Cleans the first `count` vectors, locks at least `least` of them or none, and says how many.
   * It works on copies, so that the iteration can go on if it fails.
   */
  *#polish(least: number, count: number): Steps<number> {
    const { problem, krylov } = this;
    if (!problem.settings.stabilize) return 0;
    const before = problem.locked.vectors.length;
    const copies = krylov.V.slice(0, count).map((v) => sumOf(problem, [v]));
    problem.space.release(yield* adopt(problem, copies, least));
    this.spent = problem.locked.vectors.length > before;
    return problem.locked.vectors.length - before;
  }

  /** With the whole space in hand, it is invariant whatever the polynomial did. */
  *#lockAll(choice: Choice): Steps<Outcome> {
    const { krylov, problem } = this;
    yield krylov.size * problem.A.products;
    const snapshot = new Snapshot(this, choice);
    const projection = project(problem, detach(krylov, krylov.size));
    const { Z } = choice.extraction.form;
    const S = multiply(Z, eigenvectors(choice.extraction.form.T));
    const estimates = quotients(projection, S, problem.A.symmetric);
    problem.lock(everything(problem, projection));
    this.spent = true;
    const byColumn = choice.extraction.ritz.toSorted((a, b) => a.start - b.start);
    const cycle = snapshot.endCycle(
      perColumn(byColumn, (ritz) => ritz),
      estimates,
      estimates.length,
    );
    return { cycle, complete: true, locked: estimates.length, estimates: [], deficit: 0 };
  }

  /** Orthonormal copies of the Schur vectors of the best `count` Ritz values. Changes nothing. */
  leading(count: number): Vector[] {
    const { krylov, problem: { space } } = this;
    if (this.spent || krylov.size === 0 || count <= 0) return [];
    const { form, ritz } = this.extract();
    const head = atLeast(ritz, count);
    reorder(form, head.map(({ start }) => start));
    const Y = space.acquire(countOf(head));
    space.transform(Y, krylov.V.slice(0, krylov.size), view(form.Z, 0, krylov.size, 0, Y.length));
    return Y;
  }
}
