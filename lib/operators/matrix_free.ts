/** Operators known only by what they do to a vector. */

import { finite, InputError, integer, knownKeys, noSurplus, oneOf, reject } from "../errors.ts";
import type { Blend, Space, Vector } from "../space/space.ts";
import type { Names, Term } from "./formula.ts";
import { blendInto, Operator } from "./operator.ts";
import { isList, isNdArray, type Planes, requireFinite } from "./vector.ts";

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

class MatrixFree extends Operator {
  readonly complex = false;
  readonly products = 1;
  readonly operands = [];
  #buffers?: Float64Array[];

  constructor(
    readonly n: number,
    readonly symmetric: boolean,
    readonly cost: number,
    private readonly action: (x: Float64Array, out: Float64Array) => unknown,
  ) {
    super();
  }

  #call(x: Float64Array, out: Float64Array): Float64Array {
    const returned = this.action(x, out.fill(0));
    const isVector = isList(returned) || isNdArray(returned);
    if (returned instanceof Promise || (isVector && returned !== out && !out.some(Boolean))) {
      throw new InputError(
        "the operator's apply(x, out) must write into out before it returns, but it returned " +
          (isVector ? "a vector instead" : "a promise"),
      );
    }
    requireFinite("the output of the operator's apply, out", out);
    return out;
  }

  emit(space: Space, out: Vector, x: Vector, blend: Blend): void {
    this.#buffers ??= Array.from({ length: 4 }, () => new Float64Array(this.n));
    const [xRe, yRe, xIm, yIm] = this.#buffers;
    const [y] = space.acquire(1);
    space.read(x, xRe, space.complex ? xIm : null);
    // An unstable polynomial can overflow before the call; that is no fault of the user's function.
    if (isFinitePlane(xRe) && (!space.complex || isFinitePlane(xIm))) {
      space.write(y, this.#call(xRe, yRe), space.complex ? this.#call(xIm, yIm) : null);
    } else {
      space.write(y, yRe.fill(NaN));
    }
    space.counters.mvps += 1;
    space.counters.productCost += this.cost;
    blendInto(space, out, y, x, blend);
    space.release([y]);
  }

  term(names: Names): Term {
    return { text: names.matrix(this), kind: "atom" };
  }

  protected override times({ re, im }: Planes): Planes {
    const call = (x: Float64Array): Float64Array => this.#call(x, new Float64Array(this.n));
    return { re: call(re), im: im && call(im) };
  }
}

/** Whether x is so far from overflow that a product with it should be finite too. */
function isFinitePlane(x: Float64Array): boolean {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += Math.abs(x[i]);
  return sum < 1e280;
}

/**
 * A matrix-free operator.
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
export function operator(options: OperatorOptions): Operator {
  noSurplus("operator", arguments, 1);
  // An instance of the user's own class may well have other fields.
  if (options?.constructor === Object || typeof options !== "object" || options === null) {
    knownKeys("the argument of operator", options, ["n", "apply", "symmetric", "cost"]);
  }
  if (typeof options.apply !== "function") reject("apply", "a function (x, out)", options.apply);
  return new MatrixFree(
    integer("n", options.n, 1),
    oneOf("symmetric", options.symmetric ?? false, [true, false]),
    finite("cost", options.cost ?? 10, 0),
    (x, out) => options.apply(x, out),
  );
}
