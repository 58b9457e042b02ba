/** Solving a badly scaled pair as (R·A·C, R·B·C), whose eigenvector y gives x = C·y. */

import type { Ending, Stop } from "../../certify/status.ts";
import { multiply } from "../../dense/algebra.ts";
import { solveUpper } from "../../dense/cholesky.ts";
import { abs, distance } from "../../dense/complex.ts";
import { columnCount, copy, identity } from "../../dense/matrix.ts";
import { thinQr } from "../../dense/qr.ts";
import { Matrix } from "../../operators/matrix.ts";
import { scaledBy } from "../../operators/structure/combine.ts";
import type { Planes } from "../../operators/vector.ts";
import { columnOf, excessOf, type Pairs } from "../../problem/pairs.ts";
import type { Scales } from "../../problem/pencil/equilibrate.ts";
import type { Steps } from "../../steps.ts";
import { type Call, pairsOn, Recast } from "./recast.ts";
import type { Answer } from "./way.ts";

/** Residuals weigh the rows differently once unscaled, so they are met with this much to spare. */
const MARGIN = 0.02;
/** Two solves agree if their values do to this share. */
const SAME_VALUE = 1e-6;

export class Equilibrated extends Recast {
  constructor(call: Call, private readonly scales: Scales) {
    super(call);
    const { A, settings, open } = call;
    const [scaled, B] = [A, settings.B!].map((M) =>
      new Matrix(scaledBy(M.entries!, scales.rows, scales.columns))
    );
    const starts = settings.starts.map((x) => this.#times(x, -1));
    // An absolute tolerance has the units of the rows as they were.
    const request = { ...settings.request, atol: 0 };
    this.inner = open(scaled, { ...settings, B, starts, request, margin: MARGIN });
  }

  #times({ re, im }: Planes, power: 1 | -1): Planes {
    const { columns } = this.scales;
    const times = (plane: Float64Array): Float64Array =>
      plane.map((x, i) => power > 0 ? x * columns[i] : x / columns[i]);
    return { re: times(re), im: im && times(im) };
  }

  override get reserve(): number {
    return super.reserve + 2 * this.locked + this.call.settings.selection.nev + 1;
  }

  *run(): Steps<Ending> {
    const ending = yield* this.inner!.run(), { pairs } = this.lifted = this.lift(ending);
    if ((ending !== "clear" && ending !== "found") || excessOf(pairs) <= 1) return ending;
    // The scales have magnified the residuals. The pair as it is may mend them, but may be too badly
    // scaled to be trusted for the values.
    const plain = yield* this.solvePlainly(pairs.values.map((_, j) => columnOf(pairs.vectors, j)));
    const { values } = this.answer(plain).pairs;
    this.isPlain = plain === ending && values.length === pairs.values.length &&
      values.every((z, j) => distance(z, pairs.values[j]) <= SAME_VALUE * abs(z));
    return ending;
  }

  protected lift(stop: Stop): Answer {
    const found = this.inner!.answer(stop), { values, vectors, conditions, schur } = found.pairs;
    // Scaling can make a pair symmetric that was not.
    const isDefinite = found.isDefinite && this.call.A.symmetric && this.call.settings.B!.symmetric;
    const pairs = pairsOn(
      this.call,
      values.map((value, j) => ({
        value,
        vector: () => this.#times(columnOf(vectors, j), 1),
        condition: conditions[j],
        tolerance: 0,
      })),
      isDefinite,
    );
    // The scaled residual has to be met as well.
    const { residuals, tolerances } = found.pairs;
    pairs.tolerances = pairs.tolerances.map((own, j) =>
      residuals[j] <= tolerances[j]
        ? own
        : Math.min(own, pairs.residuals[j] * tolerances[j] / residuals[j])
    );
    return {
      ...found,
      pairs: { ...pairs, schur: schur && this.#unscaled(schur, isDefinite) },
    };
  }

  /** C·Q spans the same subspace, and a QR factorization makes it orthonormal again. */
  #unscaled({ Q, T }: NonNullable<Pairs["schur"]>, isDefinite: boolean): Pairs["schur"] {
    const X = copy(Q);
    for (const plane of [X.re, X.im]) {
      plane?.data.forEach((x, at, all) => all[at] = x * this.scales.columns[at % this.call.A.n]);
    }
    if (isDefinite) return { Q: X, T };
    const { Q: unitary, R } = thinQr(X);
    return { Q: unitary, T: multiply(multiply(R, T), solveUpper(R, identity(columnCount(T)))) };
  }
}
