/** The best pairs that a task has, and what may be said of them. */

import type { Coupling } from "../certify/sensitivity.ts";
import { type Findings, type Proof, PROOFS, type Stop } from "../certify/status.ts";
import { caveats, hasCopy, objectionTo } from "../certify/trust.ts";
import { type Complex, distance } from "../dense/complex.ts";
import type { Schur } from "../dense/eigen/schur.ts";
import { identity } from "../dense/matrix.ts";
import { TIE } from "../problem/accuracy.ts";
import { excessOf, type Pairs, pairsIn, picked } from "../problem/pairs.ts";
import { project, quotients } from "../problem/projection.ts";
import { orthonormalized } from "../problem/refine.ts";
import type { Task } from "../problem/task.ts";
import type { Vector } from "../space/space.ts";
import type { Job } from "./job.ts";
import type { Run } from "./runs/run.ts";

/** A value that has moved by this share of its distance from the first has only been refined. */
const SAME_PLACE = 1e-6;

/** What a search or a dense solve has shown of the spectrum beyond the locked vectors. */
export interface Surroundings {
  neighbours: Complex[];
  coupling: Coupling | null;
  /** The Schur form on the locked vectors, if it is known. */
  form?: Schur;
}

/** Products that `bestPairs` may take. */
export function reserveFor({ problem, locked, selection }: Task): number {
  const { A, space, products } = problem, wanted = selection.nev + 1;
  return (locked.vectors.length + 3 * wanted) * products * A.callsPerProduct(space);
}

/**
 * The run's leading vectors, for as long as they are needed or beat the last locked value. Near a
 * target any mixture has a near quotient, so there it is ‖(A − τ)y‖ that has to be smaller.
 */
function unconverged(task: Task, run: Run): Vector[] {
  const { selection: { nev, key, which }, locked, best, problem: { space } } = task;
  const Y = orthonormalized(task, run.leading(nev)), needed = nev - locked.vectors.length;
  if (Y.length <= needed || best.length === 0) return Y;
  const projection = project(task, Y), I = identity(Y.length);
  const end = quotients(projection, I, task.problem.hermitian).findIndex(({ value, residual }, j) =>
    j >= needed && !(key(value) + (which === "SM" ? residual : 0) < key(best.at(-1)!))
  );
  if (end >= 0) space.release(Y.splice(end));
  return Y;
}

/** The most wanted pairs: the locked ones, and with an unfinished `run` any better that it holds. */
export function bestPairs(job: Job, task: Task, run: Run | null, around?: Surroundings): Pairs {
  const { locked: { vectors, values }, selection: { nev, slice }, problem: { space } } = task;
  const isNear = (z: Complex): boolean =>
    task.selection.key(z) <= task.cuts.outer + TIE * task.accuracy.tolerance(z);
  const count = slice ? values.filter(isNear).length : nev;
  if (count === 0) return picked(space.rows, [], space.complex);
  const extra = run && !slice ? unconverged(task, run) : [];
  const lacking = Math.max(0, count - vectors.length - extra.length);
  const basis = lacking === 0
    ? extra
    : orthonormalized(task, [...extra, ...Array.from({ length: lacking }, job.random("arnoldi"))]);
  const options = { count, withSchur: job.settings.schur, form: around?.form };
  const pairs = pairsIn(task, [...vectors, ...basis], options);
  space.release(basis);
  // Coupling within the locked vectors shows in their Schur form, and the rest was measured.
  const beyond = around?.coupling?.(pairs.values);
  return {
    ...pairs,
    others: [...pairs.others, ...around?.neighbours ?? []],
    conditions: pairs.conditions.map((x, j) => Math.hypot(x, beyond?.conditions[j] ?? 0)),
    coupling: Math.hypot(pairs.coupling, beyond?.coupling ?? 0),
  };
}

/** Why the values are the wanted ones. `first` is the answer as it stood before verification. */
export function proofOf(
  { selection: { key, slice }, accuracy }: Task,
  method: Proof,
  first: readonly Complex[],
  values: readonly Complex[],
): Findings["proof"] {
  const edge = values.at(-1)!;
  const isDisplaced = (z: Complex): boolean =>
    key(z) > key(edge) + SAME_PLACE * distance(z, values[0]) + TIE * accuracy.tolerance(edge);
  const lacked = slice ? 0 : first.filter(isDisplaced).length;
  const lead = lacked > 0 ? `The first answer lacked ${lacked} of these eigenvalues. ` : "";
  return { method, reason: lead + PROOFS[method] };
}

export function findingsOf(
  job: Job,
  task: Task,
  pairs: Pairs,
  stop: Stop,
  proof: Findings["proof"],
): Findings {
  const isMet = excessOf(pairs) <= 1;
  const objection = isMet && stop === "clear"
    ? objectionTo(task, pairs, job.random("arnoldi"))
    : null;
  return {
    stop,
    pairs,
    proof,
    objection,
    hasCopy: isMet && hasCopy(task, pairs),
    caveats: isMet ? caveats(task, pairs, stop === "doubtful") : [],
  };
}
