/** What a factorization costs, and what it looks like. */

import type { Kind } from "./symbolic/forecast.ts";
import type { Tree } from "./symbolic/tree.ts";

/** The size and cost of a sparse factorization. */
export interface Summary {
  /** LDLᴴ for a Hermitian matrix, and LU for any other. */
  method: "LDL" | "LU";
  /** The order that keeps the factors sparse. */
  ordering: "minimum degree" | "nested dissection";
  /** The number of rows. */
  n: number;
  /** The entries of the factors. */
  entries: number;
  /** The memory at its peak. */
  bytes: number;
  /** The real flops of one factorization. */
  flops: number;
  /** The real flops of one solve. */
  solveFlops: number;
  /** The pattern of the factors: by rows, the share of each of size × size cells that is filled. */
  fill: { size: number; density: Float32Array };
}

/** `below` is the number of entries under the diagonal of L, and of W if it is another matrix. */
export function summarize(
  tree: Tree,
  ordering: Summary["ordering"],
  { hermitian, complex }: Kind,
  { below, bytes, flops }: { below: number; bytes: number; flops: number },
): Summary {
  const { n } = tree, solveFlops = (complex ? 4 : 1) * ((hermitian ? 4 : 2) * below + n);
  const method = hermitian ? "LDL" : "LU";
  return { method, ordering, n, entries: below + n, bytes, flops, solveFlops, fill: tree.fill };
}
