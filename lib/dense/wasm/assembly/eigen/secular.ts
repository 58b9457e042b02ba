// The eigenproblem of diag(d) + z·zᵀ, where d ascends strictly, no z is zero, and the norm is
// about 1. Its eigenvalues are the roots of f(λ) = 1 + Σ zᵢ²/(dᵢ − λ), one above each dᵢ.

import { inner, Matrix, norm, rescale, zeros } from "../algebra/matrix";
import { mark, release } from "../algebra/memory";
import { Complex, complex, EPS, im, re } from "../algebra/scalar";
import { stalled } from "./francis";

/** Overwrites d with the eigenvalues, and returns the eigenvectors. */
export function solveSecular(d: Matrix, z: Matrix): Matrix {
  const n = d.rows, S = zeros(n, n, false), start = mark();
  const roots = zeros(n, 1, false), weights = zeros(n, 1, false);
  // Gu and Eisenstat: the computed roots are exact for a nearby z, whose vectors are orthogonal.
  for (let i = 0; i < n; i++) weights.setReal(i, 0, 1);
  for (let j = 0; j < n; j++) roots.setReal(j, 0, secularRoot(d, z, j, S.column(j), weights));
  for (let i = 0; i < n; i++) {
    weights.setReal(i, 0, copysign(sqrt(abs(weights.real(i))), z.real(i)));
  }
  for (let j = 0; j < n; j++) {
    secularVector(S.column(j), weights);
    d.setReal(j, 0, roots.real(j));
  }
  release(start);
  return S;
}

export function secularVector(gaps: Matrix, z: Matrix): void {
  for (let i = 0; i < z.rows; i++) gaps.setReal(i, 0, z.real(i) / gaps.real(i));
  rescale(gaps, 1 / norm(gaps));
}

/**
 * Root j. Writes each dᵢ − λ to `gaps`, to full relative accuracy, for λ is sought as an offset
 * from the nearer pole; and multiplies `weights` by this root's factor in Löwner's formula for z².
 */
export function secularRoot(d: Matrix, z: Matrix, j: i32, gaps: Matrix, weights: Matrix): f64 {
  const n = d.rows, isLast = j == n - 1;
  const half = isLast ? inner(z, z) : (d.real(j + 1) - d.real(j)) / 2;
  const isLow = isLast || 1 + re(poles(d, z, 0, n, d.real(j), half)) >= 0;
  const origin = d.real(isLow ? j : j + 1);
  let low = isLow ? 0 : -half, high = isLow ? 2 * half : 0, offset = isLow ? half : -half;

  for (let steps = 0;; steps++) {
    const left = poles(d, z, 0, j + 1, origin, offset);
    const right = poles(d, z, j + 1, n, origin, offset);
    const f = 1 + re(left) + re(right);
    if (abs(f) <= 2 * EPS * (1 - re(left) + re(right))) break;
    if (f < 0) low = offset;
    else high = offset;

    // Li's middle way: each of the two sums is modelled by a constant and its nearest pole.
    const below = d.real(j) - origin - offset;
    let step = below * f / (f - below * im(left));
    if (!isLast) {
      const above = d.real(j + 1) - origin - offset, both = below * above;
      const a = (below + above) * f - both * (im(left) + im(right)), b = both * f;
      const c = f - below * im(left) - above * im(right), root = sqrt(abs(a * a - 4 * b * c));
      step = a <= 0 ? (a - root) / (2 * c) : 2 * b / (a + root);
    }
    if (abs(step) <= EPS * abs(offset) || high - low <= 2 * EPS * abs(offset)) break;
    offset += step;
    if (steps >= TRUSTED || !(low < offset && offset < high)) offset = bisect(low, high);
    if (steps > 1000) stalled();
  }

  for (let i = 0; i < n; i++) {
    const gap = d.real(i) - origin - offset;
    gaps.setReal(i, 0, gap);
    weights.setReal(i, 0, weights.real(i) * (i == j ? gap : gap / (d.real(i) - d.real(j))));
  }
  return origin + offset;
}

/** The model takes about four steps. After this many, bisection makes sure of an end. */
const TRUSTED = 40;

/** A root may be many decades nearer to the pole at 0 than the other end of its bracket is. */
function bisect(low: f64, high: f64): f64 {
  return (low + high) / (low == 0 || high == 0 ? 64 : 2);
}

/** Terms from..to of f at origin + offset, with their derivative in the second lane. */
export function poles(d: Matrix, z: Matrix, from: i32, to: i32, origin: f64, offset: f64): Complex {
  let sum: f64 = 0, slope: f64 = 0;
  for (let p = d.at(from, 0), q = z.at(from, 0), end = d.at(to, 0); p < end; p += 8, q += 8) {
    const weight = load<f64>(q), ratio = weight / (load<f64>(p) - origin - offset);
    sum += weight * ratio;
    slope += ratio * ratio;
  }
  return complex(sum, slope);
}
