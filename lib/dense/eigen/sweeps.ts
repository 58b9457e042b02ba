/**
 * One QR step on rows and columns first..last of a Hessenberg matrix, by chasing a bulge.
 * Without Z only eigenvalues are wanted, and nothing outside that window is updated.
 */

import { type Complex, sub, ZERO } from "../complex.ts";
import { get, type Packed, set } from "../packed.ts";
import { rotateColumns, rotateRows, rotation } from "../rotation.ts";

/** A complex step with one shift. */
export function singleSweep(
  H: Packed,
  Z: Packed | null,
  first: number,
  last: number,
  shift: Complex,
): void {
  const n = H.rows, top = Z ? 0 : first, right = Z ? n : last + 1;
  for (let k = first; k < last; k++) {
    const left = Math.max(first, k - 1), at = k + left * n;
    const G = rotation(k === first ? sub(get(H, at), shift) : get(H, at), get(H, at + 1));
    rotateRows(G, H, k, left, right);
    if (k > first) set(H, at + 1, ZERO);
    rotateColumns(G, H, k, top, Math.min(k + 2, last) + 1);
    if (Z) rotateColumns(G, Z, k, 0, n);
  }
}

/** Francis's real step with a shift and its conjugate; the window has at least three rows. */
export function doubleSweep(
  H: Packed,
  Z: Packed | null,
  first: number,
  last: number,
  shift: Complex,
): void {
  const h = H.re, n = H.rows, top = Z ? 0 : first, right = Z ? n : last + 1;
  // (x, y, z) starts as a multiple of the first column of (H − σ)(H − σ̄), and is then the bulge.
  const corner = first + first * n, offset = h[corner] - shift.re;
  const unit = Math.abs(offset) + Math.abs(shift.im) + Math.abs(h[corner + 1]);
  const below = h[corner + 1] / unit;
  let x = below * h[corner + n] + offset * (offset / unit) + shift.im * (shift.im / unit);
  let y = below * (offset + (h[corner + n + 1] - shift.re));
  let z = below * h[corner + n + 2];

  for (let k = first; k < last - 1; k++) {
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z), at = k + k * n;
    if (size > 0) {
      x /= size, y /= size, z /= size;
      const beta = (x < 0 ? 1 : -1) * Math.sqrt(x * x + y * y + z * z);
      const tau = (beta - x) / beta, u = y / (x - beta), v = z / (x - beta);
      if (k > first) h[at - n] = beta * size, h[at - n + 1] = h[at - n + 2] = 0;
      reflect(h, at, 1, n, right - k, tau, u, v);
      reflect(h, top + k * n, n, 1, Math.min(k + 3, last) + 1 - top, tau, u, v);
      if (Z) reflect(Z.re, k * n, n, 1, n, tau, u, v);
    }
    x = h[at + 1], y = h[at + 2], z = k + 3 <= last ? h[at + 3] : 0;
  }

  const k = last - 1, at = k + (k - 1) * n, G = rotation(get(H, at), get(H, at + 1));
  rotateRows(G, H, k, k - 1, right);
  h[at + 1] = 0;
  rotateColumns(G, H, k, top, last + 1);
  if (Z) rotateColumns(G, Z, k, 0, n);
}

/** Applies I − τ·w·wᵀ, w = (1, u, v), to `count` triples whose members lie `gap` apart. */
// deno-fmt-ignore
function reflect(
  a: Float64Array, at: number, gap: number, step: number, count: number,
  tau: number, u: number, v: number,
): void {
  for (let p = at, end = at + count * step; p < end; p += step) {
    const q = p + gap, r = q + gap, x = a[p], y = a[q], z = a[r];
    const s = tau * (x + u * y + v * z);
    a[p] = x - s;
    a[q] = y - s * u;
    a[r] = z - s * v;
  }
}
