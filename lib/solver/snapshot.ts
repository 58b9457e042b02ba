/** The state of an iteration, written down for the user. */

import { type Complex, distance } from "../dense/complex.ts";
import { copy } from "../dense/matrix.ts";
import { type Ritz, valuesOf } from "../krylov/extraction.ts";
import { preimage } from "./filter.ts";
import type { Choice } from "./forecast.ts";
import type { Iteration } from "./iteration.ts";
import type { Quotient } from "./projection.ts";
import { ArnoldiCycle, ArnoldiStep, type RitzValue } from "./records.ts";

/** Take it before a restart, which overwrites H. */
export class Snapshot {
  #fields: Omit<ArnoldiStep, "ritz" | "work">;
  #locked: RitzValue[];

  constructor(private readonly iteration: Iteration, private readonly choice: Choice) {
    const { problem: { locked, history, nev }, krylov, filter } = iteration;
    const count = locked.values.length;
    this.#fields = {
      cycle: history.cycles.length + 1,
      dimension: count + krylov.size,
      maxDim: count + iteration.dimensions.m,
      H: copy(krylov.H),
      locked: count,
      nev,
      polynomial: filter.polynomial,
    };
    this.#locked = locked.values.map((estimate, j) => ({
      value: filter.map(estimate),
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
    const { filter } = this.iteration;
    const active = this.choice.extraction.ritz.flatMap((ritz) =>
      valuesOf(ritz).map((value, member): RitzValue => ({
        value,
        arnoldiResidual: ritz.estimate,
        estimate: filter.polynomial ? null : value,
        residual: null,
        state: this.choice.wanted.includes(ritz)
          ? "wanted"
          : kept.includes(ritz)
          ? "kept"
          : "discarded",
        ...(kept.includes(ritz) && detail(ritz, value, member)),
      }))
    );
    const all = [...this.#locked, ...active];
    const locked = all.filter(({ state }) => state === "locked")
      .sort((a, b) => filter.rank(a.value) - filter.rank(b.value));
    return [...locked, ...all.filter(({ state }) => state !== "locked")];
  }

  /** Inside a cycle, where no product with A is spent on the estimates. */
  step(kept: readonly Ritz[]): ArnoldiStep {
    const { filter, problem } = this.iteration;
    const estimate = (nu: Complex): Complex | null => preimage(filter, nu, problem.norm);
    const ritz = this.#describe(kept, (_, nu) => ({ estimate: estimate(nu) }));
    return new ArnoldiStep({ ...this.#fields, ritz, work: problem.work });
  }

  /** Enters the cycle in the history. Each kept vector has its Ritz value and its estimate. */
  endCycle(columns: readonly Ritz[], estimates: readonly Quotient[], locked: number): ArnoldiCycle {
    const { problem, purpose, spent } = this.iteration;
    const ritz = this.#describe(columns, (block, _, member) => {
      const j = columns.indexOf(block) + member;
      if (j >= estimates.length) return {};
      const { value, residual } = estimates[j];
      if (j >= locked) return { estimate: value, residual };
      // Polished vectors have better residuals than the ones that were measured.
      const gaps = spent ? problem.locked.values.map((z) => distance(z, value)) : [];
      const polished = problem.locked.residuals[gaps.indexOf(Math.min(...gaps))];
      return { estimate: value, residual: polished ?? residual, state: "locked" };
    });
    const sought = ritz.filter(({ state, residual }) =>
      residual !== null && (state === "locked" || state === "wanted")
    );
    const { history, space } = problem;
    history.cycles.push({
      cycle: this.#fields.cycle,
      attempt: history.attempts.length - 1,
      purpose,
      mvps: space.counters.mvps,
      locked: problem.locked.values.length,
      residuals: sought.map(({ residual }) => residual!),
    });
    const cycle = new ArnoldiCycle({
      ...this.#fields,
      locked: problem.locked.values.length,
      ritz,
      work: problem.work,
      purpose,
    });
    problem.latest = cycle;
    problem.settings.onCycle?.(cycle);
    return cycle;
  }
}
