/** Which eigenvalues are wanted, and in what order. */

import { abs, type Complex, distance } from "../dense/complex.ts";
import type { Which } from "./records.ts";

export interface Goal {
  which: Which;
  target: Complex;
}

/** Smaller is more wanted. It changes by no more than z does. */
export function keyOf({ which, target }: Goal, z: Complex): number {
  switch (which) {
    case "SM":
      return distance(z, target);
    case "LM":
      return -abs(z);
    case "LR":
      return -z.re;
    case "SR":
      return z.re;
  }
}

/**
 * Most wanted first. Values whose keys agree to within `blur` tie, and then the larger real part
 * comes first, and after that the larger imaginary part.
 */
export function inOrder<T extends { value: Complex }>(
  items: readonly T[],
  goal: Goal,
  blur: (z: Complex) => number,
): T[] {
  const criteria = [(z: Complex) => keyOf(goal, z), (z: Complex) => -z.re, (z: Complex) => -z.im];
  const arrange = (group: T[], depth: number): T[] => {
    const key = ({ value }: T): number => criteria[depth](value);
    const ties: T[][] = [];
    for (const item of group.toSorted((a, b) => key(a) - key(b))) {
      const tie = ties.at(-1);
      if (tie && key(item) - key(tie[0]) <= blur(item.value)) tie.push(item);
      else ties.push([item]);
    }
    return ties.flatMap((tie) => {
      if (depth + 1 < criteria.length) return arrange(tie, depth + 1);
      return tie.sort((a, b) => keyOf(goal, a.value) - keyOf(goal, b.value));
    });
  };
  return arrange([...items], 0);
}
