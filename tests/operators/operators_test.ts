import assert from "node:assert/strict";
import { ndarray } from "../../lib/deps.ts";
import {
  doublePreconditioned,
  gallery,
  gmresPolynomial,
  InputError,
  matrix,
  operator,
  polyPreconditioned,
  product,
  scale,
  shift,
  sum,
  tau,
} from "../../mod.ts";

const rows = [[1, 2, 0], [0, 3, -1], [4, 0, 5]];
const A = matrix(rows);
const B = matrix([[0, 1, 1], [2, 0, 0], [0, -1, 3]]);
const x = [1, -2, 0.5];
const list = (v) => Array.from(v.data);
const times = (M, v) => list(M.apply(v));

function assertClose(actual, expected) {
  assert.equal(actual.length, expected.length);
  actual.forEach((a, i) =>
    assert.ok(Math.abs(a - expected[i]) < 1e-12 * (1 + Math.abs(a)), `${actual} is not ${expected}`)
  );
}

Deno.test("every form of a matrix gives the same entries", () => {
  const forms = [
    ndarray(new Float64Array(rows.flat()), [3, 3]),
    ndarray([1, 0, 4, 2, 3, 0, 0, -1, 5], [3, 3]).transpose(1, 0),
    {
      n: 3,
      rows: [2, 0, 0, 1, 1, 2, 2, 1],
      columns: [2, 1, 0, 1, 2, 0, 2, 0],
      values: [2, 2, 1, 3, -1, 4, 3, 0],
    },
    {
      n: 3,
      indptr: [0, 2, 4, 6],
      indices: [1, 0, 1, 2, 0, 2],
      data: [2, 1, 3, -1, 4, 5],
      imag: [0, 0, 0, 0, 0, 0],
    },
  ];
  for (const form of forms) assert.deepEqual(matrix(form).csr, A.csr);
  assert.deepEqual([A.n, A.nnz, A.cost, A.complex], [3, 6, 2, false]);
});

Deno.test("a vector goes in as an array, a Float64Array or an ndarray", () => {
  const strided = ndarray([1, 9, -2, 9, 0.5, 9], [3, 2]).pick(null, 0);
  for (const v of [x, Float64Array.from(x), strided, ndarray(x, [3, 1])]) {
    assert.deepEqual(times(A, v), [-3, -6.5, 6.5]);
  }
});

Deno.test("the algebra agrees with products by hand", () => {
  const free = operator({ n: 3, apply: (v, out) => out.set(times(B, v)) });
  const [Ax, Bx] = [times(A, x), times(B, x)];
  for (const C of [B, free]) {
    assertClose(times(shift(C, 2), x), Bx.map((y, i) => y - 2 * x[i]));
    assertClose(
      times(scale(shift(sum(A, C), 1), -3), x),
      Ax.map((y, i) => -3 * (y + Bx[i] - x[i])),
    );
    assertClose(times(shift(product(A, C), 4), x), times(A, Bx).map((y, i) => y - 4 * x[i]));
    assertClose(times(sum(C, product(C, A)), x), times(B, Ax).map((y, i) => y + Bx[i]));
  }
});

Deno.test("complex operators and vectors", () => {
  const C = matrix({ re: rows, im: [[0, 1, 1], [2, 0, 0], [0, -1, 3]] });
  const y = [3, 1, -1];
  for (const M of [C, sum(A, scale(B, { re: 0, im: 1 }))]) {
    const { re, im } = M.apply({ re: x, im: y });
    assertClose(list(re), times(A, x).map((t, i) => t - times(B, y)[i]));
    assertClose(list(im), times(A, y).map((t, i) => t + times(B, x)[i]));
    assert.throws(() => M.apply(x), /complex.*\{ re: x \}/);
  }
});

Deno.test("symmetry is recognised, to rounding, and passed on", () => {
  const S = matrix([[2, 0.1 + 0.2], [0.3, 1]]);
  const hermitian = matrix({ re: [[1, 2], [2, 1]], im: [[0, 1], [-1, 0]] });
  for (const M of [S, hermitian, shift(S, 3), sum(S, S), product(S, S)]) assert.ok(M.symmetric);
  const lookalikes = [
    A,
    matrix([[1, 1e-10], [0, 1]]),
    matrix({ re: [[1, 2], [2, 1]], im: [[0, 1], [1, 0]] }),
    shift(S, { re: 0, im: 1 }),
    product(S, matrix([[1, 0], [0, 2]])),
  ];
  for (const M of lookalikes) assert.equal(M.symmetric, false);
});

Deno.test("operators know their formula and cost", () => {
  const D = gallery.diagonal(Array.from({ length: 500 }, (_, j) => j + 3));
  const p = gmresPolynomial(D, { degree: 4 });
  const double = doublePreconditioned(shift(D, 2), { degrees: [3, 5], stabilize: false });
  const cases = [
    [shift(A, -1.5), "A + 1.5I", 1],
    [scale(sum(A, B), 2), "2(A + B)", 2],
    [product(shift(A, 1), scale(A, -1)), "(A − I)·(−A)", 2],
    [shift(A, { re: 1, im: -2 }), "A − (1 − 2i)I", 1],
    [polyPreconditioned(D, p), "π(A)", 4],
    [tau(D, p), "I − π(A)", 4],
    [double, "π₂(I − π₁(A − 2I))", 15],
  ];
  for (const [M, formula, products] of cases) {
    assert.deepEqual([M.formula, M.products], [formula, products]);
  }
  assert.equal(polyPreconditioned(D, p).cost, 4 * (1 + 1));
});

Deno.test("bad input is refused with its cause", () => {
  const cases = [
    [() => matrix([[1, 2], [3]]), /square.*row 1/],
    [() => matrix([]), /no rows/],
    [() => matrix([[1, "2"], [3, 4]]), /row 0, column 1/],
    [() => matrix(ndarray([1, 2], [1, 2])), /shape/],
    [
      () => matrix({ n: 2, rows: [0, 2], columns: [0, 1], values: [1, 1] }),
      /rows\[1\].*from 0 to 1/,
    ],
    [() => matrix({ n: 2, rows: [0], columns: [0, 1], values: [1, 1] }), /rows must have 2/],
    [() => matrix({ n: 1, rows: [0, 0], columns: [0, 0], values: [1e308, 1e308] }), /finite/],
    [() => matrix({ n: 2, indptr: [0, 2, 1], indices: [0], data: [1] }), /indptr/],
    [() => matrix("A.mtx"), /a matrix must be/],
    [() => A.apply([1, 2]), /3 entries, but has 2/],
    [() => sum(A, matrix([[1]])), /same size/],
    [() => shift(rows, 1), /must be an operator/],
    [() => scale(A, NaN), /finite/],
    [() => operator({ n: 3 }), /apply/],
    [() => operator({ n: 3, apply: (v) => v.map((t) => 2 * t) }).apply(x), /write into out/],
  ];
  for (const [run, pattern] of cases) {
    assert.throws(run, (e) => e instanceof InputError && pattern.test(e.message));
  }
});

Deno.test("a matrix's name and comments must be text", () => {
  for (const options of [{ name: 5 }, { comments: 7 }, { comments: "abc" }, { comments: [1] }]) {
    const message = new RegExp(`^${Object.keys(options)[0]} must be`);
    assert.throws(() => matrix([[1]], options as object), { name: "InputError", message });
  }
  assert.deepEqual(matrix([[1]], { name: "A", comments: ["abc"] }).comments, ["abc"]);
});
