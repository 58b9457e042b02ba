/** A composed or matrix-free operator: its formula, and what each part of it costs. */

import { formulaOf } from "../../operators/formula.ts";
import { Matrix } from "../../operators/matrix.ts";
import type { Operator } from "../../operators/operator.ts";
import { Preconditioned } from "../../polynomial/preconditioned.ts";
import { ShiftInverted } from "../../transform/shift_invert.ts";
import { count, counted, number, printable } from "../format.ts";
import { numbered, type View } from "../view.ts";
import { factorFacts, fillPanel } from "./attempts.ts";

/** The distinct parts of the tree, each after its operands. */
function partsOf(A: Operator, parts = new Set<Operator>()): Set<Operator> {
  for (const operand of A.operands) if (!parts.has(operand)) partsOf(operand, parts);
  return parts.add(A);
}

function formulaWithin(whole: Operator, part: Operator): string {
  return formulaOf((names) => {
    // Writing the whole first gives the part the same letters.
    whole.term(names);
    return part.term(names);
  });
}

function nature(A: Operator): string {
  if (A instanceof Preconditioned) return `polynomial of degree ${A.outermost.degree}`;
  if (A instanceof ShiftInverted) return "shift-invert";
  if (A instanceof Matrix) {
    return `${printable(A.name ?? "matrix", 60)}, ${counted(A.nnz, "nonzero")}`;
  }
  if (A.operands.length > 0) return "";
  return A.matrices.length > 0 ? "distributed" : "matrix-free";
}

export function operatorView(A: Operator): View {
  const isComposed = A.operands.length > 0;
  const facts = [
    `${count(A.n)} × ${count(A.n)} ${isComposed ? "" : `${nature(A)} `}operator`,
    ...A.rows < A.n ? [`${counted(A.rows, "row")} on this rank`] : [],
    A.complex ? "complex" : "real",
    ...A.symmetric ? [A.complex ? "Hermitian" : "symmetric"] : [],
    `${counted(A.products, "product")} and cost ${number(A.cost)} to apply`,
  ];
  const row = (part: Operator): string[] => [
    count(part.products),
    number(part.cost),
    printable(formulaWithin(A, part), 80),
    nature(part),
  ];
  const factors = A instanceof ShiftInverted && A.factorization;
  const head = ["products", "cost", "part", ""];
  return {
    title: printable(A.formula, 400),
    blocks: [
      { facts },
      isComposed && numbered(head, [...partsOf(A)], row, 2),
      factors && { facts: factorFacts(factors) },
      factors && { panels: () => [fillPanel(factors)] },
    ],
  };
}
