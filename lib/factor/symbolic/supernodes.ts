/** Which columns are eliminated together, in one dense front. */

import type { Columns } from "./columns.ts";

/** Parents follow their children, and a root's parent is the number of supernodes. */
export interface Supernodes {
  /** The supernode of each column. */
  owner: Int32Array;
  parent: Int32Array;
  pivots: Int32Array;
  /** The order of each front. */
  size: Int32Array;
}

/**
 * Whether a child should join its parent, at the price of zeros (Ashcraft and Grimes, 1989). That
 * saves passing its `shared` rows up, and a narrow panel in every solve. It costs flops on all the
 * `zeros` of the joint front, but a solve sees only those in a panel that holds columns of both.
 */
function isWorthJoining(pivots: number, shared: number, size: number, zeros: number): boolean {
  const newRows = size - pivots - shared;
  return Math.min(pivots, 4) * newRows <= 16 + shared && zeros * size <= 8 * shared * shared + 1000;
}

/** Joins columns of the same structure, and then small supernodes that are nearly alike. */
export function supernodesOf({ parent, counts }: Columns): Supernodes {
  const n = parent.length, pivots = new Int32Array(n).fill(1), size = counts.slice();
  const zeros = new Float64Array(n);
  // A supernode goes by its last column, at which `joined` ends; `joined` is −1 there.
  const joined = new Int32Array(n).fill(-1);
  for (let j = 0; j < n; j++) {
    const p = parent[j];
    if (p === n || pivots[p] > 1 || counts[j] !== counts[p] + 1) continue;
    joined[j] = p, pivots[p] += pivots[j], size[p] += pivots[j];
  }
  const last = new Int32Array(n);
  for (let j = n - 1; j >= 0; j--) last[j] = joined[j] < 0 ? j : last[joined[j]];
  let count = 0;
  for (let j = 0; j < n; j++) {
    if (joined[j] >= 0) continue;
    count++;
    if (parent[j] === n) continue;
    const p = last[parent[j]], shared = size[j] - pivots[j];
    const total = zeros[j] + zeros[p] + pivots[j] * (size[p] - shared);
    if (!isWorthJoining(pivots[j], shared, size[p] + pivots[j], total)) continue;
    joined[j] = p, pivots[p] += pivots[j], size[p] += pivots[j], zeros[p] = total, count--;
  }
  return numbered(count, joined, parent, pivots, size);
}

function numbered(
  count: number,
  joined: Int32Array,
  parent: Int32Array,
  pivots: Int32Array,
  size: Int32Array,
): Supernodes {
  const n = joined.length, owner = new Int32Array(n), list = () => new Int32Array(count);
  const nodes = { owner, parent: list(), pivots: list(), size: list() };
  for (let j = n - 1, s = count; j >= 0; j--) {
    owner[j] = joined[j] < 0 ? --s : owner[joined[j]];
    if (joined[j] >= 0) continue;
    nodes.parent[s] = parent[j] < n ? owner[parent[j]] : count;
    nodes.pivots[s] = pivots[j], nodes.size[s] = size[j];
  }
  return nodes;
}
