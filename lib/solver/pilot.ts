/** Carries out the strategy's moves: it builds the transforms, and gets the forecasts. */

import type { Trouble } from "../certify/status.ts";
import { InputError } from "../errors.ts";
import { precondition } from "../polynomial/build.ts";
import { Preconditioned } from "../polynomial/preconditioned.ts";
import { normwise } from "../problem/eigenproblem.ts";
import type { Interval } from "../problem/selection.ts";
import type { Task } from "../problem/task.ts";
import type { Steps } from "../steps.ts";
import { asBuilt, canCompose } from "../strategy/degree.ts";
import { explain } from "../strategy/explain.ts";
import { factorize, firstMove, nextMove, resume } from "../strategy/moves.ts";
import {
  type Evidence,
  type Facts,
  keepsRun,
  type Move,
  type Plan,
  type Word,
} from "../strategy/plan.ts";
import { costToGo, type Forecasts, leastCost, stepCost } from "../strategy/rate.ts";
import { shiftToward } from "../strategy/shift.ts";
import { FACTOR_COST, SOLVES, WHOLE_SPACE } from "../strategy/thresholds.ts";
import { type Band, bandPolynomial, spectrumOf } from "../transform/band.ts";
import { complete, follow, survey } from "../transform/design.ts";
import { ellipsePolynomial } from "../transform/ellipse.ts";
import { fencePolynomial } from "../transform/fence.ts";
import { boundsOf, invertAt } from "../transform/locate.ts";
import { polynomialTransform } from "../transform/polynomial.ts";
import { traitsOf } from "../transform/traits.ts";
import { identity, type Transform } from "../transform/transform.ts";
import type { Job } from "./job.ts";
import { subspace } from "./options.ts";
import { rivalry } from "./rivalry.ts";
import { measure } from "./runs/measure.ts";
import type { Run, Setup } from "./runs/run.ts";

/** A polynomial leaves a small budget room for this many cycles. */
const BUDGET_CYCLES = 4;
/** Non-normality inflates what a survey counts, so it multiplies a forecast by no more than this. */
const SURVEY_TRUST = 5;

function factsOf({ settings, problem }: Job, { selection }: Task): Facts {
  const { free, verify, extraction } = settings, { A: { n }, space, B, quotient } = problem;
  let [maxDim, keep] = selection.slice
    ? subspace(n, selection.nev + 1, {})
    : [settings.maxDim, settings.keep];
  // A small pair has no dense solve, but a basis of the whole space does as well. Where B may be
  // singular that is less accurate than restarts are, and is only for an end that they cannot reach.
  const isEndless = !quotient && !problem.hermitian && selection.which !== "SM";
  if (B && free.subspace && n <= (isEndless ? WHOLE_SPACE : quotient ? 2 * maxDim : 0)) {
    maxDim = Math.max(maxDim, n);
  }
  return {
    n,
    complex: space.complex,
    hermitian: problem.hermitian,
    isPair: B !== null,
    selection,
    free: { ...free, extraction: extraction === "auto" },
    wary: free.degree || free.damping || verify,
    stabilize: settings.stabilize,
    recipes: settings.recipes,
    shape: { maxDim, keep, harmonic: extraction === "harmonic", thick: free.subspace },
    maxProducts: settings.maxProducts,
    norm: B ? normwise(problem) : problem.sizes.norm,
    capacity: space.capacity,
    bounds: () => boundsOf(problem),
  };
}

/** How a task is to begin, where that is settled already. */
export interface Opening {
  dense?: true;
  factorize?: Evidence;
  band?: Band;
}

export class Pilot {
  readonly facts: Facts;
  readonly first: Move;
  #plan: Plan;
  #transform!: Transform;
  #spectrum?: Interval;
  /** The run that was last reshaped, and its cycle at the time. */
  #reshaped: { run: Run | null; at: number } = { run: null, at: 0 };
  /** Whether the transform's factors have been given up. */
  #isShelved = false;
  /** The cost of the call when this task began. */
  #costBefore: number;

  constructor(private readonly job: Job, private readonly task: Task, opening: Opening) {
    const { settings, problem: { quotient, B, hermitian } } = job;
    this.facts = factsOf(job, task);
    const open = {
      polynomial: !!quotient && !opening.factorize,
      factorization: settings.factorize !== false && !opening.band,
    };
    // No shift is known to lie beyond the end of a general pair's spectrum.
    const isForced = settings.factorize === true &&
      !(B && !hermitian && task.selection.which !== "SM");
    const because = opening.factorize ??
      (!quotient ? { kind: "uninvertible" } : isForced ? { kind: "forced" } : null);
    const ownStart = settings.polynomialStarts.length > 0;
    this.first = firstMove(this.facts, open, {
      factorize: because,
      band: opening.band ?? null,
      ownStart,
    });
    this.#plan = this.first.plan;
    this.#costBefore = job.ledger.work.cost;
  }

  /** What the next run works on. */
  get setup(): Setup {
    return { job: this.job, task: this.task, transform: this.#transform, shape: this.#plan.shape };
  }

  /** Whether the matrix has been factorized, so that a count by inertia costs no more than that. */
  get canCount(): boolean {
    return this.#plan.shift !== null && this.facts.hermitian;
  }

  get spent(): number {
    const { cost, solves } = this.job.ledger.work;
    return cost - this.#costBefore + (this.#plan.shift ? solves * this.#transform.op.cost : 0);
  }

  /** Whether a count costs less than the search that it could spare. */
  get isCountCheap(): boolean {
    const summary = this.canCount && this.#transform.description.factorization;
    return !!summary &&
      FACTOR_COST.flop * summary.flops <= SOLVES.plus * FACTOR_COST.solveFlop * summary.solveFlops;
  }

  /** What a solve on this transform costs at the least. */
  get leastCost(): number {
    return leastCost(this.#transform.op.cost, this.#plan.shape.maxDim);
  }

  /** What the iteration is forecast to cost in all. */
  outlook({ deficits, dimensions: { m, k }, transform }: Run): number {
    return costToGo(this.spent, deficits, Math.max(1, m - k) * stepCost(transform.op.cost, m));
  }

  /** The strategy's word on a run, after a cycle or after it has failed. */
  *review(run: Run, trouble: Trouble | null): Steps<Word> {
    const seen = measure(run, trouble, this.#reshaped.run === run ? this.#reshaped.at : 0);
    const forecasts = yield* this.#rival(this.outlook(run));
    const move = nextMove(this.facts, this.#plan, { ...seen, forecasts });
    if (typeof move === "string") return move;
    if (keepsRun(move)) this.#reshaped = { run, at: run.deficits.length - 1 };
    return move.plan.shift && !this.job.factorizer ? "give up" : move;
  }

  /** The move after a run has failed; or the trouble that stays, if none is left. */
  *cure(run: Run, trouble: Trouble): Steps<Move | Trouble> {
    if (trouble === "slow" || trouble === "doubtful") return trouble;
    const word = yield* this.review(run, trouble);
    return typeof word !== "string" || word === "doubtful" ? word : trouble;
  }

  /** The move to where a count has shown that eigenvalues are missing. */
  pursue(interval: Interval): Move | null {
    return shiftToward(this.facts, this.#plan, interval);
  }

  /** Leaves the factors' memory to a count, after which they are seldom needed again. */
  shelve(): void {
    this.job.factorizer!.close();
    this.#isShelved = true;
  }

  /** Makes the factors again, if they were shelved. */
  *restore(): Steps {
    if (!this.#isShelved) return;
    this.#isShelved = false;
    this.#transform = (yield* invertAt(this.task, this.job.factorizer!, this.#plan.shift!))!;
  }

  *#rival(polynomial: number): Steps<Forecasts | null> {
    const { open, shift } = this.#plan;
    return open.factorization && !shift
      ? yield* rivalry(this.job, polynomial, this.task.selection.nev)
      : null;
  }

  /** Over to shift-invert before any cycle, if an operator of this cost is far the dearer way. */
  *#forestall(cost: number): Steps<Move | null> {
    // An end of a general spectrum is not to be had by a shift until Arnoldi has been near it.
    if (this.#plan.design.point === null && !this.facts.hermitian) return null;
    const forecasts = yield* this.#rival(leastCost(cost, this.#plan.shape.maxDim));
    return forecasts && factorize(this.facts, this.#plan, null, { kind: "cheaper", forecasts });
  }

  /** Makes the move, and any that it leads to at once. False if no way is left. */
  *make(move: Move): Steps<boolean> {
    const { job: { ledger }, facts } = this, { mvps } = ledger.work, before = this.#plan;
    const isBuilt =
      move.actions.every((action) => ["grow", "turnHarmonic", "renew"].includes(action)) &&
      !(move.plan.band && move.actions.includes("renew"));
    this.#plan = move.plan;
    let next: Move | null = null;
    if (isBuilt) yield* this.restore();
    this.#isShelved = false;
    if (!isBuilt && move.plan.shift) {
      const transform = yield* invertAt(this.task, this.job.factorizer!, move.plan.shift);
      if (!transform) {
        if (!this.job.problem.quotient) {
          throw new InputError("this pair needs a factorization, which would not fit in 4 GiB");
        }
        const back = resume(facts, { ...move.plan, design: before.design }, { kind: "unfit" });
        return back !== null && (yield* this.make(back));
      }
      this.#transform = transform;
    } else if (!isBuilt) {
      const [made, better] = yield* this.#buildPolynomial(move);
      if (!made) return yield* this.make(better!);
      [move, next] = [made, better];
    }
    ledger.recordAttempt(this.#transform.description, this.#plan.shape, explain(move), {
      move,
      mvps,
    });
    return next === null || (yield* this.make(next));
  }

  /** Returns the move with its evidence, if it built anything, and a better move if there is one. */
  *#buildPolynomial(move: Move): Steps<[Move | null, Move | null]> {
    const { job, facts, task: { problem, selection } } = this,
      { design, band, ellipse, fence, made, shape } = move.plan;
    const { point, recipes } = design, A = problem.quotient!;
    const adopt = (P: Preconditioned): void => {
      const ranking = band ? "modulus" : facts.wary ? "logarithm" : "paper";
      this.#transform = polynomialTransform(problem, selection, P, ranking);
    };
    const use = (P: Preconditioned): void => {
      adopt(P);
      const { degrees } = traitsOf(this.#transform.description);
      this.#plan = { ...move.plan, design: asBuilt(design, degrees) };
    };
    this.#transform = identity(problem, selection);
    // Chebyshev's polynomials need no GMRES.
    if (fence) this.#spectrum ??= yield* spectrumOf(job.workshop, A);
    const known = (band && bandPolynomial(band, made.renewals)) ??
      (fence && fencePolynomial(fence, this.#spectrum!)) ??
      (ellipse && ellipsePolynomial(ellipse, !facts.complex));
    if (known) {
      adopt(new Preconditioned(A, known));
      return [move, null];
    }
    // Where B's inverse is dear, even plain Arnoldi may cost more than a factorization.
    const sooner = problem.B &&
      (yield* this.#forestall(A.cost * (point === null ? 1 : BUDGET_CYCLES)));
    if (sooner) return [null, sooner];
    if (point === null || recipes.length === 0) return [move, null];

    const { workshop } = job, starts = design.ownStart ? job.settings.polynomialStarts : [];
    const site = { workshop, A, point, starts };
    if (!design.unsurveyed) {
      use(
        yield* facts.wary
          ? follow(site, recipes, design)
          : precondition(workshop, A, point, recipes, starts),
      );
      return [move, null];
    }
    const most = Math.floor(facts.maxProducts / (BUDGET_CYCLES * shape.maxDim * A.products));
    const brief = {
      recipes: facts.recipes,
      keep: facts.shape.keep,
      most: Math.max(2, most),
      canCompose: canCompose(facts, point),
    };
    const found = yield* survey(site, brief), { inner, outerDegree } = found;
    // Eigenvalues near the target crowd as the square of the degree that it takes to part them.
    const shortfall = Math.max(
      1,
      outerDegree / 2,
      Math.min(Math.sqrt(found.surplus), SURVEY_TRUST),
    );
    const better = yield* this.#forestall(inner.degree * shortfall * (A.cost + 1));
    use(better ? new Preconditioned(A, inner) : yield* complete(site, brief, found));
    const because: Evidence = { kind: "survey", survey: found };
    return [move.actions.includes("begin") ? { ...move, because } : move, better];
  }
}
