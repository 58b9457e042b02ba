/** Eigenvectors that were found on another matrix, measured against the user's own. */

import { illConditioned, isIllConditioned } from "../../certify/trust.ts";
import { abs, type Complex } from "../../dense/complex.ts";
import { zeros } from "../../dense/matrix.ts";
import type { Operator } from "../../operators/operator.ts";
import type { Planes } from "../../operators/vector.ts";
import { FLOOR } from "../../problem/eigenproblem.ts";
import { columnOf, type Pairs } from "../../problem/pairs.ts";
import { fixPhase } from "../../problem/phase.ts";
import type { Ledger } from "../ledger.ts";
import type { Settings } from "../options.ts";

/** No condition number is reported as larger: past 1/ε² it says no more. */
const WORST = 1e32;

export interface Lifted {
  value: Complex;
  x: Planes;
  condition: number;
  /** What its residual had to meet on the other matrix. */
  tolerance: number;
}

/** ‖x‖, free of overflow and underflow. */
export function lengthOf({ re, im }: Planes): number {
  const parts = im ? [re, im] : [re];
  const unit = Math.max(...parts.map((part) => part.reduce((a, b) => Math.max(a, Math.abs(b)), 0)));
  const squares = parts.map((part) => part.reduce((sum, x) => sum + (x / unit) ** 2, 0));
  return unit === 0 ? 0 : unit * Math.sqrt(squares.reduce((a, b) => a + b));
}

export function pairsOn(A: Operator, { request }: Settings, ledger: Ledger, list: Lifted[]): Pairs {
  const isComplex = A.complex || request.target.im !== 0 ||
    list.some(({ value }) => value.im !== 0);
  const vectors = zeros(A.n, list.length, isComplex);
  const residuals = list.map(({ value, x }, j) => {
    const { re, im } = columnOf(vectors, j), length = lengthOf(x);
    re.set(x.re.map((part) => part / length));
    if (x.im) im?.set(x.im.map((part) => part / length));
    if (!Number.isFinite(1 / length + length)) return Infinity;
    fixPhase({ re, im });
    ledger.loose.mvps += A.products;
    const product = A.apply({ re, im });
    return lengthOf({
      re: product.re.data.map((y, i) => y - value.re * re[i] + value.im * (im?.[i] ?? 0)),
      im: im && product.im!.data.map((y, i) => y - value.re * im[i] - value.im * re[i]),
    });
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
