/**
 * Orthogonalization for a Hermitian operator P. In exact arithmetic P·vⱼ lies along vⱼ, vⱼ₋₁ and the
 * next vector alone. Rounding starts a drift toward the older vectors, which grows as Ritz values
 * converge (Paige, 1976). Here it is measured at every step, and removed from two vectors in a row
 * whenever it reaches a set level: Simon's partial reorthogonalization (1984). His level is √ε, but
 * a long vector's drift starts near ε/√n, so even a level of a few ε spares most passes.
 *
 * Whatever is subtracted is entered in h, so the Arnoldi relation holds to rounding at any level.
 */

import { frobenius } from "../dense/algebra.ts";
import { complex, ONE } from "../dense/complex.ts";
import { type Dense, view, zeros } from "../dense/matrix.ts";
import type { Space, Vector } from "../space/space.ts";
import type { Orthonormalize } from "./factorization.ts";

/** A drift δ leaves about δ‖P‖ in the residuals, which must be able to reach 10ε‖P‖. */
const WORKING_LEVEL = 8 * Number.EPSILON;
/** A vector that gets this share of the level in one step would call for a full pass too often. */
const COUPLED_SHARE = 1 / 8;
/** So would one that by itself accounts for this share of a drift that has called for one. */
const GUILTY_SHARE = 1 / 2;
/** Between these a sum of squares has lost nothing to overflow or underflow. */
const SAFE_FROM = 1e-220, SAFE_TO = 1e300;

/**
 * A sum u of the older vectors with random weights of mean square 1, so that |uᴴw| estimates the
 * length of w's part along them all. A space has one, which belongs to whoever last summed it.
 */
const probes = new WeakMap<Space, { u: Vector; owner: Lanczos }>();
const weight = (i: number): number => Math.SQRT2 * Math.cos((i + 1) ** 2);

function weights(rows: readonly number[]): Dense {
  const column = zeros(rows.length, 1);
  column.re.data.set(rows.map(weight));
  return column;
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from }, (_, k) => from + k);

/** |C(i, 0)|². */
const square = ({ re, im }: Dense, i: number): number =>
  re.get(i, 0) ** 2 + (im ? im.get(i, 0) ** 2 : 0);

/** Adds the leading entries of the column c to the given rows of the packed column h. */
function enter(h: Dense, rows: readonly number[], c: Dense): void {
  rows.forEach((i, k) => {
    h.re.data[i] += c.re.get(k, 0);
    if (h.im) h.im.data[i] += c.im!.get(k, 0);
  });
}

class Lanczos {
  /** The length of the last step's basis, and the steps since one last failed to grow by one. */
  #length = -1;
  #age = 0;
  /**
   * The vectors that P·vⱼ has a part along at every step: those that are locked, through their
   * residuals, and those that a restart kept, through its rounding. They are not in the probe.
   */
  #coupled: number[] = [];
  /** The other locked and kept vectors: one step's evidence may have missed their coupling. */
  #suspects: number[] = [];
  /** Whether the last step removed a drift. Its predecessor still has it, and will pass it on. */
  #mending = false;

  constructor(readonly space: Space, readonly allowed: () => number) {}

  step(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    const { space } = this, j = V.length, h = zeros(j, 1, space.complex), probe = probes.get(space);
    if (j !== this.#length + 1 || j < 2) this.#age = 0;
    else this.#age = this.#age > 0 && probe?.owner === this ? this.#age + 1 : 1;
    this.#length = j;
    const level = Math.max(this.allowed(), WORKING_LEVEL);

    // Just after a restart w lies along every vector that was kept.
    const near = range(this.#age === 0 ? 0 : j - 2, j), u = this.#age > 1 ? probe!.u : null;
    if (u !== null) space.combine(u, ONE, u, complex(weight(j - 3)), V[j - 3]);
    const first = this.#project(V, near, w, h, u);
    const isDrifting = u !== null && !this.#mending && !(drift(first) <= level);
    const isFull = u === null || isDrifting || this.#mending;
    this.#mending = isDrifting;
    const rows = isFull ? range(0, j) : [...this.#coupled, ...near];
    const second = this.#project(V, rows, w, h, null);

    // Pythagoras gives the norm accurately while most of w remains.
    const squares = second.re.get(rows.length, 0);
    const removed = rows.reduce((sum, _, k) => sum + square(second, k), 0);
    const isSound = squares > SAFE_FROM && squares < SAFE_TO && removed < squares / 2;
    const rest = isSound ? null : space.orthonormalize(V, w);
    const norm = rest?.norm ?? Math.sqrt(squares - removed);
    if (rest) enter(h, range(0, j), rest.h);
    else space.combine(w, complex(1 / norm), w);

    const exceeds = (share: number) => (i: number): boolean =>
      Math.sqrt(square(h, i)) > share * level * norm;
    if (this.#age === 1) this.#survey(V.slice(0, -2), exceeds(COUPLED_SHARE));
    else if (isDrifting) this.#convict(V, u, exceeds(GUILTY_SHARE));
    return { h, norm: norm <= 8 * Number.EPSILON * frobenius(h) ? 0 : norm };
  }

  /** Moves w's part along the given vectors to h. Returns [those vectors, w]ᴴ·[w, u] before it. */
  #project(V: readonly Vector[], rows: number[], w: Vector, h: Dense, u: Vector | null): Dense {
    const along = rows.map((i) => V[i]);
    const products = this.space.inner([...along, w], u === null ? [w] : [w, u]);
    this.space.subtract([w], along, view(products, 0, rows.length, 0, 1));
    enter(h, rows, products);
    return products;
  }

  /** Sums the probe anew, from the given vectors that a full pass has not shown to be coupled. */
  #survey(older: readonly Vector[], isCoupled: (i: number) => boolean): void {
    const { space } = this, u = probes.get(space)?.u ?? space.acquire(1)[0];
    this.#coupled = range(0, older.length).filter(isCoupled);
    this.#suspects = range(0, older.length).filter((i) => !isCoupled(i));
    space.transform([u], this.#suspects.map((i) => older[i]), weights(this.#suspects));
    probes.set(space, { u, owner: this });
  }

  /** Takes out of the probe the suspects that have now been caught. */
  #convict(V: readonly Vector[], u: Vector, isCoupled: (i: number) => boolean): void {
    const caught = this.#suspects.filter(isCoupled);
    if (caught.length === 0) return;
    this.#coupled.push(...caught);
    this.#suspects = this.#suspects.filter((i) => !isCoupled(i));
    this.space.subtract([u], caught.map((i) => V[i]), weights(caught));
  }
}

/** |uᴴw|/‖w‖ once w has lost its part along a and b, from G = [a, b, w]ᴴ·[w, u] before it did. */
function drift(G: Dense): number {
  const at = (part: Dense["im"], i: number, j: number): number => part?.get(i, j) ?? 0;
  let re = at(G.re, 2, 1), im = at(G.im, 2, 1), squares = at(G.re, 2, 0);
  for (let i = 0; i < 2; i++) {
    re -= at(G.re, i, 0) * at(G.re, i, 1) + at(G.im, i, 0) * at(G.im, i, 1);
    im -= at(G.re, i, 0) * at(G.im, i, 1) - at(G.im, i, 0) * at(G.re, i, 1);
    squares -= square(G, i);
  }
  return Math.hypot(re, im) / Math.sqrt(squares);
}

/**
 * Orthonormalizes P·vⱼ, for one factorization, in two rounds of inner products. The basis stays
 * orthonormal to working precision, or to the level that `allowed` gives at each step. A caller that
 * wants residuals of r can allow a small part of r/‖P‖.
 */
export function lanczos(space: Space, allowed: () => number = () => 0): Orthonormalize {
  const recurrence = new Lanczos(space, allowed);
  return (V, w) => recurrence.step(V, w);
}
