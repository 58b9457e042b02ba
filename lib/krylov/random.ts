import { reject } from "../errors.ts";
import type { Space, Vector } from "../space/space.ts";

export function toSeed(value: unknown = 1): number {
  if (!Number.isSafeInteger(value)) reject("seed", "a whole number", value);
  return ((value as number) ^ Math.floor(value as number / 2 ** 32)) >>> 0;
}

/** Each use has its own stream, so that one seed gives GMRES and Arnoldi different vectors. */
const FIRST_STREAM = {
  arnoldi: 0,
  gmres: 2 ** 28,
  probe: 2 ** 29,
  search: 2 ** 30,
  mass: 3 * 2 ** 28,
};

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

/**
 * A seed that depends on the given vectors, which may stem from an earlier call with this `seed`.
 * Vectors drawn from it are independent of all that went into them.
 */
export function seedAfter(space: Space, seed: number, given: readonly Vector[]): number {
  if (given.length === 0) return seed;
  const x = randomVectors(space, seed, "probe")();
  const words = new Uint32Array(space.inner(given, [x]).re.data.buffer);
  space.release([x]);
  // The multiplier is 2³² over the golden ratio, as in Knuth's hashing.
  return words.reduce((hash, word) => Math.imul(hash ^ hash >>> 15 ^ word, 0x9e3779b1), ~seed) >>>
    0;
}
