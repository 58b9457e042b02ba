/** A matrix that is block triangular once permuted: its eigenvalues are those of its blocks. */

import { abs, type Complex, complex, div, sub } from "../dense/complex.ts";
import { adjointOf } from "../operators/structure/combine.ts";
import { principal, strongComponents } from "../operators/structure/components.ts";
import type { Csr } from "../space/csr.ts";
import type { Steps } from "../steps.ts";
import { Factorizer } from "./factorizer.ts";

/** A vector is scaled down when an entry grows past this. */
const HUGE = 1e100;
/** The most flops for one solve with a block, beyond which the structure is no longer free. */
export const AFFORDABLE = 1e10;

export interface Blocks {
  A: Csr;
  /** The rows of each diagonal block, such that A is block upper triangular. */
  members: (block: number) => Int32Array;
  count: number;
  blockOf: Int32Array;
  /** The rows that are blocks by themselves, and all the others. */
  singles: Int32Array;
  core: Int32Array;
}

/** Null unless some block is 1 × 1. */
export function blocksOf(A: Csr): Blocks | null {
  const { order, starts } = strongComponents(A), count = starts.length - 1;
  const members = (b: number): Int32Array => order.subarray(starts[b], starts[b + 1]);
  const blockOf = new Int32Array(A.n);
  for (let b = 0; b < count; b++) {
    for (let k = starts[b]; k < starts[b + 1]; k++) blockOf[order[k]] = b;
  }
  const isSingle = (i: number): boolean => starts[blockOf[i] + 1] - starts[blockOf[i]] === 1;
  if (count === 1 || !order.some(isSingle)) return null;
  const core = order.filter((i) => !isSingle(i)).sort();
  return { A, members, count, blockOf, singles: order.filter(isSingle), core };
}

/** The blocks of Aᴴ, whose eigenvectors are the left ones of A. */
export function adjointBlocks(blocks: Blocks): Blocks {
  const { A, count, members, blockOf } = blocks, mirror = (b: number): number => count - 1 - b;
  return {
    ...blocks,
    A: adjointOf(A),
    members: (b) => members(mirror(b)),
    blockOf: blockOf.map(mirror),
  };
}

export function diagonalEntry({ indptr, indices, data, imag }: Csr, i: number): Complex {
  const k = indices.subarray(indptr[i], indptr[i + 1]).indexOf(i);
  return k < 0 ? complex(0) : complex(data[indptr[i] + k], imag?.[indptr[i] + k] ?? 0);
}

/** The larger blocks, side by side and not coupled. */
export function coreOf({ A, core, blockOf }: Blocks): Csr {
  const { n, indptr: ends, indices, data, imag } = principal(A, core);
  const indptr = new Int32Array(n + 1), kept: number[] = [];
  for (let i = 0; i < n; i++) {
    for (let k = ends[i]; k < ends[i + 1]; k++) {
      if (blockOf[core[indices[k]]] === blockOf[core[i]]) kept.push(k);
    }
    indptr[i + 1] = kept.length;
  }
  const pick = (from: Float64Array): Float64Array => Float64Array.from(kept, (k) => from[k]);
  return {
    n,
    indptr,
    indices: Int32Array.from(kept, (k) => indices[k]),
    data: pick(data),
    imag: imag && pick(imag),
  };
}

/**
 * Makes an eigenvector of one block into one of A, by back substitution through the blocks before
 * it. A pivot below `noise` counts as zero. Returns the factor by which the given part was scaled,
 * or null if a block is too dear to solve with. If `isRough`, larger blocks are passed over.
 */
export function* extend(
  { A, members, count, blockOf }: Blocks,
  value: Complex,
  { re, im }: Record<"re" | "im", Float64Array>,
  { noise, isRough }: { noise: number; isRough: boolean },
): Steps<number | null> {
  const { indptr, indices, data, imag } = A;
  let support = [...re.keys()].filter((i) => re[i] !== 0 || im[i] !== 0), [scale, size] = [1, 1];
  for (let b = count - 1; b >= 0; b--) {
    const rows = members(b), r = [new Float64Array(rows.length), new Float64Array(rows.length)];
    rows.forEach((i, at) => {
      for (let k = indptr[i]; k < indptr[i + 1]; k++) {
        const j = indices[k], c = imag?.[k] ?? 0;
        if (blockOf[j] === b) continue;
        r[0][at] -= data[k] * re[j] - c * im[j];
        r[1][at] -= data[k] * im[j] + c * re[j];
      }
    });
    if (!r.some((part) => part.some(Boolean)) || (isRough && rows.length > 1)) continue;
    if (rows.length === 1) {
      const pivot = sub(diagonalEntry(A, rows[0]), value), known = complex(r[0][0], r[1][0]);
      // A copy of the eigenvalue: either nothing couples the two, or they share one eigenvector.
      if (abs(pivot) < noise && abs(known) < noise * size) continue;
      ({ re: r[0][0], im: r[1][0] } = div(known, abs(pivot) < noise ? complex(noise) : pivot));
    } else {
      const pencil = { A: principal(A, rows), B: null, hermitian: false, complex: true };
      const factorizer = new Factorizer(pencil, {});
      try {
        const inverse = (yield* factorizer.forecast(AFFORDABLE)) &&
          (yield* factorizer.invert(value));
        if (!inverse) return null;
        inverse.factors.solve(r[0], r[1]);
      } finally {
        factorizer.close();
      }
    }
    rows.forEach((i, at) => {
      if (re[i] === 0 && im[i] === 0) support.push(i);
      size = Math.max(size, Math.abs(re[i] += r[0][at]), Math.abs(im[i] += r[1][at]));
    });
    if (size > HUGE) {
      for (const i of support) [re[i], im[i]] = [re[i] / size, im[i] / size];
      support = support.filter((i) => re[i] !== 0 || im[i] !== 0);
      [scale, size] = [scale / size, 1];
    }
  }
  return scale;
}
