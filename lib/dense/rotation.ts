/** Plane rotations of neighbouring rows and columns. */

import { type Complex, complex, conj, mul, times } from "./complex.ts";
import { hypot, type Packed, TINY } from "./packed.ts";

/** The unitary G = [c, −s̄; s, c], with c real and s = re + i·im. */
export interface Rotation {
  c: number;
  re: number;
  im: number;
}

/** The rotation whose first column is parallel to (x, y), so that Gᴴ zeroes y. */
export function rotation(x: Complex, y: Complex): Rotation {
  const lead = hypot(x.re, x.im), size = hypot(lead, hypot(y.re, y.im));
  if (size === 0) return { c: 1, re: 0, im: 0 };
  // Subnormal numbers have too few digits to give a unit vector.
  if (size < TINY) return rotation(times(x, 1 / TINY), times(y, 1 / TINY));
  const phase = lead < 2 ** -1000 ? complex(1) : complex(x.re / lead, x.im / lead);
  const s = mul(complex(y.re / size, y.im / size), conj(phase));
  return { c: lead / size, re: s.re, im: s.im };
}

/** A[k:k+2, left:right] ← Gᴴ·A[k:k+2, left:right]. */
export function rotateRows(G: Rotation, A: Packed, k: number, left: number, right: number): void {
  rotate(A, k + left * A.rows, 1, A.rows, right - left, G.c, G.re, -G.im);
}

/** A[top:bottom, k:k+2] ← A[top:bottom, k:k+2]·G. */
export function rotateColumns(
  G: Rotation,
  A: Packed,
  k: number,
  top: number,
  bottom: number,
): void {
  rotate(A, top + k * A.rows, A.rows, 1, bottom - top, G.c, G.re, G.im);
}

/** T ← Gᴴ·T·G and Z ← Z·G, where T is block triangular with a 2×2 block at k. */
export function rotateBlock(G: Rotation, T: Packed, Z: Packed | null, k: number): void {
  rotateRows(G, T, k, k, T.columns);
  rotateColumns(G, T, k, 0, k + 2);
  if (Z) rotateColumns(G, Z, k, 0, Z.rows);
}

/** (x, y) ← (c·x + s·y, c·y − s̄·x) for `count` pairs, with y lying `gap` after x. */
// deno-fmt-ignore
function rotate(
  { re, im }: Packed, at: number, gap: number, step: number, count: number,
  c: number, sr: number, si: number,
): void {
  const end = at + count * step;
  if (!im) {
    for (let p = at; p < end; p += step) {
      const q = p + gap, x = re[p], y = re[q];
      re[p] = c * x + sr * y;
      re[q] = c * y - sr * x;
    }
    return;
  }
  for (let p = at; p < end; p += step) {
    const q = p + gap, xr = re[p], xi = im[p], yr = re[q], yi = im[q];
    re[p] = c * xr + (sr * yr - si * yi);
    im[p] = c * xi + (sr * yi + si * yr);
    re[q] = c * yr - (sr * xr + si * xi);
    im[q] = c * yi - (sr * xi - si * xr);
  }
}
