/**
 * Normal numbers that depend on the index of a row, and not on who owns it: the counter-based
 * Threefry-2×32 of Salmon, Moraes, Dror and Shaw (2011), feeding Box and Muller's transform.
 */

const ROTATIONS = Int32Array.of(13, 15, 26, 6, 17, 29, 16, 24);
const PARITY = 0x1bd11bda;

/** Fills `re`, and `im` if there is one, for the rows with these indices. */
export function normals(
  indices: Int32Array,
  seed: number,
  stream: number,
  re: Float64Array,
  im: Float64Array | null,
): void {
  const key = Int32Array.of(seed, stream, seed ^ stream ^ PARITY);
  for (let k = 0; k < indices.length; k++) {
    let a = indices[k] + key[0] | 0, b = key[1];
    for (let group = 1; group <= 5; group++) {
      for (let round = 4 * group - 4; round < 4 * group; round++) {
        const turn = ROTATIONS[round & 7];
        a = a + b | 0;
        b = (b << turn | b >>> 32 - turn) ^ a;
      }
      a = a + key[group % 3] | 0;
      b = b + key[(group + 1) % 3] + group | 0;
    }
    const radius = Math.sqrt(-2 * Math.log(((a >>> 0) + 0.5) / 2 ** 32));
    const angle = (b + 0.5) * (Math.PI / 2 ** 31);
    re[k] = radius * Math.cos(angle);
    if (im) im[k] = radius * Math.sin(angle);
  }
}
