/** The diagonal blocks of a Schur form. */

import { type Complex, complex, conj } from "../complex.ts";
import { type Dense, entry, rowCount } from "../matrix.ts";
import { hypot, type Packed, powerOfTwo, TINY } from "../packed.ts";
import { rotateBlock, rotation } from "../rotation.ts";

/** An eigenvalue, or a conjugate pair of a real matrix, named by its member with im > 0. */
export type Block = { start: number; size: 1 | 2; value: Complex };

/** The blocks of T, which is triangular or in standard real Schur form. */
export function blocks(T: Dense): Block[] {
  const n = rowCount(T), found: Block[] = [];
  for (let start = 0; start < n; start += found.at(-1)!.size) {
    const value = entry(T, start, start);
    const below = T.im || start === n - 1 ? 0 : T.re.get(start + 1, start);
    if (below !== 0) {
      value.im = Math.sqrt(Math.abs(below)) * Math.sqrt(Math.abs(T.re.get(start, start + 1)));
    }
    found.push({ start, size: below === 0 ? 1 : 2, value });
  }
  return found;
}

/** The eigenvalues of T, one for each column; a pair gives +im, then −im. */
export function diagonalValues(T: Dense): Complex[] {
  const values = [];
  for (const { size, value } of blocks(T)) {
    values.push(value);
    if (size === 2) values.push(conj(value));
  }
  return values;
}

/**
 * Rotates the real 2×2 block [a, b; c, d] at k to standard form: triangular if its eigenvalues are
 * real, and otherwise with a = d and b·c < 0.
 */
export function standardize(T: Packed, Z: Packed | null, k: number): void {
  const t = T.re, left = k + k * T.rows, right = left + T.rows;
  const a = t[left], d = t[right + 1], half = a / 2 - d / 2;
  if (t[left + 1] === 0) return;
  if (a === d && Math.sign(t[right]) === -Math.sign(t[left + 1])) return;
  const scale = powerOfTwo(Math.max(Math.abs(half), Math.abs(t[right]), Math.abs(t[left + 1])));
  const p = half / scale, b = t[right] / scale, c = t[left + 1] / scale;
  const discriminant = p * p + b * c;
  if (Math.abs(c) < TINY) t[left + 1] = 0;
  else if (discriminant >= 0) {
    // (z, c) is an eigenvector for d + z, and the sign of the root avoids cancellation.
    const z = p + (p < 0 ? -1 : 1) * Math.sqrt(discriminant);
    rotateBlock(rotation(complex(z), complex(c)), T, Z, k);
    t[left] = d + z * scale;
    t[left + 1] = 0;
    t[right + 1] = z === 0 ? d : d - b * c / z * scale;
  } else {
    // The angle θ that levels the diagonal has tan 2θ = −2p/(b + c).
    const sum = b + c, x = sum + (sum < 0 ? -1 : 1) * hypot(sum, 2 * p);
    rotateBlock(rotation(complex(x), complex(-2 * p)), T, Z, k);
    t[left] = t[right + 1] = a / 2 + d / 2;
    standardize(T, Z, k); // Rounding may have made the eigenvalues real.
  }
}
