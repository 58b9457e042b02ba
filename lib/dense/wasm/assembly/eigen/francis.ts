// The implicitly shifted QR algorithm on a Hessenberg matrix whose norm is about 1.

import { Matrix } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import {
  Complex, complex, EPS, im, magnitude, minus, over, plus, powerOfTwo, product, quotient, re,
  squareRoot, times, TINY,
} from "../algebra/scalar";
import { standardize } from "./blocks";
import { doubleSweep, singleSweep } from "./sweeps";

@external("host", "stalled")
export declare function stalled(): void;

/** Sweeps without a deflation after which the usual shift is presumed to have stalled. */
const PATIENCE = 10;

/** Sweeps until a block splits off at `last`, and returns the row above that block. */
export function deflateBlock(H: Matrix, Z: Matrix, last: i32): i32 {
  let direction = complex(1);
  for (let sweeps = 1; sweeps <= 1000 + 30 * H.rows; sweeps++) {
    // Small eigenvalues keep their relative accuracy unless that holds up convergence.
    const first = split(H, last, sweeps <= 3 * PATIENCE ? TINY : EPS);
    if (first == last || (first == last - 1 && !H.isComplex)) {
      const start = mark();
      if (first < last) standardize(H, Z, first);
      release(start);
      return first - 1;
    }
    let shift = wilkinsonShift(H, last);
    if (sweeps % PATIENCE == 0) {
      // A shift near the corner, 0.7 radians on each time, breaks whatever symmetry has stalled.
      const radius = H.magnitude(last, last - 1) + (last > 1 ? H.magnitude(last - 1, last - 2) : 0);
      direction = product(direction, complex(0.7648, 0.6442));
      shift = plus(H.get(last, last), times(direction, radius));
    }
    if (H.isComplex) singleSweep(H, Z, first, last, re(shift), im(shift));
    else doubleSweep(H, Z, first, last, re(shift), im(shift), re(shift));
  }
  stalled();
  return -1;
}

/** The first row of the unreduced block that ends at `last`, which is cut off from the rest. */
export function split(H: Matrix, last: i32, floor: f64): i32 {
  let first = last;
  while (first > 0 && !negligible(H, first, floor)) first--;
  if (first > 0) H.set(first, first - 1, complex(0));
  return first;
}

/** Whether H[k, k−1] may be dropped, by the test of Ahues and Tisseur. */
function negligible(H: Matrix, k: i32, floor: f64): bool {
  const below = H.magnitude(k, k - 1);
  if (below <= floor) return true;
  const own = H.magnitude(k, k);
  let nearby = own + H.magnitude(k - 1, k - 1);
  if (nearby == 0) {
    nearby = (k > 1 ? H.magnitude(k - 1, k - 2) : 0) + (k < H.rows - 1 ? H.magnitude(k + 1, k) : 0);
  }
  if (below > EPS * nearby) return false;
  if (floor > TINY) return true;
  // Dropping it moves the eigenvalue by about below·above/gap.
  const gap = magnitude(minus(H.get(k, k), H.get(k - 1, k - 1))), above = H.magnitude(k - 1, k);
  const size = max(below, above) + max(own, gap);
  return below * (above / size) <= max(TINY, EPS * own * (gap / size));
}

/** The eigenvalue of the trailing 2×2 block [a, b; c, d] that is nearer d. */
function wilkinsonShift(H: Matrix, last: i32): Complex {
  const b = H.get(last - 1, last), c = H.get(last, last - 1), d = H.get(last, last);
  const half = times(minus(H.get(last - 1, last - 1), d), 0.5);
  const scale = powerOfTwo(magnitude(half) + magnitude(b) + magnitude(c));
  const p = over(half, scale), bc = product(over(b, scale), over(c, scale));
  const root = squareRoot(plus(product(p, p), bc));
  const z = re(p) * re(root) + im(p) * im(root) < 0 ? minus(p, root) : plus(p, root);
  return magnitude(z) == 0 ? d : minus(d, times(quotient(bc, z), scale));
}
