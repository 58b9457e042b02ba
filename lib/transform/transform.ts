/** What Arnoldi runs on in place of A: an operator f(A) with the same eigenvectors. */

import { abs, add, type Complex, complex, distance, div, sub, times } from "../dense/complex.ts";
import type { Summary } from "../factor/mod.ts";
import type { Operator } from "../operators/operator.ts";
import type { DoublePolynomial, Polynomial } from "../polynomial/polynomial.ts";
import type { Eigenproblem } from "../problem/eigenproblem.ts";
import type { Corrector } from "../problem/refine.ts";
import type { Region, Selection } from "../problem/selection.ts";
import { type Image, plainImage } from "./image.ts";

/** Within this share of its value, f is as good as linear. */
const LINEAR = 0.01;

/** A itself, a polynomial in A, or (A − σB)⁻¹B. */
export type TransformKind = "none" | "polynomial" | "shift-invert";

/** What the records say of a transform. */
export interface Description {
  transform: TransformKind;
  polynomial: Polynomial | DoublePolynomial | null;
  shift: Complex | null;
  factorization: Summary | null;
}

export interface Transform {
  readonly op: Operator;
  readonly description: Description;
  /** Whether f(z) = z, so that the Arnoldi relation is about the eigenvalues themselves. */
  readonly isIdentity: boolean;
  /** Whether unwanted eigenvalues can share the image of wanted ones. */
  readonly canMix: boolean;
  /** The point of the spectrum that it magnifies. */
  readonly centre: Complex;
  /** The Ritz value about which harmonic ones are taken. */
  readonly harmonicShift: Complex;
  /** How many times the least wanted eigenvalue its norm may be, before rounding swamps that one. */
  readonly range: number;
  /** How nearly converged vectors are best refined. */
  readonly corrector: Corrector;
  /** f(z). */
  map(z: Complex): Complex;
  /** The z near the centre with f(z) = ν; null if that cannot be told. */
  preimage(nu: Complex): Complex | null;
  /** A z with f(z) ≈ ν, well enough to set a tolerance by. */
  guess(nu: Complex): Complex;
  /** Of an eigenvalue of `op`; smaller is more wanted. */
  rank(nu: Complex): number;
  image(region: Region): Image;
}

export const UNDESCRIBED: Description = {
  transform: "none",
  polynomial: null,
  shift: null,
  factorization: null,
};

/** Plain Arnoldi. */
export function identity(problem: Eigenproblem, { key, target }: Selection): Transform {
  return {
    op: problem.quotient!,
    description: UNDESCRIBED,
    isIdentity: true,
    canMix: false,
    centre: target,
    harmonicShift: target,
    range: Infinity,
    corrector: "gmres",
    map: (z) => z,
    preimage: (nu) => nu,
    guess: (nu) => nu,
    rank: key,
    image: (region) => plainImage(problem, region),
  };
}

/** The eigenvalue with the image ν that is nearest to z; `away` is the direction to assume. */
export function preimageNear(
  transform: Transform,
  nu: Complex,
  { z, step, away }: { z: Complex; step: number; away: Complex },
): Complex {
  if (!transform.canMix) return transform.guess(nu);
  const here = transform.map(z), rise = sub(transform.map(add(z, complex(step))), here);
  const offset = abs(rise) > 0 ? times(div(sub(nu, here), rise), step) : complex(Infinity);
  if (distance(nu, here) < LINEAR * abs(here)) return add(z, offset);
  return transform.preimage(nu) ?? add(z, times(away, Math.min(abs(offset), Number.MAX_VALUE)));
}
