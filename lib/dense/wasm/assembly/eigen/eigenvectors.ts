// Eigenvectors of a Schur form by substitution. ../../../eigen/eigenvectors.ts explains `noise`.

import {
  addColumn, assign, copy, largest, Matrix, norm, normalize, rescale, zeros,
} from "../algebra/matrix";
import { mark, release, reserve } from "../algebra/memory";
import { addProduct } from "../algebra/product";
import {
  invert, rotateBlock, rotateColumns, rotateRows, Rotation, rotation,
} from "../algebra/rotation";
import {
  Complex, complex, conj, EPS, magnitude, minus, modulus, over, quotient, times,
} from "../algebra/scalar";
import { blockValue, isPair } from "./blocks";

/** 2⁴⁰⁰. A solution is scaled down when it grows past this, and no pivot is less than 1/HUGE. */
const HUGE: f64 = 2.5822498780869086e120;

/** T divided by `scale`, to a norm of about 1, and made triangular by a rotation for each pair. */
@unmanaged
export class Triangular {
  U: Matrix;
  scale: f64;
  /** How near two eigenvalues must be, and how weakly coupled, to count as copies. */
  gap: f64;
  coupling: f64;
}

function triangular(T: Matrix, noise: f64): Triangular {
  const n = T.rows, form = changetype<Triangular>(reserve(offsetof<Triangular>()));
  let hasPairs = false;
  for (let k = 0; k < n; k++) hasPairs = hasPairs || isPair(T, k);
  const U = copy(T, hasPairs), scale = normalize(U);
  const rounding = EPS * norm(U), none = zeros(0, n, false);
  form.U = U, form.scale = scale;
  // Rounding drives copies apart further than it couples them, and only the coupling is discarded.
  form.gap = max(noise / scale, 100 * rounding), form.coupling = max(noise / scale, 8 * rounding);
  for (let k = 0; k < n; k++) {
    if (!isPair(T, k)) continue;
    const value = over(blockValue(T, k), scale);
    rotateBlock(pairRotation(T, k, form), U, none, k);
    U.set(k, k, value), U.set(k + 1, k, complex(0)), U.set(k + 1, k + 1, conj(value));
  }
  return form;
}

function pairRotation(T: Matrix, k: i32, form: Triangular): Rotation {
  const b = abs(T.real(k, k + 1)) / form.scale, c = abs(T.real(k + 1, k)) / form.scale;
  // A block that is scalar to within the noise has every vector for an eigenvector.
  const isScalar = max(b, c) <= form.coupling, x = isScalar ? 1 : sqrt(b);
  const y = isScalar ? 1 : sqrt(c);
  return rotation(complex(x), complex(0, T.real(k + 1, k) > 0 ? -y : y));
}

/** Unit right eigenvectors; real if all the values are. */
export function eigenvectors(T: Matrix, noise: f64): Matrix {
  const n = T.rows, form = triangular(T, noise), X = zeros(n, n, form.U.isComplex);
  for (let j = 0; j < n; j += isPair(T, j) ? 2 : 1) rightVector(form, form.U, j, X.column(j));
  if (X.isComplex == T.isComplex) return X;

  for (let k = 0; k < n; k++) {
    if (isPair(T, k)) rotateRows(invert(pairRotation(T, k, form)), X, k, k, n);
  }
  for (let j = 0; j < n; j++) {
    if (isPair(T, j - 1)) for (let i = 0; i <= j; i++) X.set(i, j, conj(X.get(i, j - 1)));
    else if (!isPair(T, j)) makeReal(X.column(j));
  }
  return X;
}

/** For a real eigenvalue each part of x is an eigenvector, and the larger is the accurate one. */
function makeReal(x: Matrix): void {
  const real = x.column(0), imaginary = x.column(0);
  imaginary.data += x.imag;
  real.imag = imaginary.imag = 0;
  const larger = norm(imaginary) > Math.SQRT1_2 ? imaginary : real;
  assign(real, larger, 1 / norm(larger));
  memory.fill(imaginary.data, 0, x.rows << 3);
}

/** 1/|yᴴx| for the unit left and right eigenvectors of each eigenvalue. */
export function conditionNumbers(T: Matrix, noise: f64): Matrix {
  const n = T.rows, form = triangular(T, noise), U = form.U, numbers = zeros(n, 1, false);
  // Reflection in the antidiagonal exchanges left and right eigenvectors.
  const flipped = zeros(n, n, U.isComplex), x = zeros(n, 1, U.isComplex);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j; i++) flipped.set(n - 1 - j, n - 1 - i, U.get(i, j));
  }
  for (let j = 0; j < n; j++) {
    // x ends at entry j and y begins there, so yᴴx has one term.
    if (isPair(T, j - 1)) numbers.setReal(j, 0, numbers.real(j - 1));
    else {
      const overlap = rightVector(form, U, j, x) * rightVector(form, flipped, n - 1 - j, x);
      numbers.setReal(j, 0, 1 / overlap);
    }
  }
  return numbers;
}

/** X with T₁₁·X − X·T₂₂ = T₁₂, where T₁₁ is k×k; null if it would overflow. */
export function decouple(T: Matrix, k: i32, noise: f64): Matrix | null {
  const n = T.rows, form = triangular(T, noise), U = form.U, X = copy(U.part(0, k, k, n));
  for (let j = k, size: f64 = 1; j < n; j++) {
    const x = X.column(j - k);
    addProduct(x, 1, X.part(0, k, 0, j - k), U.part(k, j, j, j + 1));
    if (substitute(form, U, U.get(j, j), x, size) < 1) return null;
    size = max(size, largest(x));
  }
  for (let j = 0; j < n; j++) {
    if (!isPair(T, j)) continue;
    const G = invert(pairRotation(T, j, form));
    if (j < k) rotateRows(G, X, j, 0, n - k);
    else rotateColumns(G, X, j - k, 0, k);
  }
  return X;
}

/**
 * Writes the unit eigenvector j of U to x[:j+1], and returns its entry j, real and not negative.
 */
function rightVector(form: Triangular, U: Matrix, j: i32, x: Matrix): f64 {
  const start = mark(), head = x.part(0, j, 0, 1), whole = x.part(0, j + 1, 0, 1);
  assign(head, U.part(0, j, j, j + 1), -1);
  x.set(j, 0, complex(substitute(form, U, U.get(j, j), head, 1)));
  rescale(whole, 1 / norm(whole));
  release(start);
  return x.real(j);
}

/**
 * Solves (U[:m, :m] − λ)·x = s·b in place, for the b of m entries in x, and returns s ≤ 1, which
 * prevents overflow. `size` is that of the vector from which b came, and scales the noise in b.
 */
function substitute(form: Triangular, U: Matrix, lambda: Complex, x: Matrix, size: f64): f64 {
  const smallest = max(EPS * modulus(lambda), 1 / HUGE);
  let s: f64 = 1;
  for (let i = x.rows - 1; i >= 0; i--) {
    const b = x.get(i), pivot = minus(U.get(i, i), lambda), gap = modulus(pivot);
    if (gap <= form.gap ? modulus(b) <= form.coupling * size : magnitude(b) == 0) {
      x.set(i, 0, complex(0));
      continue;
    }
    x.set(i, 0, quotient(b, gap < smallest ? complex(smallest) : pivot));
    size = max(size, x.magnitude(i));
    if (size > HUGE) {
      rescale(x, 1 / size);
      s /= size;
      size = 1;
    }
    addColumn(x, times(x.get(i), -1), U, i, i);
  }
  return s;
}
