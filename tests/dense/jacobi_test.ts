import assert from "node:assert/strict";
import { adjoint, frobenius, multiply, plus } from "../../lib/dense/algebra.ts";
import { jacobi } from "../../lib/dense/eigen/jacobi.ts";
import { diagonalValues } from "../../lib/dense/eigen/schur.ts";
import { identity, setEntry, zeros } from "../../lib/dense/matrix.ts";

/** D·(I + E)·D, for a small Hermitian E and scales D in no order. */
function graded(scales, isComplex, coupling) {
  const n = scales.length, A = zeros(n, n, isComplex);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const size = scales[i] * scales[j] * (i === j ? 1 : coupling),
        angle = i === j ? 0 : i * i + j;
      const [re, im] = [size * Math.cos(angle), isComplex ? size * Math.sin(angle) : 0];
      setEntry(A, i, j, { re, im });
      setEntry(A, j, i, { re, im: -im });
    }
  }
  return A;
}

for (const isComplex of [false, true]) {
  Deno.test(`Jacobi's method gives a Schur form, complex ${isComplex}`, () => {
    for (const n of [0, 1, 2, 7, 30]) {
      const A = graded(Array(n).fill(1), isComplex, 2), { T, Z } = jacobi(A);
      assert.ok(frobenius(plus(multiply(A, Z), multiply(Z, T), -1)) <= 1e-14 * frobenius(A));
      assert.ok(frobenius(plus(multiply(adjoint(Z), Z), identity(n), -1)) <= 1e-13);
    }
  });

  Deno.test(`and the least of graded eigenvalues to their own digits, complex ${isComplex}`, () => {
    // With such scales the eigenvalues are the pivots of Cholesky's method, the largest first.
    const A = graded([1e10, 1, 1e20], isComplex, 0.5), unit = graded([1, 1, 1], isComplex, 0.5);
    const at = (i, j) => ({ re: unit.re.get(i, j), im: unit.im?.get(i, j) ?? 0 });
    const [a, b, c] = [at(0, 1), at(1, 2), at(2, 0)], square = (z) => z.re ** 2 + z.im ** 2;
    const cycle = (a.re * b.re - a.im * b.im) * c.re - (a.re * b.im + a.im * b.re) * c.im;
    const determinant = 1 + 2 * cycle - square(a) - square(b) - square(c), second = 1 - square(c);
    const values = diagonalValues(jacobi(A).T).map(({ re }) => re).sort((x, y) => x - y);
    [determinant / second, 1e20 * second, 1e40].forEach((exact, j) =>
      assert.ok(Math.abs(values[j] / exact - 1) < 1e-14, `${values[j]} for ${exact}`)
    );
  });
}
