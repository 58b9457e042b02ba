/** A run on an operator that the user has built, with nothing left to the solver's choice. */

import { type Complex, distance } from "../../dense/complex.ts";
import { InputError, quote } from "../../errors.ts";
import type { Operator } from "../../operators/operator.ts";
import { Preconditioned } from "../../polynomial/preconditioned.ts";
import { Inverse } from "../../problem/factorizer.ts";
import { Task } from "../../problem/task.ts";
import type { Steps } from "../../steps.ts";
import { invertedTransform } from "../../transform/inverted.ts";
import { boundsOf, invertAt } from "../../transform/locate.ts";
import { polynomialTransform } from "../../transform/polynomial.ts";
import { ShiftInverted } from "../../transform/shift_invert.ts";
import { identity, type Transform } from "../../transform/transform.ts";
import { firstVector } from "../course.ts";
import { Job } from "../job.ts";
import type { Ledger } from "../ledger.ts";
import { type ArnoldiOptions, resolve, type Settings, type WithSynonyms } from "../options.ts";
import { Gather, type Manner } from "./gather.ts";

/** A singular shift is moved by this share of the scale: half the digits for either side. */
const NUDGE = 1e-8;

/** The operator whose eigenvalues P leads to, and the settings for it. */
export function given(P: Operator, options: WithSynonyms<ArnoldiOptions>): [Operator, Settings] {
  const built = P instanceof Preconditioned || P instanceof ShiftInverted ? P : null;
  const B = built instanceof ShiftInverted ? built.B ?? undefined : undefined;
  const [centre, where, remedy]: [Complex | undefined, string, string] =
    built instanceof ShiftInverted
      ? [built.shift, "the shift", "shiftInvert"]
      : [built?.polynomial.target, "where the polynomial is 1", "gmresPolynomial"];
  const isNearest = (options.which ?? "SM") === "SM";
  if (built instanceof ShiftInverted && !isNearest) {
    throw new InputError(
      'shift-invert finds the eigenvalues nearest its shift, so which must be "SM"',
    );
  }
  const A = built?.base ?? P, target = options.target ?? (isNearest ? centre : undefined);
  const settings = resolve(A, { ...options, target, B, degree: 0, damping: false, verify: false });
  if (centre && isNearest && distance(centre, settings.request.target) > 0) {
    throw new InputError(
      `target must be ${quote(centre)}, ${where}, but is ${quote(options.target)}; ` +
        `give the target to ${remedy}`,
    );
  }
  // B may have to be factorized to find out what it is.
  return [A, { ...settings, factorize: built instanceof ShiftInverted && "auto" }];
}

function* transformOf(P: Operator, job: Job, task: Task): Steps<Transform> {
  const { problem, selection } = task;
  if (P instanceof Preconditioned) return polynomialTransform(problem, selection, P, "paper");
  if (!(P instanceof ShiftInverted)) return identity(problem, selection);
  const inverse = yield* P.inverse(), factors = inverse instanceof Inverse ? inverse.factors : null;
  const { re, im } = P.shift;
  if (factors && factors.nullPivots > 0) {
    const point = { re: re - NUDGE * problem.sizes.norm, im };
    const moved = yield* invertAt(task, job.factorizer!, { point, side: 0 });
    if (moved) return moved;
  }
  const bounds = (): ReturnType<typeof boundsOf> => boundsOf(problem);
  return invertedTransform(
    problem,
    selection,
    inverse,
    { point: P.shift, side: 0 },
    bounds,
    factors?.summary ?? null,
  );
}

export function* openRun(
  P: Operator,
  options: WithSynonyms<ArnoldiOptions>,
  ledger: Ledger,
  manner: Manner,
): Steps<Gather> {
  const [A, settings] = given(P, options), { maxDim, keep, extraction } = settings;
  const job = new Job(A, settings, ledger, A.backend, [P]);
  yield* job.prepare(P instanceof ShiftInverted);
  job.requireFinite(job.problem.dimension);
  const task = new Task(job.problem, job.selection, job.accuracy);
  const transform = yield* transformOf(P, job, task);
  const shape = { maxDim, keep, harmonic: extraction === "harmonic", thick: false };
  ledger.recordAttempt(transform.description, shape, "This operator was given.");
  return new Gather({ job, task, transform, shape }, yield* firstVector(job, task), manner);
}
