/**
 * A Chebyshev polynomial for an operator whose spectrum fills an interval from 0, as that of τ(A)
 * often does. GMRES spends its degree on making π tiny where most eigenvalues lie, but Arnoldi only
 * needs π to fall steeply and then stay below the wanted values. Equal ripples do that best.
 */

import { abs, complex } from "../dense/complex.ts";
import type { Dense } from "../dense/matrix.ts";
import { extract } from "../krylov/extraction.ts";
import { lejaOrder } from "./leja.ts";
import { type Factor, Polynomial } from "./polynomial.ts";

/** Higher ripples are steeper, but rival the wanted values and magnify their residuals. */
const RIPPLE = 0.3;

/** The roots of Chebyshev's polynomial on [low, high] in Leja order, but for those left out. */
export function chebyshevFactors(
  low: number,
  high: number,
  degree: number,
  isKept: (i: number) => boolean = () => true,
): Factor[] {
  const factors = Array.from({ length: degree }, (_, i): Factor => ({
    root: complex(low + (high - low) * Math.sin(Math.PI * (i + 0.5) / (2 * degree)) ** 2),
    size: 1,
    added: false,
  }));
  return lejaOrder(factors.filter((_, i) => isKept(i)));
}

/** Null if a Ritz value in the Hessenberg matrix H lies left of 0 or well off the real line. */
export function chebyshev(H: Dense, degree: number): Polynomial | null {
  const { ritz } = extract(H, false);
  const reaches = ritz.map(({ value, estimate }) => value.re + Math.min(estimate, 0.05 * value.re));
  const top = 1.01 * Math.max(...reaches);
  const foot = top * Math.tanh(Math.acosh(1 / RIPPLE) / (2 * degree)) ** 2;
  const p = new Polynomial(chebyshevFactors(foot, top, degree), complex(0), [
    "The spectrum of τ(A) is real, so the outer polynomial is Chebyshev's.",
  ]);
  const fits = ritz.every(({ value }) =>
    value.re > 0 && (abs(value) < foot || abs(p.at(value)) < 100)
  );
  return fits ? p : null;
}
