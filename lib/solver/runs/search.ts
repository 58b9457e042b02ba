/** A run that looks for eigenvalues missing from the wanted region. evidence.ts has the argument. */

import { Evidence, growthNeeded, imageToClear, type Search } from "../../certify/evidence.ts";
import { hasItsCount } from "../../certify/inertia.ts";
import { Sensitivity } from "../../certify/sensitivity.ts";
import { add, type Complex, complex, distance, times } from "../../dense/complex.ts";
import { atLeast, countOf, valuesOf } from "../../krylov/extraction.ts";
import type { Choice } from "../../krylov/loop.ts";
import { isInfinite } from "../../problem/eigenproblem.ts";
import type { Image } from "../../transform/image.ts";
import { preimageNear } from "../../transform/transform.ts";
import type { Deflation } from "./deflation.ts";
import { type Outcome, Run, type Setup, type Verdict } from "./run.ts";

/** The region is crowded when it holds this share of all Ritz values. */
const CROWDED = 0.6;
/** The Ritz values nearest the region that are taken as its neighbours. */
const NEIGHBOURS = 4;

export class Searching extends Run {
  readonly purpose = "verify";
  readonly record: Search;
  /** Null where the problem is Hermitian. */
  readonly sensitivity: Sensitivity | null = null;
  #evidence!: Evidence;
  /** The image of the region with its ties. */
  #outer!: Image;
  #inner!: number;
  #judged: { choice: Choice; isClear: boolean } | null = null;
  #known: number;
  #isCrowded = false;

  constructor(setup: Setup, private readonly spare: Deflation = { vectors: [], values: [] }) {
    super(setup, null, setup.job.random("search"), spare.vectors);
    const { task, transform, krylov, job } = this, attempt = job.ledger.history.attempts.length - 1;
    this.record = { attempt, outcome: "abandoned", found: [], evidence: [], image: [], ritz: [] };
    this.#known = task.locked.values.length;
    this.#survey();
    if (!task.problem.hermitian) {
      krylov.witness = this.sensitivity = new Sensitivity(task, transform, krylov.locked);
    }
  }

  /** Maps the regions anew, as at the start and whenever a find has moved the cut. */
  #survey(): void {
    const { task, transform, krylov } = this, { inner, outer } = task.cuts;
    this.#evidence = new Evidence(task, transform, krylov, imageToClear(task, transform));
    this.#outer = transform.image(task.selection.region(outer));
    this.#inner = inner;
    this.record.image = this.#evidence.image.outline;
  }

  /** Ritz values in the region, and new ones that tie, so that ties fall in their stated order. */
  choose(): Choice {
    const { task: { locked, accuracy, problem }, transform: { map, guess } } = this;
    const extraction = this.extract();
    const isNew = (nu: Complex): boolean =>
      locked.values.every((z) =>
        distance(nu, map(z)) > 2 * distance(map(add(z, complex(accuracy.tolerance(z)))), map(z))
      );
    const wanted = extraction.ritz.filter(({ value: nu }) =>
      (this.#evidence.image.contains(nu) || (this.#outer.contains(nu) && isNew(nu))) &&
      !(problem.horizon < Infinity && isInfinite(problem, guess(nu)))
    );
    this.#isCrowded = countOf(wanted) > CROWDED * this.dimensions.m;
    // Where ranks can be trusted, no more than nev of them can be in the answer.
    const { slice, nev } = this.task.selection,
      most = slice || this.transform.canMix ? Infinity : nev;
    return { extraction, wanted: atLeast(wanted, Math.min(most, this.dimensions.batch)) };
  }

  #isClear(choice: Choice): boolean {
    if (this.#judged?.choice !== choice) {
      const { isClear, log10Growth } = this.#evidence.judge(choice);
      this.record.ritz = choice.extraction.ritz.flatMap(valuesOf);
      this.record.evidence.push({ mvps: this.job.ledger.spent, log10Growth });
      this.#judged = { choice, isClear };
    }
    return this.#judged.isClear;
  }

  isReady(choice: Choice): boolean {
    if (this.#isClear(choice)) return true;
    if (choice.wanted.length === 0) return this.#evidence.isSwamped;
    // For a Hermitian problem, one Ritz value in the region proves an eigenvalue there.
    const isProven = this.deflation.length > 0 && this.task.problem.hermitian;
    return isProven || this.forecast.isRipe(choice);
  }

  protected before(choice: Choice): Verdict | null {
    if (this.#isClear(choice)) return this.record.outcome = "clear";
    if (choice.wanted.length === 0) {
      return this.#evidence.isSwamped && !this.isFull ? "swamped" : null;
    }
    // Something may be missing, and it can only be locked without the deflation vectors.
    return this.deflation.length > 0 ? "again" : null;
  }

  protected after(outcome: Outcome): Verdict | null {
    const { task, record, transform } = this, found = task.locked.values.slice(this.#known);
    this.#known += found.length;
    record.found.push(...found);
    if (record.found.length > 0) record.outcome = "found";
    if (task.isExhaustive || hasItsCount(task) || this.spent) return "again";
    if (task.cuts.inner !== this.#inner) this.#survey();
    const evidence = this.#evidence;
    this.deficits.push(
      outcome.deficit + Math.max(0, growthNeeded(task.problem.A.n) - evidence.growth),
    );

    if (this.forecast.noisy) return "noisy";
    if (this.#isCrowded && transform.canMix && found.length === 0) return "mixed";
    if (!outcome.complete || !(evidence.isSpoilt || evidence.isSwamped)) return null;
    return record.found.length > 0 ? "again" : evidence.isSpoilt ? "mixed" : "swamped";
  }

  /** Estimates of the eigenvalues that lie next to the region. */
  get neighbours(): Complex[] {
    const { task, transform } = this, z = task.best.at(-1);
    if (!z) return [];
    const away = times(task.selection.toward(z), -1), step = 100 * task.resolution(z);
    const here = transform.map(z), all = [...this.spare.values, ...this.record.ritz];
    const nearest = all.toSorted((a, b) => distance(a, here) - distance(b, here));
    return nearest.slice(0, NEIGHBOURS).map((nu) => preimageNear(transform, nu, { z, step, away }));
  }
}
