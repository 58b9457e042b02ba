/** Solving another matrix in place of the user's own, against which its vectors are then measured. */

import type { Ending, Stop } from "../../certify/status.ts";
import { illConditioned, isIllConditioned } from "../../certify/trust.ts";
import { abs, type Complex } from "../../dense/complex.ts";
import { zeros } from "../../dense/matrix.ts";
import type { Operator } from "../../operators/operator.ts";
import { lengthOf, type Planes } from "../../operators/vector.ts";
import { FLOOR } from "../../problem/eigenproblem.ts";
import { columnOf, type Pairs } from "../../problem/pairs.ts";
import { fixPhase } from "../../problem/phase.ts";
import type { Steps } from "../../steps.ts";
import type { Ledger } from "../ledger.ts";
import type { Settings } from "../options.ts";
import { type Answer, Relay, type Way } from "./way.ts";

/** No condition number is reported as larger: past 1/ε² it says no more. */
const WORST = 1e32;

/** What was asked, and how to open the way for another matrix. */
export interface Call {
  A: Operator;
  settings: Settings;
  ledger: Ledger;
  open(A: Operator, settings: Settings): Way;
}

export interface Lifted {
  value: Complex;
  vector(): Planes;
  condition: number;
  /** What its residual had to meet on the other matrix. */
  tolerance: number;
}

function times(A: Operator, x: Planes): Planes {
  const { re, im } = A.apply(x);
  return { re: re.data, im: im?.data ?? null };
}

/** ‖Ax − λy‖. */
function residualOf(A: Operator, { re: a, im: b }: Complex, x: Planes, y: Planes): number {
  const { re, im } = times(A, x);
  for (let i = 0; i < re.length; i++) re[i] -= a * y.re[i] - (y.im ? b * y.im[i] : 0);
  for (let i = 0; im && i < im.length; i++) im[i] -= a * y.im![i] + b * y.re[i];
  return lengthOf({ re, im });
}

/** The vectors are made one at a time, and scaled to unit length unless they are B-normal already. */
export function pairsOn(
  { A, settings: { request: { tol, atol, target }, B }, ledger }: Call,
  list: Lifted[],
  isNormal = false,
): Pairs {
  const isComplex = A.complex || !!B?.complex || target.im !== 0 ||
    list.some(({ value }) => value.im !== 0);
  const vectors = zeros(A.n, list.length, isComplex),
    tolerances = list.map(({ tolerance }) => tolerance);
  const residuals = list.map(({ value, vector }, j) => {
    const given = vector(), x = columnOf(vectors, j), { re, im } = x;
    const length = isNormal ? 1 : lengthOf(given);
    if (!Number.isFinite(1 / length + length)) return Infinity;
    for (let i = 0; i < re.length; i++) re[i] = given.re[i] / length;
    for (let i = 0; im && given.im && i < im.length; i++) im[i] = given.im[i] / length;
    fixPhase(x);
    ledger.loose.mvps += A.products + (B?.products ?? 0);
    const Bx = B ? times(B, x) : x, norm = A.magnitude + abs(value) * (B?.magnitude ?? 0);
    const floor = FLOOR * Number.EPSILON * norm * (isNormal ? lengthOf(x) : 1);
    tolerances[j] = Math.max(tolerances[j], tol * abs(value) * (B ? lengthOf(Bx) : 1), atol, floor);
    return residualOf(A, value, x, Bx);
  });
  return {
    values: list.map(({ value }) => value),
    vectors,
    residuals,
    errors: residuals,
    tolerances,
    conditions: list.map(({ condition }) => condition < WORST ? Math.max(1, condition) : WORST),
    coupling: 1,
    form: null,
    others: [],
    schur: null,
  };
}

/** The warnings of the other matrix, and one for what only the user's own is sensitive to. */
export function withSensitivity(caveats: readonly string[], { conditions }: Pairs): string[] {
  if (!isIllConditioned(conditions) || caveats.some((text) => text.includes("ill conditioned"))) {
    return [...caveats];
  }
  return [
    ...caveats,
    `${
      illConditioned(Math.max(...conditions))
    }. They were found accurately from the structure of ` +
    "A, but a tiny change that breaks it could move them far: see plot.pseudospectra(A, { result }).",
  ];
}

export abstract class Recast extends Relay {
  /** The answer for A, once it has been worked out. */
  protected lifted: Answer | null = null;
  /** Whether the answer is that of A solved as it is. */
  protected isPlain = false;

  constructor(protected readonly call: Call) {
    super();
  }

  /** The answer for A, from wherever the inner way has got to. */
  protected abstract lift(stop: Stop): Answer;

  override get reserve(): number {
    return super.reserve + (this.call.settings.selection.nev + 1) * this.call.A.products;
  }

  /** Gives up on the other matrix, and solves A as it is. */
  protected solvePlainly(starts: Planes[] = this.call.settings.starts): Steps<Ending> {
    const { A, settings, ledger, open } = this.call;
    ledger.release();
    [this.inner, this.isPlain] = [open(A, { ...settings, starts }), true];
    return this.inner.run();
  }

  answer(stop: Stop): Answer {
    return this.isPlain ? this.inner!.answer(stop) : { ...this.lifted ?? this.lift(stop), stop };
  }
}
