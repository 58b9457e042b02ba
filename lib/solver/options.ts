/** Options, checked and given their defaults once, at the edge. */

import { type Complex, complex, isZero } from "../dense/complex.ts";
import { finite, InputError, integer, knownKeys, oneOf, reject } from "../errors.ts";
import { toSeed } from "../krylov/random.ts";
import { toComplex } from "../operators/algebra.ts";
import type { MatrixInput } from "../operators/assemble.ts";
import { toOperator } from "../operators/matrix.ts";
import type { Operator } from "../operators/operator.ts";
import { type Planes, toStarts, type Vectors } from "../operators/vector.ts";
import { toRecipes } from "../polynomial/build.ts";
import type { Damping, Recipe } from "../polynomial/gmres.ts";
import { isLocal } from "../problem/factorizer.ts";
import { type Interval, Selection } from "../problem/selection.ts";
import type { ArnoldiCycle, Result, Which } from "./records.ts";

/** Options of `arnoldi`, and of `eigs` too. */
export interface ArnoldiOptions {
  /** How many eigenvalues. Default 6, at most n. */
  nev?: number;
  /** Default `"SM"`: those nearest `target`. */
  which?: Which;
  /** Default 0. */
  target?: number | Complex;
  /** A pair has converged when ‖Ax − λx‖ ≤ max(tol·|λ|, atol, 100·ε·‖A‖). Default 1e-8. */
  tol?: number;
  /** Default 0. */
  atol?: number;
  /** The paper's m: the dimension at which Arnoldi restarts. Default 50 for 15 eigenvalues. */
  maxDim?: number;
  /** The paper's k: the dimension after a restart. Default 20 for 15 eigenvalues. */
  keep?: number;
  /** The kind of Ritz vectors kept at a restart. Default `"auto"`, which in `arnoldi` is Ritz. */
  extraction?: "auto" | "ritz" | "harmonic";
  /** Arnoldi's first vector, or for a warm start the `vectors` of an earlier result. */
  start?: Vectors;
  /** Fixes the random vectors. Default 1. */
  seed?: number;
  /** A budget of products and solves. Default 2,000,000. */
  maxProducts?: number;
  /** The most threads to use. The result does not depend on it. */
  threads?: number;
  /** Called at the end of each cycle. */
  onCycle?: (cycle: ArnoldiCycle) => void;
}

/** Options of `eigs`. */
export interface EigsOptions extends ArnoldiOptions {
  /** A number; a pair for the double polynomial; 0 for plain Arnoldi. Default `"auto"`. */
  degree?: "auto" | number | readonly [number, number];
  /** Default `"auto"`: damp, and then lower the degree, if the polynomial hides eigenvalues. */
  damping?: "auto" | false | Damping | readonly [false | Damping, false | Damping];
  /** Add roots where pof is large, and repair the accuracy that is still lost. Default true. */
  stabilize?: boolean | readonly [boolean, boolean];
  /** Search for missed eigenvalues before reporting success. Default true. */
  verify?: boolean;
  /** GMRES's first vector, or several that share one polynomial. */
  polynomialStart?: Vectors;
  /** Ends the solve early, with what has converged. */
  signal?: AbortSignal;
  /** Whether to use shift-invert. Default `"auto"`: if the polynomial fails or is far dearer. */
  factorize?: "auto" | boolean;
  /** Solve Ax = λBx. */
  B?: Operator | MatrixInput;
  /** For a Hermitian problem: every eigenvalue in [a, b], in place of `nev`, `which` and `target`. */
  interval?: readonly [number, number];
  /** Return the partial Schur form too. Default false. */
  schur?: boolean;
}

/** The options, where `which` may also be SciPy's `"LA"` for `"LR"`, or `"SA"` for `"SR"`. */
export type WithSynonyms<T> = Omit<T, "which"> & { which?: Which | "LA" | "SA" };

const SYNONYMS: Record<string, Which> = { LA: "LR", SA: "SR" };

/** Our names for the options of SciPy's `eigs`. */
const OUR_NAMES = new Map(Object.entries({
  k: "nev",
  sigma: "target",
  ncv: "maxDim",
  M: "B",
  v0: "start",
  maxiter: "maxProducts",
}));

/** Refuses an option that is not known, and names ours if it is SciPy's. */
export function knownOptions(name: string, options: unknown, known: readonly string[]): void {
  const foreign = Object.keys(options ?? {}).find((key) => known.includes(OUR_NAMES.get(key)!));
  if (foreign) {
    const ours = OUR_NAMES.get(foreign);
    throw new InputError(`unknown key "${foreign}" in the options of ${name}; ours is ${ours}`);
  }
  knownKeys(`the options of ${name}`, options, known);
}

export const ARNOLDI_KEYS: readonly string[] = [
  "nev",
  "which",
  "target",
  "tol",
  "atol",
  "maxDim",
  "keep",
  "extraction",
  "start",
  "seed",
  "maxProducts",
  "threads",
  "onCycle",
];

export const EIGS_KEYS: readonly string[] = [
  ...ARNOLDI_KEYS,
  "degree",
  "damping",
  "stabilize",
  "verify",
  "polynomialStart",
  "signal",
  "factorize",
  "B",
  "interval",
  "schur",
];

export interface Settings {
  request: Result["request"];
  selection: Selection;
  B: Operator | null;
  factorize: "auto" | boolean;
  schur: boolean;
  /** The share of the tolerance to lock at, where the usual one will not do. */
  margin?: number;
  maxDim: number;
  keep: number;
  extraction: "auto" | "ritz" | "harmonic";
  /** For each level of the polynomial; in automatic mode their degrees are placeholders. */
  recipes: Recipe[];
  /** What the solver may choose for itself. */
  free: { degree: boolean; damping: boolean; subspace: boolean };
  stabilize: boolean;
  verify: boolean;
  starts: Planes[];
  polynomialStarts: Planes[];
  seed: number;
  maxProducts: number;
  threads?: number;
  signal?: AbortSignal;
  onCycle?: (cycle: ArnoldiCycle) => void;
}

/** maxDim and keep. */
export function subspace(
  n: number,
  nev: number,
  options: Pick<ArnoldiOptions, "maxDim" | "keep">,
): [number, number] {
  const usual = nev + Math.max(5, Math.ceil(nev / 3));
  const keep = options.keep === undefined ? undefined : integer("keep", options.keep, nev);
  if (options.maxDim === undefined) {
    return [(keep ?? usual) + Math.max(30, keep ?? usual), keep ?? usual];
  }
  // Room for a conjugate pair at the cut, and for one step beyond it.
  const least = Math.min(n, Math.max(nev + 2, (keep ?? 0) + 1));
  const maxDim = integer("maxDim", options.maxDim, least);
  return [maxDim, keep ?? Math.min(usual, Math.max(nev, Math.floor((nev + maxDim) / 2)))];
}

/** A degree for each level of the polynomial, not yet checked. */
function degreesOf(degree: unknown): unknown[] {
  if (degree === "auto") return [1, 1];
  if (typeof degree === "number") return integer("degree", degree, 0) === 0 ? [] : [degree];
  if (Array.isArray(degree) && degree.length === 2) return degree;
  reject("degree", '"auto", a whole number or a pair of them', degree);
}

function toInterval(options: WithSynonyms<EigsOptions>, operators: Operator[]): Interval {
  const { interval: ends } = options;
  const isPair = Array.isArray(ends) && ends.length === 2 &&
    ends.every((x) => typeof x === "number");
  if (!isPair || !(ends[0] <= ends[1])) reject("interval", "[a, b] with a ≤ b", ends);
  const clash =
    (["nev", "which", "target", "degree", "maxDim", "keep", "start", "polynomialStart"] as const)
      .find((key) => options[key] !== undefined && options[key] !== "auto");
  if (clash) {
    throw new InputError(`${clash} does not go with an interval: leave one of the two out`);
  }
  if (!operators.every(({ symmetric }) => symmetric)) {
    throw new InputError(
      "an interval needs a Hermitian problem, whose eigenvalues are real; use a target and nev",
    );
  }
  return [ends[0], ends[1]];
}

/** Whether there may be a factorization: a fixed degree asks for the polynomial. */
function toFactorize(
  { factorize = "auto", degree = "auto" }: WithSynonyms<EigsOptions>,
  operators: Operator[],
): "auto" | boolean {
  if (oneOf("factorize", factorize, ["auto", true, false]) !== true) {
    return degree === "auto" && factorize;
  }
  const refusal = degree !== "auto"
    ? "a fixed degree asks for the polynomial"
    : !operators.every(isLocal)
    ? "the factorization works in one process, and this matrix is spread over MPI's"
    : operators.some(({ entries }) => !entries)
    ? "only stored matrices can be factorized; give shiftInvert your own solve, and run arnoldi on it"
    : null;
  if (refusal) throw new InputError(`factorize cannot be true: ${refusal}`);
  return true;
}

export function resolve(A: Operator, options: WithSynonyms<EigsOptions>): Settings {
  const { n } = A;
  const { degree = "auto", damping = "auto", stabilize = true, signal, onCycle } = options;
  const nev = integer("nev", options.nev ?? Math.min(6, n), 1, n);
  const named = oneOf("which", options.which ?? "SM", ["SM", "LM", "LR", "SR", "LA", "SA"]);
  const which = SYNONYMS[named] ?? named;
  const B = options.B === undefined ? null : toOperator(options.B), operators = B ? [A, B] : [A];
  if (B && B.n !== n) {
    throw new InputError(`A and B must have the same size, but have n = ${n} and n = ${B.n}`);
  }
  if (B && isLocal(A) !== isLocal(B)) {
    throw new InputError("A and B must both be distributed, or neither: see mpi.scatter");
  }
  const target = toComplex("target", options.target ?? 0);
  if (which !== "SM" && !isZero(target)) {
    throw new InputError(`a target goes with which: "SM" only, but which is "${which}"`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    reject("signal", "an AbortSignal", signal);
  }
  if (onCycle !== undefined && typeof onCycle !== "function") {
    reject("onCycle", "a function", onCycle);
  }
  const [maxDim, keep] = subspace(n, nev, options);
  const degrees = degreesOf(degree);
  // Plain Arnoldi has no use for them, but senseless values are still errors.
  const recipes = toRecipes(
    "degree",
    degrees.length > 0 ? degrees : [1],
    damping === "auto" ? false : damping,
    stabilize,
  );
  const vectors = (name: "start" | "polynomialStart"): Planes[] =>
    options[name] === undefined ? [] : toStarts(name, options[name], A.rows, A.peers?.max);
  const budget = options.maxProducts ?? 2_000_000;

  return {
    request: {
      nev,
      which,
      target,
      tol: finite("tol", options.tol ?? 1e-8, 0),
      atol: finite("atol", options.atol ?? 0, 0),
      ...(options.interval !== undefined && { interval: toInterval(options, operators) }),
      ...(B && { generalized: true }),
    },
    // Real eigenvalues are in the same order from a target as from its real part.
    selection: new Selection(which, A.symmetric && !B ? complex(target.re) : target, nev),
    B,
    factorize: toFactorize(options, operators),
    schur: oneOf("schur", options.schur ?? false, [true, false]),
    maxDim,
    keep,
    extraction: oneOf("extraction", options.extraction ?? "auto", ["auto", "ritz", "harmonic"]),
    recipes: recipes.slice(0, degrees.length),
    free: {
      degree: degree === "auto",
      damping: damping === "auto",
      subspace: options.maxDim === undefined && options.keep === undefined,
    },
    stabilize: recipes.every((recipe) => recipe.stabilize),
    verify: oneOf("verify", options.verify ?? true, [true, false]),
    starts: vectors("start"),
    polynomialStarts: vectors("polynomialStart"),
    seed: toSeed(options.seed),
    maxProducts: budget === Infinity ? budget : integer("maxProducts", budget, 1),
    threads: options.threads === undefined ? undefined : integer("threads", options.threads, 1),
    signal,
    onCycle,
  };
}
