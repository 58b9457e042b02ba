/** Arguments that several helpers share. */

import type { Complex } from "../../dense/complex.ts";
import { reject } from "../../errors.ts";
import { toComplex } from "../../operators/algebra.ts";
import { isList } from "../../operators/vector.ts";
import { DoublePolynomial, Polynomial } from "../../polynomial/polynomial.ts";
import { type AnyPolynomial, degreeWords } from "../views/curves.ts";

/** One polynomial; a list, each named by its degree; or an object whose keys name them. */
export type Polynomials =
  | Polynomial
  | DoublePolynomial
  | readonly (Polynomial | DoublePolynomial)[]
  | Readonly<Record<string, Polynomial | DoublePolynomial>>;

export const isPolynomial = (p: unknown): p is AnyPolynomial =>
  p instanceof Polynomial || p instanceof DoublePolynomial;

export function requireAnyPolynomial(name: string, p: unknown): AnyPolynomial {
  if (isPolynomial(p)) return p;
  reject(name, "a polynomial, such as gmresPolynomial(A, …) or P.polynomial", p);
}

export function requireList<T>(name: string, list: ArrayLike<T>): T[] {
  return isList(list) && list.length > 0
    ? Array.from(list)
    : reject(name, "a list, not empty", list);
}

export function namedPolynomials(input: Polynomials): [string, AnyPolynomial][] {
  const isNamed = input?.constructor === Object;
  const list = isNamed ? Object.values(input) : Array.isArray(input) ? input : [input];
  const all = requireList("polynomials", list).map((p) =>
    requireAnyPolynomial("each of polynomials", p)
  );
  const names = isNamed ? Object.keys(input) : all.map(degreeWords);
  const isRepeated = (name: string): boolean => names.indexOf(name) !== names.lastIndexOf(name);
  return names.map((name, k) => [isRepeated(name) ? `${k + 1}: ${name}` : name, all[k]]);
}

export function toEigenvalues(values: ArrayLike<number | Complex>): Complex[] {
  return requireList("eigenvalues", values).map((z, j) => toComplex(`eigenvalues[${j}]`, z));
}
