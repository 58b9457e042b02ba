// One QR step on rows and columns first..last of a Hessenberg matrix, by chasing a bulge.
// If Z has no rows, only eigenvalues are wanted, and nothing outside that window is updated.

import { Matrix } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { rotateColumns, rotateRows, rotation } from "../algebra/rotation";
import { complex, minus } from "../algebra/scalar";
import { fma, fms, paired } from "../algebra/vector";

/** A complex step with the shift x + iy. */
export function singleSweep(H: Matrix, Z: Matrix, first: i32, last: i32, x: f64, y: f64): void {
  const start = mark(), top = Z.rows ? 0 : first, right = Z.rows ? H.rows : last + 1;
  for (let k = first; k < last; k++) {
    const left = max(first, k - 1), head = H.get(k, left);
    const G = rotation(k == first ? minus(head, complex(x, y)) : head, H.get(k + 1, left));
    rotateRows(G, H, k, left, right);
    if (k > first) H.set(k + 1, left, complex(0));
    rotateColumns(G, H, k, top, min(k + 2, last) + 1);
    rotateColumns(G, Z, k, 0, Z.rows);
    release(start);
  }
}

/**
 * Francis's real step with the shifts a + ib and c − ib, where b = 0 or a = c. The window has at
 * least three rows.
 */
export function doubleSweep(H: Matrix, Z: Matrix, first: i32, last: i32, a: f64, b: f64, c: f64): void {
  const start = mark(), top = Z.rows ? 0 : first, right = Z.rows ? H.rows : last + 1;
  // (x, y, z) starts as a multiple of the first column of (H − σ₁)(H − σ₂), and is then the bulge.
  const corner = H.real(first, first), offset = corner - c;
  const unit = abs(offset) + abs(b) + abs(H.real(first + 1, first));
  const below = H.real(first + 1, first) / unit;
  let x = below * H.real(first, first + 1) + (corner - a) * (offset / unit) + b * (b / unit);
  let y = below * (offset + (H.real(first + 1, first + 1) - a));
  let z = below * H.real(first + 2, first + 1);

  for (let k = first; k < last - 1; k++) {
    const size = abs(x) + abs(y) + abs(z);
    if (size > 0) {
      x /= size, y /= size, z /= size;
      const length = sqrt(x * x + y * y + z * z), beta = x < 0 ? length : -length;
      const tau = (beta - x) / beta, u = y / (x - beta), v = z / (x - beta);
      if (k > first) {
        H.setReal(k, k - 1, beta * size), H.setReal(k + 1, k - 1, 0), H.setReal(k + 2, k - 1, 0);
      }
      reflectThreeRows(right - k, H.at(k, k), H.stride, tau, u, v);
      reflectThreeColumns(min(k + 3, last) + 1 - top, H.at(top, k), H.stride, tau, u, v);
      reflectThreeColumns(Z.rows, Z.at(0, k), Z.stride, tau, u, v);
    }
    x = H.real(k + 1, k), y = H.real(k + 2, k), z = k + 3 <= last ? H.real(k + 3, k) : 0;
  }

  const k = last - 1, G = rotation(H.get(k, k - 1), H.get(last, k - 1));
  rotateRows(G, H, k, k - 1, right);
  H.setReal(last, k - 1, 0);
  rotateColumns(G, H, k, top, last + 1);
  rotateColumns(G, Z, k, 0, Z.rows);
  release(start);
}

/** Applies I − τ·w·wᵀ, w = (1, u, v), to three columns of n entries that begin at p. */
export function reflectThreeColumns(n: i32, p: usize, stride: usize, tau: f64, u: f64, v: f64): void {
  const end = paired(n), q = p + stride, r = q + stride;
  const t = f64x2.splat(tau), w1 = f64x2.splat(u), w2 = f64x2.splat(v);
  for (let i: usize = 0; i < end; i += 16) {
    const x = v128.load(p + i), y = v128.load(q + i), z = v128.load(r + i);
    const s = f64x2.mul(t, fma(w2, z, fma(w1, y, x)));
    v128.store(p + i, f64x2.sub(x, s));
    v128.store(q + i, fms(s, w1, y));
    v128.store(r + i, fms(s, w2, z));
  }
  if (n & 1) reflectTriple(p + end, stride, tau, u, v);
}

/** The same for three rows. */
export function reflectThreeRows(n: i32, p: usize, stride: usize, tau: f64, u: f64, v: f64): void {
  for (; n > 0; n--, p += stride) reflectTriple(p, 8, tau, u, v);
}

@inline
function reflectTriple(p: usize, gap: usize, tau: f64, u: f64, v: f64): void {
  const x = load<f64>(p), y = load<f64>(p + gap), z = load<f64>(p + 2 * gap);
  const s = tau * (x + u * y + v * z);
  store<f64>(p, x - s), store<f64>(p + gap, y - s * u), store<f64>(p + 2 * gap, z - s * v);
}
