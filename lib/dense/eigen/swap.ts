/** Exchanging neighbouring diagonal blocks of a Schur form. */

import { standardize } from "./blocks.ts";
import { complex, sub, ZERO } from "../complex.ts";
import { blank, EPS, get, normalize, type Packed, set } from "../packed.ts";
import { rotateBlock, rotateColumns, rotateRows, type Rotation, rotation } from "../rotation.ts";

/** Exchanges the eigenvalues at k and k + 1, which is always stable. */
export function swapValues(T: Packed, Z: Packed, k: number): void {
  const left = k + k * T.rows, right = left + T.rows, a = get(T, left), d = get(T, right + 1);
  rotateBlock(rotation(get(T, right), sub(d, a)), T, Z, k);
  set(T, left, d);
  set(T, left + 1, ZERO);
  set(T, right + 1, a);
}

// Work space, shared because a swap costs less than allocating it.
const WINDOW = blank(4, 4, false), BASIS = blank(4, 2, false), SYSTEM = blank(4, 5, false);

/**
 * Exchanges the real blocks of sizes p and q that begin at k, by the method of Bai and Demmel.
 * Returns false, having changed nothing, if that would perturb an entry by more than `tolerance`.
 */
export function swapBlocks(
  T: Packed,
  Z: Packed,
  k: number,
  p: number,
  q: number,
  tolerance: number,
): boolean {
  const n = T.rows, size = p + q, t = T.re, w = WINDOW.re.fill(0), corner = k + k * n;
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) w[i + 4 * j] = t[corner + i + j * n];
  }
  const scale = normalize(WINDOW);

  // Where the blocks are close, the same step serves again to clear what the first left behind.
  const steps = deflateWindow(0, p, p, q);
  for (let retries = 0; !(leftBehind(p, q) <= tolerance / scale); retries++) {
    if (retries === 2) return false;
    steps.push(...deflateWindow(q, p, 0, q));
  }
  for (let j = 0; j < q; j++) w.fill(0, q + 4 * j, size + 4 * j);

  for (const { G, i } of steps) {
    rotateRows(G, T, k + i, k + size, n);
    rotateColumns(G, T, k + i, 0, k);
    rotateColumns(G, Z, k + i, 0, Z.rows);
  }
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) t[corner + i + j * n] = w[i + 4 * j] * scale;
  }
  if (q === 2) standardize(T, Z, k);
  if (p === 2) standardize(T, Z, k + q);
  return true;
}

/** The largest entry of the p×q block at the bottom left of WINDOW. */
function leftBehind(p: number, q: number): number {
  let max = 0;
  for (let j = 0; j < q; j++) {
    for (let i = q; i < p + q; i++) max = Math.max(max, Math.abs(WINDOW.re[i + 4 * j]));
  }
  return max;
}

/**
 * WINDOW has diagonal blocks A, p×p at `a`, and B, q×q at `b`, with C in A's rows and B's columns.
 * If A·X − X·B = −C, then X in A's rows and I in B's span B's invariant subspace. Rotates that
 * subspace to the front, and returns each rotation with its first row.
 */
function deflateWindow(a: number, p: number, b: number, q: number): { G: Rotation; i: number }[] {
  const w = WINDOW.re, m = SYSTEM.re.fill(0), basis = BASIS.re.fill(0), steps = [];
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) {
      const row = i + j * p;
      for (let l = 0; l < p; l++) m[row + 4 * (l + j * p)] += w[a + i + 4 * (a + l)];
      for (let l = 0; l < q; l++) m[row + 4 * (i + l * p)] -= w[b + l + 4 * (b + j)];
      m[row + 4 * p * q] = -w[a + i + 4 * (b + j)];
    }
  }
  solveSmall(m, p * q);
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) basis[a + i + 4 * j] = m[i + j * p + 4 * p * q];
    basis[b + j + 4 * j] = 1;
  }
  for (let j = 0; j < q; j++) {
    for (let i = p + q - 2; i >= j; i--) {
      if (basis[i + 1 + 4 * j] === 0) continue;
      const G = rotation(complex(basis[i + 4 * j]), complex(basis[i + 1 + 4 * j]));
      rotateRows(G, BASIS, i, j, q);
      rotateRows(G, WINDOW, i, 0, p + q);
      rotateColumns(G, WINDOW, i, 0, p + q);
      steps.push({ G, i });
    }
  }
  return steps;
}

/** Solves an n×n system, stored with stride 4, for its column n. Zero pivots are perturbed. */
function solveSmall(m: Float64Array, n: number): void {
  for (let k = 0; k < n; k++) {
    let p = k;
    for (let i = k + 1; i < n; i++) if (Math.abs(m[i + 4 * k]) > Math.abs(m[p + 4 * k])) p = i;
    for (let j = 4 * k; j <= 4 * n; j += 4) {
      const held = m[k + j];
      m[k + j] = m[p + j];
      m[p + j] = held;
    }
    if (Math.abs(m[5 * k]) < EPS * EPS) m[5 * k] = EPS * EPS;
    for (let i = k + 1; i < n; i++) {
      const factor = m[i + 4 * k] / m[5 * k];
      for (let j = 4 * k + 4; j <= 4 * n; j += 4) m[i + j] -= factor * m[k + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    const x = m[k + 4 * n] /= m[5 * k];
    for (let i = 0; i < k; i++) m[i + 4 * n] -= m[i + 4 * k] * x;
  }
}
