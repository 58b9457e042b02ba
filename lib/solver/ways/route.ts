/** Which way a call takes. Structure comes first where it is free, and then the iteration. */

import type { Ending, Stop } from "../../certify/status.ts";
import { InputError } from "../../errors.ts";
import type { Operator } from "../../operators/operator.ts";
import { balance } from "../../operators/structure/balance.ts";
import { isGentle, symmetrizer } from "../../operators/structure/symmetrizer.ts";
import { blocksOf } from "../../problem/blocks.ts";
import { storedOf } from "../../problem/factorizer.ts";
import { equilibrate } from "../../problem/pencil/equilibrate.ts";
import { Task } from "../../problem/task.ts";
import type { Steps } from "../../steps.ts";
import { Course } from "../course.ts";
import { Job } from "../job.ts";
import type { Ledger } from "../ledger.ts";
import type { Settings } from "../options.ts";
import { Equilibrated } from "./equilibrated.ts";
import { Similar } from "./similar.ts";
import { Sliced } from "./sliced.ts";
import { slicesOfMany } from "./slicing.ts";
import { Triangular } from "./triangular.ts";
import { type Answer, Relay, type Way } from "./way.ts";

/** A scaling that spans less than this factor gains too few digits to repay a large second copy. */
const GENTLE = { factor: 1e4, entries: 250_000 };

/** The problem as it is given: in one course, or in slices. */
class Direct extends Relay {
  #job: Job;

  constructor(A: Operator, settings: Settings, ledger: Ledger) {
    super();
    this.#job = new Job(A, settings, ledger, A.backend);
    // Stopped before it has begun, a solve still returns pairs with true residuals.
    this.inner = this.#whole();
  }

  #whole(): Way {
    const job = this.#job;
    if (job.settings.request.interval) return new Sliced(job, null);
    return new Course(job, new Task(job.problem, job.selection, job.accuracy));
  }

  *run(): Steps<Ending> {
    const job = this.#job, { interval } = job.settings.request;
    yield* job.prepare();
    if (interval && !job.problem.hermitian) {
      throw new InputError("an interval needs a positive semidefinite B, and this one is not");
    }
    if (!interval) job.requireFinite(job.problem.dimension);
    this.inner = this.#whole();
    const slices = interval ? null : yield* slicesOfMany(job);
    if (slices) this.inner = new Sliced(job, slices);
    return yield* this.inner.run();
  }

  answer(stop: Stop): Answer {
    return this.inner!.answer(stop);
  }
}

export function wayFor(A: Operator, settings: Settings, ledger: Ledger): Way {
  const { factorize, free, B, schur } = settings;
  const direct = (M: Operator, asked: Settings): Way => new Direct(M, asked, ledger);
  const scales = B && storedOf(A) && storedOf(B) &&
    equilibrate(A.entries!, B.entries!, A.symmetric && B.symmetric);
  if (scales) return new Equilibrated({ A, settings, ledger, open: direct }, scales);
  // Whoever steers the method gets it on the matrix that they gave, as does a Schur form.
  const isFree = factorize !== false && free.subspace && !B && !schur;
  if (!isFree || A.symmetric || !storedOf(A)) return direct(A, settings);

  const scaled = (M: Operator, asked: Settings): Way => {
    const stored = M.entries!, isLarge = stored.data.length > GENTLE.entries;
    if (M.symmetric || (isLarge && isGentle(stored, GENTLE.factor))) return direct(M, asked);
    const similarity = symmetrizer(stored) ?? balance(stored);
    return similarity
      ? new Similar({ A: M, settings: asked, ledger, open: direct }, similarity)
      : direct(M, asked);
  };
  const blocks = blocksOf(A.entries!);
  return blocks
    ? new Triangular({ A, settings, ledger, open: scaled }, blocks)
    : scaled(A, settings);
}
