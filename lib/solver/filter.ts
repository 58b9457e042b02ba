/** The operator that Arnoldi runs on, and how its Ritz values are ranked. */

import { abs, type Complex, distance, div, ONE, sub } from "../dense/complex.ts";
import type { Operator } from "../operators/operator.ts";
import type { DoublePolynomial, Polynomial } from "../polynomial/polynomial.ts";
import type { Preconditioned } from "../polynomial/preconditioned.ts";
import { type Goal, keyOf } from "./goal.ts";

export interface Filter {
  /** π(A), or A itself. */
  P: Operator;
  polynomial: Polynomial | DoublePolynomial | null;
  /** From an eigenvalue of A to that of P. */
  map(z: Complex): Complex;
  /** Of an eigenvalue of P; smaller is more wanted. */
  rank(nu: Complex): number;
  /** The image of the target, about which harmonic Ritz values are taken. */
  pole: Complex;
  /** Whether π is 1 at an edge of the spectrum rather than at the target, and grows beyond it. */
  outward: boolean;
}

export const isOutward = ({ which, target }: Goal, anchor: Complex): boolean =>
  which !== "SM" || distance(anchor, target) > 0;

export function plainFilter(A: Operator, goal: Goal): Filter {
  return {
    P: A,
    polynomial: null,
    map: (z) => z,
    rank: (z) => keyOf(goal, z),
    pole: goal.target,
    outward: false,
  };
}

/**
 * The paper ranks by |1 − ν|. Near 1, |log ν| is the same; further out it follows the distance from
 * the target better, because π falls off much like an exponential. A wanted end of the spectrum
 * lies beyond the point where π is 1, and there π only grows.
 */
export function polynomialFilter(
  P: Preconditioned,
  goal: Goal,
  { asInPaper }: { asInPaper: boolean },
): Filter {
  const { polynomial } = P;
  if (polynomial.degree === 0) return plainFilter(P.base, goal);
  const outward = isOutward(goal, polynomial.target);
  const rank = outward
    ? (nu: Complex) => -abs(nu)
    : asInPaper
    ? (nu: Complex) => distance(nu, ONE)
    : (nu: Complex) => Math.hypot(Math.log(abs(nu) || 1e-300), Math.atan2(nu.im, nu.re));
  return { P, polynomial, map: (z) => polynomial.at(z), rank, pole: ONE, outward };
}

/** The z near the target with π(z) = ν, by the secant method; null if that does not settle. */
export function preimage({ polynomial }: Filter, nu: Complex, norm: number): Complex | null {
  if (polynomial === null) return nu;
  let a = polynomial.target;
  let b = { re: a.re + 1e-3 * norm / polynomial.degree ** 2, im: a.im };
  let [fa, fb] = [a, b].map((z) => sub(polynomial.at(z), nu));
  for (let i = 0; i < 40 && abs(fb) > 1e-12; i++) {
    const next = sub(b, div(sub(b, a), div(sub(fb, fa), fb)));
    [a, fa, b, fb] = [b, fb, next, sub(polynomial.at(next), nu)];
    if (i > 0 && !(abs(fb) < abs(fa))) return null;
  }
  return abs(fb) <= 1e-12 ? b : null;
}

/** The eigenvalue of A behind ν, well enough to set a tolerance by. */
export function roughEigenvalue(filter: Filter, nu: Complex, norm: number): Complex {
  const exact = preimage(filter, nu, norm);
  if (exact) return exact;
  // Markov's inequality: a polynomial that stays below 1 cannot fall faster than this.
  const { target, degree } = filter.polynomial!;
  const offset = norm * Math.min(1, distance(nu, ONE)) / (2 * degree ** 2);
  return { re: target.re + offset, im: target.im };
}
