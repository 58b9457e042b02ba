import { INNER, TRANSFORM, TRANSFORM_ROWS, UPDATE, UPDATE_INNER, UPDATE_SCALE } from "../format";
import { inner, update } from "./basis";
import { at, fma, gather } from "./simd";
import { clear, scale } from "./vector";
export { combine, scale, squares } from "./vector";
export { normals, seed } from "./random";

export function basis(kind: i32, V: usize, p: i32, W: usize, q: i32, C: usize, G: usize, factor: f64, length: usize): void {
  if (kind == TRANSFORM) {
    const block: usize = 8 * TRANSFORM_ROWS, aside = G + ((4 * q + 63) & ~63);
    for (let from: usize = 0; from < length; from += block) {
      const to = min(from + block, length);
      for (let j = 0; j < q; j++) store<usize>(G + 4 * j, aside + j * block - from);
      clear(aside, q * block);
      update(V, p, G, q, C, from, to);
      for (let j = 0; j < q; j++) scale(at(W, j) + from, 1, aside + j * block, to - from);
    }
    return;
  }
  if (kind == INNER || kind == UPDATE_INNER) clear(G, 8 * p * q);
  for (let from: usize = 0; from < length; from += 8192) {
    const to = min(from + 8192, length);
    if (kind != INNER) update(V, p, W, q, C, from, to);
    if (kind == INNER || kind == UPDATE_INNER) inner(V, p, W, q, G, from, to);
  }
}

/** out ← beta·Ax + alpha·x + gamma·z over slices of four rows. */
export function slices(A: usize, out: usize, x: usize, z: usize, alpha: f64, beta: f64, gamma: f64, from: usize, to: usize): usize {
  const a = f64x2.splat(alpha), b = f64x2.splat(beta), c = f64x2.splat(gamma);
  for (let i = from; i < to; i += 32) {
    let s = f64x2.splat(0), t = s;
    const end = A + 16 + 48 * load<i32>(A);
    for (A += 16; A < end; A += 48) {
      s = fma(v128.load(A, 16), gather(x + at(A, 0), x + at(A, 1)), s);
      t = fma(v128.load(A, 32), gather(x + at(A, 2), x + at(A, 3)), t);
    }
    s = fma(a, v128.load(x + i), f64x2.mul(s, b));
    t = fma(a, v128.load(x + i, 16), f64x2.mul(t, b));
    if (z) s = fma(c, v128.load(z + i), s), t = fma(c, v128.load(z + i, 16), t);
    v128.store(out + i, s), v128.store(out + i, t, 16);
  }
  return A;
}
