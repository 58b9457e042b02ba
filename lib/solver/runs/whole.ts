/** A basis that fills the space. It is invariant, whatever the transform did. */

import { abs } from "../../dense/complex.ts";
import { eigenvectors } from "../../dense/eigen/eigenvectors.ts";
import { reorder } from "../../dense/eigen/reorder.ts";
import { copy, view } from "../../dense/matrix.ts";
import { countOf, perColumn } from "../../krylov/extraction.ts";
import type { Choice } from "../../krylov/loop.ts";
import { detach } from "../../krylov/restart.ts";
import { isInfinite } from "../../problem/eigenproblem.ts";
import { headOf, project, quotients } from "../../problem/projection.ts";
import { refineAndLock } from "../../problem/refine.ts";
import type { Locked } from "../../problem/task.ts";
import type { Steps } from "../../steps.ts";
import { type Observed, Snapshot } from "./snapshot.ts";

/** Values whose residuals are under this share of them are eigenvalues, if not yet converged ones. */
const SOUND = 1e-6;

/**
 * Where B is singular, vectors may hold some of its null space, and then their values are false.
 * This locks those that converge. It returns the rest if they are eigenvectors too, and else null.
 */
function* purified(
  { task, transform }: Observed,
  { vectors, values }: Locked,
): Steps<Locked | null> {
  const { problem } = task;
  // With ∞ among them, a general pair's projection says nothing of any value.
  if (!problem.hermitian && values.some((z) => isInfinite(problem, z))) {
    problem.space.release(vectors);
    return null;
  }
  const Y = yield* refineAndLock(task, transform.corrector, vectors);
  const rest = headOf(task, project(task, Y), Y.length), sizes = rest.values.map(abs);
  const isSound = Math.max(...rest.residuals) <= SOUND * Math.min(...sizes) &&
    Math.max(...sizes) < problem.horizon;
  if (!isSound) problem.space.release(Y);
  return isSound ? rest : null;
}

/** Locks every finite eigenvalue of the basis. `isAll` says that no direction is left outside it. */
export function* lockWhole(
  run: Observed,
  choice: Choice,
  isAll: boolean,
): Steps<"found" | "again" | "swamped"> {
  const { krylov, task, task: { problem, locked }, transform } = run, { space } = problem;
  const snapshot = new Snapshot(run, choice), { form, ritz } = choice.extraction;
  const finite = ritz.filter(({ value }) => !isInfinite(problem, transform.guess(value)));
  const ordered = { T: copy(form.T), Z: copy(form.Z) }, k = countOf(finite);
  reorder(ordered, finite.map(({ start }) => start));
  const V = detach(krylov, krylov.size), Y = V.slice(0, k);
  space.transform(Y, V, view(ordered.Z, 0, V.length, 0, k));
  space.release(V.slice(k));

  const projection = project(task, Y), S = eigenvectors(view(ordered.T, 0, k, 0, k));
  const estimates = quotients(projection, S, problem.hermitian), before = locked.values.length;
  const whole = headOf(task, projection, k);
  const last = problem.horizon < Infinity ? yield* purified(run, whole) : whole;
  if (last) task.lock(last, isAll);
  const count = locked.values.length - before;
  snapshot.endCycle(perColumn(finite, (one) => one), estimates, count);
  return last && isAll ? "found" : last || count > 0 ? "again" : "swamped";
}
