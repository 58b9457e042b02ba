// The shape of the Cholesky factor under an order, found in time almost linear in the graph.

import { filled, Ints } from "../lists";

function inverseOf(n: i32, order: Ints): Ints {
  const position = filled<i32>(n, 0);
  for (let k = 0; k < n; k++) position[order[k]] = k;
  return position;
}

/** Liu's algorithm (1986), with path compression. */
function eliminationTree(n: i32, indptr: Ints, indices: Ints, order: Ints): Ints {
  const position = inverseOf(n, order), parent = filled<i32>(n, n), ancestor = filled<i32>(n, n);
  for (let k = 0; k < n; k++) {
    for (let e = indptr[order[k]], end = indptr[order[k] + 1]; e < end; e++) {
      for (let j = position[indices[e]]; j < k;) {
        const next = ancestor[j];
        ancestor[j] = k;
        if (next == n) parent[j] = k;
        j = next;
      }
    }
  }
  return parent;
}

/**
 * The place of each node in a postorder of a forest whose parents follow their children, and whose
 * roots have the parent n. Among siblings, those marked `early` come first.
 */
export function postorder(n: i32, parent: Ints, early: Ints | null): Ints {
  const size = filled<i32>(n + 1, 1), low = filled<i32>(n + 1, 0), high = filled<i32>(n + 1, n);
  for (let j = 0; j < n; j++) size[parent[j]] += size[j];
  // From the top down, each node takes a range from one end or the other of its parent's.
  const place = filled<i32>(n + 1, n);
  for (let j = n - 1; j >= 0; j--) {
    const p = parent[j];
    if (early && early[j]) low[j] = low[p], low[p] += size[j];
    else high[p] -= size[j], low[j] = high[p];
    high[j] = low[j] + size[j] - 1, place[j] = high[j];
  }
  return place;
}

/**
 * Gilbert, Ng and Peyton (1994). Row i of the factor is a subtree, whose leaves are among i's
 * neighbours. A weight of 1 at each leaf, and of −1 where two meet and above i, adds up over the
 * descendants of a column to 1 just if the column is in that subtree.
 */
function countColumns(
  n: i32, indptr: Ints, indices: Ints, order: Ints, parent: Ints, weight: Ints,
): void {
  const position = inverseOf(n, order), first = filled<i32>(n + 1, n), set = filled<i32>(n, 0);
  const lastSeen = filled<i32>(n, -1), lastLeaf = filled<i32>(n, -1);
  for (let j = 0; j < n; j++) set[j] = j;
  for (let j = 0; j < n; j++) {
    const p = parent[j];
    if (first[j] == n) first[j] = j, weight[j] += 1;
    first[p] = min(first[p], first[j]);
    weight[p] -= 1;
    for (let e = indptr[order[j]], end = indptr[order[j] + 1]; e < end; e++) {
      const i = position[indices[e]];
      if (i < j) continue;
      if (lastSeen[i] < first[j]) {
        weight[j] += 1;
        let meeting = lastLeaf[i];
        if (meeting >= 0) {
          for (; set[meeting] != meeting; meeting = set[meeting]) set[meeting] = set[set[meeting]];
          weight[meeting] -= 1;
        }
        lastLeaf[i] = j;
      }
      lastSeen[i] = j;
    }
    if (p < n) set[j] = p;
  }
  for (let j = 0; j < n; j++) weight[parent[j]] += weight[j];
}

/** Turns `order` into a postorder, and fills in the rest of `Columns`. `counts` is n + 1 zeros. */
export function findColumns(
  n: i32, indptr: Ints, indices: Ints, order: Ints, parent: Ints, counts: Ints,
): void {
  const tree = eliminationTree(n, indptr, indices, order), place = postorder(n, tree, null);
  for (let k = 0; k < n; k++) parent[place[k]] = place[tree[k]], tree[k] = order[k];
  for (let k = 0; k < n; k++) order[place[k]] = tree[k];
  countColumns(n, indptr, indices, order, parent, counts);
}

/** Σ count, or Σ count². */
export function sumOf(n: i32, counts: Ints, isSquared: bool): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < n; j++) sum += <f64> counts[j] * (isSquared ? counts[j] : 1);
  return sum;
}
