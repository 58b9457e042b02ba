/** Orders at which the blocked reductions, early deflation and divide and conquer take over. */

import assert from "node:assert/strict";
import { mock } from "node:test";
import { adjoint, frobenius, multiply, plus } from "../../lib/dense/algebra.ts";
import { polar } from "../../lib/dense/complex.ts";
import { partialSchur } from "../../lib/dense/eigen/partial.ts";
import { diagonalValues, eigenvalues, schur } from "../../lib/dense/eigen/schur.ts";
import { copy, view } from "../../lib/dense/matrix.ts";
import { finish } from "../../lib/steps.ts";
import { build, forAllMatrices, generator, randomMatrix } from "./cases.ts";
import {
  assertAtMost,
  assertNear,
  assertSchur,
  assertSpectrum,
  checkHermitian,
  checkReorder,
  roundoff,
} from "./checks.ts";

Deno.test("large Schur forms are backward stable", () => {
  forAllMatrices(
    (A) => {
      assertSchur(A, schur(A));
      checkHermitian(A);
    },
    30,
    3,
    180,
    130,
  );
});

Deno.test("large cyclic shifts, which stall early deflation, have the roots of unity", () => {
  const n = 150, A = build(n, n, (i, j) => +(i === (j + 1) % n));
  const roots = Array.from({ length: n }, (_, k) => polar(1, 2 * Math.PI * k / n));
  for (const M of [A, copy(A, true)]) {
    assertSpectrum(eigenvalues(M), roots, 1e-13);
    assertSpectrum(diagonalValues(schur(M).T), roots, 1e-13);
  }
});

Deno.test("glued Wilkinson matrices and a kernel matrix keep orthogonal vectors in their clusters", () => {
  for (const glue of [1e-4, 1e-8, 1e-14]) {
    const coupling = (k: number) => k % 21 ? 1 : glue;
    checkHermitian(
      build(
        210,
        210,
        (i, j) =>
          i === j ? Math.abs(i % 21 - 10) : Math.abs(i - j) === 1 ? coupling(Math.max(i, j)) : 0,
      ),
    );
  }
  checkHermitian(build(200, 200, (i, j) => Math.exp(-(((i - j) / 50) ** 2))));
});

Deno.test("products are right across the edges of blocks and slabs", () => {
  const r = generator(1);
  for (const [m, k, n] of [[101, 259, 7], [5, 3, 1027], [70001, 6, 3]]) {
    const A = randomMatrix(m, k, true, r), B = randomMatrix(k, n, false, r), C = multiply(A, B);
    const entries = (plane = A.re) => (i: number, j: number) => {
      let sum = 0;
      for (let l = 0; l < k; l++) sum += plane.get(i, l) * B.re.get(l, j);
      return sum;
    };
    assertNear(C, build(m, n, entries(), entries(A.im!)), 1e-14 * frobenius(C));
  }
});

Deno.test("a partial Schur form pauses, and other work may run or be dropped meanwhile", () => {
  const M = randomMatrix(140, 140, true, generator(1));
  for (const [A, hermitian] of [[M, false], [plus(M, adjoint(M)), true]] as const) {
    const start = () => partialSchur(A, (all) => all.slice(-3), { hermitian });
    const steps = start(), dropped = start();
    // On a clock that runs fast, every chance to pause is taken.
    let time = 0;
    const clock = mock.method(performance, "now", () => time += 1000);
    for (let i = 0; i < 5; i++) assert.deepEqual(steps.next(), { done: false, value: 0 });
    dropped.next();
    clock.mock.restore();
    schur(view(M, 0, 50, 0, 50));
    const { Q, T } = finish(steps);
    assertAtMost(Math.abs(frobenius(Q) - Math.sqrt(3)), roundoff(A));
    assertNear(multiply(A, Q), multiply(Q, T), roundoff(A) * frobenius(A));
  }
});

Deno.test("a large Schur form is reordered through windows", () => {
  const r = generator(4);
  for (const isComplex of [false, true]) checkReorder(randomMatrix(210, 210, isComplex, r), r);
});
