/** Which view each kind of value has. */

import { Matrix } from "../../operators/matrix.ts";
import { Operator } from "../../operators/operator.ts";
import { DoublePolynomial, Polynomial } from "../../polynomial/polynomial.ts";
import { ArnoldiRun } from "../../solver/arnoldi.ts";
import { ArnoldiStep, DampingCheck, DampingHeuristic } from "../../solver/records.ts";
import { Result, Verification } from "../../solver/records.ts";
import { Figure } from "../figure.ts";
import type { View } from "../view.ts";
import { runView, stepView } from "./arnoldi.ts";
import { checkView, heuristicView } from "./damping.ts";
import { matrixView } from "./matrix.ts";
import { operatorView } from "./operator.ts";
import { doubleView, polynomialView } from "./polynomial.ts";
import { resultView } from "./result.ts";
import { isRows, rowsView } from "./rows.ts";
import { verificationView } from "./verification.ts";

type Class<T> = abstract new (...args: never[]) => T;

const entry = <T>(kind: Class<T>, view: (value: T) => View) =>
  ({ kind, view }) as { kind: Class<unknown>; view: (value: unknown) => View };

/** A subclass comes before its base. */
export const VIEWS: readonly ReturnType<typeof entry>[] = [
  entry(Matrix, matrixView),
  entry(Operator, operatorView),
  entry(Polynomial, polynomialView),
  entry(DoublePolynomial, doubleView),
  entry(DampingCheck, checkView),
  entry(DampingHeuristic, heuristicView),
  entry(ArnoldiStep, stepView),
  entry(ArnoldiRun, runView),
  entry(Result, resultView),
  entry(Verification, verificationView),
  entry(Figure, (figure) => figure.view),
];

export function viewOf(value: unknown): View | undefined {
  if (isRows(value)) return rowsView(value);
  return VIEWS.find(({ kind }) => value instanceof kind)?.view(value);
}
