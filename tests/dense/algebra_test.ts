import assert from "node:assert/strict";
import {
  adjoint,
  columnNorms,
  frobenius,
  multiply,
  pickColumns,
  plus,
  scaled,
  shifted,
} from "../../lib/dense/algebra.ts";
import {
  add,
  type Complex,
  complex,
  conj,
  distance,
  mul,
  sub,
  ZERO,
} from "../../lib/dense/complex.ts";
import { type Dense, entry, zeros } from "../../lib/dense/matrix.ts";
import { InputError } from "../../lib/errors.ts";
import { build, forAllShapes, randomMatrix, strided } from "./cases.ts";
import { assertAtMost } from "./checks.ts";

function assertEntries(
  A: Dense,
  shape: number[],
  isComplex: boolean,
  expected: (i: number, j: number) => Complex,
) {
  assert.deepEqual([A.re.shape, A.re.stride, A.im !== null], [shape, [1, shape[0]], isComplex]);
  for (let j = 0; j < shape[1]; j++) {
    for (let i = 0; i < shape[0]; i++) {
      assertAtMost(distance(entry(A, i, j), expected(i, j)), 1e-14);
    }
  }
}

Deno.test("the product matches its definition", () => {
  forAllShapes(({ m, k, n, first, second }, r) => {
    const A = strided(randomMatrix(m, k, first, r)), B = strided(randomMatrix(k, n, second, r));
    assertEntries(
      multiply(A, B),
      [m, n],
      first || second,
      (i, j) =>
        Array.from({ length: k }, (_, l) => mul(entry(A, i, l), entry(B, l, j))).reduce(add, ZERO),
    );
  });
});

Deno.test("entrywise operations match their definitions, and are complex only if they must be", () => {
  forAllShapes(({ m, k, n, first, second }, r) => {
    const A = strided(randomMatrix(m, n, first, r)), B = strided(randomMatrix(m, n, second, r));
    const c = complex(r(), k % 2 && r()),
      mixed = first || c.im !== 0,
      picks = n ? [n - 1, 0, 0] : [];
    assertEntries(
      plus(A, B, c),
      [m, n],
      mixed || second,
      (i, j) => add(entry(A, i, j), mul(c, entry(B, i, j))),
    );
    assertEntries(scaled(A, c), [m, n], mixed, (i, j) => mul(c, entry(A, i, j)));
    assertEntries(shifted(A, c), [m, n], mixed, (i, j) => sub(entry(A, i, j), i === j ? c : ZERO));
    assertEntries(adjoint(A), [n, m], first, (i, j) => conj(entry(A, j, i)));
    assertEntries(pickColumns(A, picks), [m, picks.length], first, (i, j) => entry(A, i, picks[j]));
  });
});

Deno.test("norms are right at any scale, and do not hide NaN or Infinity", () => {
  for (const scale of [0, 1, 2 ** 1000, 2 ** -700, 2 ** -1070]) {
    const A = build(4, 4, () => 3 * scale, () => 4 * scale);
    assert.equal(frobenius(A), 20 * scale);
    assert.deepEqual(columnNorms(A), Array(4).fill(10 * scale));
  }
  for (const x of [NaN, Infinity]) assert.equal(frobenius(build(3, 1, (i) => i === 1 ? x : 1)), x);
});

Deno.test("shapes that do not fit are refused", () => {
  assert.throws(() => multiply(zeros(2, 3), zeros(2, 3)), InputError);
  assert.throws(() => plus(zeros(2, 3), zeros(3, 2)), InputError);
  assert.throws(() => pickColumns(zeros(2, 3), [3]), InputError);
});
