/** Eigenvectors that were found on another matrix, measured against the user's own. */

import { illConditioned, isIllConditioned } from "../../certify/trust.ts";
import { abs, type Complex } from "../../dense/complex.ts";
import { zeros } from "../../dense/matrix.ts";
import type { Operator } from "../../operators/operator.ts";
import { lengthOf, type Planes } from "../../operators/vector.ts";
import { FLOOR } from "../../problem/eigenproblem.ts";
import { columnOf, type Pairs } from "../../problem/pairs.ts";
import { fixPhase } from "../../problem/phase.ts";
import type { Ledger } from "../ledger.ts";
import type { Settings } from "../options.ts";

/** No condition number is reported as larger: past 1/ε² it says no more. */
const WORST = 1e32;

export interface Lifted {
  value: Complex;
  vector(): Planes;
  condition: number;
  /** What its residual had to meet on the other matrix. */
  tolerance: number;
}

/** ‖Ax − λx‖. */
function residualOf(A: Operator, { re: a, im: b }: Complex, x: Planes): number {
  const product = A.apply(x), re = product.re.data, im = product.im?.data ?? null;
  for (let i = 0; i < re.length; i++) re[i] -= a * x.re[i] - (x.im ? b * x.im[i] : 0);
  for (let i = 0; im && i < im.length; i++) im[i] -= a * x.im![i] + b * x.re[i];
  return lengthOf({ re, im });
}

/** The vectors are scaled to unit length as they come, so only one is held twice at a time. */
export function pairsOn(
  A: Operator,
  { request }: Settings,
  ledger: Ledger,
  list: Lifted[],
): Pairs {
  const isComplex = A.complex || request.target.im !== 0 ||
    list.some(({ value }) => value.im !== 0);
  const vectors = zeros(A.n, list.length, isComplex);
  const residuals = list.map(({ value, vector }, j) => {
    const x = vector(), { re, im } = columnOf(vectors, j), length = lengthOf(x);
    if (!Number.isFinite(1 / length + length)) return Infinity;
    for (let i = 0; i < re.length; i++) re[i] = x.re[i] / length;
    for (let i = 0; im && x.im && i < im.length; i++) im[i] = x.im[i] / length;
    fixPhase({ re, im });
    ledger.loose.mvps += A.products;
    return residualOf(A, value, { re, im });
  });
  const floor = FLOOR * Number.EPSILON * A.magnitude;
  return {
    values: list.map(({ value }) => value),
    vectors,
    residuals,
    errors: residuals,
    tolerances: list.map(({ value, tolerance }) =>
      Math.max(tolerance, request.tol * abs(value), request.atol, floor)
    ),
    conditions: list.map(({ condition }) => condition < WORST ? Math.max(1, condition) : WORST),
    coupling: 1,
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
