import assert from "node:assert/strict";
import { adjoint, frobenius, multiply, scaled } from "../../lib/dense/algebra.ts";
import { cholesky, solveUpper } from "../../lib/dense/cholesky.ts";
import { type Dense, view, zeros } from "../../lib/dense/matrix.ts";
import { thinQr } from "../../lib/dense/qr.ts";
import { solve } from "../../lib/dense/solve.ts";
import { singularValues } from "../../lib/dense/svd.ts";
import { InputError } from "../../lib/errors.ts";
import { build, forAllMatrices, forAllShapes, fromRows, randomMatrix, strided } from "./cases.ts";
import { assertAtMost, assertNear, assertOrthonormal, roundoff } from "./checks.ts";
import { identity } from "./identity.ts";

function checkQr(A: Dense) {
  const [m, n] = A.re.shape;
  const { Q, R } = thinQr(A), width = Math.min(m, n);
  assert.deepEqual([Q.re.shape, R.re.shape], [[m, width], [width, n]]);
  assertOrthonormal(Q);
  assertNear(multiply(Q, R), A, roundoff(A) * frobenius(A));
  for (let j = 0; j < width; j++) assert.equal(frobenius(view(R, j + 1, width, j, j + 1)), 0);
}

Deno.test("QR is backward stable for any shape and rank", () => {
  forAllMatrices(checkQr, 600);
  forAllShapes(({ m, n, first, scale }, r) => checkQr(scaled(randomMatrix(m, n, first, r), scale)));
});

Deno.test("solutions have small residuals", () => {
  forAllShapes(({ m, n, first, second, scale }, r) => {
    const A = strided(scaled(randomMatrix(m, m, first, r), scale));
    const B = strided(randomMatrix(m, n, second, r)), X = solve(A, B)!;
    assert.equal(X.im !== null, first || second);
    assertNear(multiply(A, X), B, roundoff(A) * (frobenius(A) * frobenius(X)));
  });
});

Deno.test("solve pivots, and gives null for a zero pivot or an overflow", () => {
  assertNear(solve(fromRows([[1e-30, 1], [1, 1]]), fromRows([[1], [2]]))!, fromRows([[1], [1]]), 0);
  assert.equal(solve(fromRows([[1, 2], [2, 4]]), identity(2)), null);
  assert.equal(solve(fromRows([[1e-200]]), fromRows([[1e200]])), null);
});

Deno.test("singular values are those that were planted", () => {
  forAllShapes(({ m, k, n, first, scale }, r) => {
    const planted = Array.from({ length: Math.min(m, n) }, (_, j) => scale * 10 ** (-k * (j >> 1)));
    const [U, V] = [m, n].map((size) => thinQr(randomMatrix(size, size, first, r)).Q);
    const A = multiply(multiply(U, build(m, n, (i, j) => i === j ? planted[j] : 0)), V);
    const found = singularValues(strided(A));
    assert.equal(found.length, planted.length);
    found.forEach((value, j) => assertAtMost(Math.abs(value - planted[j]), 1e-14 * scale));
  });
});

Deno.test("factorizations refuse bad input", () => {
  const A = fromRows([[1, NaN], [0, 1]]);
  for (const f of [thinQr, singularValues]) assert.throws(() => f(A), InputError);
  for (
    const [M, B] of [[A, identity(2)], [identity(2), A], [zeros(2, 3), identity(2)], [
      identity(2),
      identity(3),
    ]]
  ) {
    assert.throws(() => solve(M, B), InputError);
  }
});

Deno.test("Cholesky's factor reproduces a Gram matrix, and solves with it", () => {
  forAllShapes(({ m, n, first, second }, r) => {
    const V = randomMatrix(m + 3, m, first, r), G = multiply(adjoint(V), V);
    const R = cholesky(strided(G))!, B = randomMatrix(m, n, second, r), X = solveUpper(R, B);
    assertNear(multiply(adjoint(R), R), G, roundoff(G) * frobenius(G));
    assertNear(multiply(R, X), B, roundoff(G) * frobenius(R) * frobenius(X));
    for (let j = 0; j < m; j++) assert.equal(frobenius(view(R, j + 1, m, j, j + 1)), 0);
  });
  for (const x of [1, 2, NaN, Infinity]) assert.equal(cholesky(fromRows([[1, x], [x, 1]])), null);
});
