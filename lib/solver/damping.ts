/** The Ideal Order Condition and the damping heuristic of section 6.3 of the paper. */

import { distance } from "../dense/complex.ts";
import { knownKeys, noSurplus, reject } from "../errors.ts";
import { finish } from "../steps.ts";
import type { Operator } from "../operators/operator.ts";
import type { Vectors } from "../operators/vector.ts";
import { build, toRecipes } from "../polynomial/build.ts";
import { Preconditioned } from "../polynomial/preconditioned.ts";
import { Ledger } from "./ledger.ts";
import { openRun } from "./runs/given.ts";
import type { ArnoldiOptions } from "./options.ts";
import { DampingCheck, DampingHeuristic } from "./records.ts";

/** Options of `checkDamping`, as in `arnoldi`. */
export type CheckOptions = Pick<
  ArnoldiOptions,
  "nev" | "maxDim" | "keep" | "start" | "seed" | "threads" | "tol" | "atol" | "extraction"
>;

/** Options of `dampingHeuristic`. */
export interface HeuristicOptions extends CheckOptions {
  /** The degree to begin with; of a pair, the second is the one that is halved. */
  degree: number | readonly [number, number];
  /** The point at which the polynomial is 1. Default 0. */
  target?: ArnoldiOptions["target"];
  /** GMRES's vector b. Default: a random one. */
  polynomialStart?: Vectors;
  /** Whether to add roots where pof is large. Default true. */
  stabilize?: boolean;
}

const CHECK_KEYS = [
  "nev",
  "maxDim",
  "keep",
  "start",
  "seed",
  "threads",
  "tol",
  "atol",
  "extraction",
];

/**
 * Runs one Arnoldi cycle on P and tests the Ideal Order Condition: taken by the distance of their
 * Ritz values from 1, the first nev Rayleigh quotients move away from the target, and the buffer's
 * lie beyond them.
 *
 * @example
 * ```ts
 * import { checkDamping, gallery, gmresPolynomial, polyPreconditioned } from "../../mod.ts";
 *
 * const A = gallery.diagonal(Array.from({ length: 1000 }, (_, j) => j + 1));
 * const P = polyPreconditioned(A, gmresPolynomial(A, { degree: 25 }));
 * const check = checkDamping(P, { nev: 15 });
 * console.log(check.passed, check.advice);
 * ```
 */
export function checkDamping(P: Preconditioned, options: CheckOptions = {}): DampingCheck {
  noSurplus("checkDamping", arguments, 2);
  if (!(P instanceof Preconditioned)) reject("P", "a preconditioned operator π(A)", P);
  knownKeys("the options of checkDamping", options, CHECK_KEYS);
  const ledger = new Ledger({ maxProducts: Infinity });
  try {
    const run = finish(openRun(P, options, ledger, "whole")), { transform, task, job } = run;
    // deno-lint-ignore require-yield
    finish(run.go(run.shape, function* () {
      return true;
    }));
    const ritz = ledger.latest?.ritz, { nev } = task.selection;
    const kept = (ritz ?? [])
      .filter(({ state, estimate }) => state !== "discarded" && estimate !== null)
      .sort((a, b) => transform.rank(a.value) - transform.rank(b.value))
      .slice(0, job.settings.keep + 1);
    const quotients = kept.map(({ estimate }) => estimate!);
    const radii = quotients.map((mu) => distance(mu, P.polynomial.target));
    // Conjugates and copies are equally far, whatever rounding says.
    const violations = [...radii.keys()].slice(0, nev).filter((j) =>
      radii[j] > Math.min(...radii.slice(j)) + task.accuracy.tolerance(quotients[j])
    );
    const passed = ritz !== undefined && violations.length === 0;
    return new DampingCheck({
      passed,
      ritzValues: kept.map(({ value }) => value),
      quotients,
      violations,
      nev,
      polynomial: P.polynomial,
      advice: passed
        ? "Go on with this polynomial. The test can be fooled, so verify the result."
        : ritz
        ? "Build the polynomial again with damping; if it is damped already, halve the degree."
        : "The polynomial overflows. Add roots with stabilize, or lower the degree.",
      work: ledger.work,
    });
  } finally {
    ledger.release();
  }
}

/**
 * The paper's heuristic: if the Ideal Order Condition fails, start GMRES from A·b; while it still
 * fails, halve the degree.
 *
 * @example
 * ```ts
 * import { arnoldi, dampingHeuristic, gallery } from "../../mod.ts";
 *
 * const A = gallery.diagonal(Array.from({ length: 1000 }, (_, j) => j + 1));
 * const { attempts, operator } = dampingHeuristic(A, { degree: 25, nev: 15 });
 * console.log(attempts.length, arnoldi(operator, { nev: 15 }).cycle().locked);
 * ```
 */
export function dampingHeuristic(A: Operator, options: HeuristicOptions): DampingHeuristic {
  noSurplus("dampingHeuristic", arguments, 2);
  const known = [...CHECK_KEYS, "degree", "target", "polynomialStart", "stabilize"];
  knownKeys("the options of dampingHeuristic", options, known);
  const { degree, target, polynomialStart: start, stabilize, ...rest } = options;
  if (Array.isArray(degree) && degree.length !== 2) reject("degree", "a number or a pair", degree);
  const attempts: DampingHeuristic["attempts"] = [];
  for (let recipes = toRecipes("degree", [degree].flat(), false, stabilize);;) {
    const operator = build(A, recipes, { start, target, seed: rest.seed });
    const check = checkDamping(operator, rest);
    const [first, last] = [recipes[0], recipes.at(-1)!];
    const tried: number | [number, number] = first === last
      ? first.degree
      : [first.degree, last.degree];
    attempts.push({ degree: tried, damping: first.damping ?? false, check });
    if (check.passed || (last.damping && last.degree === 1)) {
      return new DampingHeuristic({ passed: check.passed, operator, attempts });
    }
    recipes = last.damping
      ? recipes.with(-1, { ...last, degree: Math.floor(last.degree / 2) })
      : recipes.map((recipe) => ({ ...recipe, damping: { power: 1, alpha: 0 } }));
  }
}
