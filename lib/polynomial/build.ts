/** Polynomials and preconditioned operators from users' options. */

import { type Complex, ZERO } from "../dense/complex.ts";
import { finite, InputError, integer, knownKeys, noSurplus, oneOf, reject } from "../errors.ts";
import { randomVectors, toSeed } from "../krylov/random.ts";
import { finish, type Steps } from "../steps.ts";
import { toComplex } from "../operators/algebra.ts";
import { type Operator, requireOperator } from "../operators/operator.ts";
import { type Planes, toStarts, type Vectors } from "../operators/vector.ts";
import { type Damping, polynomialOf, type Recipe, runGmres, type Workshop } from "./gmres.ts";
import { type Polynomial, requirePolynomial } from "./polynomial.ts";
import { compose, Preconditioned, tau } from "./preconditioned.ts";

/** GMRES keeps a vector for each degree; past this the double polynomial is the way. */
const MAX_DEGREE = 2000;

/** Where GMRES starts, and about which point. */
export interface StartOptions {
  /** One vector, or several that share one polynomial. Default: a random vector. */
  start?: Vectors;
  /** Fixes the random vectors. Default 1. */
  seed?: number;
  /** The point at which the polynomial is 1. Default 0. */
  target?: number | Complex;
}

/** Options of `gmresPolynomial`. */
export interface PolynomialOptions extends StartOptions {
  /** The number of GMRES steps. */
  degree: number;
  /** Default: none. */
  damping?: false | Damping;
}

/** Options of `doublePreconditioned`. Where a pair is allowed, one value serves both levels. */
export interface DoubleOptions extends StartOptions {
  /** The degrees of π₁ and π₂. */
  degrees: readonly [number, number];
  /** Default: none. A single `alpha` goes to π₁ alone, as it has the units of A. */
  damping?: false | Damping | readonly [false | Damping, false | Damping];
  /** Whether to add roots where pof is large. Default true. */
  stabilize?: boolean | readonly [boolean, boolean];
}

function toDamping(value: unknown): Recipe["damping"] {
  if (value === false) return null;
  if (typeof value !== "object") reject("damping", "false or { power, alpha }", value);
  knownKeys("damping", value, ["power", "alpha"]);
  const { power = 1, alpha = 0 } = value as Damping;
  return { power: integer("damping.power", power, 0, 100), alpha: finite("damping.alpha", alpha) };
}

/** One recipe for each of `degrees`. */
export function toRecipes(
  name: string,
  degrees: readonly unknown[],
  damping: unknown = false,
  stabilize: unknown = true,
): Recipe[] {
  const pick = (option: string, value: unknown, level: number): unknown => {
    if (!Array.isArray(value)) return value;
    if (value.length === 2 && degrees.length === 2) return value[level];
    reject(option, "one value, or a pair for a double polynomial", value);
  };
  return degrees.map((degree, level) => {
    const damped = toDamping(pick("damping", damping, level));
    return {
      degree: integer(degrees.length > 1 ? `${name}[${level}]` : name, degree, 1, MAX_DEGREE),
      damping: damped && level > 0 && !Array.isArray(damping) ? { ...damped, alpha: 0 } : damped,
      stabilize: oneOf("stabilize", pick("stabilize", stabilize, level), [true, false]),
    };
  });
}

/** π(A) from one recipe, or π₂(τ(A)) from two. */
export function* precondition(
  workshop: Workshop,
  A: Operator,
  target: Complex,
  [first, second]: readonly Recipe[],
  starts: readonly Planes[],
): Steps<Preconditioned> {
  const inner = polynomialOf(yield* runGmres(workshop, A, target, first, starts), first);
  if (!second || inner.degree === 0) return new Preconditioned(A, inner);
  const run = yield* runGmres(workshop, tau(A, inner), ZERO, second, starts);
  return compose(A, inner, polynomialOf(run, second));
}

export function build(A: Operator, recipes: Recipe[], options: StartOptions): Preconditioned {
  const { n, rows, peers, matrices } = requireOperator("A", A);
  const target = toComplex("target", options.target ?? 0);
  const starts = options.start === undefined
    ? []
    : toStarts("start", options.start, rows, peers?.max);
  const seed = toSeed(options.seed);
  const steps = Math.min(n, Math.max(...recipes.map(({ degree }) => degree)));
  const vectors = (steps + 1) * Math.max(starts.length, 1);
  const space = A.backend({ n, complex: A.complex || target.im !== 0, matrices, vectors });
  try {
    const random = randomVectors(space, seed, "gmres");
    return finish(precondition({ space, random }, A, target, recipes, starts));
  } finally {
    space.close();
  }
}

/**
 * The GMRES polynomial of A: of all π with π(target) = 1, the one that makes ‖π(A)·b‖ least. Its
 * roots are harmonic Ritz values, in modified Leja order.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial } from "../../mod.ts";
 *
 * const p = gmresPolynomial(gallery.convectionDiffusion(20), { degree: 10 });
 * console.log(p.roots.length, p.evaluate(0).re); // 10 1
 * ```
 */
export function gmresPolynomial(A: Operator, options: PolynomialOptions): Polynomial {
  noSurplus("gmresPolynomial", arguments, 2);
  const known = ["degree", "start", "damping", "seed", "target"];
  knownKeys("the options of gmresPolynomial", options, known);
  return build(A, toRecipes("degree", [options.degree], options.damping, false), options).outermost;
}

/**
 * π₂(I − π₁(A)), from two degrees or from two polynomials: π₁ of A, and π₂ of `tau(A, π₁)`.
 *
 * @example
 * ```ts
 * import { doublePreconditioned, gallery } from "../../mod.ts";
 *
 * const P = doublePreconditioned(gallery.convectionDiffusion(40), { degrees: [6, 10] });
 * console.log(P.formula); // π₂(I − π₁(A))
 * ```
 */
export function doublePreconditioned(
  A: Operator,
  options: DoubleOptions | { polynomials: readonly [Polynomial, Polynomial] },
): Preconditioned {
  noSurplus("doublePreconditioned", arguments, 2);
  const known = ["degrees", "polynomials", "start", "damping", "stabilize", "seed", "target"];
  knownKeys("the options of doublePreconditioned", options, known);
  const pair = (name: string, value: unknown): unknown[] =>
    Array.isArray(value) && value.length === 2 ? value : reject(name, "a pair", value);
  if (!("polynomials" in options)) {
    const degrees = pair("degrees", options.degrees);
    return build(A, toRecipes("degrees", degrees, options.damping, options.stabilize), options);
  }
  if (Object.keys(options).length > 1) {
    throw new InputError("polynomials are already built, so no other option can go with them");
  }
  const [inner, outer] = pair("polynomials", options.polynomials)
    .map((p, level) => requirePolynomial(`polynomials[${level}]`, p));
  return compose(A, inner, outer);
}
