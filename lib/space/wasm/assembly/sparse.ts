// out ← beta·Ax + alpha·x + gamma·z on one tile of a real matrix, whose records are in ../format.ts.
// Deno checks the bounds of every access, so the layouts aim at few accesses above all.

import {
  BLOCK,
  DENSE,
  DIAGONALS,
  END,
  LONG,
  REPEATED,
  SAVE,
  SCATTERED,
  STAR5,
  STAR7,
  STENCIL,
} from "../format";
import { finishBlock, finishSlice, setOperands, THIRD, X } from "./operands";
import { long, repeated, scattered } from "./scattered";
import { at, fma, splat } from "./simd";
import { stars } from "./stars";

export function stencil(p: usize, stop: usize, values: usize): void {
  while (p < stop) {
    const width = at(p, 2), next = p + 12 + 4 * width;
    for (let row = at(p, 0), end = at(p, 1); row < end; row += 64) {
      let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
      for (let q = p + 12, v = values, base = X + row; q < next; q += 4, v += 8) {
        const x = base + at(q, 0), c = splat(v);
        s0 = fma(v128.load(x), c, s0), s1 = fma(v128.load(x, 16), c, s1);
        s2 = fma(v128.load(x, 32), c, s2), s3 = fma(v128.load(x, 48), c, s3);
      }
      finishSlice(row, s0, s1, s2, s3);
    }
    p = next, values += 8 * width;
  }
}

export function diagonals(p: usize, stop: usize): void {
  while (p < stop) {
    const row = at(p, 0), next = p + 8 + 8 * at(p, 1), base = X + row;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0;
    for (p += 8; p < next; p += 8) {
      const pair = load<u64>(p), x = base + <usize> pair, v = <usize> (pair >> 32);
      s0 = fma(v128.load(x), v128.load(v), s0);
      s1 = fma(v128.load(x, 16), v128.load(v, 16), s1);
      s2 = fma(v128.load(x, 32), v128.load(v, 32), s2);
      s3 = fma(v128.load(x, 48), v128.load(v, 48), s3);
    }
    finishSlice(row, s0, s1, s2, s3);
  }
}

@inline
function blocks(p: usize, stop: usize, v: usize, height: i32): void {
  while (p < stop) {
    const row = at(p, 0), next = p + 8 + 4 * at(p, 1), base = X;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (p += 8; p < next; p += 4, v += 16 * height) {
      const x = v128.load(base + at(p, 0));
      s0 = fma(v128.load(v), x, s0);
      if (height > 1) s1 = fma(v128.load(v, 16), x, s1);
      if (height > 2) s2 = fma(v128.load(v, 32), x, s2);
      if (height > 3) s3 = fma(v128.load(v, 48), x, s3);
      if (height > 4) s4 = fma(v128.load(v, 64), x, s4);
      if (height > 5) s5 = fma(v128.load(v, 80), x, s5);
      if (height > 6) s6 = fma(v128.load(v, 96), x, s6);
      if (height > 7) s7 = fma(v128.load(v, 112), x, s7);
    }
    finishBlock(row, 0, height, s0, s1), finishBlock(row, 2, height, s2, s3);
    finishBlock(row, 4, height, s4, s5), finishBlock(row, 6, height, s6, s7);
  }
}

/** Eight streams from memory arrive half as fast again as one. */
export function dense(p: usize, stop: usize, v: usize): void {
  for (; p < stop; p += 16) {
    const row = at(p, 0), d = at(p, 3), x = X + at(p, 1) - v, end = v + at(p, 2), next = v + 8 * d;
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (; v < end; v += 16) {
      const y = v128.load(v + x);
      let a = v;
      s0 = fma(v128.load(a), y, s0), s1 = fma(v128.load(a += d), y, s1);
      s2 = fma(v128.load(a += d), y, s2), s3 = fma(v128.load(a += d), y, s3);
      s4 = fma(v128.load(a += d), y, s4), s5 = fma(v128.load(a += d), y, s5);
      s6 = fma(v128.load(a += d), y, s6), s7 = fma(v128.load(a += d), y, s7);
    }
    v = next;
    finishBlock(row, 0, 8, s0, s1), finishBlock(row, 2, 8, s2, s3);
    finishBlock(row, 4, 8, s4, s5), finishBlock(row, 6, 8, s6, s7);
  }
}

// A function for each variant, so that V8 compiles only those in use, each with all the registers.
export function blocks1(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 1);
}
export function blocks2(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 2);
}
export function blocks3(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 3);
}
export function blocks4(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 4);
}
export function blocks5(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 5);
}
export function blocks6(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 6);
}
export function blocks7(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 7);
}
export function blocks8(p: usize, stop: usize, v: usize): void {
  blocks(p, stop, v, 8);
}

/** `saved` + row is scratch for each row of the tile. */
export function product(
  tile: usize,
  out: usize,
  x: usize,
  z: usize,
  alpha: f64,
  beta: f64,
  gamma: f64,
  saved: usize,
): void {
  setOperands(out, x, z, alpha, beta, gamma);
  let intact = z;
  for (; at(tile, 0) != END; tile += 16) {
    const p = at(tile, 1), stop = at(tile, 2), v = at(tile, 3);
    switch (<i32> at(tile, 0)) {
      case SAVE:
        if (!THIRD || z != out) break;
        for (let q = p; q < stop; q += 4) store<f64>(saved + at(q, 0), load<f64>(z + at(q, 0)));
        intact = saved;
        break;
      case STAR5:
      case STAR7:
        stars(p, stop, v, at(tile, 0) == STAR7);
        break;
      case STENCIL:
        stencil(p, stop, v);
        break;
      case DIAGONALS:
        diagonals(p, stop);
        break;
      case BLOCK + 1:
        blocks1(p, stop, v);
        break;
      case BLOCK + 2:
        blocks2(p, stop, v);
        break;
      case BLOCK + 3:
        blocks3(p, stop, v);
        break;
      case BLOCK + 4:
        blocks4(p, stop, v);
        break;
      case BLOCK + 5:
        blocks5(p, stop, v);
        break;
      case BLOCK + 6:
        blocks6(p, stop, v);
        break;
      case BLOCK + 7:
        blocks7(p, stop, v);
        break;
      case BLOCK + 8:
        blocks8(p, stop, v);
        break;
      case SCATTERED:
        scattered(p, stop, v, intact);
        break;
      case REPEATED:
        repeated(p, stop, v, intact);
        break;
      case LONG:
        long(p, stop, v);
        break;
      case DENSE:
        dense(p, stop, v);
        break;
    }
  }
}
