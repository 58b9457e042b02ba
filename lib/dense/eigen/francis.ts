/** The implicitly shifted QR algorithm on a Hessenberg matrix whose norm is about 1. */

import { standardize } from "./blocks.ts";
import { add, type Complex, div, mul, polar, sqrt, sub, times, ZERO } from "../complex.ts";
import { EPS, get, magnitude, type Packed, powerOfTwo, set, TINY } from "../packed.ts";
import { doubleSweep, singleSweep } from "./sweeps.ts";

/** Sweeps without a deflation after which the usual shift is presumed to have stalled. */
const PATIENCE = 10;

/** H ← Qᴴ·H·Q in Schur form, and Z ← Z·Q. Without Z, only the diagonal blocks are right. */
export function triangularize(H: Packed, Z: Packed | null): void {
  const n = H.rows;
  for (let last = n - 1, sweeps = 0; last > 0;) {
    // Small eigenvalues keep their relative accuracy unless that holds up convergence.
    const floor = sweeps < 3 * PATIENCE ? TINY : EPS;
    let first = last;
    while (first > 0 && !negligible(H, first, floor)) first--;
    if (first > 0) set(H, first + (first - 1) * n, ZERO);

    if (first === last || (first === last - 1 && !H.im)) {
      if (first < last) standardize(H, Z, first);
      last = first - 1;
      sweeps = 0;
    } else {
      if (++sweeps > 1000 + 30 * n) throw new Error("the QR iteration did not converge");
      const shift = sweeps % PATIENCE ? wilkinsonShift(H, last) : exceptionalShift(H, last, sweeps);
      (H.im ? singleSweep : doubleSweep)(H, Z, first, last, shift);
    }
  }
}

/** Whether H[k, k−1] may be dropped, by the test of Ahues and Tisseur. */
function negligible(H: Packed, k: number, floor: number): boolean {
  const n = H.rows, at = k + k * n, below = magnitude(H, at - n);
  if (below <= floor) return true;
  const own = magnitude(H, at);
  let nearby = own + magnitude(H, at - n - 1);
  if (nearby === 0) {
    nearby = (k > 1 ? magnitude(H, at - 2 * n - 1) : 0) + (k < n - 1 ? magnitude(H, at + 1) : 0);
  }
  if (below > EPS * nearby) return false;
  if (floor > TINY) return true;
  // Dropping it moves the eigenvalue by about below·above/gap.
  const { re, im } = sub(get(H, at), get(H, at - n - 1));
  const gap = Math.abs(re) + Math.abs(im), above = magnitude(H, at - 1);
  const size = Math.max(below, above) + Math.max(own, gap);
  return below * (above / size) <= Math.max(TINY, EPS * own * (gap / size));
}

/** The eigenvalue of the trailing 2×2 block [a, b; c, d] that is nearer d. */
function wilkinsonShift(H: Packed, last: number): Complex {
  const n = H.rows, at = last + last * n, d = get(H, at);
  const half = times(sub(get(H, at - n - 1), d), 0.5);
  const scale = powerOfTwo(
    Math.abs(half.re) + Math.abs(half.im) + magnitude(H, at - 1) + magnitude(H, at - n),
  );
  const p = times(half, 1 / scale);
  const bc = mul(times(get(H, at - 1), 1 / scale), times(get(H, at - n), 1 / scale));
  const root = sqrt(add(mul(p, p), bc));
  const z = p.re * root.re + p.im * root.im < 0 ? sub(p, root) : add(p, root);
  return z.re === 0 && z.im === 0 ? d : sub(d, times(div(bc, z), scale));
}

/**
 * A shift near the corner, in a new direction each time, to break whatever symmetry has stalled.
 */
function exceptionalShift(H: Packed, last: number, sweeps: number): Complex {
  const n = H.rows, at = last + last * n;
  const radius = magnitude(H, at - n) + (last > 1 ? magnitude(H, at - 2 * n - 1) : 0);
  return add(get(H, at), polar(radius, 0.7 * sweeps / PATIENCE));
}
