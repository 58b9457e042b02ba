/** Finding out what B is: definite, semidefinite or neither, and how it may be inverted. */

import { abs, complex, ZERO } from "../../dense/complex.ts";
import { InputError } from "../../errors.ts";
import { product } from "../../operators/algebra.ts";
import type { Names, Term } from "../../operators/formula.ts";
import { Matrix } from "../../operators/matrix.ts";
import { Operator } from "../../operators/operator.ts";
import { diagonalOf, scaledBy } from "../../operators/structure/combine.ts";
import type { Workshop } from "../../polynomial/gmres.ts";
import type { Csr } from "../../space/csr.ts";
import type { Blend, Space, Vector } from "../../space/space.ts";
import type { Steps } from "../../steps.ts";
import type { Factorizer } from "../factorizer.ts";
import { POWER_STEPS, probe, type Sizes } from "../probe.ts";
import { clearHorizon, finitePart, HORIZON } from "./horizon.ts";
import { definiteInverse, generalInverse } from "./inverse.ts";
import { withMetric } from "./metric.ts";
import { DefinitePair, GeneralPair } from "./pair.ts";

/** The highest degree for B⁻¹ that is worth trying, with a factorization to fall back on, or not. */
const PATIENCE = { short: 150, long: 600 };
/** With a unit diagonal, an eigenvalue of B below this is a zero that rounding has moved. */
const NULL_MASS = 1e-12;

/** B⁻¹A. Where it is `symmetric`, that is in B's inner product. */
class Quotient extends Operator {
  readonly n: number;
  readonly complex: boolean;
  readonly products: number;
  readonly cost: number;
  readonly operands: readonly Operator[];

  constructor(C: Operator, readonly symmetric: boolean) {
    super();
    ({ n: this.n, complex: this.complex, products: this.products, cost: this.cost } = C);
    this.operands = [C];
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    this.operands[0].emit(space, out, x, blend);
  }

  term(names: Names): Term {
    return this.operands[0].term(names);
  }
}

/** The moduli on the diagonal. */
function diagonalSizes({ n, indptr, indices, data, imag }: Csr): Float64Array {
  const sizes = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      if (indices[k] === i) sizes[i] = abs(complex(data[k], imag?.[k] ?? 0));
    }
  }
  return sizes;
}

function diagonalCsr(data: Float64Array, imag: Float64Array | null = null): Csr {
  const n = data.length, indptr = Int32Array.from({ length: n + 1 }, (_, i) => i);
  return { n, indptr, indices: indptr.subarray(0, n), data, imag };
}

/** What the entries of B give, before any product. */
export interface Mass {
  /** D·B·D, which has a unit diagonal; B itself if it is not stored. */
  scaled: Operator;
  D: Operator | null;
  /** B⁻¹A, where B is diagonal and has no zero there. */
  quotient: Operator | null;
  isPositive: boolean;
  /** The largest |aᵢᵢ/bᵢᵢ|. */
  stiffest: number;
}

export function massOf(A: Operator, B: Operator): Mass {
  const { blocks: [stored, entries], lift } = A.peers?.blocksOf([B, A]) ??
    { blocks: [B.entries, B.entries && A.entries], lift: (csr: Csr): Operator => new Matrix(csr) };
  const max = A.peers?.max ?? ((x: number): number => x);
  if (!stored) return { scaled: B, D: null, quotient: null, isPositive: false, stiffest: 0 };
  const sizes = diagonalSizes(stored), d = sizes.map((b) => 1 / Math.sqrt(b || B.magnitude || 1));
  const ratios = entries && diagonalSizes(entries).map((a, i) => sizes[i] && a / sizes[i]);
  const stiffest = max(ratios?.reduce((a, b) => Math.max(a, b)) ?? 0);
  const mass = { scaled: lift(scaledBy(stored, d, d)), D: lift(diagonalCsr(d)), stiffest };
  const diagonal = sizes.includes(0) ? null : diagonalOf(stored);
  if (max(+!diagonal) || !diagonal) return { ...mass, quotient: null, isPositive: false };
  const [re, im] = [diagonal.re, diagonal.im].map((part, k) =>
    part && part.map((b, i) => (k ? -b : b) / sizes[i] / sizes[i])
  );
  // As one stored matrix, the quotient lets the factors of a polynomial share their passes.
  const quotient = entries && !im
    ? lift(scaledBy(entries, re!, re!.map(() => 1)))
    : product(lift(diagonalCsr(re!, im)), A);
  return { ...mass, quotient, isPositive: B.symmetric && !max(+diagonal.re.some((b) => b <= 0)) };
}

/** What `openPair` may use. */
export interface Means {
  workshop: Workshop;
  seed: number;
  tol: number;
  /** Whether an end of the spectrum is wanted, for which no shift is known. */
  wantsEnd: boolean;
  /** Null where there may be no factorization. */
  factorizer(A: Operator, B: Operator | null, hermitian: boolean): Factorizer | null;
}

/** A pair of which nothing is known but its sizes. It serves for residuals. */
export function unknownPair(A: Operator, B: Operator, mass: Mass, means: Means): GeneralPair {
  const { workshop: { space }, seed, tol } = means;
  const [sizesA, sizesB] = [probe(space, A, seed, tol, "A"), probe(space, B, seed, tol, "B")];
  if (sizesB.norm === 0) throw new InputError("B is zero, so no eigenvalue is finite");
  const norm = Math.max(sizesA.norm / sizesB.norm, mass.stiffest);
  const sizes: Sizes = { norm, spread: norm, noise: sizesA.noise / sizesB.norm };
  const known = { A, B, space, plain: space, sizes, sizesA, sizesB };
  return new GeneralPair({
    ...known,
    quotient: null,
    dimension: A.n,
    horizon: Infinity,
    sight: Infinity,
  });
}

/** Whether the scaled B is positive definite, positive semidefinite, or neither. */
function* kindOf(factorizer: Factorizer | null): Steps<"definite" | "semidefinite" | "other"> {
  const small = factorizer && (yield* factorizer.count(NULL_MASS));
  if (!small) return "other";
  if (small.below + small.unsure === 0) return "definite";
  return (yield* factorizer!.count(-NULL_MASS))?.below === 0 ? "semidefinite" : "other";
}

/** The pair, with all that a solve needs to know of B. */
export function* openPair(
  pair: GeneralPair,
  mass: Mass,
  means: Means,
  isInverted: boolean,
): Steps<DefinitePair | GeneralPair> {
  const { A, B, plain, sizes: { norm } } = pair, { D, scaled } = mass, { workshop } = means;
  const symmetric = A.symmetric && B.symmetric;
  const own = means.factorizer(scaled, null, symmetric);
  const patience = own ? PATIENCE.short : PATIENCE.long;
  const over = (inverse: Operator | null): Operator | null =>
    inverse && (D ? product(D, inverse, D, A) : product(inverse, A));

  let quotient = mass.quotient ??
    (B.symmetric ? over(yield* definiteInverse(workshop, scaled, patience)) : null);
  const isDefinite = mass.quotient ? mass.isPositive : quotient !== null;
  const kind = !symmetric ? "other" : isDefinite ? "definite" : yield* kindOf(own);
  if (kind === "other") {
    quotient ??= over(yield* generalInverse(workshop, scaled, patience));
    const inverse = !quotient && own && means.wantsEnd ? yield* own.invert(ZERO) : null;
    if (inverse && inverse.leastSingularValue > NULL_MASS) quotient = over(inverse);
  }
  const hermitian = kind !== "other", space = hermitian ? withMetric(plain, B, D) : plain;
  const factorizer = means.factorizer(A, B, hermitian);
  if (!quotient && !factorizer && !isInverted) {
    throw new InputError(
      "B is singular or ill conditioned, or has eigenvalues all round 0, so no polynomial gives " +
        "its inverse. Such a pair needs " +
        'a factorization: store A and B as matrices in one process, and leave factorize and degree at "auto"',
    );
  }

  const found = { ...pair, space, quotient: quotient && new Quotient(quotient, hermitian) };
  if (found.quotient) {
    yield (POWER_STEPS + 1) * (found.quotient.products + 2 * B.products);
    const measured = probe(space, new Quotient(found.quotient, false), means.seed, 0, "B⁻¹A");
    found.sizes = { ...measured, norm: Math.max(measured.norm, norm), noise: pair.sizes.noise };
  } else if (kind !== "definite") {
    found.horizon = found.sight = HORIZON * (norm || 1);
  }
  if (found.horizon < Infinity && factorizer) {
    if (hermitian) yield* factorizer.requireRegular(norm || 1);
    else Object.assign(found, yield* clearHorizon(pair, factorizer));
  }
  if (kind === "semidefinite" && factorizer) {
    const rank = A.n - (yield* own!.count(NULL_MASS))!.below;
    Object.assign(found, yield* finitePart(factorizer, found.horizon, rank));
  }
  return hermitian ? new DefinitePair(found) : new GeneralPair(found);
}
