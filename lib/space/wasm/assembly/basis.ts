// Inner products and updates of lists of real vectors, over the bytes [from, to) of each.
// Four vectors of V meet one or two of W in registers, or eight meet one, since memory delivers
// more to eight streams. Matrices are packed by columns, and their
// height and the list V are padded to a multiple of four.

import { at, fma, splat, total } from "./simd";

@inline
function accumulate(address: usize, sum: v128): void {
  store<f64>(address, load<f64>(address) + total(sum));
}

export function inner4x1(V: usize, w: usize, G: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3);
  let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  for (let i = from; i < to; i += 32) {
    const y = v128.load(w + i, 16), x = v128.load(w + i);
    b0 = fma(v128.load(v0 + i, 16), y, b0);
    a0 = fma(v128.load(v0 + i), x, a0);
    b1 = fma(v128.load(v1 + i, 16), y, b1);
    a1 = fma(v128.load(v1 + i), x, a1);
    b2 = fma(v128.load(v2 + i, 16), y, b2);
    a2 = fma(v128.load(v2 + i), x, a2);
    b3 = fma(v128.load(v3 + i, 16), y, b3);
    a3 = fma(v128.load(v3 + i), x, a3);
  }
  accumulate(G, f64x2.add(a0, b0));
  accumulate(G + 8, f64x2.add(a1, b1));
  accumulate(G + 16, f64x2.add(a2, b2));
  accumulate(G + 24, f64x2.add(a3, b3));
}

export function inner8x1(V: usize, w: usize, G: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3);
  const v4 = at(V, 4), v5 = at(V, 5), v6 = at(V, 6), v7 = at(V, 7);
  let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, a4 = a0, a5 = a0, a6 = a0, a7 = a0;
  for (let i = from; i < to; i += 32) {
    const y = v128.load(w + i, 16), x = v128.load(w + i);
    a0 = fma(v128.load(v0 + i, 16), y, fma(v128.load(v0 + i), x, a0));
    a1 = fma(v128.load(v1 + i, 16), y, fma(v128.load(v1 + i), x, a1));
    a2 = fma(v128.load(v2 + i, 16), y, fma(v128.load(v2 + i), x, a2));
    a3 = fma(v128.load(v3 + i, 16), y, fma(v128.load(v3 + i), x, a3));
    a4 = fma(v128.load(v4 + i, 16), y, fma(v128.load(v4 + i), x, a4));
    a5 = fma(v128.load(v5 + i, 16), y, fma(v128.load(v5 + i), x, a5));
    a6 = fma(v128.load(v6 + i, 16), y, fma(v128.load(v6 + i), x, a6));
    a7 = fma(v128.load(v7 + i, 16), y, fma(v128.load(v7 + i), x, a7));
  }
  accumulate(G, a0), accumulate(G + 8, a1), accumulate(G + 16, a2), accumulate(G + 24, a3);
  accumulate(G + 32, a4), accumulate(G + 40, a5), accumulate(G + 48, a6), accumulate(G + 56, a7);
}

export function inner4x2(V: usize, W: usize, G: usize, H: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3), w0 = at(W, 0), w1 = at(W, 1);
  let a0 = f64x2.splat(0), a1 = a0, a2 = a0, a3 = a0, b0 = a0, b1 = a0, b2 = a0, b3 = a0;
  for (let i = from; i < to; i += 16) {
    const x = v128.load(w0 + i), y = v128.load(w1 + i);
    let v = v128.load(v0 + i);
    a0 = fma(v, x, a0), b0 = fma(v, y, b0);
    v = v128.load(v1 + i);
    a1 = fma(v, x, a1), b1 = fma(v, y, b1);
    v = v128.load(v2 + i);
    a2 = fma(v, x, a2), b2 = fma(v, y, b2);
    v = v128.load(v3 + i);
    a3 = fma(v, x, a3), b3 = fma(v, y, b3);
  }
  accumulate(G, a0), accumulate(G + 8, a1), accumulate(G + 16, a2), accumulate(G + 24, a3);
  accumulate(H, b0), accumulate(H + 8, b1), accumulate(H + 16, b2), accumulate(H + 24, b3);
}

/** G ← G + VᵀW. */
export function inner(V: usize, p: i32, W: usize, q: i32, G: usize, from: usize, to: usize): void {
  let i = 0;
  if (q == 1) for (; i + 8 <= p; i += 8) inner8x1(V + 4 * i, at(W, 0), G + 8 * i, from, to);
  for (; i < p; i += 4) {
    for (let j = 0; j < q; j += 2) {
      const g = G + 8 * (i + j * p);
      if (j + 1 < q) inner4x2(V + 4 * i, W + 4 * j, g, g + 8 * p, from, to);
      else inner4x1(V + 4 * i, at(W, j), g, from, to);
    }
  }
}

export function update4x1(V: usize, w: usize, C: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3);
  const c0 = splat(C), c1 = splat(C + 8), c2 = splat(C + 16), c3 = splat(C + 24);
  for (let i = from; i < to; i += 32) {
    let y = v128.load(w + i, 16), x = v128.load(w + i);
    y = fma(v128.load(v0 + i, 16), c0, y), x = fma(v128.load(v0 + i), c0, x);
    y = fma(v128.load(v1 + i, 16), c1, y), x = fma(v128.load(v1 + i), c1, x);
    y = fma(v128.load(v2 + i, 16), c2, y), x = fma(v128.load(v2 + i), c2, x);
    y = fma(v128.load(v3 + i, 16), c3, y), x = fma(v128.load(v3 + i), c3, x);
    v128.store(w + i, y, 16), v128.store(w + i, x);
  }
}

/** For the three-term recurrence, whose two vectors come padded to four. */
export function update2x1(V: usize, w: usize, C: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), c0 = splat(C), c1 = splat(C + 8);
  for (let i = from; i < to; i += 32) {
    const y = fma(v128.load(v1 + i, 16), c1, fma(v128.load(v0 + i, 16), c0, v128.load(w + i, 16)));
    const x = fma(v128.load(v1 + i), c1, fma(v128.load(v0 + i), c0, v128.load(w + i)));
    v128.store(w + i, y, 16), v128.store(w + i, x);
  }
}

export function update8x1(V: usize, w: usize, C: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3);
  const v4 = at(V, 4), v5 = at(V, 5), v6 = at(V, 6), v7 = at(V, 7);
  const c0 = splat(C), c1 = splat(C + 8), c2 = splat(C + 16), c3 = splat(C + 24);
  const c4 = splat(C + 32), c5 = splat(C + 40), c6 = splat(C + 48), c7 = splat(C + 56);
  for (let i = from; i < to; i += 32) {
    let y = v128.load(w + i, 16), x = v128.load(w + i);
    y = fma(v128.load(v0 + i, 16), c0, y), x = fma(v128.load(v0 + i), c0, x);
    y = fma(v128.load(v1 + i, 16), c1, y), x = fma(v128.load(v1 + i), c1, x);
    y = fma(v128.load(v2 + i, 16), c2, y), x = fma(v128.load(v2 + i), c2, x);
    y = fma(v128.load(v3 + i, 16), c3, y), x = fma(v128.load(v3 + i), c3, x);
    y = fma(v128.load(v4 + i, 16), c4, y), x = fma(v128.load(v4 + i), c4, x);
    y = fma(v128.load(v5 + i, 16), c5, y), x = fma(v128.load(v5 + i), c5, x);
    y = fma(v128.load(v6 + i, 16), c6, y), x = fma(v128.load(v6 + i), c6, x);
    y = fma(v128.load(v7 + i, 16), c7, y), x = fma(v128.load(v7 + i), c7, x);
    v128.store(w + i, y, 16), v128.store(w + i, x);
  }
}

export function update4x2(V: usize, W: usize, C: usize, D: usize, from: usize, to: usize): void {
  const v0 = at(V, 0), v1 = at(V, 1), v2 = at(V, 2), v3 = at(V, 3), w0 = at(W, 0), w1 = at(W, 1);
  const c0 = splat(C), c1 = splat(C + 8), c2 = splat(C + 16), c3 = splat(C + 24);
  const d0 = splat(D), d1 = splat(D + 8), d2 = splat(D + 16), d3 = splat(D + 24);
  // A line of the cache at a time, so that the addresses are found only once for it.
  for (let i = from; i < to; i += 64) {
    let x: v128, y: v128, v: v128;
    x = v128.load(w0 + i, 0), y = v128.load(w1 + i, 0);
    v = v128.load(v0 + i, 0), x = fma(v, c0, x), y = fma(v, d0, y);
    v = v128.load(v1 + i, 0), x = fma(v, c1, x), y = fma(v, d1, y);
    v = v128.load(v2 + i, 0), x = fma(v, c2, x), y = fma(v, d2, y);
    v = v128.load(v3 + i, 0), x = fma(v, c3, x), y = fma(v, d3, y);
    v128.store(w0 + i, x, 0), v128.store(w1 + i, y, 0);
    x = v128.load(w0 + i, 16), y = v128.load(w1 + i, 16);
    v = v128.load(v0 + i, 16), x = fma(v, c0, x), y = fma(v, d0, y);
    v = v128.load(v1 + i, 16), x = fma(v, c1, x), y = fma(v, d1, y);
    v = v128.load(v2 + i, 16), x = fma(v, c2, x), y = fma(v, d2, y);
    v = v128.load(v3 + i, 16), x = fma(v, c3, x), y = fma(v, d3, y);
    v128.store(w0 + i, x, 16), v128.store(w1 + i, y, 16);
    x = v128.load(w0 + i, 32), y = v128.load(w1 + i, 32);
    v = v128.load(v0 + i, 32), x = fma(v, c0, x), y = fma(v, d0, y);
    v = v128.load(v1 + i, 32), x = fma(v, c1, x), y = fma(v, d1, y);
    v = v128.load(v2 + i, 32), x = fma(v, c2, x), y = fma(v, d2, y);
    v = v128.load(v3 + i, 32), x = fma(v, c3, x), y = fma(v, d3, y);
    v128.store(w0 + i, x, 32), v128.store(w1 + i, y, 32);
    x = v128.load(w0 + i, 48), y = v128.load(w1 + i, 48);
    v = v128.load(v0 + i, 48), x = fma(v, c0, x), y = fma(v, d0, y);
    v = v128.load(v1 + i, 48), x = fma(v, c1, x), y = fma(v, d1, y);
    v = v128.load(v2 + i, 48), x = fma(v, c2, x), y = fma(v, d2, y);
    v = v128.load(v3 + i, 48), x = fma(v, c3, x), y = fma(v, d3, y);
    v128.store(w0 + i, x, 48), v128.store(w1 + i, y, 48);
  }
}

/** W ← W + V·C. */
export function update(V: usize, p: i32, W: usize, q: i32, C: usize, from: usize, to: usize): void {
  let i = 0;
  if (q == 1) for (; i + 8 <= p; i += 8) update8x1(V + 4 * i, at(W, 0), C + 8 * i, from, to);
  for (; i < p; i += 4) {
    for (let j = 0; j < q; j += 2) {
      const c = C + 8 * (i + j * p);
      if (j + 1 < q) update4x2(V + 4 * i, W + 4 * j, c, c + 8 * p, from, to);
      else if (v128.any_true(v128.load(c, 16))) update4x1(V + 4 * i, at(W, j), c, from, to);
      else update2x1(V + 4 * i, at(W, j), c, from, to);
    }
  }
}
