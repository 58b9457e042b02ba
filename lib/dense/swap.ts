/** Exchanging neighbouring diagonal blocks of a Schur form. */

import { standardize } from "./blocks.ts";
import { complex, sub, ZERO } from "./complex.ts";
import { blank, EPS, get, normalize, type Packed, set } from "./packed.ts";
import { rotateBlock, rotateColumns, rotateRows, type Rotation, rotation } from "./rotation.ts";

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
  findInvariantBasis(p, q);

  // The rotations that make the basis triangular are tried on the window first.
  const steps: { G: Rotation; i: number }[] = [];
  for (let j = 0; j < q; j++) {
    for (let i = p + j - 1; i >= j; i--) {
      const G = rotation(complex(BASIS.re[i + 4 * j]), complex(BASIS.re[i + 1 + 4 * j]));
      rotateRows(G, BASIS, i, j, q);
      rotateRows(G, WINDOW, i, 0, size);
      rotateColumns(G, WINDOW, i, 0, size);
      steps.push({ G, i });
    }
  }
  for (let j = 0; j < q; j++) {
    for (let i = q; i < size; i++) {
      if (!(Math.abs(w[i + 4 * j]) <= tolerance / scale)) return false;
      w[i + 4 * j] = 0;
    }
  }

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

/** For WINDOW = [A, C; 0, B], sets BASIS = [X; I] with A·X − X·B = −C: B's invariant subspace. */
function findInvariantBasis(p: number, q: number): void {
  const w = WINDOW.re, m = SYSTEM.re.fill(0), basis = BASIS.re.fill(0);
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) {
      const row = i + j * p;
      for (let l = 0; l < p; l++) m[row + 4 * (l + j * p)] += w[i + 4 * l];
      for (let l = 0; l < q; l++) m[row + 4 * (i + l * p)] -= w[p + l + 4 * (p + j)];
      m[row + 4 * p * q] = -w[i + 4 * (p + j)];
    }
  }
  solveSmall(m, p * q);
  for (let j = 0; j < q; j++) {
    for (let i = 0; i < p; i++) basis[i + 4 * j] = m[i + j * p + 4 * p * q];
    basis[p + j + 4 * j] = 1;
  }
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
