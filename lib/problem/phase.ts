/** An eigenvector's sign or phase, fixed so that pictures and files do not depend on chance. */

import type { Peers } from "../operators/peers.ts";
import type { Planes } from "../operators/vector.ts";

/** Entries this near the largest tie with it, as in a vector with a symmetry. The first wins. */
const NEARLY = 0.999;

/** Makes the largest entry real and positive. */
export function fixPhase({ re, im }: Planes, peers: Peers<unknown> | null = null): void {
  const agree = peers?.max ?? ((x: number): number => x);
  const square = (i: number): number => re[i] * re[i] + (im ? im[i] * im[i] : 0);
  let largest = 0, first = 0;
  for (let i = 0; i < re.length; i++) largest = Math.max(largest, square(i));
  const bar = NEARLY * agree(largest);
  while (first < re.length && !(square(first) >= bar)) first++;
  const row = first < re.length ? peers?.owned[first] ?? first : Infinity;
  const isHere = agree(-row) === -row && row < Infinity;
  const angle = agree(isHere ? Math.atan2(im?.[first] || 0, re[first]) : -Infinity);
  if (angle === 0 || !Number.isFinite(angle)) return;
  const [c, s] = angle === Math.PI ? [-1, 0] : [Math.cos(angle), Math.sin(angle)];
  for (let i = 0; i < re.length; i++) {
    const a = re[i], b = im ? im[i] : 0;
    re[i] = c * a + s * b;
    if (im) im[i] = c * b - s * a;
  }
}
