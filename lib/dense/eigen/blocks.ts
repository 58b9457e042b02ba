/** The diagonal blocks of a Schur form. */

import { type Complex, conj } from "../complex.ts";
import { type Dense, entry, rowCount } from "../matrix.ts";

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

/** Whether columns k − 1 and k of T are a pair. */
export const cutsPair = (T: Dense, k: number): boolean =>
  !T.im && k > 0 && k < rowCount(T) && T.re.get(k, k - 1) !== 0;

/** The eigenvalues of T, one for each column; a pair gives +im, then −im. */
export function diagonalValues(T: Dense): Complex[] {
  const values = [];
  for (const { size, value } of blocks(T)) {
    values.push(value);
    if (size === 2) values.push(conj(value));
  }
  return values;
}
