import { type NdArray, ndarray } from "../deps.ts";
import { integer, knownKeys, noSurplus } from "../errors.ts";
import { openSpace } from "../space/wasm/open.ts";
import { randomVectors, toSeed } from "../krylov/random.ts";
import { MAX_ORDER } from "./stencil.ts";

/**
 * A repeatable vector of n standard normal numbers, independent of the start vectors that GMRES and
 * Arnoldi draw from the same seed. The default seed is 1.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * // The skewed start vector of the paper's Example 4.
 * const b = gallery.randomVector(1000, { seed: 2 });
 * for (let i = 900; i < 1000; i++) b.set(i, b.get(i) / 100);
 * ```
 */
export function randomVector(n: number, options: { seed?: number } = {}): NdArray {
  noSurplus("gallery.randomVector", arguments, 2);
  knownKeys("the options of randomVector", options, ["seed"]);
  const seed = toSeed(options.seed);
  const x = new Float64Array(integer("n", n, 1, MAX_ORDER));
  const space = openSpace({ n, complex: false, matrices: [], vectors: 1 });
  try {
    space.read(randomVectors(space, seed, "probe")(), x, null);
  } finally {
    space.close();
  }
  return ndarray(x);
}
