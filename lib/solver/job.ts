/** Setting up: the space, the eigenproblem, and the means to solve it. */

import { abs, complex } from "../dense/complex.ts";
import { InputError } from "../errors.ts";
import { type Random, randomVectors, seedAfter } from "../krylov/random.ts";
import type { Operator } from "../operators/operator.ts";
import { load, type Workshop } from "../polynomial/gmres.ts";
import { Accuracy } from "../problem/accuracy.ts";
import { type Eigenproblem, Standard } from "../problem/eigenproblem.ts";
import { Factorizer, pencilOf } from "../problem/factorizer.ts";
import { massOf, type Means, openPair, unknownPair } from "../problem/pencil/open.ts";
import { probe } from "../problem/probe.ts";
import { Selection } from "../problem/selection.ts";
import type { Backend, Space } from "../space/space.ts";
import type { Steps } from "../steps.ts";
import { ACTIVE_DIMENSION, SLICE } from "../strategy/thresholds.ts";
import type { Ledger } from "./ledger.ts";
import type { Settings } from "./options.ts";

/** Vectors for products and residuals, beside any basis. */
const SCRATCH = 6;

/** An eigenproblem, opened. It serves one task, or a slice after another. */
export class Job {
  #problem: Eigenproblem;
  #prepare?: (isInverted: boolean) => Steps<Eigenproblem>;
  #factorizers = new Map<Operator, Factorizer | null>();
  #streams = new Map<string, Random>();
  #searchSeed: number;

  /** `operators` are others that will be applied in its space. */
  constructor(
    A: Operator,
    readonly settings: Settings,
    readonly ledger: Ledger,
    backend: Backend,
    operators: readonly Operator[] = [],
  ) {
    const { B, selection: { target }, seed, threads, request: { tol } } = settings;
    const mass = B && massOf(A, B);
    const all = [A, ...operators, B, mass?.scaled, mass?.D, mass?.quotient].filter((M) => !!M);
    const space = ledger.hold(backend({
      n: A.n,
      complex: all.some((M) => M.complex) || target.im !== 0,
      matrices: [...new Set(all.flatMap((M) => M.matrices))],
      vectors: SCRATCH + Math.min(2 * A.n, basisOf(settings)),
      threads,
    }));
    this.#searchSeed = seedOfSearch(space, settings);
    if (!B) {
      this.#problem = new Standard(A, space, probe(space, A, seed, tol, "the operator"));
      return;
    }
    const means: Means = {
      workshop: { space, random: randomVectors(space, seed, "mass") },
      seed,
      tol,
      wantsEnd: settings.selection.which !== "SM",
      factorizer: (A, B, hermitian) => this.#factorizerOf(A, B, hermitian),
    };
    const pair = this.#problem = unknownPair(A, B, mass!, means);
    this.#prepare = (isInverted) => openPair(pair, mass!, means, isInverted);
  }

  /** Finds out what B is. Until then, the problem serves for residuals alone. `isInverted` says that (A − σB)⁻¹ is at hand. */
  *prepare(isInverted = false): Steps {
    if (this.#prepare) this.#problem = yield* this.#prepare(isInverted);
  }

  get problem(): Eigenproblem {
    return this.#problem;
  }

  /** Real eigenvalues are in the same order from a target as from its real part. */
  get selection(): Selection {
    const { which, target, nev } = this.settings.selection;
    return new Selection(which, this.problem.hermitian ? complex(target.re) : target, nev);
  }

  get accuracy(): Accuracy {
    const { tol, atol } = this.settings.request;
    return new Accuracy(this.problem, tol, atol, this.settings.margin);
  }

  /** Null where there may be no factorization, or can be none. */
  get factorizer(): Factorizer | null {
    const { A, B, hermitian } = this.problem;
    return this.#factorizerOf(A, B, hermitian);
  }

  #factorizerOf(A: Operator, B: Operator | null, hermitian: boolean): Factorizer | null {
    if (!this.#factorizers.has(A)) {
      const { ledger, settings: { factorize, threads } } = this;
      const pencil = factorize && pencilOf(A, B, this.problem.space.complex);
      const onProgress = (fraction: number): void => {
        ledger.activity = { activity: "factorizing", fraction };
      };
      const made = pencil
        ? new Factorizer({ ...pencil, hermitian }, { threads, onProgress })
        : null;
      this.#factorizers.set(A, made && ledger.hold(made));
    }
    return this.#factorizers.get(A)!;
  }

  /** A repeatable source of random vectors. Those of the search depend on no earlier call's. */
  random(use: "arnoldi" | "gmres" | "search"): Random {
    const seed = use === "search" ? this.#searchSeed : this.settings.seed;
    if (!this.#streams.has(use)) {
      this.#streams.set(use, randomVectors(this.problem.space, seed, use));
    }
    return this.#streams.get(use)!;
  }

  get workshop(): Workshop {
    return { space: this.problem.space, random: this.random("gmres") };
  }

  /** Refuses to look for more eigenvalues than are finite. */
  requireFinite(count: number): void {
    const { nev, target } = this.settings.selection, { sight } = this.problem;
    if (count >= nev) return;
    const limit = `a modulus of ${sight.toExponential(1)}`;
    if (abs(target) > sight) {
      throw new InputError(
        `the target is too far out: B is singular, and beyond ${limit} rounding cannot tell this ` +
          "pair's eigenvalues from infinite ones",
      );
    }
    throw new InputError(
      `nev is ${nev}, but only ${count} of this pair's eigenvalues ${count === 1 ? "is" : "are"} ` +
        "finite: B is singular, and the others are infinite" +
        (sight < Infinity ? `, or beyond ${limit}, where rounding cannot tell` : ""),
    );
  }
}

/** The most vectors that a basis is sure to need. */
function basisOf({ maxDim, keep, recipes, polynomialStarts, free, request }: Settings): number {
  if (request.interval) return 3 * SLICE;
  const steps = Math.max(0, ...recipes.map(({ degree }) => degree));
  const usual = Math.max(maxDim, 2 * keep);
  const basis = free.subspace ? Math.min(usual, request.nev + 2 * ACTIVE_DIMENSION) : usual;
  return Math.max(basis, steps * Math.max(1, polynomialStarts.length));
}

function seedOfSearch(space: Space, { seed, starts, polynomialStarts }: Settings): number {
  return [...starts, ...polynomialStarts].reduce((hash, planes) => {
    const given = load(space, planes), next = seedAfter(space, hash, given);
    space.release(given);
    return next;
  }, seed);
}
