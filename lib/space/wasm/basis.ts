/**
 * Operations on whole bases. A complex vector is two real ones, so a complex basis is a real basis
 * of twice the columns, and the coefficient a + ib acts on it as the block [a, b; −b, a].
 */

import { type Dense, zeros } from "../../dense/matrix.ts";
import type { Arena } from "./arena.ts";
import {
  INNER,
  MAX_TASKS,
  TRANSFORM,
  TRANSFORM_ROWS,
  UPDATE,
  UPDATE_INNER,
  UPDATE_SCALE,
} from "./format.ts";
import type { Counters, Vector } from "../space.ts";
import type { Team } from "./team.ts";

const EPSILON = Number.EPSILON;
/** The fewest rows in a chunk of a sum. */
const CHUNK_ROWS = 1024;

/**
 * Whether a sum of squares, and one that is ε² times smaller, is safe from overflow and underflow.
 */
const isSafe = (squares: number): boolean => squares > 1e-220 && squares < 1e300;
/** A power of two that makes an unsafe sum of squares safe. */
const rescue = (squares: number): number => squares < 1 ? 2 ** 600 : 2 ** -600;

/** Replaces sums over this process's rows by the sums over the rows of all processes. */
export type Total = (sums: Float64Array) => void;

export class Bases {
  readonly #arena: Arena;
  /** It depends on n alone, so that sums do not depend on the threads. */
  readonly #chunks: number;
  #workspace = 0;
  #workspaceBytes = 0;
  // The operands in the workspace: the lists of p and q real vectors, then C, then the results.
  #p = 0;
  #q = 0;
  #coefficients = 0;
  #results = 0;

  /** `planes` is 2 in a complex space. */
  constructor(
    readonly team: Team,
    readonly counters: Counters,
    readonly padded: number,
    readonly planes: number,
    readonly total?: Total,
  ) {
    this.#arena = team.arena;
    this.#chunks = Math.min(2 * Math.floor(padded / CHUNK_ROWS / 2) || 1, MAX_TASKS);
  }

  /**
   * Lists V and W for a job, with C = 0. V is padded to a multiple of four with its last vector.
   */
  #load(kind: number, V: readonly Vector[], W: readonly Vector[]): void {
    const { planes } = this, shift = planes - 1, length = 8 * this.padded;
    const p = this.#p = (V.length * planes + 3) & ~3, q = this.#q = W.length * planes;
    const lists = 64 * Math.ceil((p + q) / 16);
    const results = kind === TRANSFORM
      ? this.team.bound * q * (8 * TRANSFORM_ROWS + 128)
      : this.#chunks * 8 * p * q;
    const bytes = lists + 8 * p * q + results + 64;
    if (bytes > this.#workspaceBytes) {
      this.#workspace = this.#arena.allocate(2 * bytes);
      this.#workspaceBytes = 2 * bytes;
    }
    const { i32, f64 } = this.#arena, list = this.#workspace / 4;
    for (let i = 0; i < p; i++) {
      i32[list + i] = V[Math.min(i >> shift, V.length - 1)] + (i & shift) * length;
    }
    for (let j = 0; j < q; j++) i32[list + p + j] = W[j >> shift] + (j & shift) * length;
    const c = this.#coefficients = (this.#workspace + lists) / 8;
    this.#results = c + 8 * Math.ceil(p * q / 8);
    f64.fill(0, c, c + p * q);
  }

  #setCoefficient(i: number, j: number, re: number, im: number): void {
    const { f64 } = this.#arena, p = this.#p, k = this.#coefficients + this.planes * (i + j * p);
    f64[k] = re;
    if (this.planes === 1) return;
    f64[k + 1] = -im;
    f64[k + p] = im;
    f64[k + p + 1] = re;
  }

  /** The real part of the inner product of vᵢ and wⱼ that the last job took. */
  #re(i: number, j: number): number {
    const { f64 } = this.#arena, k = this.#results + this.planes * (i + j * this.#p);
    return this.planes === 1 ? f64[k] : f64[k] + f64[k + this.#p + 1];
  }

  #im(i: number, j: number): number {
    const { f64 } = this.#arena, k = this.#results + 2 * (i + j * this.#p);
    return this.planes === 1 ? 0 : f64[k + this.#p] - f64[k + 1];
  }

  #run(kind: number, factor = 1): void {
    const { kernels } = this.#arena, p = this.#p, q = this.#q, V = this.#workspace;
    const C = 8 * this.#coefficients, results = 8 * this.#results;
    kernels.planBasis(kind, this.#chunks, V, p, V + 4 * p, q, C, results, factor);
    this.team.run(this.#chunks > 1 ? this.team.enlist(this.padded * (p + 2) * q / 2) : 1);
    if (kind !== INNER && kind !== UPDATE_INNER) return;
    kernels.reduce();
    this.total?.(this.#arena.f64.subarray(this.#results, this.#results + p * q));
  }

  #count(dots: number, updates: number): void {
    this.counters.dots += dots;
    this.counters.vops += dots + updates;
  }

  norm(x: Vector): number {
    const squares = (factor: number): number => {
      const sum = Float64Array.of(this.#arena.kernels.squares(x, factor, length));
      this.total?.(sum);
      return sum[0];
    };
    const length = 8 * this.padded * this.planes;
    this.#count(1, 0);
    const sum = squares(1);
    return isSafe(sum) ? Math.sqrt(sum) : Math.sqrt(squares(rescue(sum))) / rescue(sum);
  }

  inner(V: readonly Vector[], W: readonly Vector[]): Dense {
    const G = zeros(V.length, W.length, this.planes === 2);
    this.#load(INNER, V, W);
    this.#run(INNER);
    for (let j = 0, k = 0; j < W.length; j++) {
      for (let i = 0; i < V.length; i++, k++) {
        G.re.data[k] = this.#re(i, j);
        if (G.im) G.im.data[k] = this.#im(i, j);
      }
    }
    this.#count(V.length * W.length, 0);
    return G;
  }

  /** W ← V·C for TRANSFORM, and W ← W − V·C for UPDATE. */
  apply(kind: number, W: readonly Vector[], V: readonly Vector[], C: Dense): void {
    const sign = kind === UPDATE ? -1 : 1;
    this.#load(kind, V, W);
    for (let j = 0; j < W.length; j++) {
      for (let i = 0; i < V.length; i++) {
        this.#setCoefficient(i, j, sign * C.re.get(i, j), C.im ? sign * C.im.get(i, j) : 0);
      }
    }
    this.#run(kind);
    this.#count(0, V.length * W.length);
  }

  /**
   * Gram–Schmidt twice, in two passes over V and part of a third: the first update shares a pass
   * with the second inner products, and w is listed after V so that each pass yields ‖w‖² as well.
   */
  orthonormalize(V: readonly Vector[], w: Vector): { h: Dense; norm: number } {
    const j = V.length, h = zeros(j, 1, this.planes === 2), re = h.re.data, im = h.im?.data;
    this.#load(INNER, [...V, w], [w]);
    this.#run(INNER);
    this.#count(j + 1, 0);
    let scale = 1;
    if (!isSafe(this.#re(j, 0))) {
      scale = rescue(this.#re(j, 0));
      this.#arena.kernels.scale(w, scale, w, 8 * this.padded * this.planes);
      this.#run(INNER);
      this.#count(j + 1, 1);
    }
    const original = Math.sqrt(this.#re(j, 0));
    if (!Number.isFinite(original)) return { h, norm: original };
    for (let i = 0; i < j; i++) {
      re[i] = this.#re(i, 0);
      if (im) im[i] = this.#im(i, 0);
      this.#setCoefficient(i, 0, -re[i], -this.#im(i, 0));
    }
    if (j > 0) {
      this.#run(UPDATE_INNER);
      this.#count(j + 1, j);
    }

    // A component below ε‖w‖ is one that rounding would put back: it needs no second update.
    let squares = this.#re(j, 0);
    const negligible = EPSILON * EPSILON * squares, again: Vector[] = [], rest: number[] = [];
    for (let i = 0; i < j; i++) {
      const a = this.#re(i, 0), b = this.#im(i, 0);
      if (a * a + b * b > negligible) {
        again.push(V[i]);
        rest.push(a, b);
        squares -= a * a + b * b;
        re[i] += a;
        if (im) im[i] += b;
      }
      re[i] /= scale;
      if (im) im[i] /= scale;
    }
    // Pythagoras gives the norm accurately unless most of w goes again, and then it was all noise.
    const norm = Math.sqrt(Math.max(squares, 0));
    if (norm <= (2 + Math.sqrt(j)) * EPSILON * original || squares < this.#re(j, 0) / 16) {
      return { h, norm: 0 };
    }
    this.#load(UPDATE_SCALE, again, [w]);
    again.forEach((_, i) => this.#setCoefficient(i, 0, -rest[2 * i], -rest[2 * i + 1]));
    this.#run(UPDATE_SCALE, 1 / norm);
    this.#count(0, again.length + 1);
    return { h, norm: norm / scale };
  }
}
