/** Pairs with closed forms, and an independent check of a generalized result. */

import assert from "node:assert/strict";
import { matrix } from "../../mod.ts";
import { countRight, range } from "./support.ts";

export function fromEntries(n, entries) {
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  const imag = entries.some((entry) => entry[3]) ? entries.map((entry) => entry[3] ?? 0) : null;
  return matrix({ n, rows, columns, values, imag });
}

export const band = (n, [below, middle, above], offset = 0) =>
  range(n, (i) => [[i, i, middle], ...(i > 0 ? [[i, i - 1, below], [i - 1, i, above]] : [])])
    .flat().map(([i, j, value]) => [i + offset, j + offset, value]);

const kron = (P, Q, n) =>
  P.flatMap(([i, j, a]) => Q.map(([k, l, b]) => [i * n + k, j * n + l, a * b]));

/** Linear elements on a grid of N points a side: K, M and all their eigenvalues. */
export function elements(N, dimensions) {
  const [k, m] = [band(N, [-1, 2, -1]), band(N, [1 / 6, 4 / 6, 1 / 6])];
  const mu = range(N, (j) => Math.cos((j + 1) * Math.PI / (N + 1))).map((c) =>
    6 * (1 - c) / (2 + c)
  );
  let [K, M, spectrum] = [k, m, mu];
  for (let d = 1; d < dimensions; d++) {
    [K, M] = [[...kron(K, m, N), ...kron(M, k, N)], kron(M, m, N)];
    spectrum = spectrum.flatMap((a) => mu.map((b) => a + b));
  }
  return { A: fromEntries(N ** dimensions, K), B: fromEntries(N ** dimensions, M), spectrum };
}

/** A chain in which every other node has no mass. */
export function massless(m) {
  const n = 2 * m + 1, spectrum = range(m, (j) => 1 - Math.cos((j + 1) * Math.PI / (m + 1)));
  const B = fromEntries(n, range(m, (j) => [2 * j + 1, 2 * j + 1, 1]));
  return { A: fromEntries(n, band(n, [-1, 2, -1])), B, spectrum };
}

/** The largest row or column sum. */
export function normOf({ csr: { n, indptr, indices, data, imag } }) {
  const sums = new Float64Array(2 * n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      for (const at of [i, n + indices[k]]) sums[at] += Math.hypot(data[k], imag?.[k] ?? 0);
    }
  }
  return sums.reduce((a, b) => Math.max(a, b));
}

/** M·x by a plain loop, as [re, im]. A null M is I. */
export function times(M, [re, im]) {
  if (!M) return [re, im];
  const { n, indptr, indices, data, imag } = M.csr, out = [0, 1].map(() => new Float64Array(n));
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const j = indices[k], c = imag?.[k] ?? 0;
      out[0][i] += data[k] * re[j] - c * im[j];
      out[1][i] += data[k] * im[j] + c * re[j];
    }
  }
  return out;
}

/** The real and the imaginary part of xᴴy. */
function dot([a, b], [c, d]) {
  const sums = new Float64Array(2);
  for (let i = 0; i < a.length; i++) {
    sums[0] += a[i] * c[i] + b[i] * d[i];
    sums[1] += a[i] * d[i] - b[i] * c[i];
  }
  return sums;
}

const length = (x) => Math.sqrt(dot(x, x)[0]);

export const columnsOf = (result) =>
  result.values.map((_, j) => Object.values(result.complexVector(j)));

/** Residuals recomputed from the entries, and vectors that are B-orthonormal or else of unit length. */
export function assertPairs(A, B, result, { definite = true, overlap = 1e-8 } = {}) {
  const X = columnsOf(result), BX = X.map((x) => times(B, x));
  const [normA, normB] = [normOf(A), B ? normOf(B) : 1], { tol, atol } = result.request;
  result.values.forEach(({ re, im }, j) => {
    const [[p, q], [u, v]] = [times(A, X[j]), BX[j]], size = Math.hypot(re, im);
    const residual = length([
      p.map((y, i) => y - re * u[i] + im * v[i]),
      q.map((y, i) => y - re * v[i] - im * u[i]),
    ]);
    const rounding = Number.EPSILON * (normA + (B ? size * normB : 0)) * length(X[j]);
    const allowed = Math.max(tol * size * length(BX[j]), atol, 100 * rounding) + 10 * rounding;
    assert.ok(residual <= allowed, `residual ${j} is ${residual}, above ${allowed}`);
    assert.ok(Math.abs(residual - result.residuals[j]) <= 1e-6 * residual + 10 * rounding);
    if (!definite) return assert.ok(Math.abs(length(X[j]) - 1) < 1e-12, `vector ${j} is not unit`);
    assert.equal(im, 0);
    for (let i = 0; i <= j; i++) {
      const [a, b] = dot(X[i], BX[j]);
      assert.ok(Math.hypot(a - +(i === j), b) < overlap, `vectors ${i} and ${j}: ${a}`);
    }
  });
}

/** Whether the values are those of the spectrum that were asked for. */
export function isRight(result, spectrum, within) {
  const { interval, nev } = result.request;
  if (!interval) return countRight(result, spectrum, within) === nev;
  const [a, b] = interval, rounding = (x) => 1e-13 * Math.abs(x);
  const wanted = spectrum.filter((x) => x >= a - rounding(a) && x <= b + rounding(b)).sort((x, y) =>
    x - y
  );
  return wanted.length === result.values.length &&
    wanted.every((x, j) => Math.abs(x - result.values[j].re) <= within(Math.abs(x)));
}

export function assertPairSolved({ A, B = null, spectrum }, result, options = {}) {
  assert.equal(result.status, "converged", result.warnings.join(" "));
  const absolute = options.absolute ?? 1e-12 * normOf(A) / (B ? normOf(B) : 1);
  const within = (size) => (options.relative ?? 1e-7) * size + absolute;
  assert.ok(isRight(result, spectrum, within), `got ${JSON.stringify(result.values)}`);
  assertPairs(A, B, result, options);
}
