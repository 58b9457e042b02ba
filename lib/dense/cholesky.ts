/** The Cholesky factorization, and triangular systems. */

import { reject } from "../errors.ts";
import { type Complex, complex, div } from "./complex.ts";
import { type Dense, rowCount } from "./matrix.ts";
import { blank, get, pack, type Packed, packSquare, set, unpack } from "./packed.ts";
import { addProduct } from "./products.ts";

/**
 * The upper triangular R with Rᴴ·R = G and a positive diagonal, from the upper triangle of G. Null
 * unless G is finite and positive definite.
 */
export function cholesky(G: Dense): Dense | null {
  const A = packSquare(G), n = A.rows, R = blank(n, n, A.im !== null);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j; i++) {
      const rest = get(A, i + j * n), known = dot(R, i * n, j * n, i);
      rest.re -= known.re, rest.im -= known.im;
      if (i < j) set(R, i + j * n, div(rest, get(R, i + i * n)));
      else if (rest.re > 0 && rest.re < Infinity) R.re[j + j * n] = Math.sqrt(rest.re);
      else return null;
    }
  }
  return unpack(R);
}

/** xᴴ·y for the stretches of A's storage that begin at x and y. */
function dot({ re, im }: Packed, x: number, y: number, length: number): Complex {
  let sumRe = 0, sumIm = 0;
  for (let i = 0; i < length; i++) sumRe += re[x + i] * re[y + i];
  for (let i = 0; im && i < length; i++) {
    sumRe += im[x + i] * im[y + i];
    sumIm += re[x + i] * im[y + i] - im[x + i] * re[y + i];
  }
  return complex(sumRe, sumIm);
}

/**
 * R⁻¹·B, from the upper triangle of R. A zero on the diagonal gives entries that are not finite.
 */
export function solveUpper(R: Dense, B: Dense): Dense {
  const U = packSquare(R), X = pack(B, R.im !== null), n = U.rows;
  if (rowCount(B) !== n) reject("the row count of a right-hand side", `${n}`, rowCount(B));
  for (let at = 0; at < X.re.length; at += n) {
    for (let i = n - 1; i >= 0; i--) {
      set(X, at + i, div(get(X, at + i), get(U, i + i * n)));
      addProduct(i, 1, -1, U, i * n, X, at + i, X, at);
    }
  }
  return unpack(X);
}
