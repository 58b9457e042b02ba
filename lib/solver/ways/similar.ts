/** Solving S = D⁻¹AD in place of A, where a diagonal D makes it Hermitian or better scaled. */

import type { Ending, Stop } from "../../certify/status.ts";
import { Matrix } from "../../operators/matrix.ts";
import type { Operator } from "../../operators/operator.ts";
import type { Planes } from "../../operators/vector.ts";
import { columnOf, excessOf } from "../../problem/pairs.ts";
import type { Csr } from "../../space/csr.ts";
import type { Steps } from "../../steps.ts";
import type { Ledger } from "../ledger.ts";
import type { Settings } from "../options.ts";
import { lengthOf, pairsOn, withSensitivity } from "./lift.ts";
import { type Answer, Relay, type Way } from "./way.ts";

/** D magnifies residuals, so S is first solved to this share of the tolerance, and then to the floor. */
const MARGINS = [0.02, 0];
/** Entries of an eigenvector below this share of its norm may be errors. */
const SIGNIFICANT = 1e-7;

/** D^power·x, scaled so that its largest entry is about 1, and the logarithm of that scale. */
function scaled(x: Planes, logScale: Float64Array, power: number, least = 0): [Planes, number] {
  const logs = x.re.map((part, i) => {
    const size = Math.hypot(part, x.im?.[i] ?? 0);
    return size > least ? Math.log(size) + power * logScale[i] : -Infinity;
  });
  const top = logs.reduce((a, b) => Math.max(a, b));
  // Two halves, since D alone may be out of range.
  const half = logs.map((log, i) =>
    log > -Infinity ? Math.exp((power * logScale[i] - top) / 2) : 0
  );
  const times = (plane: Float64Array): Float64Array =>
    plane.map((part, i) => part * half[i] * half[i]);
  return [{ re: times(x.re), im: x.im && times(x.im) }, top];
}

export class Similar extends Relay {
  #S: Matrix;
  #answer: Answer | null = null;
  #isPlain = false;

  constructor(
    private readonly A: Operator,
    private readonly settings: Settings,
    private readonly ledger: Ledger,
    private readonly similarity: { S: Csr; logScale: Float64Array },
    private readonly open: (A: Operator, settings: Settings) => Way,
  ) {
    super();
    this.#S = new Matrix(similarity.S);
    const down = (x: Planes): Planes => scaled(x, similarity.logScale, -1)[0];
    const [starts, polynomialStarts] = [settings.starts, settings.polynomialStarts].map((list) =>
      list.map(down)
    );
    this.inner = open(this.#S, { ...settings, starts, polynomialStarts, margin: MARGINS[0] });
  }

  override get reserve(): number {
    return super.reserve + (this.settings.selection.nev + 1) * this.A.products;
  }

  *run(): Steps<Ending> {
    const { settings, ledger } = this;
    for (const margin of [...MARGINS.slice(1), null]) {
      const ending = yield* this.inner!.run(), found = this.inner!.answer(ending);
      this.#answer = this.#lift(found);
      if (excessOf(found.pairs) > 1 || excessOf(this.#answer.pairs) <= 1) return ending;
      ledger.release();
      const starts = found.pairs.values.map((_, j) => columnOf(found.pairs.vectors, j));
      // What the floor leaves, D may still magnify too much. Then A has to be solved as it is.
      this.#isPlain = margin === null;
      this.inner = margin === null
        ? this.open(this.A, settings)
        : this.open(this.#S, { ...settings, starts, margin });
      this.#answer = null;
    }
    return yield* this.inner!.run();
  }

  #lift(found: Answer): Answer {
    const { logScale } = this.similarity, { values, vectors, conditions } = found.pairs;
    const list = values.map((value, j) => {
      const y = columnOf(vectors, j);
      // Of a Hermitian S, the right and left eigenvectors of A are Dy and D⁻¹y.
      const logs = !this.#S.symmetric ? [Math.log(conditions[j])] : [1, -1].map((power) => {
        const [x, log] = scaled(y, logScale, power, SIGNIFICANT);
        return log + Math.log(lengthOf(x));
      });
      const condition = Math.exp(logs.reduce((a, b) => a + b));
      return {
        value,
        x: scaled(y, logScale, 1)[0],
        condition,
        tolerance: found.pairs.tolerances[j],
      };
    });
    const pairs = pairsOn(this.A, this.settings, this.ledger, list);
    return { ...found, pairs, caveats: withSensitivity(found.caveats, pairs) };
  }

  answer(stop: Stop): Answer {
    if (this.#answer) return this.#answer;
    const found = this.inner!.answer(stop);
    return this.#isPlain ? found : this.#lift(found);
  }
}
