/** Operators known only by what they do to a vector. */

import { finite, InputError, integer, knownKeys, noSurplus, oneOf, reject } from "../errors.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import type { Names, Term } from "./formula.ts";
import { blendInto, Operator } from "./operator.ts";
import { hasParts, isList, isNdArray, type Planes, requireFinite } from "./vector.ts";

/** A real operator given as a function. */
export interface OperatorOptions {
  /** The length of its vectors. */
  n: number;
  /** Writes Ax into `out`, which arrives full of zeros. Both arrays are reused between calls. */
  apply(x: Float64Array, out: Float64Array): void;
  /** A promise that A equals its transpose. A solve tests it with a pair of random vectors. */
  symmetric?: boolean;
  /** The cost of a call in vector operations, which steers the choice of degree. Default 10. */
  cost?: number;
}

/** A complex operator given as a function. */
export interface ComplexOperatorOptions {
  /** The length of its vectors. */
  n: number;
  /** What tells this from a real operator. */
  complex: true;
  /** Writes Ax into `out`, which arrives full of zeros. All four arrays are reused between calls. */
  apply(
    x: { re: Float64Array; im: Float64Array },
    out: { re: Float64Array; im: Float64Array },
  ): void;
  /** A promise that A is Hermitian. A solve tests it with a pair of random vectors. */
  symmetric?: boolean;
  /** The cost of a call in vector operations, which steers the choice of degree. Default 10. */
  cost?: number;
}

type Argument = Float64Array | Planes;

class MatrixFree extends Operator {
  readonly products = 1;
  readonly operands = [];
  #buffers?: Float64Array[];

  constructor(
    readonly n: number,
    readonly complex: boolean,
    readonly symmetric: boolean,
    readonly cost: number,
    private readonly action: (x: Argument, out: Argument) => unknown,
  ) {
    super();
  }

  override get isExact(): boolean {
    return false;
  }

  override callsPerProduct(space: Pick<Space, "complex">): number {
    return space.complex && !this.complex ? 2 : 1;
  }

  /** One call of the user's function, whose output is the `planes` of `out`. */
  #call(x: Argument, out: Argument, planes: Record<string, Float64Array>): void {
    const written = Object.values(planes);
    for (const plane of written) plane.fill(0);
    const returned = this.action(x, out);
    const isOther = (isList(returned) || isNdArray(returned) || hasParts(returned)) &&
      returned !== out && !written.some((plane) => plane === returned);
    if (returned instanceof Promise || (isOther && !written.some((plane) => plane.some(Boolean)))) {
      throw new InputError(
        "the operator's apply(x, out) must write into out before it returns, but it returned " +
          (isOther ? "a vector instead" : "a promise"),
      );
    }
    for (const [name, plane] of Object.entries(planes)) {
      if (!isFinitePlane(plane)) {
        requireFinite(`the output of the operator's apply, ${name}`, plane);
      }
    }
  }

  /** y ← Ax, where both have an imaginary part, or neither has and A is real. */
  #multiply(x: Planes, y: Planes): void {
    if (!this.complex) {
      this.#call(x.re, y.re, { out: y.re });
      if (x.im) this.#call(x.im, y.im!, { out: y.im! });
      return;
    }
    const out = { ...y };
    this.#call(x, out, { "out.re": y.re, "out.im": y.im! });
    if (out.re !== y.re || out.im !== y.im || Object.keys(out).length > 2) {
      throw new InputError(
        "a complex operator's apply(x, out) must write into the arrays out.re and out.im, " +
          "but it changed the fields of out",
      );
    }
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    this.#buffers ??= Array.from({ length: 4 }, () => new Float64Array(this.n));
    const [input, output] = [0, 2].map((k) => ({
      re: this.#buffers![k],
      im: space.complex ? this.#buffers![k + 1] : null,
    }));
    const [y] = space.acquire(1);
    space.read(x, input.re, input.im);
    // An unstable polynomial can overflow before the call; that is no fault of the user's function.
    if (isFinitePlane(input.re) && (!input.im || isFinitePlane(input.im))) {
      this.#multiply(input, output);
      space.write(y, output.re, output.im);
    } else {
      space.write(y, output.re.fill(NaN));
    }
    const calls = this.callsPerProduct(space);
    space.counters.mvps += calls;
    space.counters.productCost += calls * this.cost;
    blendInto(space, out, y, x, blend);
    space.release([y]);
  }

  term(names: Names): Term {
    return { text: names.matrix(this), kind: "atom" };
  }

  protected override times({ re, im }: Planes): Planes {
    if (this.complex) im ??= new Float64Array(this.n);
    const y = { re: new Float64Array(this.n), im: im && new Float64Array(this.n) };
    this.#multiply({ re, im }, y);
    return y;
  }
}

/** Whether x is so far from overflow that a product with it should be finite too. */
function isFinitePlane(x: Float64Array): boolean {
  // Four sums, so that no addition waits for the last.
  let a = 0, b = 0, c = 0, d = 0, i = 0;
  for (; i + 3 < x.length; i += 4) {
    a += Math.abs(x[i]), b += Math.abs(x[i + 1]), c += Math.abs(x[i + 2]), d += Math.abs(x[i + 3]);
  }
  for (; i < x.length; i++) a += Math.abs(x[i]);
  return a + b + c + d < 1e280;
}

/**
 * A complex matrix-free operator.
 *
 * @example
 * ```ts
 * import { operator } from "../../mod.ts";
 *
 * const timesI = operator({
 *   n: 100,
 *   complex: true,
 *   apply(x, out) {
 *     for (let i = 0; i < 100; i++) [out.re[i], out.im[i]] = [-x.im[i], x.re[i]];
 *   },
 * });
 * ```
 */
export function operator(options: ComplexOperatorOptions): Operator;
/**
 * A real matrix-free operator. With a complex vector its function is called twice, and both count.
 *
 * @example
 * ```ts
 * import { operator } from "../../mod.ts";
 *
 * const T = operator({
 *   n: 100,
 *   symmetric: true,
 *   apply(x, out) {
 *     for (let i = 0; i < x.length; i++) out[i] = 2 * x[i] - (x[i - 1] ?? 0) - (x[i + 1] ?? 0);
 *   },
 * });
 * ```
 */
export function operator(options: OperatorOptions): Operator;
export function operator(options: OperatorOptions | ComplexOperatorOptions): Operator {
  noSurplus("operator", arguments, 1);
  const complex = (options as { complex?: unknown } | null)?.complex ?? false;
  // An instance of the user's own class may well have other fields.
  if (options?.constructor === Object || typeof options !== "object" || options === null) {
    knownKeys("the argument of operator", options, ["n", "apply", "complex", "symmetric", "cost"]);
    oneOf("complex", complex, [true, false]);
  }
  if (typeof options.apply !== "function") reject("apply", "a function (x, out)", options.apply);
  return new MatrixFree(
    integer("n", options.n, 1),
    complex === true,
    oneOf("symmetric", options.symmetric ?? false, [true, false]),
    finite("cost", options.cost ?? 10, 0),
    (x, out) => options.apply(x as never, out as never),
  );
}
