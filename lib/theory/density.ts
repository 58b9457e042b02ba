/**
 * How many eigenvalues of a Hermitian operator lie below each point, by stochastic Lanczos
 * quadrature: see Lin, Saad and Yang, "Approximating spectral densities of large matrices" (2016).
 * Lanczos from a random vector gives a Gauss rule for that vector's share of each eigenvalue, and on
 * average every share is 1/n.
 */

import { complex } from "../dense/complex.ts";
import { diagonalizeTridiagonal } from "../dense/eigen/tridiagonal.ts";
import { InputError } from "../errors.ts";
import { randomVectors } from "../krylov/random.ts";
import { type Operator, PLAIN } from "../operators/operator.ts";
import type { Space, Vector } from "../space/space.ts";

/** A rule with this many nodes resolves about a sixtieth of the spectrum's width. */
const STEPS = 100;

/** The noise in a count falls as the root of n times the probes, so a large n needs few. */
const probesFor = (n: number): number => Math.min(Math.max(Math.ceil(2e5 / n), 3), 40);

type Rule = { node: number; weight: number }[];

/** Releases `start`. A Gauss rule does not need the basis to stay orthogonal, so none is kept. */
function gaussRule(space: Space, A: Operator, start: Vector): Rule {
  space.combine(start, complex(1 / space.norm(start)), start);
  const recent = [start], diagonal: number[] = [], beside: number[] = [];
  while (diagonal.length < Math.min(STEPS, A.n) && beside.at(-1) !== 0) {
    const [w] = space.acquire(1);
    A.emit(space, w, recent.at(-1)!, PLAIN);
    const { h, norm } = space.orthonormalize(recent, w);
    if (!Number.isFinite(norm)) throw new InputError("a product with A is not finite");
    diagonal.push(h.re.get(recent.length - 1, 0));
    beside.push(norm);
    if (recent.push(w) > 2) space.release([recent.shift()!]);
  }
  space.release(recent);

  const size = Math.max(...diagonal.map(Math.abs), ...beside) || 1, m = diagonal.length;
  const [d, e] = [diagonal, beside.with(-1, 0)].map((x) => Float64Array.from(x, (t) => t / size));
  const firstRow = d.map((_, j) => +(j === 0));
  diagonalizeTridiagonal(d, e, { rows: 1, columns: m, re: firstRow, im: null });
  return Array.from(d, (value, j) => ({ node: value * size, weight: firstRow[j] ** 2 }))
    .sort((a, b) => a.node - b.node);
}

/**
 * The share below x. The true one passes through each step of the rule's staircase, by the
 * inequalities of Chebyshev, Markov and Stieltjes, so this joins the middles of the steps.
 */
function shareBelow(rule: Rule, x: number): number {
  const next = rule.findIndex(({ node }) => node > x);
  if (next <= 0) return next === 0 ? 0 : 1;
  const a = rule[next - 1], b = rule[next];
  const before = rule.slice(0, next).reduce((sum, { weight }) => sum + weight, -a.weight / 2);
  return before + (a.weight + b.weight) / 2 * (x - a.node) / (b.node - a.node);
}

export interface Census {
  /** The extreme Ritz values. */
  ends: [number, number];
  /** About how many eigenvalues lie at or below x. */
  below(x: number): number;
}

export function census(A: Operator, seed: number): Census {
  const { n, matrices } = A, space = A.backend({ n, complex: A.complex, matrices, vectors: 3 });
  try {
    const random = randomVectors(space, seed, "probe");
    const rules = Array.from({ length: probesFor(n) }, () => gaussRule(space, A, random()));
    const nodes = rules.flat().map(({ node }) => node);
    return {
      ends: [Math.min(...nodes), Math.max(...nodes)],
      below: (x) => n * rules.reduce((sum, rule) => sum + shareBelow(rule, x), 0) / rules.length,
    };
  } finally {
    space.close();
  }
}
