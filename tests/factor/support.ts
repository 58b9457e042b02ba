/** Random pencils of awkward kinds, and checks that use only their entries. */

import assert from "node:assert/strict";
import { matrix } from "../../mod.ts";
import { finish } from "../../lib/steps.ts";
import { analyze, factorize } from "../../lib/factor/mod.ts";
import { zeros } from "../../lib/dense/matrix.ts";
import { entries } from "../workloads.ts";

export const csrOf = (input) => matrix(input).csr;

export const pencilOf = (A, B = null, { hermitian = false, complex = false } = {}) => ({
  A,
  B,
  hermitian,
  complex: complex || A.imag !== null || (B?.imag ?? null) !== null,
});

export const factorsOf = (pencil, re = 0, im = 0, options = {}) =>
  finish(factorize(finish(analyze(pencil)), { re, im }, options));

/** Calls `visit(i, j, re, im)` for the terms of A − σB. */
function forEachTerm({ A, B }, shift, visit) {
  for (const [M, re, im] of [[A, 1, 0], [B, -shift.re, -shift.im]]) {
    for (let i = 0; i < A.n; i++) {
      if (!M) visit(i, i, re, im);
      for (let e = M?.indptr[i]; e < M?.indptr[i + 1]; e++) {
        const x = M.data[e], y = M.imag?.[e] ?? 0;
        visit(i, M.indices[e], re * x - im * y, re * y + im * x);
      }
    }
  }
}

export function denseOf(pencil, shift) {
  const { n } = pencil.A, M = zeros(n, n, pencil.complex);
  forEachTerm(pencil, shift, (i, j, re, im) => {
    M.re.data[i + j * n] += re;
    if (M.im) M.im.data[i + j * n] += im;
  });
  return M;
}

export const largest = (...planes) =>
  Math.max(...planes.map((x) => x?.reduce((top, value) => Math.max(top, Math.abs(value)), 0) ?? 0));

export function randomVector({ A: { n }, complex }, random) {
  const plane = () => Float64Array.from({ length: n }, () => 2 * random() - 1);
  return { re: plane(), im: complex ? plane() : null };
}

export function solved(factors, b, isAdjoint = false) {
  const x = { re: b.re.slice(), im: b.im?.slice() ?? null };
  factors[isAdjoint ? "solveAdjoint" : "solve"](x.re, x.im);
  return x;
}

/** ‖b − Mx‖/(‖M‖‖x‖), with ‖M‖ the largest sum of the terms of a row or a column. */
export function backwardError(pencil, shift, b, x, isAdjoint = false) {
  const { n } = pencil.A, sums = new Float64Array(2 * n);
  const re = b.re.slice(), im = b.im?.slice() ?? new Float64Array(n);
  forEachTerm(pencil, shift, (i, j, p, q) => {
    if (isAdjoint) [i, j, q] = [j, i, -q];
    const u = x.re[j], v = x.im?.[j] ?? 0, size = Math.abs(p) + Math.abs(q);
    re[i] -= p * u - q * v, im[i] -= p * v + q * u;
    sums[i] += size, sums[n + j] += size;
  });
  return largest(re, im) / ((largest(sums) || 1) * largest(x.re, x.im));
}

export function assertStable(pencil, shift, factors, random, label, limit = 5e-14) {
  for (const isAdjoint of [false, true]) {
    const b = randomVector(pencil, random);
    const error = backwardError(pencil, shift, b, solved(factors, b, isAdjoint), isAdjoint);
    assert.ok(error < limit, `${label}, shift ${shift.re}: backward error ${error}`);
  }
}

/** Diffusion on an N × N × N grid, with some convection. */
export const cube = (N, wind) =>
  csrOf(entries(N ** 3, (add) => {
    for (let i = 0; i < N ** 3; i++) {
      add(i, i, 6);
      for (const step of [1, N, N * N]) {
        if (Math.floor(i / step) % N > 0) add(i, i - step, -1 - wind), add(i - step, i, -1 + wind);
      }
    }
  }));

export const shuffled = (n, random) =>
  Array.from({ length: n }, (_, i) => [random(), i]).sort((a, b) => a[0] - b[0]).map(([, i]) => i);

/** Each calls `put(i, j, size = 1)` for the entries of a pattern. */
export const PATTERNS = {
  scattered(n, put, pick) {
    for (let i = 0; i < n; i++) put(i, i), put(i, pick(n)), put(pick(n), i);
  },
  "zero diagonal"(n, put, pick) {
    for (let i = 0; i < n; i++) for (let k = 0; k < 3; k++) put(i, (i + 1 + pick(n - 1)) % n);
  },
  "weak diagonal on a grid"(n, put) {
    const side = Math.ceil(Math.sqrt(n));
    for (let i = 0; i < n; i++) {
      put(i, i, 1e-9);
      for (const j of [i - side, i - 1, i + 1, i + side]) if (0 <= j && j < n) put(i, j);
    }
  },
  "saddle point"(n, put, pick) {
    const m = Math.ceil(0.7 * n);
    for (let i = 0; i < m; i++) put(i, i), put(i, (i + 1) % m);
    for (let i = m; i < n; i++) for (const j of [i - m, pick(m)]) put(i, j), put(j, i);
  },
  dense(n, put) {
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) put(i, j);
  },
  "dense rows"(n, put, pick) {
    const hubs = [pick(n), pick(n)];
    for (let i = 0; i < n; i++) put(i, i), put(hubs[0], i), put(i, hubs[1]);
  },
  tree(n, put, pick) {
    for (let i = 1, j; i < n; i++) put(i, j = pick(i)), put(j, i);
  },
  permutation(n, put, _, random) {
    shuffled(n, random).forEach((j, i) => put(i, j));
  },
  triangular(n, put, pick, random) {
    const order = shuffled(n, random);
    for (let i = 0; i < n; i++) put(order[i], order[i]), put(order[i], order[pick(i + 1)], 0.3);
  },
  "empty rows and columns"(n, put, pick) {
    for (let k = 0; k < n; k++) put(pick(n), pick(n));
  },
};

/** Entries are of either sign and of size ½ to 1, times `scale(i, j)`. */
export function randomCsr(pattern, n, { hermitian, complex }, random, scale = () => 1) {
  const value = () => (random() < 0.5 ? -1 : 1) * (1 + random()) / 2;
  return csrOf(entries(n, (add) => {
    const put = (i, j, size = 1) => {
      const re = value() * size * scale(i, j), im = complex ? value() * size * scale(i, j) : 0;
      if (!hermitian) return add(i, j, re, im);
      add(i, j, re, i === j ? 0 : im), add(j, i, re, i === j ? 0 : -im);
    };
    PATTERNS[pattern](n, put, (k) => Math.floor(k * random()), random);
  }));
}

export const KINDS = [false, true].flatMap((hermitian) =>
  [false, true].map((complex) => ({ hermitian, complex }))
);
