// Which columns are eliminated together, in one dense front.

import { filled, Ints } from "../lists";

/**
 * Whether a child should join its parent, at the price of zeros (Ashcraft and Grimes, 1989). That
 * saves passing its `shared` rows up, and a narrow panel in every solve. It costs flops on all the
 * `zeros` of the joint front, but a solve sees only those in a panel that holds columns of both.
 */
@inline
function isWorthJoining(pivots: f64, shared: f64, size: f64, zeros: f64): bool {
  const newRows = size - pivots - shared;
  return min(pivots, 4) * newRows <= 12 + shared && zeros * size <= 8 * shared * shared + 1000;
}

/**
 * Joins columns of the same structure, and then supernodes that are nearly alike. It returns how
 * many there are, and puts each column's in `owner`. On entry `parent` and `size` describe the
 * columns; on return they and `pivots` describe the supernodes, of which parents still come last.
 */
export function findSupernodes(n: i32, parent: Ints, size: Ints, pivots: Ints, owner: Ints): i32 {
  // A supernode goes by its last column, at which `joined` ends with −1.
  const zeros = filled<f64>(n, 0), joined = filled<i32>(n, -1), last = filled<i32>(n, 0);
  for (let j = 0; j < n; j++) pivots[j] = 1;
  for (let j = 0; j < n; j++) {
    const p = parent[j];
    if (p == n || pivots[p] > 1 || size[j] - pivots[j] != size[p]) continue;
    joined[j] = p, pivots[p] += pivots[j], size[p] += pivots[j];
  }
  for (let j = n - 1; j >= 0; j--) last[j] = joined[j] < 0 ? j : last[joined[j]];
  for (let j = 0; j < n; j++) {
    if (joined[j] >= 0 || parent[j] == n) continue;
    const p = last[parent[j]], shared = size[j] - pivots[j];
    const total = zeros[j] + zeros[p] + <f64> pivots[j] * (size[p] - shared);
    if (!isWorthJoining(pivots[j], shared, size[p] + pivots[j], total)) continue;
    joined[j] = p, pivots[p] += pivots[j], size[p] += pivots[j], zeros[p] = total;
  }

  let count = 0;
  for (let j = 0; j < n; j++) if (joined[j] < 0) owner[j] = count, count++;
  for (let j = n - 1; j >= 0; j--) if (joined[j] >= 0) owner[j] = owner[joined[j]];
  for (let j = 0; j < n; j++) {
    if (joined[j] >= 0) continue;
    const s = owner[j];
    parent[s] = parent[j] < n ? owner[parent[j]] : count, pivots[s] = pivots[j], size[s] = size[j];
  }
  return count;
}
