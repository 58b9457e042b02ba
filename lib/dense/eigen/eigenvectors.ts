/**
 * Eigenvectors of a Schur form T, and the sensitivity of its eigenvalues.
 *
 * `noise` is the absolute uncertainty of T's entries, and never less than a few ε‖T‖. Eigenvalues
 * whose distance and coupling are both within it are copies of one semisimple eigenvalue: they get
 * independent vectors, and do not make each other look ill conditioned.
 */

import { integer, reject } from "../../errors.ts";
import { frobenius } from "../algebra.ts";
import { blocks } from "./blocks.ts";
import { type Complex, complex, conj, div, sub, ZERO } from "../complex.ts";
import type { Dense } from "../matrix.ts";
import {
  blank,
  EPS,
  get,
  hypot,
  largest,
  magnitude,
  norm,
  normalize,
  type Packed,
  packSquare,
  rescale,
  set,
  unpack,
} from "../packed.ts";
import { addProduct } from "../products.ts";
import { rotateBlock, rotateColumns, rotateRows, type Rotation, rotation } from "../rotation.ts";

/** A solution is scaled down when it grows past this, and no pivot is less than its reciprocal. */
const HUGE = 2 ** 400;

/** How near two eigenvalues must be, and how weakly coupled, to count as copies. */
interface Noise {
  gap: number;
  coupling: number;
}

/** Unit right eigenvectors, column j for `diagonalValues(T)[j]`; real if all the values are. */
export function eigenvectors(T: Dense, noise = 0): Dense {
  const form = triangular(T, noise), X = rightVectors(form.U, form.noise), n = X.rows;
  if (form.pairs.size === 0) return unpack(X);
  for (const [k, G] of form.pairs) rotateRows({ c: G.c, re: -G.re, im: -G.im }, X, k, k, n);
  const re = X.re, im = X.im!;
  for (let j = 0; j < n; j++) {
    const from = j * n, to = from + n;
    if (form.pairs.has(j)) {
      for (let at = from; at < to; at++) set(X, at + n, conj(get(X, at)));
      j++;
    } else {
      // For a real eigenvalue each part is an eigenvector, and the larger is the accurate one.
      if (norm({ ...X, re: im, im: null }, from, to) > Math.SQRT1_2) {
        re.set(im.subarray(from, to), from);
      }
      im.fill(0, from, to);
      rescale(X, 1 / norm(X, from, to), from, to);
    }
  }
  return unpack(X);
}

/** 1/|yᴴx| for the unit left and right eigenvectors of each eigenvalue; it may be Infinity. */
export function conditionNumbers(T: Dense, noise = 0): number[] {
  const form = triangular(T, noise), n = form.U.rows;
  const X = rightVectors(form.U, form.noise), Y = rightVectors(flipped(form.U), form.noise);
  // x ends at entry j and y begins there, so yᴴx has one term.
  const numbers: number[] = [];
  for (let j = 0; j < n; j++) {
    const overlap = X.re[j * (n + 1)] * Y.re[(n - 1 - j) * (n + 1)];
    numbers.push(form.pairs.has(j - 1) ? numbers[j - 1] : 1 / overlap);
  }
  return numbers;
}

/**
 * √(1 + ‖X‖²) with T₁₁·X − X·T₂₂ = T₁₂ and the Frobenius norm: a bound on the norm of the spectral
 * projector on the first k columns. It may be Infinity.
 */
export function projectorNorm(T: Dense, k: number, noise = 0): number {
  const X = decouple(T, k, noise);
  return X ? hypot(1, frobenius(X)) : Infinity;
}

/**
 * X with T₁₁·X − X·T₂₂ = T₁₂, where T₁₁ is k×k, so that the rows of [I X] span its left invariant
 * subspace. Null if it would overflow. For a real T, any imaginary part is amplified rounding.
 */
export function decouple(T: Dense, k: number, noise = 0): Dense | null {
  const form = triangular(T, noise), U = form.U, n = U.rows;
  integer("k", k, 0, n);
  if (form.pairs.has(k - 1)) reject("k", "a boundary between blocks", k);
  const X = blank(k, n - k, U.im !== null);
  for (let j = k, size = 1; j < n; j++) {
    const at = (j - k) * k;
    for (let i = 0; i < k; i++) set(X, at + i, get(U, i + j * n));
    addProduct(k, j - k, 1, X, 0, U, k + j * n, X, at);
    if (substitute(U, k, get(U, j + j * n), X, at, form.noise, size) < 1) return null;
    size = Math.max(size, largest(X, at, at + k));
  }
  for (const [j, G] of form.pairs) {
    const inverse = { c: G.c, re: -G.re, im: -G.im };
    if (j < k) rotateRows(inverse, X, j, 0, n - k);
    else rotateColumns(inverse, X, j - k, 0, k);
  }
  return unpack(X);
}

/** T scaled to a norm of about 1 and made triangular by a complex rotation for each pair. */
function triangular(
  T: Dense,
  uncertainty: number,
): { U: Packed; noise: Noise; pairs: Map<number, Rotation> } {
  const found = blocks(T).filter((block) => block.size === 2), pairs = new Map<number, Rotation>();
  const U = packSquare(T, found.length > 0), n = U.rows, scale = normalize(U);
  // Rounding drives copies apart further than it couples them, and only the coupling is discarded.
  const given = uncertainty / scale, rounding = EPS * norm(U);
  const noise = { gap: Math.max(given, 100 * rounding), coupling: Math.max(given, 8 * rounding) };
  for (const { start: k, value } of found) {
    const at = k + k * n, b = U.re[at + n], c = U.re[at + 1];
    // A block that is scalar to within the noise has every vector for an eigenvector.
    const isScalar = Math.max(Math.abs(b), Math.abs(c)) <= noise.coupling;
    const [x, y] = isScalar ? [1, 1] : [Math.sqrt(Math.abs(b)), Math.sqrt(Math.abs(c))];
    const G = rotation(complex(x), complex(0, c > 0 ? -y : y));
    rotateBlock(G, U, null, k);
    set(U, at, complex(value.re / scale, value.im / scale));
    set(U, at + 1, ZERO);
    set(U, at + n + 1, conj(get(U, at)));
    pairs.set(k, G);
  }
  return { U, noise, pairs };
}

/** U reflected in its antidiagonal, which exchanges left and right eigenvectors. */
function flipped(U: Packed): Packed {
  const n = U.rows, F = blank(n, n, U.im !== null);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j; i++) set(F, n - 1 - j + (n - 1 - i) * n, get(U, i + j * n));
  }
  return F;
}

/** The unit eigenvectors of U, as a triangular matrix whose diagonal is real and not negative. */
function rightVectors(U: Packed, noise: Noise): Packed {
  const n = U.rows, X = blank(n, n, U.im !== null);
  for (let j = 0; j < n; j++) {
    const at = j * n;
    for (let i = at; i < at + j; i++) set(X, i, sub(ZERO, get(U, i)));
    X.re[at + j] = substitute(U, j, get(U, at + j), X, at, noise, 1);
    rescale(X, 1 / norm(X, at, at + j + 1), at, at + j + 1);
  }
  return X;
}

/**
 * Solves (U[:m, :m] − λ)·x = s·b in place, for the b at offset `at` of X, and returns s ≤ 1, which
 * prevents overflow. `size` is that of the vector from which b came, and scales the noise in b.
 */
function substitute(
  U: Packed,
  m: number,
  lambda: Complex,
  X: Packed,
  at: number,
  noise: Noise,
  size: number,
): number {
  const n = U.rows, smallest = Math.max(EPS * hypot(lambda.re, lambda.im), 1 / HUGE);
  let s = 1;
  for (let i = m - 1; i >= 0; i--) {
    const b = get(X, at + i), pivot = sub(get(U, i + i * n), lambda);
    const gap = hypot(pivot.re, pivot.im);
    if (hypot(b.re, b.im) <= (gap <= noise.gap ? noise.coupling * size : 0)) {
      set(X, at + i, ZERO);
      continue;
    }
    set(X, at + i, div(b, gap < smallest ? complex(smallest) : pivot));
    size = Math.max(size, magnitude(X, at + i));
    if (size > HUGE) {
      rescale(X, 1 / size, at, at + m);
      s /= size;
      size = 1;
    }
    addProduct(i, 1, -1, U, i * n, X, at + i, X, at);
  }
  return s;
}
