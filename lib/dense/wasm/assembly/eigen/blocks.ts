// The 2×2 blocks of a real Schur form.

import { Matrix } from "../algebra/matrix";
import { rotateBlock, rotation } from "../algebra/rotation";
import { Complex, complex, hypot, powerOfTwo, TINY } from "../algebra/scalar";

/** Whether a conjugate pair begins at k. */
export function isPair(T: Matrix, k: i32): bool {
  return !T.isComplex && k >= 0 && k + 1 < T.rows && T.real(k + 1, k) != 0;
}

/** The eigenvalue of the block at k; of a pair, the one with im > 0. */
export function blockValue(T: Matrix, k: i32): Complex {
  if (!isPair(T, k)) return T.get(k, k);
  return complex(T.real(k, k), sqrt(abs(T.real(k + 1, k))) * sqrt(abs(T.real(k, k + 1))));
}

/**
 * Rotates the real block [a, b; c, d] at k to standard form: triangular if its eigenvalues are
 * real, and otherwise with a = d and b·c < 0.
 */
export function standardize(T: Matrix, Z: Matrix, k: i32): void {
  const a = T.real(k, k), above = T.real(k, k + 1), below = T.real(k + 1, k);
  const d = T.real(k + 1, k + 1), half = a / 2 - d / 2;
  if (below == 0 || (a == d && above != 0 && (above < 0) != (below < 0))) return;
  const scale = powerOfTwo(max(abs(half), max(abs(above), abs(below))));
  const p = half / scale, b = above / scale, c = below / scale, discriminant = p * p + b * c;
  if (abs(c) < TINY) T.setReal(k + 1, k, 0);
  else if (discriminant >= 0) {
    // (z, c) is an eigenvector for d + z, and the sign of the root avoids cancellation.
    const z = p < 0 ? p - sqrt(discriminant) : p + sqrt(discriminant);
    rotateBlock(rotation(complex(z), complex(c)), T, Z, k);
    T.setReal(k, k, d + z * scale);
    T.setReal(k + 1, k, 0);
    T.setReal(k + 1, k + 1, z == 0 ? d : d - b * c / z * scale);
  } else {
    // The angle θ that levels the diagonal has tan 2θ = −2p/(b + c).
    const sum = b + c, x = sum < 0 ? sum - hypot(sum, 2 * p) : sum + hypot(sum, 2 * p);
    rotateBlock(rotation(complex(x), complex(-2 * p)), T, Z, k);
    T.setReal(k, k, a / 2 + d / 2);
    T.setReal(k + 1, k + 1, a / 2 + d / 2);
    standardize(T, Z, k); // Rounding may have made the eigenvalues real.
  }
}

export function standardizeAll(T: Matrix, Z: Matrix): void {
  for (let k = 0; k < T.rows; k++) if (isPair(T, k)) standardize(T, Z, k);
}
