/**
 * Jacobi's method for a Hermitian matrix. Where the entries are graded, it finds each eigenvalue to
 * its own relative accuracy, which no reduction to tridiagonal form does (Demmel and Veselić, 1992).
 */

import { adjoint, plus, scaled } from "../algebra.ts";
import { copy, type Dense, diagonal, identity, rowCount } from "../matrix.ts";
import type { Schur } from "./schur.ts";

/** Convergence is quadratic, so ten sweeps are already rare. */
const MAX_SWEEPS = 40;

/** The Schur form of (A + Aᴴ)/2, in no order. */
export function jacobi(A: Dense): Schur {
  const n = rowCount(A), isComplex = A.im !== null;
  const G = copy(scaled(plus(A, adjoint(A)), 0.5)), Z = identity(n, isComplex);
  const [re, im] = [G.re.data, G.im?.data];

  /** Columns (p, q) ← (c·p − s̄·q, s·p + c·q), for s = a + bi. */
  function rotate(M: Dense, p: number, q: number, c: number, a: number, b: number): void {
    const [x, y] = [M.re.data, M.im?.data];
    for (let i = p * n, j = q * n; i < (p + 1) * n; i++, j++) {
      const pr = x[i], qr = x[j], pi = y ? y[i] : 0, qi = y ? y[j] : 0;
      x[i] = c * pr - a * qr - b * qi;
      x[j] = c * qr + a * pr - b * pi;
      if (!y) continue;
      y[i] = c * pi - a * qi + b * qr;
      y[j] = c * qi + a * pi + b * pr;
    }
  }

  /** Makes entry (p, q) zero, unless it is negligible beside its own two diagonal entries. */
  function annihilate(p: number, q: number): boolean {
    const [gp, gq, a, b] = [re[p + p * n], re[q + q * n], re[p + q * n], im?.[p + q * n] ?? 0];
    const size = Math.hypot(a, b);
    if (!(size > Number.EPSILON * Math.sqrt(Math.abs(gp)) * Math.sqrt(Math.abs(gq)))) return false;
    const zeta = (gq - gp) / (2 * size);
    const t = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.hypot(1, zeta)),
      c = 1 / Math.hypot(1, t);
    for (const M of [G, Z]) rotate(M, p, q, c, c * t * (a / size), c * t * (b / size));
    for (const [j, other, value] of [[p, q, gp - t * size], [q, p, gq + t * size]]) {
      [re[j + j * n], re[other + j * n]] = [value, 0];
      if (im) im[j + j * n] = im[other + j * n] = 0;
      for (let i = 0; i < n; i++) {
        re[j + i * n] = re[i + j * n];
        if (im) im[j + i * n] = -im[i + j * n];
      }
    }
    return true;
  }

  for (let sweep = 0, isDone = false; !isDone && sweep < MAX_SWEEPS; sweep++) {
    isDone = true;
    for (let q = 1; q < n; q++) for (let p = 0; p < q; p++) if (annihilate(p, q)) isDone = false;
  }
  return { T: diagonal(Array.from({ length: n }, (_, j) => re[j + j * n]), isComplex), Z };
}
