/** What the solver reports. These values hold ordinary memory only, and compute nothing. */

import type { Complex } from "../dense/complex.ts";
import type { Dense } from "../dense/matrix.ts";
import type { Damping } from "../polynomial/gmres.ts";
import type { DoublePolynomial, Polynomial } from "../polynomial/polynomial.ts";
import type { Preconditioned } from "../polynomial/preconditioned.ts";

/** Nearest the target, of largest modulus, or of largest or smallest real part. */
export type Which = "SM" | "LM" | "LR" | "SR";

/**
 * - `converged`: the residuals are met, and a search found nothing missing.
 * - `unverified`: the residuals are met, but the set is not confirmed.
 * - `stalled`: the residuals stopped falling, or fell too slowly.
 * - `exhausted`: the budget of products ran out.
 * - `aborted`: the signal fired, or a run was asked for its result before its end.
 */
export type Status = "converged" | "unverified" | "stalled" | "exhausted" | "aborted";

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
  /** Time since the start. */
  seconds: number;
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
  constructor(fields: { [K in keyof T]: T[K] }) {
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
  /** The polynomial in use; null in plain Arnoldi. */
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
}

/** One choice of polynomial and subspace. */
export interface Attempt {
  /** 0 for plain Arnoldi, a number, or a pair for a double polynomial; without added roots. */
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

/** One search for missed eigenvalues, from a fresh random vector. */
export interface Search {
  /** Its place in the history's `attempts`. */
  attempt: number;
  /** `clear`: nothing is missing. `found`: something was. `abandoned`: it could not tell. */
  outcome: "clear" | "found" | "abandoned";
  /** The eigenvalues that it locked. */
  found: Complex[];
  /**
   * By products with A: log₁₀ of the least factor by which the search has amplified any eigenvector
   * missing from the wanted region. The region is clear once this reaches `Verification.needed`.
   */
  evidence: { mvps: number; log10Growth: number }[];
  /** π of the region: a closed outline, or for symmetric A the ends of intervals. */
  image: Complex[];
  /** Its last Ritz values of π(A). None may lie in the image. */
  ritz: Complex[];
}

/** The check that no wanted eigenvalue was missed. */
export class Verification extends Fields<Verification> {
  /** Whether the set is confirmed. */
  declare readonly confirmed: boolean;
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
  /** n × `values.length`. Column j has unit norm and belongs to `values[j]`. */
  declare readonly vectors: Dense;
  /** ‖Ax − λx‖, computed with A itself. */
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
  };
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
