/** What the solver reports. These values hold ordinary memory only. */

import type { Search } from "../certify/evidence.ts";
import type { Proof, Status } from "../certify/status.ts";
import type { Complex } from "../dense/complex.ts";
import type { Dense } from "../dense/matrix.ts";
import { InputError, integer, noSurplus } from "../errors.ts";
import type { Summary } from "../factor/mod.ts";
import type { Damping } from "../polynomial/gmres.ts";
import type { DoublePolynomial, Polynomial } from "../polynomial/polynomial.ts";
import type { Preconditioned } from "../polynomial/preconditioned.ts";
import { columnOf } from "../problem/pairs.ts";
import type { Which } from "../problem/selection.ts";
import type { Forecasts } from "../strategy/rate.ts";
import type { TransformKind } from "../transform/transform.ts";

export type { Forecasts, Proof, Search, Status, Summary as FactorSummary, TransformKind, Which };

/** Work done, counted in the paper's sense. */
export interface Work {
  /** Products of a matrix with a vector. */
  mvps: number;
  /** Inner products and norms of length n. */
  dots: number;
  /** All operations on vectors of length n, dots included. */
  vops: number;
  /** nnzr × mvps + vops, where nnzr is the number of entries per row. */
  cost: number;
  /** Arnoldi cycles. */
  cycles: number;
  /** Time spent working. */
  seconds: number;
  // The solver always gives the rest. They are optional for a Work that a program makes itself.
  /** Solves with the factors of a matrix, or calls of your own `solve`. */
  solves?: number;
  /** Under MPI, the sums over all processes at which they all waited. */
  reductions?: number;
  /** Under MPI, the messages between neighbours. */
  messages?: number;
}

/** A Ritz value of the operator that Arnoldi runs on, and what it says about A. */
export interface RitzValue {
  /** ν, the Ritz value of π(A). */
  value: Complex;
  /** ‖π(A)y − νy‖ for its unit vector y, as the Arnoldi relation gives it; 0 once locked. */
  arnoldiResidual: number;
  /**
   * μ, its estimate of an eigenvalue of A: the Rayleigh quotient at the end of a cycle, and inside
   * a cycle the solution of π(μ) = ν nearest the target. Null where there is none.
   */
  estimate: Complex | null;
  /** ‖Ay − μy‖ with the locked vectors projected out, or null where it was not measured. */
  residual: number | null;
  /** Converged and set aside; still sought; kept as a buffer; or dropped at the restart. */
  state: "locked" | "wanted" | "kept" | "discarded";
}

/**
 * The base of the classes below, which need a prototype of their own to be displayed.
 * @internal
 */
class Fields<T> {
  /** @internal */
  constructor(fields: Omit<{ [K in keyof T]: T[K] }, "realValues" | "vector" | "complexVector">) {
    Object.assign(this, fields);
  }
}

/** The state of Arnoldi after a step. */
export class ArnoldiStep extends Fields<ArnoldiStep> {
  /** The number of the cycle, from 1. */
  declare readonly cycle: number;
  /** The dimension of the Krylov subspace, locked vectors included. */
  declare readonly dimension: number;
  /** The dimension at which this cycle restarts. */
  declare readonly maxDim: number;
  /** The (j+1) × j projection of π(A) on the j vectors that are not locked. */
  declare readonly H: Dense;
  /** The locked values, then the other Ritz values, most wanted first. */
  declare readonly ritz: RitzValue[];
  /** How many values are locked. */
  declare readonly locked: number;
  /** How many eigenvalues are sought. */
  declare readonly nev: number;
  /** What Arnoldi runs on. */
  declare readonly transform: TransformKind;
  /** The shift of shift-invert; otherwise null. */
  declare readonly shift: Complex | null;
  /** Whether a stepped run has ended. */
  declare readonly done: boolean;
  /** The polynomial in use; null in plain Arnoldi and under shift-invert. */
  declare readonly polynomial: Polynomial | DoublePolynomial | null;
  /** The work so far. */
  declare readonly work: Work;
}

/** The state of Arnoldi at the end of a cycle. `H` is as it was just before the restart. */
export class ArnoldiCycle extends ArnoldiStep {
  /** Whether it sought the eigenvalues, or searched for any that were missed. */
  declare readonly purpose: Purpose;

  /** @internal */
  constructor(fields: { [K in keyof ArnoldiCycle]: ArnoldiCycle[K] }) {
    super(fields);
  }
}

/** Whether a cycle sought the eigenvalues, or searched for any that were missed. */
export type Purpose = "converge" | "verify";

/** One cycle, as the history remembers it. */
export interface CycleSummary {
  /** The number of the cycle, from 1. */
  cycle: number;
  /** Its place in the history's `attempts`. */
  attempt: number;
  /** What it was for. */
  purpose: Purpose;
  /** Products with A up to its end. */
  mvps: number;
  /** Values locked at its end. */
  locked: number;
  /** The residuals on A of the locked and the wanted values. */
  residuals: number[];
  /** The estimate of an eigenvalue that each of `residuals` belongs to. */
  values: Complex[];
  /** Solves up to its end. */
  solves: number;
}

/** One choice of transform and subspace. */
export interface Attempt {
  /** What Arnoldi ran on. */
  transform: TransformKind;
  /** The shift of shift-invert; otherwise null. */
  shift: Complex | null;
  /** The size of its factors; otherwise null. */
  factorization: Summary | null;
  /** The two forecasts, if they were the reason for this attempt. */
  forecasts: Forecasts | null;
  /** 0 with no polynomial, a number, or a pair for a double polynomial; without added roots. */
  degree: number | [number, number];
  /** The damping of the first GMRES start vector. */
  damping: false | Required<Damping>;
  /** Roots added for stability, at both levels. */
  addedRoots: number;
  /** The kind of Ritz vectors kept at restarts. */
  extraction: "ritz" | "harmonic";
  /** The largest subspace. */
  maxDim: number;
  /** Why this was chosen, as a sentence. */
  reason: string;
  /** The polynomial; null for plain Arnoldi. */
  polynomial: Polynomial | DoublePolynomial | null;
  /** Products with A before it began. */
  mvps: number;
}

/** What was tried, and how it went. */
export interface History {
  /** Each choice of polynomial, in order. Empty if the solve was dense from the start. */
  attempts: Attempt[];
  /** Each Arnoldi cycle, in order. */
  cycles: CycleSummary[];
}

/** One of the parts in which an interval, or a large number of eigenvalues, was solved. */
export interface Slice {
  /** Its lower end. */
  from: number;
  /** Its upper end. */
  to: number;
  /** The eigenvalues that it gave. */
  count: number;
}

/** The check that no wanted eigenvalue was missed. */
export class Verification extends Fields<Verification> {
  /** Whether the set is confirmed. */
  declare readonly confirmed: boolean;
  /** How it was confirmed; `"search"` if it was not. */
  declare readonly method: Proof;
  /** The verdict, as a sentence. */
  declare readonly reason: string;
  /** The last wanted eigenvalue, which bounds the region; null if too few converged. */
  declare readonly edge: Complex | null;
  /** log₁₀ of the growth that clears the region. */
  declare readonly needed: number;
  /** Each search, in order. */
  declare readonly searches: Search[];
}

/** Eigenvalues and eigenvectors, and how far they can be trusted. */
export class Result extends Fields<Result> {
  /** Most wanted first; one more than `nev` where a real matrix's conjugate pair would be split. */
  declare readonly values: Complex[];
  /** n × `values.length`. Column j belongs to `values[j]`, and has unit norm: B's for a definite pair. */
  declare readonly vectors: Dense;
  /** ‖Ax − λBx‖, computed with A and B themselves. */
  declare readonly residuals: number[];
  /** The residual that each pair had to meet. */
  declare readonly tolerances: number[];
  /** For each value, an estimate of its condition number; without verification, a lower bound. */
  declare readonly conditions: number[];
  /** How the solve ended. */
  declare readonly status: Status;
  /** The work done. */
  declare readonly work: Work;
  /** What the caller should know, as sentences. */
  declare readonly warnings: string[];
  /** `"dense"` if a full Schur decomposition gave the answer. */
  declare readonly method: "arnoldi" | "dense";
  /** What Arnoldi last ran on. */
  declare readonly transform: TransformKind;
  /** With `schur: true`, the partial Schur form A·Q = B·Q·T. Q is normalized as `vectors` are. */
  declare readonly schur: { Q: Dense; T: Dense } | null;
  /** The slices, if it was solved in any. */
  declare readonly slices: Slice[] | null;
  /** What was tried, and why. */
  declare readonly history: History;
  /** The search for missed eigenvalues; null if none was asked for. */
  declare readonly verification: Verification | null;
  /** What was asked for. */
  declare readonly request: {
    nev: number;
    which: Which;
    target: Complex;
    tol: number;
    atol: number;
    /** Present if an interval was asked for; `nev` is then the number found. */
    interval?: [number, number];
    /** Present if there was a B. */
    generalized?: true;
  };

  /** The eigenvalues as plain numbers. It throws if any is complex. */
  get realValues(): number[] {
    const j = this.values.findIndex(({ im }) => im !== 0);
    if (j >= 0) {
      throw new InputError(`eigenvalue ${j} is complex: use values, which has both parts`);
    }
    return this.values.map(({ re }) => re);
  }

  /** A copy of eigenvector j. It throws if that is complex: see `complexVector`. */
  vector(j: number): Float64Array {
    noSurplus("vector", arguments, 1);
    const { re, im } = this.complexVector(j);
    if (!im.some(Boolean)) return re;
    throw new InputError(`eigenvector ${j} is complex: complexVector(${j}) gives both its parts`);
  }

  /** A copy of both parts of eigenvector j. */
  complexVector(j: number): { re: Float64Array; im: Float64Array } {
    noSurplus("complexVector", arguments, 1);
    if (this.values.length === 0) throw new InputError("this result has no eigenvectors");
    const { re, im } = columnOf(this.vectors, integer("j", j, 0, this.values.length - 1));
    return { re: re.slice(), im: im?.slice() ?? new Float64Array(re.length) };
  }
}

/** The Ideal Order Condition after one Arnoldi cycle. */
export class DampingCheck extends Fields<DampingCheck> {
  /** Whether the condition holds. */
  declare readonly passed: boolean;
  /** The Ritz values ν of π(A) that a restart keeps, by increasing distance from 1. */
  declare readonly ritzValues: Complex[];
  /** Their Rayleigh quotients μ with A. The first `nev` should move away from the target. */
  declare readonly quotients: Complex[];
  /** The places, from 0, of the first `nev` quotients that lie further out than a later one. */
  declare readonly violations: number[];
  /** How many eigenvalues are sought. */
  declare readonly nev: number;
  /** The polynomial that was checked. */
  declare readonly polynomial: Polynomial | DoublePolynomial;
  /** What to do next, as a sentence. */
  declare readonly advice: string;
  /** The work of the check. */
  declare readonly work: Work;
}

/** The paper's heuristic: damp, then halve the degree, until the Ideal Order Condition holds. */
export class DampingHeuristic extends Fields<DampingHeuristic> {
  /** Whether the last attempt passed. */
  declare readonly passed: boolean;
  /** π(A) from the last attempt, ready for `arnoldi`. */
  declare readonly operator: Preconditioned;
  /** Each polynomial that was tried, in order. */
  declare readonly attempts: {
    degree: number | [number, number];
    damping: false | Required<Damping>;
    check: DampingCheck;
  }[];
}
