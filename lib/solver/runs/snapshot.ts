/** The state of a run, written down for the user. */

import { type Complex, distance } from "../../dense/complex.ts";
import { copy } from "../../dense/matrix.ts";
import { type Ritz, valuesOf } from "../../krylov/extraction.ts";
import type { Factorization } from "../../krylov/factorization.ts";
import type { Choice } from "../../krylov/loop.ts";
import type { Quotient } from "../../problem/projection.ts";
import type { Task } from "../../problem/task.ts";
import type { Transform } from "../../transform/transform.ts";
import type { Job } from "../job.ts";
import { ArnoldiCycle, ArnoldiStep, type Purpose, type RitzValue } from "../records.ts";

/** What can be seen of a run. */
export interface Observed {
  job: Job;
  task: Task;
  transform: Transform;
  krylov: Factorization;
  purpose: Purpose;
  dimension: number;
  spent: boolean;
}

/** Take it before a restart, which overwrites H. */
export class Snapshot {
  #fields: Omit<ArnoldiStep, "ritz" | "work" | "done">;
  #locked: RitzValue[];

  constructor(private readonly run: Observed, private readonly choice: Choice) {
    const { task: { locked, selection }, krylov, transform, job } = run;
    const count = locked.values.length, { description } = transform;
    this.#fields = {
      cycle: job.ledger.history.cycles.length + 1,
      dimension: count + krylov.size,
      maxDim: count + run.dimension,
      H: copy(krylov.H),
      locked: count,
      nev: selection.nev,
      transform: description.transform,
      shift: description.shift,
      polynomial: description.polynomial,
    };
    this.#locked = locked.values.map((estimate, j) => ({
      value: transform.map(estimate),
      arnoldiResidual: 0,
      estimate,
      residual: locked.residuals[j],
      state: "locked",
    }));
  }

  #describe(
    kept: readonly Ritz[],
    detail: (ritz: Ritz, value: Complex, member: number) => Partial<RitzValue>,
  ): RitzValue[] {
    const { canMix, guess, rank } = this.run.transform, { extraction, wanted } = this.choice;
    const active = extraction.ritz.flatMap((ritz) =>
      valuesOf(ritz).map((value, member): RitzValue => ({
        value,
        arnoldiResidual: ritz.estimate,
        estimate: canMix ? null : guess(value),
        residual: null,
        state: wanted.includes(ritz) ? "wanted" : kept.includes(ritz) ? "kept" : "discarded",
        ...(kept.includes(ritz) && detail(ritz, value, member)),
      }))
    );
    const all = [...this.#locked, ...active];
    const locked = all.filter(({ state }) => state === "locked")
      .sort((a, b) => rank(a.value) - rank(b.value));
    return [...locked, ...all.filter(({ state }) => state !== "locked")];
  }

  /** Inside a cycle, where no product with A is spent on the estimates. */
  step(kept: readonly Ritz[], done: boolean): ArnoldiStep {
    const { transform, job } = this.run;
    const ritz = this.#describe(kept, (_, nu) => ({ estimate: transform.preimage(nu) }));
    return new ArnoldiStep({ ...this.#fields, ritz, done, work: job.ledger.work });
  }

  /** Enters the cycle in the history. Each kept vector has its Ritz value and its estimate. */
  endCycle(columns: readonly Ritz[], estimates: readonly Quotient[], count: number): ArnoldiCycle {
    const { job: { ledger }, task: { locked }, purpose, spent } = this.run;
    const ritz = this.#describe(columns, (block, _, member) => {
      const j = columns.indexOf(block) + member;
      if (j >= estimates.length) return {};
      const { value, residual } = estimates[j];
      if (j >= count) return { estimate: value, residual };
      // Refined vectors have better residuals than the ones that were measured.
      const gaps = spent ? locked.values.map((z) => distance(z, value)) : [];
      const refined = locked.residuals[gaps.indexOf(Math.min(...gaps))];
      return { estimate: value, residual: refined ?? residual, state: "locked" };
    });
    const work = { ...ledger.work, cycles: this.#fields.cycle };
    const fields = { ...this.#fields, locked: locked.values.length, done: false };
    const cycle = new ArnoldiCycle({ ...fields, ritz, work, purpose });
    ledger.recordCycle(cycle);
    return cycle;
  }
}
