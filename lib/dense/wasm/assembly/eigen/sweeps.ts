// One QR step on rows and columns first..last of a Hessenberg matrix, by chasing a bulge.
// If Z has no rows, only eigenvalues are wanted, and nothing outside that window is updated.
//
// Rows are slow to walk along. So the chase goes a leg at a time, updating rows only as far as the
// leg reaches, and the columns beyond then get all of the leg's transformations in one visit.

import { reflectAlong, reflectThreeColumns, reflectTriple, rotateAlong } from "../algebra/chains";
import { Matrix, zeros } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { rotateColumns, rotateRows, rotation } from "../algebra/rotation";
import { complex, minus } from "../algebra/scalar";

const LEG = 24;

/** A complex step with the shift x + iy. */
export function singleSweep(H: Matrix, Z: Matrix, first: i32, last: i32, x: f64, y: f64): void {
  const start = mark(), top = Z.rows ? 0 : first, right = Z.rows ? H.rows : last + 1;
  for (let from = first; from < last; from += LEG) {
    const to = min(from + LEG, last), reach = right - ((right - to - 1) & ~1);
    const leg = zeros(2, to - from, true);
    for (let k = from; k < to; k++) {
      const left = max(first, k - 1), head = H.get(k, left);
      const G = rotation(k == first ? minus(head, complex(x, y)) : head, H.get(k + 1, left));
      rotateRows(G, H, k, left, reach);
      if (k > first) H.set(k + 1, left, complex(0));
      rotateColumns(G, H, k, top, min(k + 2, last) + 1);
      rotateColumns(G, Z, k, 0, Z.rows);
      leg.set(0, k - from, complex(G.c)), leg.set(1, k - from, G.s);
    }
    rotateAlong(leg, H.part(from, to + 1, reach, right));
    release(start);
  }
}

/**
 * Francis's real step with the shifts a + ib and c − ib, where b = 0 or a = c. The window has at
 * least three rows.
 */
export function doubleSweep(
  H: Matrix, Z: Matrix, first: i32, last: i32, a: f64, b: f64, c: f64,
): void {
  const start = mark(), top = Z.rows ? 0 : first, right = Z.rows ? H.rows : last + 1;
  // (x, y, z) starts as a multiple of the first column of (H − σ₁)(H − σ₂), and is then the bulge.
  const corner = H.real(first, first), offset = corner - c;
  const unit = abs(offset) + abs(b) + abs(H.real(first + 1, first));
  const below = H.real(first + 1, first) / unit;
  let x = below * H.real(first, first + 1) + (corner - a) * (offset / unit) + b * (b / unit);
  let y = below * (offset + (H.real(first + 1, first + 1) - a));
  let z = below * H.real(first + 2, first + 1);

  for (let from = first; from < last - 1; from += LEG) {
    const to = min(from + LEG, last - 1), reach = right - ((right - to - 2) & ~3);
    const leg = zeros(3, to - from, false);
    for (let k = from; k < to; k++) {
      const size = abs(x) + abs(y) + abs(z);
      if (size > 0) {
        x /= size, y /= size, z /= size;
        const length = sqrt(x * x + y * y + z * z), beta = x < 0 ? length : -length;
        const tau = (beta - x) / beta, u = y / (x - beta), v = z / (x - beta);
        if (k > first) {
          H.setReal(k, k - 1, beta * size), H.setReal(k + 1, k - 1, 0), H.setReal(k + 2, k - 1, 0);
        }
        for (let j = k; j < reach; j++) reflectTriple(H.at(k, j), 8, tau, u, v);
        reflectThreeColumns(min(k + 3, last) + 1 - top, H.at(top, k), H.stride, tau, u, v);
        reflectThreeColumns(Z.rows, Z.at(0, k), Z.stride, tau, u, v);
        leg.setReal(0, k - from, tau), leg.setReal(1, k - from, u), leg.setReal(2, k - from, v);
      }
      x = H.real(k + 1, k), y = H.real(k + 2, k), z = k + 3 <= last ? H.real(k + 3, k) : 0;
    }
    reflectAlong(leg, H.part(from, to + 2, reach, right));
    release(start);
  }

  const k = last - 1, G = rotation(H.get(k, k - 1), H.get(last, k - 1));
  rotateRows(G, H, k, k - 1, right);
  H.setReal(last, k - 1, 0);
  rotateColumns(G, H, k, top, last + 1);
  rotateColumns(G, Z, k, 0, Z.rows);
  release(start);
}
