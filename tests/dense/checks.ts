/** What each factorization promises, as assertions. */

import assert from "node:assert/strict";
import {
  adjoint,
  columnNorms,
  frobenius,
  multiply,
  plus,
  scaled,
} from "../../lib/dense/algebra.ts";
import { type Complex, conj, distance } from "../../lib/dense/complex.ts";
import {
  conditionNumbers,
  eigenvectors,
  projectorNorm,
} from "../../lib/dense/eigen/eigenvectors.ts";
import { type Dense, entry, view } from "../../lib/dense/matrix.ts";
import { reorder } from "../../lib/dense/eigen/reorder.ts";
import { partialSchur } from "../../lib/dense/eigen/partial.ts";
import {
  type Block,
  blocks,
  diagonalValues,
  type Schur,
  schur,
} from "../../lib/dense/eigen/schur.ts";
import { finish } from "../../lib/steps.ts";
import { build, type Random, strided } from "./cases.ts";
import { identity } from "./identity.ts";

/** The rounding error allowed, relative to the norm, for a matrix of n rows. */
export const roundoff = (A: Dense) => 10 * (A.re.shape[0] + 2) * Number.EPSILON;

export function assertAtMost(value: number, bound: number, what = "error") {
  assert(value <= bound, `${what} is ${value}, above ${bound}`);
}

export function assertNear(A: Dense, B: Dense, bound: number, what?: string) {
  assertAtMost(frobenius(plus(A, B, -1)), bound, what);
}

export function assertOrthonormal(Q: Dense, bound = roundoff(Q)) {
  assertNear(multiply(adjoint(Q), Q), identity(Q.re.shape[1]), bound, "loss of orthogonality");
}

/** Equal as multisets. */
export function assertSpectrum(found: Complex[], expected: Complex[], bound: number) {
  assert.equal(found.length, expected.length);
  const left = [...found];
  for (const value of expected) {
    left.sort((a, b) => distance(b, value) - distance(a, value));
    assertAtMost(distance(left.pop()!, value), bound, "eigenvalue error");
  }
}

export function assertSchur(A: Dense, { T, Z }: Schur, bound = roundoff(A)) {
  assert.deepEqual([T.im === null, Z.im === null], [A.im === null, A.im === null]);
  assertOrthonormal(Z, bound);
  assertNear(multiply(A, Z), multiply(Z, T), bound * frobenius(A), "backward error");
  for (const { start: k, size } of blocks(T)) {
    assert.equal(frobenius(view(T, k + size, T.re.shape[0], k, k + size)), 0);
    if (size === 1) continue;
    assert(T.re.get(k, k) === T.re.get(k + 1, k + 1), "the diagonal of a pair is not level");
    assert.equal(Math.sign(T.re.get(k, k + 1)), -Math.sign(T.re.get(k + 1, k)));
  }
}

/** Reorders a random choice of blocks in a strided Schur form of A. */
export function checkReorder(A: Dense, r: Random) {
  const { T, Z } = schur(A), form = { T: strided(T), Z: strided(Z) }, before = blocks(T);
  const chosen = before.map((block) => ({ block, key: r() })).filter(({ key }) => key < 0.5)
    .sort((a, b) => a.key - b.key).map(({ block }) => block);
  reorder(form, chosen.map((block) => block.start));
  assertSchur(A, form, 2 * roundoff(A));

  // Each place holds the eigenvalue asked for, or one that rounding cannot tell from it.
  const expected = [...chosen, ...before.filter((block) => !chosen.includes(block))]
    .flatMap(({ size, value }) => size === 1 ? [value] : [value, conj(value)]);
  const sensitivity = Math.max(...conditionNumbers(T), ...conditionNumbers(form.T));
  diagonalValues(form.T).forEach((value, j) => {
    const upper = (z: Complex) => A.im || z.im >= 0 ? z : conj(z);
    const bound = sensitivity * roundoff(A) * frobenius(A);
    assertAtMost(distance(upper(value), upper(expected[j])), bound, "drift");
  });
}

export function checkEigenvectors(A: Dense) {
  const T = strided(schur(A).T), n = T.re.shape[0], X = eigenvectors(T), values = diagonalValues(T);
  assert.equal(X.im === null, T.im === null && blocks(T).length === n);
  const L = build(n, n, (i, j) => i === j ? values[j].re : 0, (i, j) => i === j ? values[j].im : 0);
  for (const size of columnNorms(X)) assertAtMost(Math.abs(size - 1), roundoff(T));
  for (const residual of columnNorms(plus(multiply(T, X), multiply(X, L), -1))) {
    assertAtMost(residual, roundoff(T) * frobenius(T), "residual");
  }
  for (const { start: j, size } of blocks(T)) {
    assertAtMost(1, projectorNorm(T, j), "1 over the projector's norm");
    for (let i = 0; i < n && !T.im; i++) {
      assert.equal(distance(entry(X, i, j + size - 1), conj(entry(X, i, j))), 0);
    }
  }
  for (const number of conditionNumbers(T)) assertAtMost(1 - roundoff(T), number);
}

export function checkHermitian(A: Dense) {
  const form = schur(A, { hermitian: true }), n = A.re.shape[0];
  assertSchur(scaled(plus(A, adjoint(A)), 0.5), form);
  assertNear(form.T, build(n, n, (i, j) => i === j ? form.T.re.get(i, i) : 0), 0);
}

/** Asks for a random choice of blocks, or for about `share` of them. */
export function checkPartial(M: Dense, r: Random, hermitian: boolean, share = Math.abs(r())) {
  const A = hermitian ? scaled(plus(M, adjoint(M)), 0.5) : M, n = A.re.shape[0];
  let chosen: Block[] = [];
  const choose = (all: Block[]) =>
    chosen = all.map((block) => ({ block, key: Math.abs(r()) })).filter(({ key }) => key < share)
      .sort((a, b) => a.key - b.key).map(({ block }) => block);
  const { values, Q, T, W } = finish(partialSchur(A, choose, { hermitian }));
  const k = chosen.reduce((sum, { size }) => sum + size, 0), bound = 2 * roundoff(A) * frobenius(A);
  assert.deepEqual([values.length, Q.re.shape, values.slice(0, k)], [n, [n, k], diagonalValues(T)]);
  assertOrthonormal(Q, 2 * roundoff(A));
  assertNear(multiply(A, Q), multiply(Q, T), bound, "residual");
  if (hermitian) {
    chosen.forEach(({ value }, j) => assertAtMost(distance(value, values[j]), bound, "drift"));
    assertSpectrum(values, diagonalValues(schur(A).T), bound);
    assert.equal(W, null);
  } else if (W) {
    const L = scaled(adjoint(W), 1 / (frobenius(W) || 1));
    assert.equal(W.im === null, A.im === null);
    assertNear(multiply(adjoint(W), Q), identity(k), roundoff(A) * frobenius(W), "WᴴQ − I");
    assertNear(multiply(L, A), multiply(T, L), 2 * bound, "left residual");
  }
}
