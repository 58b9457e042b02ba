import assert from "node:assert/strict";
import { adjoint, columnNorms, frobenius, multiply, scaled } from "../../lib/dense/algebra.ts";
import {
  conditionNumbers,
  eigenvectors,
  projectorNorm,
} from "../../lib/dense/eigen/eigenvectors.ts";
import { copy, view } from "../../lib/dense/matrix.ts";
import { blocks, schur } from "../../lib/dense/eigen/schur.ts";
import { solve } from "../../lib/dense/solve.ts";
import { InputError } from "../../lib/errors.ts";
import {
  build,
  disguise,
  forAllMatrices,
  forAllShapes,
  fromRows,
  generator,
  randomMatrix,
} from "./cases.ts";
import { assertAtMost, assertOrthonormal, checkEigenvectors } from "./checks.ts";
import { identity } from "./identity.ts";

Deno.test("eigenvectors have unit norm, small residuals and exact conjugates", () => {
  forAllMatrices(checkEigenvectors, 2000);
});

Deno.test("condition numbers and projectors agree with the inverse of the eigenvectors", () => {
  forAllShapes(({ n, first, scale }, r) => {
    const { T } = schur(scaled(randomMatrix(n, n, first, r), scale));
    const X = eigenvectors(T), Y = solve(X, identity(n))!, numbers = conditionNumbers(T);
    columnNorms(adjoint(Y)).forEach((size, j) =>
      assertAtMost(Math.abs(numbers[j] / size - 1), 1e-10)
    );
    for (const { start: k } of blocks(T)) {
      const P = multiply(view(X, 0, n, 0, k), view(Y, 0, k, 0, n));
      const expected = Math.hypot(1, frobenius(view(P, 0, k, k, n)));
      assertAtMost(Math.abs(projectorNorm(T, k) / expected - 1), 1e-10);
    }
    assert.equal(projectorNorm(T, n), 1);
  });
});

Deno.test("copies in a normal matrix get orthonormal vectors and look well conditioned", () => {
  // The eigenvalues are 2 and ±i, repeated.
  forAllShapes(({ m, k, first, scale }, r) => {
    const n = 2 * k + m;
    const N = build(n, n, (i, j) => i >= 2 * k ? 2 * +(i === j) : i === (j ^ 1) ? i - j : 0);
    const { T } = schur(scaled(disguise(copy(N, first), r), scale));
    assertOrthonormal(eigenvectors(T), 1e-12);
    for (const number of conditionNumbers(T)) assertAtMost(number, 1 + 1e-12);
    for (const { start } of blocks(T)) assertAtMost(projectorNorm(T, start), 1 + 1e-12);
  });
});

Deno.test("the noise decides between a semisimple eigenvalue and a defective one", () => {
  for (const below of [0, -1e-22]) {
    const T = fromRows([[1, 1e-9, 1], [below, 1, 1], [0, 0, 3]]);
    assertOrthonormal(view(eigenvectors(T, 1e-8), 0, 3, 0, 2));
    assertAtMost(conditionNumbers(T, 1e-8)[0], 2);
    assertAtMost(1e5, conditionNumbers(T, 1e-10)[0]);
  }
  const T = fromRows([[1, 1e-9], [0, 1]]);
  assert.equal(projectorNorm(T, 1, 1e-8), 1);
  assertAtMost(1e5, projectorNorm(T, 1, 1e-10));
});

Deno.test("a Jordan block is ill conditioned, and its vectors do not overflow", () => {
  for (const value of [0, 1]) {
    const J = build(60, 60, (i, j) => i === j ? value : +(j === i + 1));
    checkEigenvectors(J);
    for (const number of conditionNumbers(J, 1e-8)) assertAtMost(1e15, number);
    assertAtMost(1e15, projectorNorm(J, 30, 1e-8));
    for (const number of conditionNumbers(schur(disguise(J, generator(1))).T)) {
      assertAtMost(1e10, number);
    }
  }
});

Deno.test("a cut through a pair, and entries that are not finite, are refused", () => {
  assert.throws(() => projectorNorm(fromRows([[0, 1], [-1, 0]]), 1), InputError);
  assert.throws(() => eigenvectors(fromRows([[1, NaN], [0, 2]])), InputError);
});
