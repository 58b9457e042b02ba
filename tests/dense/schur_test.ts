import assert from "node:assert/strict";
import { frobenius, shifted } from "../../lib/dense/algebra.ts";
import { balance } from "../../lib/dense/eigen/balance.ts";
import { complex, conj, polar } from "../../lib/dense/complex.ts";
import { copy, zeros } from "../../lib/dense/matrix.ts";
import { blocks, diagonalValues, eigenvalues, schur } from "../../lib/dense/eigen/schur.ts";
import { singularValues } from "../../lib/dense/svd.ts";
import { InputError } from "../../lib/errors.ts";
import { build, disguise, forAllMatrices, fromRows, generator } from "./cases.ts";
import {
  assertAtMost,
  assertNear,
  assertSchur,
  assertSpectrum,
  checkHermitian,
  roundoff,
} from "./checks.ts";

const range = (n: number) => Array.from({ length: n }, (_, k) => k);

Deno.test("the Schur form is backward stable and standard, and leaves A alone", () => {
  forAllMatrices((A) => {
    const before = copy(A);
    assertSchur(A, schur(A));
    assertNear(A, before, 0);
  }, 3000);
  forAllMatrices((A) => assertSchur(A, schur(A)), 60, 2, 80);
});

Deno.test("the Hermitian form is real and diagonal", () => forAllMatrices(checkHermitian));

Deno.test("eigenvalues make the balanced matrix singular, and pairs are exact", () => {
  forAllMatrices((A) => {
    const values = eigenvalues(A), { B } = balance(A);
    assert.equal(values.length, A.re.shape[0]);
    values.forEach((z, j) => {
      assertAtMost(singularValues(shifted(B, z)).at(-1)!, roundoff(A) * frobenius(B));
      if (!A.im && z.im > 0) assert.deepEqual(values[j + 1], conj(z));
      if (!A.im && z.im < 0) assert.deepEqual(values[j - 1], conj(z));
    });
  }, 500);
});

Deno.test("cyclic shifts have the roots of unity, at any scale", () => {
  for (const n of [2, 3, 4, 5, 8, 31, 64]) {
    for (const scale of [1, 1e200, 1e-200]) {
      const A = build(n, n, (i, j) => i === (j + 1) % n ? scale : 0);
      const roots = range(n).map((k) => polar(scale, 2 * Math.PI * k / n));
      for (const M of [A, copy(A, true)]) {
        assertSpectrum(eigenvalues(M), roots, 1e-13 * scale);
        assertSpectrum(diagonalValues(schur(M).T), roots, 1e-13 * scale);
      }
    }
  }
});

Deno.test("a doubled Laplacian has each of its eigenvalues twice", () => {
  const n = 20, A = build(2 * n, 2 * n, (i, j) => i === j ? 2 : -(Math.abs(i - j) === 2));
  const exact = range(2 * n).map((k) => complex(2 - 2 * Math.cos((k % n + 1) * Math.PI / (n + 1))));
  for (const M of [A, copy(A, true)]) {
    for (const hermitian of [false, true]) {
      assertSpectrum(eigenvalues(disguise(M, generator(1)), { hermitian }), exact, 1e-13);
    }
  }
});

Deno.test("matrices known to stall the Francis iteration converge", () => {
  const stalling = [
    [[0, 90, 0, 300], [-4e9, 0, -300, 0], [0, -300, 0, 4e9], [0, 0, -90, 0]],
    [[0, 1, 0, 0], [1, 0, 1e-10, 0], [0, -1e-10, 0, 1], [0, 0, 1, 0]],
    [[0, 1, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]],
    [[2, 1, 0], [1, 2, 1], [0, 1, 2]],
  ];
  for (const A of stalling.map(fromRows)) {
    for (const M of [A, copy(A, true)]) assertSchur(M, schur(M));
  }
});

Deno.test("balancing recovers the eigenvalues of a badly scaled matrix", () => {
  const n = 8, A = disguise(build(n, n, (i, j) => i === j ? i : 0), generator(2));
  const skewed = build(n, n, (i, j) => A.re.get(i, j) * 1e25 ** (i - j));
  assertSpectrum(eigenvalues(skewed), range(n).map((k) => complex(k)), 1e-12);
});

Deno.test("a permuted triangular matrix has exactly its diagonal for eigenvalues", () => {
  const n = 31, r = generator(3), place = (i: number) => 7 * i % n;
  const A = build(n, n, (i, j) => i === j ? i % 2 : place(i) > place(j) ? r() : 0);
  assertSpectrum(eigenvalues(A), range(n).map((k) => complex(k % 2)), 0);
});

Deno.test("balancing is a similarity by powers of two", () => {
  forAllMatrices((A) => {
    const { B, scales } = balance(A), n = scales.length;
    for (const scale of scales) assert.equal(scale, 2 ** Math.round(Math.log2(scale)));
    const back = (plane = B.re) => (i: number, j: number) =>
      plane.get(i, j) * (scales[i] / scales[j]);
    assertNear(build(n, n, back(), B.im ? back(B.im) : undefined), A, 1e-30 * frobenius(A));
  }, 500);
});

Deno.test("blocks name a pair by its upper member", () => {
  const T = fromRows([[5, 1, 1], [0, 2, -1], [0, 9, 2]]);
  assert.deepEqual(blocks(T), [
    { start: 0, size: 1, value: complex(5) },
    { start: 1, size: 2, value: complex(2, 3) },
  ]);
  assert.deepEqual(diagonalValues(T), [complex(5), complex(2, 3), complex(2, -3)]);
});

Deno.test("a matrix that is not finite or not square is refused", () => {
  const bad = [NaN, Infinity].map((x) => fromRows([[1, 2, 3], [4, x, 6], [7, 8, 9]]));
  for (const A of [...bad, build(2, 2, () => 1, () => NaN), zeros(2, 3)]) {
    for (const hermitian of [false, true]) {
      assert.throws(() => schur(A, { hermitian }), InputError);
      assert.throws(() => eigenvalues(A, { hermitian }), InputError);
    }
  }
});
