import assert from "node:assert/strict";
import { Matrix } from "../../lib/operators/matrix.ts";
import { eigs, gallery, gmresPolynomial, matrix, operator, product, scale } from "../../mod.ts";
import { polyPreconditioned, shift, sum, tau } from "../../mod.ts";

const range = (n, f) => Array.from({ length: n }, (_, j) => f(j));
const I = { re: 0, im: 1 };

/** Rows with about half of their entries zero. */
function rowsOf(n, seed) {
  const { data } = gallery.randomVector(n * n, { seed });
  return range(n, (i) => range(n, (j) => Math.abs(data[i * n + j]) < 0.7 ? 0 : data[i * n + j]));
}
const transposed = (rows, sign = 1) => rows.map((_, i) => rows.map((row) => sign * row[i]));

/** Re and im of every entry, by products with the unit vectors. */
const denseOf = (A) =>
  range(A.n, (j) => A.apply({ re: range(A.n, (i) => +(i === j)), im: range(A.n, () => 0) }))
    .map(({ re, im }) => range(A.n, (i) => [re.get(i), im.get(i)]));

function assertSame(left, right) {
  const [a, b] = [left.flat(2), right.flat(2)];
  const size = Math.max(...b.map(Math.abs));
  a.forEach((x, k) => assert.ok(Math.abs(x - b[k]) <= 1e-13 * size, `${x} is not ${b[k]}`));
}

const [A, B] = [matrix(rowsOf(7, 1)), matrix(rowsOf(7, 2))];
const C = matrix({ re: rowsOf(7, 3), im: rowsOf(7, 4) });
const free = operator({ n: 7, apply: (x, out) => out.set(B.apply(x).data) });

Deno.test("sum(D, D, D) and product(D, D, D) use all three", async () => {
  const D = gallery.diagonal([1, 2, 3]);
  for (const [M, expected] of [[sum(D, D, D), [3, 6, 9]], [product(D, D, D), [1, 8, 27]]]) {
    const { values, status } = await eigs(M, { nev: 3 });
    assert.equal(status, "converged");
    assertSame(values.map(({ re }) => re), expected);
    assert.equal(M.products, 3);
  }
});

Deno.test("any number of operators is the same as two at a time", () => {
  for (const join of [sum, product]) {
    for (const list of [[A, B, C], [C, free, A, shift(B, 2)], [A, B, free, A, C]]) {
      const [flat, nested] = [join(...list), list.reduce(join)];
      assertSame(denseOf(flat), denseOf(nested));
      assertSame(denseOf(shift(scale(flat, 2), I)), denseOf(shift(scale(nested, 2), I)));
      assertSame(denseOf(sum(A, shift(flat, 3))), denseOf(sum(A, shift(nested, 3))));
      assert.deepEqual([flat.formula, flat.operands], [nested.formula, list]);
      assert.ok(Math.abs(flat.cost - nested.cost) < 1e-12);
    }
    assert.equal(join(A), A);
    assert.throws(() => join(), /at least one operator/);
    assert.throws(() => join([A, B]), /argument 1 of \w+ must be an operator/);
    assert.throws(() => join(A, B, 3), /argument 3 of \w+ must be an operator/);
    assert.throws(() => join(A, B, matrix([[1]])), /same size.*number 3 has n = 1/);
  }
});

Deno.test("a palindrome is symmetric, and its lookalikes are not", () => {
  const diagonal = () => gallery.diagonal(range(7, (j) => j + 1));
  const [D, L] = [diagonal(), gallery.laplacian(7, { dimensions: 1 })];
  const At = matrix(transposed(rowsOf(7, 1)));
  const adjoint = (sign) =>
    matrix({ re: transposed(rowsOf(7, 3)), im: transposed(rowsOf(7, 4), sign) });
  const F = operator({ n: 7, symmetric: true, apply: (x, out) => out.set(L.apply(x).data) });
  const palindromes = [
    product(D, L, D),
    product(D, product(L, D)),
    product(product(D, L), diagonal()),
    product(scale(D, -2), L, D),
    product(D, F, D),
    product(F, D, L, L, D, F),
    product(shift(L, I), D, shift(L, { re: 0, im: -1 })),
    product(sum(A, D), L, sum(At, D)),
    product(At, A),
    product(adjoint(-1), L, C),
    shift(scale(product(D, L, D), -1), -1),
  ];
  for (const M of palindromes) {
    assert.ok(M.symmetric, M.formula);
    const columns = denseOf(M);
    assertSame(
      transposed(range(7, (j) => columns[j].map(([re]) => re))),
      columns.map((c) => c.map(([re]) => re)),
    );
    assertSame(
      transposed(range(7, (j) => columns[j].map(([, im]) => im)), -1),
      columns.map((c) => c.map(([, im]) => im)),
    );
  }
  // Symmetric beside its own norm, but not once the large entry is scaled away.
  const penalized = matrix([[1e30, 0, 0], [0, 2, 1], [0, 0, 2]]);
  const jacobi = gallery.diagonal([1e-15, 1, 1]);
  const lookalikes = [
    product(D, L),
    product(D, A, D),
    product(A, L, A),
    product(D, L, D, L),
    product(D, free, D),
    product(scale(D, I), L, D),
    product(shift(L, I), D, shift(L, I)),
    product(shift(L, 1), D, shift(L, 2)),
    product(adjoint(1), L, C),
    product(jacobi, penalized, jacobi),
  ];
  for (const M of lookalikes) assert.equal(M.symmetric, false, M.formula);
});

Deno.test("a tree of matrices has the entries that its products show", () => {
  assert.equal(A.entries, A.csr);
  const trees = [
    shift(A, 2),
    shift(scale(C, { re: 2, im: -1 }), I),
    sum(A, B, C),
    product(A, C, B),
    shift(product(sum(A, scale(B, I)), shift(C, 1), C), 3),
  ];
  for (const M of trees) {
    assertSame(denseOf(new Matrix(M.entries)), denseOf(M));
    assert.deepEqual(matrix(M.entries).csr, M.entries);
    assert.equal(M.entries, M.entries);
    assert.ok(M.isExact);
  }
  assert.equal(sum(A, scale(A, -1)).entries.data.length, 0);
});

Deno.test("a function or a polynomial in the tree leaves it without entries", () => {
  const p = gmresPolynomial(A, { degree: 2 });
  for (const M of [free, shift(free, 1), sum(A, free), product(free, A), product(A, free)]) {
    assert.deepEqual([M.entries, M.isExact], [null, false]);
  }
  assert.deepEqual([tau(A, p).entries, tau(A, p).isExact], [null, true]);
  assert.equal(polyPreconditioned(free, p).isExact, false);
});

Deno.test("a product that would fill in is not assembled", () => {
  // The square of a star with n points is full. One takes too much work, the other too much memory.
  for (const n of [50_000, 500]) {
    const [hub, rim] = [range(n, () => 0), range(n, (j) => j)];
    const values = range(2 * n, () => 1);
    const star = matrix({ n, rows: [...hub, ...rim], columns: [...rim, ...hub], values });
    assert.equal(product(star, star).entries, null);
  }
  const L = gallery.laplacian(16, { dimensions: 3 });
  const { indptr } = product(L, L, L).entries, centre = 8 * (1 + 16 + 256);
  assert.equal(indptr[centre + 1] - indptr[centre], 63);
});

Deno.test("indices may have 64 bits", () => {
  const { n, indptr, indices, data } = A.csr;
  const rows = range(n, (i) => range(indptr[i + 1] - indptr[i], () => i)).flat();
  for (const Wide of [BigInt64Array, BigUint64Array]) {
    const wide = (list) => Wide.from(list, (i) => BigInt(i));
    assert.deepEqual(matrix({ n, indptr: wide(indptr), indices: wide(indices), data }).csr, A.csr);
    assert.deepEqual(
      matrix({ n, rows: wide(rows), columns: wide(indices), values: data }).csr,
      A.csr,
    );
    for (const bad of [-1n, 2n ** 32n]) {
      const input = { n, rows: Wide.of(bad), columns: [0], values: [1] };
      assert.throws(() => matrix(input), /rows\[0\] must be a whole number from 0 to 6/);
    }
  }
});
