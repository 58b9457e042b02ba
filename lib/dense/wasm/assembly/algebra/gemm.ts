// The real product of two matrices, after Goto and van de Geijn: blocks that fit the caches are
// copied into strips four wide, and each pair of strips gives a 4×4 tile, held in registers.

import { mark, release, reserve } from "./memory";
import { bytes, exchanged, fma, increase } from "./vector";

/** A strip of B takes 8 kB of the first cache, and a block of A 192 kB of the second. */
const DEPTH = 256, HEIGHT = 96, WIDTH = 1024;

/** C += c·A·B, m×n from m×k and k×n. Entry (i, l) of A is at a + i·ai + l·al, and so for B. */
export function gemm(
  m: i32, n: i32, k: i32, c: f64, a: usize, ai: usize, al: usize, b: usize, bl: usize, bj: usize,
  out: usize, stride: usize,
): void {
  const start = mark(), deepest = min(k, DEPTH);
  const left = reserve(bytes((min(m, HEIGHT) + 3) * deepest));
  const right = reserve(bytes((min(n, WIDTH) + 3) * deepest));
  for (let j = 0; j < n; j += WIDTH) {
    for (let l = 0; l < k; l += DEPTH) {
      const width = min(WIDTH, n - j), depth = min(DEPTH, k - l);
      packStrips(width, depth, b + j * bj + l * bl, bj, bl, right);
      for (let i = 0; i < m; i += HEIGHT) {
        const height = min(HEIGHT, m - i), corner = out + bytes(i) + j * stride;
        packStrips(height, depth, a + i * ai + l * al, ai, al, left);
        for (let s = 0; s < width; s += 4) {
          const strip = right + bytes(s * depth);
          tiles(height, min(4, width - s), depth, c, left, strip, corner + s * stride, stride);
        }
      }
    }
  }
  release(start);
}

/** The last strip is filled out with copies of its last line, whose results are not used. */
export function packStrips(
  n: i32, depth: i32, from: usize, across: usize, along: usize, to: usize,
): void {
  for (; n > 0; n -= 4, from += 4 * across) {
    const second = min(1, n - 1) * across, third = min(2, n - 1) * across;
    const fourth = min(3, n - 1) * across, end = to + bytes(4 * depth);
    if (across == 8 && n >= 4) {
      for (let p = from; to < end; p += along, to += 32) {
        v128.store(to, v128.load(p)), v128.store(to, v128.load(p, 16), 16);
      }
    }
    for (let p = from; to < end; p += along, to += 32) {
      v128.store(to, v128.load_lane<f64>(p + second, v128.load64_zero(p), 1));
      v128.store(to, v128.load_lane<f64>(p + fourth, v128.load64_zero(p + third), 1), 16);
    }
  }
}

const EDGE = memory.data(128, 16);

/** The m×n part of C, n ≤ 4, that comes from all the strips of A and one of B. */
export function tiles(
  m: i32, n: i32, depth: i32, c: f64, a: usize, strip: usize, out: usize, stride: usize,
): void {
  const end = strip + bytes(4 * depth);
  for (; m > 0; m -= 4, out += 32) {
    let u0 = f64x2.splat(0), u1 = u0, u2 = u0, u3 = u0, v0 = u0, v1 = u0, v2 = u0, v3 = u0;
    let b = strip;
    // Each load has a bounds check, so B comes in pairs, used straight and then crossed.
    do {
      const upper = v128.load(a), lower = v128.load(a, 16);
      let x = v128.load(b);
      u0 = fma(upper, x, u0), v0 = fma(lower, x, v0), x = exchanged(x);
      u1 = fma(upper, x, u1), v1 = fma(lower, x, v1), x = v128.load(b, 16);
      u2 = fma(upper, x, u2), v2 = fma(lower, x, v2), x = exchanged(x);
      u3 = fma(upper, x, u3), v3 = fma(lower, x, v3);
      a += 32, b += 32;
    } while (b != end);

    const whole = m >= 4 && n == 4, p = whole ? out : EDGE, step: usize = whole ? stride : 32;
    const factor = f64x2.splat(c);
    addSquare(p, step, factor, u0, u1), addSquare(p + 2 * step, step, factor, u2, u3);
    addSquare(p + 16, step, factor, v0, v1), addSquare(p + 16 + 2 * step, step, factor, v2, v3);
    if (whole) continue;
    for (let j = 0; j < 4; j++) {
      for (let i = 0; i < 4; i++) {
        if (i < m && j < n) {
          increase(out + bytes(i) + j * stride, load<f64>(EDGE + bytes(i + 4 * j)));
        }
        store<f64>(EDGE + bytes(i + 4 * j), 0);
      }
    }
  }
}

/** Adds a multiple of the 2×2 matrix with the given diagonal and antidiagonal. */
@inline
function addSquare(p: usize, stride: usize, factor: v128, straight: v128, crossed: v128): void {
  const q = p + stride;
  v128.store(p, fma(factor, v128.shuffle<f64>(straight, crossed, 0, 3), v128.load(p)));
  v128.store(q, fma(factor, v128.shuffle<f64>(crossed, straight, 0, 3), v128.load(q)));
}
