import assert from "node:assert/strict";
import { abs, distance } from "../../lib/dense/complex.ts";
import { zeros } from "../../lib/dense/matrix.ts";
import { eigenvalues } from "../../lib/dense/eigen/schur.ts";
import { gallery, InputError, matrix } from "../../mod.ts";
import { hasMatrices, readReference } from "../data/locate.ts";

function toDense({ csr: { n, indptr, indices, data } }) {
  const A = zeros(n, n);
  for (let i = 0; i < n; i++) {
    for (let k = indptr[i]; k < indptr[i + 1]; k++) A.re.set(i, indices[k], data[k]);
  }
  return A;
}

const small = [
  ...[1, 2, 5, 8, 12, 13].map((N) => gallery.convectionDiffusion(N)),
  ...[1, 2, 3].flatMap((dimensions) => [
    gallery.laplacian(1, { dimensions }),
    gallery.laplacian(5, { dimensions }),
    gallery.uniformFlow(5, { dimensions, velocity: 3 }),
    gallery.uniformFlow(4, { dimensions, velocity: -50 }),
  ]),
  gallery.uniformFlow(5, { velocity: [30, -4, 2] }),
  gallery.uniformFlow(6, { velocity: [14] }),
  gallery.clustered(),
  gallery.diagonal([3, 0, -1, 3]),
];

Deno.test("spectrum agrees with a dense solve, as a multiset and in order", () => {
  for (const A of small) {
    const known = gallery.spectrum(A), computed = eigenvalues(toDense(A));
    assert.equal(known.length, A.n);
    for (const [j, value] of known.entries()) {
      const at = computed.findIndex((z) => distance(z, value) <= 1e-7 * abs(value));
      assert.ok(at >= 0, `${A.name}, n = ${A.n}: eigenvalue ${j}`);
      computed.splice(at, 1);
      assert.ok(j === 0 || abs(known[j - 1]) <= abs(value));
    }
    const count = Math.min(3, A.n);
    assert.deepEqual(gallery.spectrum(A, { count }), known.slice(0, count));
  }
});

Deno.test("the rows are canonical: sorted, with no repeat and no zero", () => {
  for (const A of small) assert.deepEqual(A.csr, matrix({ ...A.csr, imag: undefined }).csr);
});

Deno.test("x runs fastest, the flow is along +x, and the upper half is 100 times the lower", () => {
  const A = toDense(gallery.convectionDiffusion(4)).re;
  assert.deepEqual([1, 4, 5, 6, 9].map((j) => A.get(5, j)), [-25, -75, 100, 25, -25]);
  assert.deepEqual([5, 8, 9, 10, 13].map((j) => A.get(9, j)), [-2500, -7500, 1e4, 2500, -2500]);
});

Deno.test("Example 1 has its reference eigenvalues", { ignore: !hasMatrices }, () => {
  const references = readReference("convection-diffusion");
  for (const N of [50, 100, 200, 400]) {
    const values = gallery.spectrum(gallery.convectionDiffusion(N), { count: 30 });
    references[N].smallestMagnitude.forEach(([re, im], j) => {
      assert.ok(distance(values[j], { re, im }) < 1e-7 * re, `N = ${N}, eigenvalue ${j}`);
    });
  }
});

Deno.test("the smallest eigenvalue of a fine grid keeps its digits", () => {
  const N = 100_000, [{ re }] = gallery.spectrum(gallery.laplacian(N, { dimensions: 1 }));
  assert.ok(Math.abs(re - Math.PI ** 2 * (1 - (Math.PI / (N + 1)) ** 2 / 12)) < 1e-13);
});

Deno.test("the paper's diagonal matrices", () => {
  const at = (A, places) => places.map((j) => +A.csr.data[j].toPrecision(14));
  assert.deepEqual(at(gallery.clustered(), [0, 19, 20, 99]), [1e-3, 0.9, 1, 2]);
  assert.deepEqual(at(gallery.integers(1000), [0, 999]), [1, 1000]);
  assert.deepEqual(
    at(gallery.outlier(), [0, 98, 99, 100, 9998, 9999]),
    [0.1, 9.9, 10, 11, 9909, 20000],
  );
});

Deno.test("diagonal copies its values, of any kind", () => {
  const values = Float64Array.of(2, 1), A = gallery.diagonal(values);
  values[0] = 7;
  assert.deepEqual(gallery.spectrum(A), [{ re: 1, im: 0 }, { re: 2, im: 0 }]);
  assert.equal(gallery.diagonal([1, 2]).complex, false);
  assert.equal(gallery.diagonal(gallery.randomVector(5)).n, 5);
  const product = gallery.diagonal([2, { re: 0, im: 3 }]).apply({ re: [1, 1] });
  assert.deepEqual([product.re.get(0), product.im.get(1)], [2, 3]);
});

Deno.test("facts belong to the gallery, not to the matrix", () => {
  const A = gallery.laplacian(3, { dimensions: 3 });
  assert.deepEqual(gallery.grid(A), [3, 3, 3]);
  assert.equal(gallery.grid(matrix(A)), null);
  assert.equal(gallery.grid(gallery.outlier()), null);
  assert.deepEqual(Reflect.ownKeys(A), Reflect.ownKeys(matrix(A)));
});

Deno.test("randomVector is standard normal and repeatable", () => {
  const { data } = gallery.randomVector(20_000, { seed: 3 });
  const moment = (p) => data.reduce((sum, x) => sum + x ** p, 0) / data.length;
  assert.ok(Math.abs(moment(1)) < 0.03 && Math.abs(moment(2) - 1) < 0.04);
  assert.ok(Math.abs(moment(4) - 3) < 0.3);
  assert.deepEqual(gallery.randomVector(20_000, { seed: 3 }).data, data);
  assert.notEqual(gallery.randomVector(20_000).get(0), data[0]);
});

Deno.test("bad input is named", () => {
  for (
    const [call, message] of [
      [() => gallery.convectionDiffusion(0), /N must be/],
      [() => gallery.convectionDiffusion(1e6), /N must be/],
      [() => gallery.laplacian(2.5), /N must be/],
      [() => gallery.laplacian(4, { dimensions: 4 }), /dimensions must be/],
      [() => gallery.laplacian(4, { dimension: 3 }), /unknown key/],
      [() => gallery.uniformFlow(4, { dimensions: 3, velocity: [1, 2] }), /velocity must be/],
      [() => gallery.uniformFlow(4, { velocity: [1, NaN] }), /velocity\[1\]/],
      [() => gallery.diagonal([]), /values must be/],
      [() => gallery.diagonal([1, "2"]), /values\[1\]/],
      [() => gallery.integers(-1), /n must be/],
      [() => gallery.spectrum(matrix([[1]])), /from the gallery/],
      [() => gallery.spectrum(gallery.integers(3), { count: 4 }), /count must be/],
    ]
  ) assert.throws(call, (error) => error instanceof InputError && message.test(error.message));
});
