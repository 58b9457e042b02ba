// Plain loops on complex vectors, and matrices of many shapes, to check the kernels against.

import assert from "node:assert/strict";
import { complex } from "../../lib/dense/complex.ts";
import type { Complex } from "../../lib/dense/complex.ts";
import type { Csr } from "../../lib/space/csr.ts";
import type { Blend, Space, Vector } from "../../lib/space/space.ts";

export type Plain = { re: Float64Array; im: Float64Array };
type Row = [column: number, re: number, im?: number][];

/** Uniform numbers in [−1, 1). */
export function generator(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) | 0) / 2 ** 31;
}

export const blank = (n: number): Plain => ({ re: new Float64Array(n), im: new Float64Array(n) });

export function get(space: Space, x: Vector): Plain {
  const v = blank(space.n);
  space.read(x, v.re, v.im);
  return v;
}

/** Random vectors, in the space and as plain copies. */
export function fill(space: Space, count: number, random: () => number): [Vector[], Plain[]] {
  const V = space.acquire(count);
  return [
    V,
    V.map((x) => {
      const v = blank(space.n);
      v.re = v.re.map(random);
      if (space.complex) v.im = v.im.map(random);
      space.write(x, v.re, space.complex ? v.im : null);
      return v;
    }),
  ];
}

/** Σ cₖ·vₖ. */
export function sum(n: number, terms: [Complex, Plain][]): Plain {
  const out = blank(n);
  for (const [c, v] of terms) {
    for (let i = 0; i < n; i++) {
      out.re[i] += c.re * v.re[i] - c.im * v.im[i];
      out.im[i] += c.re * v.im[i] + c.im * v.re[i];
    }
  }
  return out;
}

export function dot(v: Plain, w: Plain): Complex {
  let re = 0, im = 0;
  for (let i = 0; i < v.re.length; i++) {
    re += v.re[i] * w.re[i] + v.im[i] * w.im[i];
    im += v.re[i] * w.im[i] - v.im[i] * w.re[i];
  }
  return complex(re, im);
}

export function product(A: Csr, x: Plain, blend: Omit<Blend, "z">, z: Plain | null): Plain {
  const y = blank(A.n);
  for (let i = 0; i < A.n; i++) {
    for (let k = A.indptr[i]; k < A.indptr[i + 1]; k++) {
      const j = A.indices[k], re = A.data[k], im = A.imag?.[k] ?? 0;
      y.re[i] += re * x.re[j] - im * x.im[j];
      y.im[i] += re * x.im[j] + im * x.re[j];
    }
  }
  return sum(A.n, [[blend.beta, y], [blend.alpha, x], [blend.gamma, z ?? blank(A.n)]]);
}

/** Every entry agrees to `tolerance` times the largest. */
export function assertClose(actual: Plain, expected: Plain, tolerance = 1e-13): void {
  let error = 0, size = 0;
  for (const part of ["re", "im"] as const) {
    expected[part].forEach((value, i) => {
      error = Math.max(error, Math.abs(actual[part][i] - value));
      size = Math.max(size, Math.abs(value));
    });
  }
  assert.ok(error <= tolerance * size, `error ${error} in entries of size ${size}`);
}

/** The matrix with the given rows; entries outside it are dropped, and of repeats the last stays. */
export function fromRows(n: number, row: (i: number) => Row, isComplex = false): Csr {
  const indptr = new Int32Array(n + 1), indices = [], data = [], imag = [];
  for (let i = 0; i < n; i++) {
    const entries = new Map(row(i).filter(([j]) => j >= 0 && j < n).map((e) => [e[0], e]));
    for (const [j, re, im = 0] of [...entries.values()].sort((a, b) => a[0] - b[0])) {
      indices.push(j), data.push(re), imag.push(im);
    }
    indptr[i + 1] = indices.length;
  }
  return {
    n,
    indptr,
    indices: Int32Array.from(indices),
    data: Float64Array.from(data),
    imag: isComplex ? Float64Array.from(imag) : null,
  };
}

/** The (2d + 1)-point stencil on a grid; `value` gives row i's k-th coefficient. */
export function grid(sides: number[], value: (i: number, k: number) => number): Csr {
  return fromRows(sides.reduce((a, b) => a * b), (i) => {
    const row: Row = [[i, value(i, 0)]];
    let stride = 1;
    sides.forEach((side, d) => {
      const position = Math.floor(i / stride) % side;
      if (position > 0) row.push([i - stride, value(i, 2 * d + 1)]);
      if (position < side - 1) row.push([i + stride, value(i, 2 * d + 2)]);
      stride *= side;
    });
    return row;
  });
}

/** A with its rows and columns in one random order. */
export function shuffled(A: Csr, random: () => number): Csr {
  const keys = Array.from({ length: A.n }, random);
  const order = keys.map((_, i) => i).sort((a, b) => keys[a] - keys[b]);
  const place = new Int32Array(A.n);
  order.forEach((old, i) => place[old] = i);
  return fromRows(A.n, (i) => {
    const row: Row = [];
    for (let k = A.indptr[order[i]]; k < A.indptr[order[i] + 1]; k++) {
      row.push([place[A.indices[k]], A.data[k], A.imag?.[k]]);
    }
    return row;
  }, A.imag !== null);
}
