/** Householder reflectors, for matrices that have been scaled to a norm of about 1. */

import { abs, add, complex, div, ONE, times, ZERO } from "./complex.ts";
import {
  blank,
  EPS,
  get,
  hypot,
  magnitude,
  norm,
  type Packed,
  rescale,
  set,
  TINY,
} from "./packed.ts";
import { addAdjointProduct, addOuterProduct, addProduct } from "./products.ts";

/** I − τ·v·vᴴ, Hermitian and unitary, on the `length` coordinates from `start`. */
interface Reflector {
  start: number;
  length: number;
  tau: number;
  v: Packed;
}

/** Zeroes column j of A below row i, and returns the reflector that does so from the left. */
export function annihilateColumn(A: Packed, i: number, j: number): Reflector {
  return annihilate(A, i + j * A.rows, 1, i, A.rows - i);
}

/** Zeroes row i of A beyond column j, and returns the reflector that does so from the right. */
export function annihilateRow(A: Packed, i: number, j: number): Reflector {
  const P = annihilate(A, i + j * A.rows, A.rows, j, A.columns - j);
  P.v.im?.forEach((x, k, im) => im[k] = -x);
  return P;
}

function annihilate(A: Packed, at: number, step: number, start: number, length: number): Reflector {
  // Trailing zeros need no work, which makes a nearly reduced matrix cheap.
  while (length > 1 && magnitude(A, at + (length - 1) * step) === 0) length--;
  const v = blank(length, 1, A.im !== null);
  for (let i = 1; i < length; i++) {
    set(v, i, get(A, at + i * step));
    set(A, at + i * step, ZERO);
  }
  const tail = norm(v);
  if (tail < TINY) return { start, length: 0, tau: 0, v };
  const head = get(A, at), lead = abs(head), size = hypot(lead, tail);
  // A head lost in rounding may be subnormal, with too few digits to give a phase.
  const phase = lead < EPS * EPS * tail ? ONE : div(head, complex(lead));
  set(A, at, times(phase, -size));
  set(v, 0, add(head, times(phase, size)));
  rescale(v, 1 / (lead + size));
  return { start, length, tau: 1 + lead / size, v };
}

/** A[:, left:] ← P·A[:, left:]. */
export function reflectRows(P: Reflector, A: Packed, left: number): void {
  if (P.length === 0) return;
  const n = A.columns - left, at = P.start + left * A.rows, w = workVector(n, A);
  addAdjointProduct(P.length, n, A, at, P.v, w);
  addOuterProduct(P.length, n, -P.tau, A, at, P.v, w);
}

/** A[top:, :] ← A[top:, :]·P. */
export function reflectColumns(P: Reflector, A: Packed, top: number): void {
  if (P.length === 0) return;
  const m = A.rows - top, at = top + P.start * A.rows, w = workVector(m, A);
  addProduct(m, P.length, 1, A, at, P.v, 0, w, 0);
  addOuterProduct(m, P.length, -P.tau, A, at, w, P.v);
}

const workVector = (n: number, like: Packed): Packed => blank(n, 1, like.im !== null);

/** The first `columns` columns of P₀·P₁⋯, whose starts ascend. */
export function accumulate(
  Ps: Reflector[],
  rows: number,
  columns: number,
  isComplex: boolean,
): Packed {
  const Q = blank(rows, columns, isComplex);
  for (let j = 0; j < columns; j++) Q.re[j + j * rows] = 1;
  for (const P of Ps.toReversed()) reflectRows(P, Q, P.start);
  return Q;
}
