import { reject } from "../errors.ts";
import type { Space, Vector } from "../space/space.ts";

export function toSeed(value: unknown = 1): number {
  if (!Number.isSafeInteger(value)) reject("seed", "a whole number", value);
  return ((value as number) ^ Math.floor(value as number / 2 ** 32)) >>> 0;
}

/** Each use has its own stream, so that one seed gives GMRES and Arnoldi different vectors. */
const FIRST_STREAM = { arnoldi: 0, gmres: 2 ** 28, probe: 2 ** 29 };

/** A repeatable source of random normal vectors. */
export type Random = () => Vector;

export function randomVectors(space: Space, seed: number, use: keyof typeof FIRST_STREAM): Random {
  let stream = FIRST_STREAM[use];
  return () => {
    const [x] = space.acquire(1);
    space.randomize(x, seed, stream++);
    return x;
  };
}
