/** A block triangular matrix: its 1 × 1 blocks are eigenvalues, and only the rest needs solving. */

import type { Ending, Stop } from "../../certify/status.ts";
import { abs, type Complex, conj } from "../../dense/complex.ts";
import { Matrix } from "../../operators/matrix.ts";
import { lengthOf, type Planes } from "../../operators/vector.ts";
import { adjointBlocks, type Blocks, coreOf, diagonalEntry, extend } from "../../problem/blocks.ts";
import { columnOf, type Pairs } from "../../problem/pairs.ts";
import { Selection } from "../../problem/selection.ts";
import { finish, type Steps } from "../../steps.ts";
import { UNDESCRIBED } from "../../transform/transform.ts";
import { subspace } from "../options.ts";
import { type Call, type Lifted, pairsOn, Recast, withSensitivity } from "./recast.ts";
import type { Answer } from "./way.ts";

/** A block that holds less than this share of a vector of the core holds only its error. */
const STRAY = 1e-6;

/** An eigenvalue: the diagonal entry of a row, or a column of the core's answer. */
type Candidate = { value: Complex; row: number | null; column: number };

export class Triangular extends Recast {
  constructor(call: Call, private readonly blocks: Blocks) {
    super(call);
    const { A, settings, ledger, open } = call;
    const { core, singles } = blocks, { selection: { which, target } } = settings;
    if (core.length === 0) {
      const reason = "A is triangular once permuted, so its eigenvalues are its diagonal entries.";
      ledger.recordAttempt(UNDESCRIBED, { maxDim: 0, harmonic: false }, reason);
      return;
    }
    const nev = Math.min(settings.selection.nev, A.n - singles.length);
    const [maxDim, keep] = subspace(core.length, nev, {});
    const part = (plane: Float64Array): Float64Array => Float64Array.from(core, (i) => plane[i]);
    const [starts, polynomialStarts] = [settings.starts, settings.polynomialStarts].map((list) =>
      list.map(({ re, im }) => ({ re: part(re), im: im && part(im) })).filter((x) =>
        lengthOf(x) > 0
      )
    );
    const selection = new Selection(which, target, nev);
    this.inner = open(new Matrix(coreOf(blocks)), {
      ...settings,
      selection,
      maxDim,
      keep,
      starts,
      polynomialStarts,
    });
  }

  *run(): Steps<Ending> {
    const ending = this.inner ? yield* this.inner.run() : "clear";
    this.lifted = yield* this.#combine(ending, false);
    return this.lifted ? ending : yield* this.solvePlainly();
  }

  protected lift(stop: Stop): Answer {
    return finish(this.#combine(stop, true))!;
  }

  /** The most wanted of the diagonal entries and the core's values. */
  #choose(core: Pairs | undefined): Candidate[] {
    const { A, singles } = this.blocks,
      { selection, request: { tol } } = this.call.settings,
      { key, nev } = selection;
    // Of equal entries, those whose columns are empty come first, since they have a vector each.
    const filled = new Uint8Array(A.n);
    for (let i = 0; i < A.n; i++) {
      for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
        filled[A.indices[k]] |= +(A.indices[k] !== i);
      }
    }
    const all: Candidate[] = [
      ...Array.from(
        singles.toSorted((i, j) => filled[i] - filled[j]),
        (row) => ({ value: diagonalEntry(A, row), row, column: -1 }),
      ),
      ...core?.values.map((value, column) => ({ value, row: null, column })) ?? [],
    ];
    const blur = (z: Complex): number => Math.min(tol, 1e-8) * abs(z);
    const { value: edge } = all.sort((a, b) => key(a.value) - key(b.value))[nev - 1];
    const order = selection.inOrder(
      all.filter(({ value }) => key(value) <= key(edge) + blur(edge)),
      blur,
    );
    const chosen = order.slice(0, nev), isReal = !this.call.A.complex && selection.target.im === 0;
    const partners = chosen.flatMap(({ value, column }) =>
      isReal && value.im > 0 ? order.slice(nev).filter((other) => other.column === column + 1) : []
    );
    return [...chosen, ...partners];
  }

  /** The eigenvector of a block, with zeros elsewhere. */
  #seed({ row, column }: Candidate, core: Pairs | undefined): Record<"re" | "im", Float64Array> {
    const { blocks, call: { A: { n } } } = this,
      x = { re: new Float64Array(n), im: new Float64Array(n) };
    if (row !== null) return x.re[row] = 1, x;
    const { re, im }: Planes = columnOf(core!.vectors, column),
      shares = new Float64Array(blocks.count);
    blocks.core.forEach((i, k) => shares[blocks.blockOf[i]] += re[k] ** 2 + (im?.[k] ?? 0) ** 2);
    blocks.core.forEach((i, k) => {
      if (shares[blocks.blockOf[i]] > STRAY ** 2) [x.re[i], x.im[i]] = [re[k], im?.[k] ?? 0];
    });
    return x;
  }

  /** Null if an eigenvector would be too dear to get. */
  *#combine(stop: Stop, isRough: boolean): Steps<Answer | null> {
    const { call: { A }, blocks } = this, found = this.inner?.answer(stop), core = found?.pairs;
    const noise = Number.EPSILON * A.magnitude, left = adjointBlocks(blocks), list: Lifted[] = [];
    for (const candidate of this.#choose(core)) {
      const { value, column } = candidate,
        [x, w] = [this.#seed(candidate, core), this.#seed(candidate, core)];
      const kept = yield* extend(blocks, value, x, { noise, isRough });
      if (kept === null) return null;
      const keptLeft = column < 0
        ? (yield* extend(left, conj(value), w, { noise, isRough: true }))!
        : 1;
      const condition = (core?.conditions[column] ?? 1) * (lengthOf(x) / kept) *
        (lengthOf(w) / keptLeft);
      list.push({ value, vector: () => x, condition, tolerance: core?.tolerances[column] ?? 0 });
    }
    const pairs = pairsOn(this.call, list);
    const exact = `${blocks.singles.length} eigenvalues are 1 × 1 blocks of A, and known exactly.`;
    const proof = !found
      ? { method: "dense" as const, reason: `All ${exact}` }
      : found.proof && { ...found.proof, reason: `${exact} For the rest: ${found.proof.reason}` };
    const caveats = withSensitivity(found?.caveats ?? [], pairs);
    return {
      objection: null,
      searches: [],
      isDense: true,
      ...found,
      stop,
      pairs,
      proof,
      caveats,
      hasCopy: false,
      isDefinite: false,
      slices: null,
    };
  }
}
