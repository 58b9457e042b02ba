// Aggressive early deflation (Braman, Byers and Mathias). The Schur form of a trailing window
// shows eigenvalues that have converged long before a subdiagonal entry does, and its other
// eigenvalues are good shifts.

import { applyPanel, PANEL } from "../algebra/householder";
import { assign, copy, identity, Matrix, norm, zeros } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { multiply } from "../algebra/product";
import { conj, EPS, im, magnitude, product, re, TINY } from "../algebra/scalar";
import { blockValue, isPair } from "./blocks";
import { deflateBlock, split } from "./francis";
import { hessenbergPanel } from "./reduce";
import { swap, updateAround } from "./swap";
import { doubleSweep, singleSweep } from "./sweeps";

/** Below this order, the windows cost more than the sweeps that they save. */
const SMALLEST = 128;
/**
 * The window has this many times √order rows, which about evens its cost with that of the sweeps.
 */
const WINDOW: f64 = 3.5;
/** A window that deflates this share of itself is followed by another, with no sweeps between. */
const ENOUGH = 0.15;

/**
 * Deflates what it can of H[:last+1, :last+1], and returns the last row still to be done. If sweeps
 * should follow, it adds their shifts to the empty list `shifts`, which has room for H's order.
 */
export function deflateEarly(H: Matrix, Z: Matrix, last: i32, shifts: Matrix): i32 {
  const first = split(H, last, TINY), order = last + 1 - first;
  if (order < SMALLEST) return deflateBlock(H, Z, last);

  const start = mark(), size = <i32> (WINDOW * sqrt(<f64> order)), top = last + 1 - size;
  const T = copy(H.part(top, last + 1, top, last + 1)), U = identity(size, H.isComplex);
  for (let k = size - 1; k > 0;) k = deflateBlock(T, U, k);
  const kept = sortOut(T, U, H.magnitude(top, top - 1));
  if (kept < size) install(H, Z, first, top, T, U, kept);
  if (size - kept < ENOUGH * size) listShifts(T, kept, shifts);
  release(start);
  return top + kept - 1;
}

/**
 * The window is joined to the rest of H by the spike, which is `coupling` times U's first row.
 * Moves the blocks whose part of it matters to the front, and returns the number of their columns.
 */
function sortOut(T: Matrix, U: Matrix, coupling: f64): i32 {
  const tolerance = 10 * EPS * norm(T);
  let kept = 0, end = T.rows;
  while (kept < end) {
    const q = end - kept > 1 && isPair(T, end - 2) ? 2 : 1;
    let k = end - q;
    const spike = coupling * max(U.magnitude(0, k), U.magnitude(0, end - 1));
    if (spike <= max(TINY, EPS * magnitude(blockValue(T, k)))) end = k;
    else {
      while (k > kept) {
        const p = isPair(T, k - 2) ? 2 : 1;
        k -= p;
        if (!swap(T, U, k, p, q, tolerance)) return end;
      }
      kept += q;
    }
  }
  return end;
}

/** Puts the window back at `top`, as a Hessenberg matrix that splits after `kept` columns. */
function install(
  H: Matrix, Z: Matrix, first: i32, top: i32, T: Matrix, U: Matrix, kept: i32,
): void {
  const size = T.rows, n = size + 1, bottom = top + size, isComplex = H.isComplex;
  const bordered = zeros(n, n, isComplex), V = copy(bordered), W = copy(bordered);
  assign(bordered.part(1, n, 1, n), T, 1);
  for (let i = 0; i < kept; i++) {
    bordered.set(i + 1, 0, product(H.get(top, top - 1), conj(U.get(0, i))));
  }
  const Q = identity(n, isComplex);
  let p = 0;
  for (; p < n - 2; p += PANEL) hessenbergPanel(bordered, V, W, p);
  while ((p -= PANEL) >= 0) applyPanel(V, W, p, Q, p + 1);
  assign(H.part(top, bottom, top - 1, bottom), bordered.part(1, n, 0, n), 1);

  const right = Z.rows ? H.columns : bottom;
  updateAround(H, Z, top, multiply(U, Q.part(1, n, 1, n)), Z.rows ? 0 : first, right);
}

/** The first `count` eigenvalues of T, as a column (a, b, c) for each sweep. Real ones pair up. */
function listShifts(T: Matrix, count: i32, shifts: Matrix): void {
  let waiting = NaN;
  for (let k = count - 1; k >= 0; k--) {
    if (isPair(T, k - 1)) k--;
    const shift = blockValue(T, k), isSingle = !T.isComplex && im(shift) == 0;
    if (isSingle && isNaN(waiting)) waiting = re(shift);
    else {
      const j = shifts.columns++;
      shifts.setReal(0, j, re(shift)), shifts.setReal(1, j, im(shift));
      shifts.setReal(2, j, isSingle ? waiting : re(shift));
      if (isSingle) waiting = NaN;
    }
  }
}

/** Sweeps with the last of `shifts`, and takes it off the list. False if there was none. */
export function sweepWithNext(H: Matrix, Z: Matrix, last: i32, shifts: Matrix): bool {
  if (shifts.columns == 0) return false;
  const j = --shifts.columns, a = shifts.real(0, j), b = shifts.real(1, j);
  const first = split(H, last, TINY);
  if (last - first < 2) return true;
  if (H.isComplex) singleSweep(H, Z, first, last, a, b);
  else doubleSweep(H, Z, first, last, a, b, shifts.real(2, j));
  return true;
}
