/** Solving S = D⁻¹AD in place of A, where a diagonal D makes it Hermitian or better scaled. */

import type { Ending, Stop } from "../../certify/status.ts";
import { Matrix } from "../../operators/matrix.ts";
import { lengthOf, type Planes } from "../../operators/vector.ts";
import { load } from "../../polynomial/gmres.ts";
import { Standard } from "../../problem/eigenproblem.ts";
import { AFFORDABLE } from "../../problem/blocks.ts";
import { Factorizer, pencilOf } from "../../problem/factorizer.ts";
import { columnOf, excessOf, type Pairs, readAll } from "../../problem/pairs.ts";
import { smooth } from "../../problem/refine.ts";
import type { Csr } from "../../space/csr.ts";
import type { Steps } from "../../steps.ts";
import { type Call, type Lifted, pairsOn, Recast, withSensitivity } from "./recast.ts";
import type { Answer } from "./way.ts";

/** D magnifies residuals, so S is solved to this share of the tolerance. */
const MARGIN = 0.1;
/** Entries of an eigenvector below this share of its norm may be errors. */
const SIGNIFICANT = 1e-7;
/** While ln D spans less than this, D and its inverse can be formed. */
const IN_RANGE = 300;

/** Inverse iteration starts this small, since far from normal a solve can grow by 10⁵⁰⁰. */
const TINY = 1e-280;

const OUT_OF_RANGE =
  "The eigenvalues are accurate, since A is similar to a better scaled matrix, " +
  "but its eigenvectors span more decades than a double holds.";

/** A diagonal matrix D, known by its logarithm. */
class Scaling {
  #entries: Float64Array | null;

  constructor(private readonly logs: Float64Array) {
    this.#entries = logs.every((log) => Math.abs(log) < IN_RANGE) ? logs.map(Math.exp) : null;
  }

  get isInRange(): boolean {
    return this.#entries !== null;
  }

  /** D·x or D⁻¹·x over e^log, and that log. Entries of x up to `least` count as zeros. */
  times(x: Planes, power: 1 | -1, least = 0): [Planes, number] {
    const { logs } = this, D = this.#entries, n = logs.length;
    const out = { re: new Float64Array(n), im: x.im && new Float64Array(n) };
    const size = (i: number): number => Math.abs(x.re[i]) + (x.im ? Math.abs(x.im[i]) : 0);
    let top = D ? 0 : -Infinity;
    for (let i = 0; !D && i < n; i++) {
      if (size(i) > least) top = Math.max(top, Math.log(size(i)) + power * logs[i]);
    }
    for (let i = 0; i < n; i++) {
      if (!(size(i) > least)) continue;
      // In two halves, since the whole factor may be out of range.
      const half = D ? 1 : Math.exp((power * logs[i] - top) / 2),
        d = !D ? half : power > 0 ? D[i] : 1 / D[i];
      out.re[i] = x.re[i] * half * d;
      if (x.im) out.im![i] = x.im[i] * half * d;
    }
    return [out, top];
  }
}

export class Similar extends Recast {
  #S: Matrix;
  #D: Scaling;

  constructor(call: Call, { S, logScale }: { S: Csr; logScale: Float64Array }) {
    super(call);
    const { settings, open } = call;
    [this.#S, this.#D] = [new Matrix(S), new Scaling(logScale)];
    const [starts, polynomialStarts] = [settings.starts, settings.polynomialStarts]
      .map((list) => list.map((x) => this.#D.times(x, -1)[0]));
    this.inner = open(this.#S, { ...settings, starts, polynomialStarts, margin: MARGIN });
  }

  *run(): Steps<Ending> {
    const ending = yield* this.inner!.run(), found = this.inner!.answer(ending);
    this.call.ledger.release();
    const answer = this.lifted = this.#lift(found);
    if (excessOf(found.pairs) > 1 || excessOf(answer.pairs) <= 1) return ending;
    // The values are good, and only their vectors have to be mended: cheaply, and then surely.
    for (const mend of [this.#smoothed, this.#inverted]) {
      answer.pairs = yield* mend.call(this, answer.pairs);
      if (excessOf(answer.pairs) <= 1) return ending;
    }
    if (!this.#D.isInRange) {
      answer.caveats = [OUT_OF_RANGE];
      return ending;
    }
    // D has magnified errors that are not rough.
    const { values, vectors } = answer.pairs;
    return yield* this.solvePlainly(values.map((_, j) => columnOf(vectors, j)));
  }

  protected lift(stop: Stop): Answer {
    return this.#lift(this.inner!.answer(stop));
  }

  /** The same values, with vectors that are corrected on A itself. */
  *#smoothed({ values, vectors, tolerances, conditions }: Pairs): Steps<Pairs> {
    const { A, ledger, settings } = this.call, { n, matrices } = A, { threads } = settings;
    const space = ledger.hold(
      A.backend({ n, matrices, threads, complex: !!vectors.im, vectors: 1 }),
    );
    const problem = new Standard(A, space, { norm: A.magnitude, spread: A.magnitude, noise: 0 });
    const X = values.map((_, j) => load(space, columnOf(vectors, j))[0]);
    for (const [j, x] of X.entries()) yield* smooth(problem, x, values[j], tolerances[j] / 2);
    const pairs = pairsOn(
      this.call,
      values.map((value, j) => ({
        value,
        vector: () => columnOf(readAll(space, [X[j]]), 0),
        condition: conditions[j],
        tolerance: tolerances[j],
      })),
    );
    ledger.release();
    return pairs;
  }

  /** The same values, with vectors by inverse iteration on A where that is needed and affordable. */
  *#inverted({ values, vectors, residuals, tolerances, conditions }: Pairs): Steps<Pairs> {
    const { A, ledger, settings } = this.call, list: Lifted[] = [];
    const factorizer = ledger.hold(
      new Factorizer(pencilOf(A, null, !!vectors.im)!, { threads: settings.threads }),
    );
    for (const [j, value] of values.entries()) {
      let x = columnOf(vectors, j);
      const inverse = !(residuals[j] <= tolerances[j]) &&
        (yield* factorizer.forecast(AFFORDABLE)) && (yield* factorizer.invert(value));
      if (inverse) {
        // From a start that is nothing like an eigenvector, one step is best (Wilkinson).
        const start = x.re.map((_, i) => TINY * Math.sin((i + 1) ** 2 * (j + 1)));
        const y = { re: start, im: x.im && new Float64Array(A.n) };
        inverse.factors.solve(y.re, y.im);
        ledger.loose.solves++;
        if (Number.isFinite(lengthOf(y))) x = y;
      }
      list.push({ value, vector: () => x, condition: conditions[j], tolerance: tolerances[j] });
    }
    ledger.release();
    return pairsOn(this.call, list);
  }

  #lift(found: Answer): Answer {
    const { values, vectors, conditions, tolerances } = found.pairs;
    const list = values.map((value, j) => {
      const y = columnOf(vectors, j);
      // Of a Hermitian S, the right and left eigenvectors of A are Dy and D⁻¹y.
      const logs = !this.#S.symmetric
        ? [Math.log(conditions[j])]
        : ([1, -1] as const).map((power) => {
          const [x, log] = this.#D.times(y, power, SIGNIFICANT);
          return log + Math.log(lengthOf(x));
        });
      const condition = Math.exp(logs.reduce((a, b) => a + b));
      return { value, vector: () => this.#D.times(y, 1)[0], condition, tolerance: tolerances[j] };
    });
    const pairs = pairsOn(this.call, list);
    return { ...found, pairs, caveats: withSensitivity(found.caveats, pairs) };
  }
}
