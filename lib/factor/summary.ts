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

const PICTURE_SIZE = 96;

/** The pattern before any pivot is delayed. It has both triangles, for W mirrors L. */
function pictureOf({ n, pivots, labels, labelStart, position }: Tree): Summary["fill"] {
  const size = Math.min(n, PICTURE_SIZE), counts = new Float64Array(size * size);
  const cellOf = (k: number): number => Math.floor(k * size / n);
  const startOf = (cell: number): number => Math.ceil(cell * n / size);
  for (let f = 0, from = 0; f < pivots.length; f++) {
    // The front's columns, a cell at a time.
    for (let at = labelStart[f], end = from + pivots[f]; from < end;) {
      const cell = cellOf(from), width = Math.min(end, startOf(cell + 1)) - from;
      counts[cell * size + cell] += width * width / 2;
      from += width, at += width;
      for (let k = at; k < labelStart[f + 1]; k++) {
        counts[cellOf(position[labels[k]]) * size + cell] += width;
      }
    }
  }
  const density = new Float32Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const area = (startOf(i + 1) - startOf(i)) * (startOf(j + 1) - startOf(j));
      density[i * size + j] = (counts[i * size + j] + counts[j * size + i]) / area;
    }
  }
  return { size, density };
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
  return { method, ordering, n, entries: below + n, bytes, flops, solveFlops, fill: fillOf(tree) };
}

/** A summary outlives its tree, so the picture is drawn at once, but only once. */
const pictures = new WeakMap<Tree, Summary["fill"]>();

function fillOf(tree: Tree): Summary["fill"] {
  if (!pictures.has(tree)) pictures.set(tree, pictureOf(tree));
  return pictures.get(tree)!;
}
