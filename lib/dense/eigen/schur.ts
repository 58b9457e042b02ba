/** The Schur form and the eigenvalues of a dense matrix. */

import { adjoint, plus } from "../algebra.ts";
import { balance } from "./balance.ts";
import { blocks, diagonalValues, standardize } from "./blocks.ts";
import { abs, type Complex, complex, div, mul, ONE } from "../complex.ts";
import { triangularize } from "./francis.ts";
import { accumulate, reduceToHessenberg } from "../householder.ts";
import { isolate } from "./isolate.ts";
import type { Dense } from "../matrix.ts";
import {
  blank,
  get,
  normalize,
  pack,
  type Packed,
  packSquare,
  rescale,
  set,
  TINY,
  unpack,
} from "../packed.ts";
import { diagonalizeTridiagonal } from "./tridiagonal.ts";

export { type Block, blocks, diagonalValues } from "./blocks.ts";

/** A·Z = Z·T, with Z unitary and T triangular but for the conjugate pairs of a real A. */
export interface Schur {
  T: Dense;
  Z: Dense;
}

interface Options {
  /** Take (A + Aᴴ)/2 for A, so that T is real and diagonal. */
  hermitian?: boolean;
}

/** The Schur form of A, real if A is. */
export function schur(A: Dense, { hermitian = false }: Options = {}): Schur {
  const { T, Z } = decompose(A, hermitian, true);
  return { T: unpack(T), Z: unpack(Z!) };
}

/** The eigenvalues of A, in no order except that a real A's pairs are adjacent, +im first. */
export function eigenvalues(A: Dense, { hermitian = false }: Options = {}): Complex[] {
  if (hermitian) return diagonalValues(unpack(decompose(A, true, false).T));
  const { values, rest } = isolate(A);
  return values.concat(diagonalValues(unpack(decompose(balance(rest).B, false, false).T)));
}

function decompose(A: Dense, hermitian: boolean, wantZ: boolean): { T: Packed; Z: Packed | null } {
  let T = packSquare(A), scale = normalize(T);
  if (hermitian) {
    T = pack(plus(unpack(T), adjoint(unpack(T))));
    scale *= normalize(T) / 2;
  }
  const reflectors = reduceToHessenberg(T);
  const Z = wantZ ? accumulate(reflectors, T.rows, T.rows, T.im !== null) : null;
  if (hermitian) T = diagonalize(T, Z);
  else triangularize(T, Z);
  rescale(T, scale);
  // Undoing the scale may have made a corner of a block underflow.
  for (const { start, size } of blocks(unpack(T))) if (size === 2) standardize(T, Z, start);
  return { T, Z };
}

/** The diagonal form of H, which is Hermitian and so tridiagonal but for rounding. */
function diagonalize(H: Packed, Z: Packed | null): Packed {
  const n = H.rows, d = new Float64Array(n), e = new Float64Array(n);
  // Giving each column of Z a phase makes the subdiagonal real and positive.
  for (let j = 0, phase = ONE; j < n; j++) {
    d[j] = H.re[j + j * n];
    if (Z) { for (let at = j * n; at < (j + 1) * n; at++) set(Z, at, mul(get(Z, at), phase)); }
    if (j === n - 1) break;
    const below = mul(get(H, j + 1 + j * n), phase);
    e[j] = abs(below);
    phase = e[j] < TINY ? ONE : div(below, complex(e[j]));
  }
  diagonalizeTridiagonal(d, e, Z);
  const D = blank(n, n, H.im !== null);
  d.forEach((value, j) => D.re[j + j * n] = value);
  return D;
}
