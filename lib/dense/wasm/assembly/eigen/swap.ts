// Exchanging neighbouring diagonal blocks of a Schur form.

import {
  assign, copy, identity, largest, Matrix, normalize, rescale, zeros,
} from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { mixColumns, mixRows } from "../algebra/mix";
import { multiply, multiplyAdjoint } from "../algebra/product";
import { rotateBlock, rotateColumns, rotateRows, rotation } from "../algebra/rotation";
import { complex, EPS, minus } from "../algebra/scalar";
import { standardize } from "./blocks";

/**
 * Exchanges the blocks of sizes p and q that begin at k. Returns false, having changed nothing, if
 * that would perturb an entry by more than `tolerance`.
 */
export function swap(T: Matrix, Z: Matrix, k: i32, p: i32, q: i32, tolerance: f64): bool {
  const start = mark();
  let swapped = true;
  if (p + q == 2) swapValues(T, Z, k);
  else swapped = swapBlocks(T, Z, k, p, q, tolerance);
  release(start);
  return swapped;
}

/**
 * The window of T that begins at `top` has been transformed by U. Does the same to Z, and to the rest
 * of T from row `first` up to column `right`.
 */
export function updateAround(
  T: Matrix, Z: Matrix, top: i32, U: Matrix, first: i32, right: i32,
): void {
  const bottom = top + U.rows, vectors = Z.part(0, Z.rows, top, bottom);
  const above = T.part(first, top, top, bottom), beside = T.part(top, bottom, bottom, right);
  assign(above, multiply(above, U), 1);
  assign(beside, multiplyAdjoint(U, beside), 1);
  assign(vectors, multiply(vectors, U), 1);
}

/** This is always stable. */
function swapValues(T: Matrix, Z: Matrix, k: i32): void {
  const a = T.get(k, k), d = T.get(k + 1, k + 1);
  rotateBlock(rotation(T.get(k, k + 1), minus(d, a)), T, Z, k);
  T.set(k, k, d);
  T.set(k + 1, k, complex(0));
  T.set(k + 1, k + 1, a);
}

/** The method of Bai and Demmel, on a copy of the two blocks. */
function swapBlocks(T: Matrix, Z: Matrix, k: i32, p: i32, q: i32, tolerance: f64): bool {
  const size = p + q, place = T.part(k, k + size, k, k + size), U = identity(4, false);
  const window = copy(place), scale = normalize(window), leftBehind = window.part(q, size, 0, q);

  // Where the blocks are close, the same step serves again to clear what the first left behind.
  deflateWindow(window, U, 0, p, p, q);
  for (let retries = 0; !(largest(leftBehind) <= tolerance / scale); retries++) {
    if (retries == 2) return false;
    deflateWindow(window, U, q, p, 0, q);
  }
  rescale(leftBehind, 0);
  assign(place, window, scale);
  if (q == 2) standardize(place, U, 0);
  if (p == 2) standardize(place, U, q);

  mixRows(U, T.part(k, k + size, k + size, T.columns));
  mixColumns(T.part(0, k, k, k + size), U);
  mixColumns(Z.part(0, Z.rows, k, k + size), U);
  return true;
}

/**
 * The window has diagonal blocks A, p×p at `a`, and B, q×q at `b`, with C in A's rows and B's
 * columns. If A·X − X·B = −C, then X in A's rows and I in B's span B's invariant subspace. Rotates
 * that subspace to the front, and multiplies U by the rotations.
 */
function deflateWindow(window: Matrix, U: Matrix, a: i32, p: i32, b: i32, q: i32): void {
  const n = p * q, M = zeros(n, n + 1, false), basis = zeros(p + q, q, false);
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) {
      const row = i + j * p;
      for (let l = 0; l < p; l++) M.setReal(row, l + j * p, window.real(a + i, a + l));
      for (let l = 0; l < q; l++) {
        M.setReal(row, i + l * p, M.real(row, i + l * p) - window.real(b + l, b + j));
      }
      M.setReal(row, n, -window.real(a + i, b + j));
    }
  }
  solveSmall(M);
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) basis.setReal(a + i, j, M.real(i + j * p, n));
    basis.setReal(b + j, j, 1);
  }
  for (let j = 0; j < q; j++) {
    for (let i = p + q - 2; i >= j; i--) {
      if (basis.real(i + 1, j) == 0) continue;
      const G = rotation(basis.get(i, j), basis.get(i + 1, j));
      rotateRows(G, basis, i, j, q);
      rotateRows(G, window, i, 0, p + q);
      rotateColumns(G, window, i, 0, p + q);
      rotateColumns(G, U, i, 0, 4);
    }
  }
}

/** Solves the n×n system in M for its column n. Zero pivots are perturbed. */
function solveSmall(M: Matrix): void {
  const n = M.rows;
  for (let k = 0; k < n; k++) {
    let p = k;
    for (let i = k + 1; i < n; i++) if (abs(M.real(i, k)) > abs(M.real(p, k))) p = i;
    for (let j = k; j <= n; j++) {
      const held = M.real(k, j);
      M.setReal(k, j, M.real(p, j));
      M.setReal(p, j, held);
    }
    if (abs(M.real(k, k)) < EPS * EPS) M.setReal(k, k, EPS * EPS);
    for (let i = k + 1; i < n; i++) {
      const factor = M.real(i, k) / M.real(k, k);
      for (let j = k + 1; j <= n; j++) M.setReal(i, j, M.real(i, j) - factor * M.real(k, j));
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    const x = M.real(k, n) / M.real(k, k);
    M.setReal(k, n, x);
    for (let i = 0; i < k; i++) M.setReal(i, n, M.real(i, n) - M.real(i, k) * x);
  }
}
