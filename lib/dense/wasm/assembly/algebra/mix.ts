// Three or four real rows or columns, changed in place by a 4×4 U that is the identity beyond them.

import { Matrix } from "./matrix";
import { fma, gather, paired, scatter } from "./vector";

/**
 * U is too large for the registers. At a fixed address, its loads at least need no bounds check.
 */
const HELD = memory.data(128, 16);

@inline function held(i: i32, j: i32): v128 { return v128.load64_splat(HELD + 8 * i + 32 * j); }

/** Column j of U, applied to (a, b, c, d). */
@inline
function combination(j: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  return fma(held(3, j), d, fma(held(2, j), c, fma(held(1, j), b, f64x2.mul(held(0, j), a))));
}

/** A ← A·U. */
export function mixColumns(A: Matrix, U: Matrix): void {
  // A missing fourth column is played by the third, which is stored last.
  const p = A.data, q = p + A.stride, r = q + A.stride, s = A.at(0, A.columns - 1);
  const end = paired(A.rows);
  memory.copy(HELD, U.data, 128);
  for (let i: usize = 0; i < end; i += 16) {
    const a = v128.load(p + i), b = v128.load(q + i), c = v128.load(r + i), d = v128.load(s + i);
    v128.store(s + i, combination(3, a, b, c, d));
    v128.store(r + i, combination(2, a, b, c, d));
    v128.store(q + i, combination(1, a, b, c, d));
    v128.store(p + i, combination(0, a, b, c, d));
  }
  if (A.rows & 1) mixLines(U, A.columns, p + end, A.stride, 1, 0);
}

/** A ← Uᵀ·A. */
export function mixRows(U: Matrix, A: Matrix): void {
  mixLines(U, A.rows, A.data, 8, A.columns, A.stride);
}

/** Applies Uᵀ to `count` lines, `step` apart, each of `size` numbers that lie `gap` apart. */
function mixLines(U: Matrix, size: i32, p: usize, gap: usize, count: i32, step: usize): void {
  const u = U.data, fourth = (size - 1) * gap;
  const a0 = gather(u, 32), b0 = gather(u + 8, 32);
  const c0 = gather(u + 16, 32), d0 = gather(u + 24, 32);
  const a1 = gather(u + 64, 32), b1 = gather(u + 72, 32);
  const c1 = gather(u + 80, 32), d1 = gather(u + 88, 32);
  for (; count > 0; count--, p += step) {
    const a = v128.load64_splat(p), b = v128.load64_splat(p + gap);
    const c = v128.load64_splat(p + 2 * gap), d = v128.load64_splat(p + fourth);
    const lower = fma(d1, d, fma(c1, c, fma(b1, b, f64x2.mul(a1, a))));
    scatter(p, gap, fma(d0, d, fma(c0, c, fma(b0, b, f64x2.mul(a0, a)))));
    store<f64>(p + fourth, f64x2.extract_lane(lower, 1));
    store<f64>(p + 2 * gap, f64x2.extract_lane(lower, 0));
  }
}
