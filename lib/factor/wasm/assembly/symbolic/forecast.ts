// What a piece will cost if it is real and no pivot is delayed.

import { BLOCK } from "../../format";
import { filled, Ints, List } from "../lists";
import { frontWork } from "./tree";

/** Returns the fields of `Cost`, in their order. */
export function costOf(
  from: i32, to: i32, isHermitian: bool, parent: Ints, pivots: Ints, labelStart: Ints,
): List<f64> {
  const cost = filled<f64>(4, 0), below = filled<f64>(to - from, 0);
  let top: f64 = 0;
  for (let f = from; f < to; f++) {
    const p = <f64> pivots[f], size = <f64> (labelStart[f + 1] - labelStart[f]), rest = size - p;
    const padded = size + 4, columns = padded + 2 * min(p, BLOCK + 1) + 8;
    const result = 32 + 16 * rest + 8 * rest * (isHermitian ? (rest + 1) / 2 : rest);
    cost[0] = max(cost[0], top + 8 * padded * columns);
    cost[1] = result;
    cost[2] += (rest + p / 2) * (16 * ceil(p / 2) + 4 * ceil(p / 8)) + 6 * p + 16;
    cost[3] += frontWork(p, size);
    top += result - below[f - from];
    if (f < to - 1) below[parent[f] - from] += result;
  }
  return cost;
}
