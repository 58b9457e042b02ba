import assert from "node:assert/strict";
import { gallery, InputError, matrix, operator, product, scale, shift, sum } from "../../mod.ts";
import {
  doublePreconditioned,
  gmresPolynomial,
  polyPreconditioned,
  stabilize,
  tau,
} from "../../mod.ts";
import type { Dense, Matrix, MatrixInput, NdArray, Operator, Polynomial } from "../../mod.ts";
import { list, near, range, reals } from "./support.ts";

Deno.test("release: a matrix in each form", () => {
  const inputs: MatrixInput[] = [
    { re: [[1, 2], [0, 3]], im: [[0, 4], [0, 0]] },
    { n: 2, rows: [1, 0, 0, 1], columns: [1, 1, 0, 1], values: [1, 2, 1, 2], imag: [0, 4, 0, 0] },
    { n: 2, indptr: [0, 2, 3], indices: [1, 0, 1], data: [2, 1, 3], imag: [4, 0, 0] },
  ];
  for (const input of inputs) {
    const A: Matrix = matrix(input, { name: "mine", comments: ["a line"] });
    const { n, indptr, indices, data, imag } = A.csr;
    assert.deepEqual(
      [n, [...indptr], [...indices], [...data], [...imag!]],
      [2, [0, 2, 3], [0, 1, 1], [1, 2, 3], [0, 4, 0]],
    );
    assert.deepEqual(
      [A.n, A.nnz, A.complex, A.symmetric, A.products, A.cost, A.operands, A.name, A.comments],
      [2, 3, true, false, 1, 1.5, [], "mine", ["a line"]],
    );
    const y: Dense = A.apply({ re: [1, 1], im: [0, 1] });
    assert.deepEqual([list(y.re), list(y.im!)], [[-1, 3], [6, 3]]);
  }
  assert.deepEqual([...matrix([Float32Array.of(2, 1), [1, 2]]).csr.data], [2, 1, 1, 2]);
  const isNamed = (e: unknown) => e instanceof InputError && e.name === "InputError";
  assert.throws(() => matrix([[1, 2]]), isNamed);
});

Deno.test("release: the algebra of operators", () => {
  const A = matrix([[1, 2], [0, 3]]);
  const F: Operator = operator({
    n: 2,
    symmetric: true,
    cost: 4,
    apply: (x, out) => out.set([x[1], x[0]]),
  });
  assert.deepEqual([F.n, F.symmetric, F.complex, F.cost, F.products], [2, true, false, 4, 1]);
  const cases: [Operator, string, number[]][] = [
    [shift(A, 2), "A − 2I", [19, 10]],
    [scale(A, 2), "2A", [42, 60]],
    [sum(A, F), "A + B", [31, 31]],
    [product(A, F), "A·B", [12, 3]],
    [[A, F, A].reduce(sum), "A + B + A", [52, 61]],
    [[F, F, A].reduce(product), "A·A·B", [21, 30]],
  ];
  for (const [M, formula, expected] of cases) {
    const y: NdArray = M.apply(Float64Array.of(1, 10));
    assert.deepEqual([M.formula, list(y)], [formula, expected]);
    assert.ok(M.toString().startsWith(formula));
  }
  assert.deepEqual([sum(A, F).operands, product(A, F).products], [[A, F], 2]);
  const turned = scale(shift(A, { re: 0, im: 1 }), { re: 0, im: 1 }).apply({ re: [1, 10] });
  assert.deepEqual([list(turned.re), list(turned.im!)], [[1, 10], [21, 30]]);
});

Deno.test("release: the gallery", () => {
  const line = gallery.laplacian(3, { dimensions: 1 });
  near(reals(gallery.spectrum(line)), range(3, (j) => 32 * (1 - Math.cos((j + 1) * Math.PI / 4))));
  near(list(line.apply([1, 1, 1])), [16, 0, 16]);
  const flow = gallery.uniformFlow(3, { dimensions: 1, velocity: 2 });
  near(list(flow.apply([0, 1, 0])), [-12, 32, -20]);
  assert.deepEqual(
    [gallery.laplacian(4), gallery.uniformFlow(2, { velocity: [1, 2, 3] }), gallery.integers(5)]
      .map(gallery.grid),
    [[4, 4], [2, 2, 2], null],
  );
  near(reals(gallery.spectrum(gallery.convectionDiffusion(100), { count: 1 })), [138.5311], 1e-6);
  near(list(gallery.integers(3).apply([1, 1, 1])), [1, 2, 3]);
  assert.deepEqual(gallery.spectrum(gallery.diagonal([3, { re: 0, im: 1 }]))[0], { re: 0, im: 1 });
  assert.deepEqual([gallery.clustered().n, gallery.outlier().n], [100, 10_000]);
  const draw = (seed: number): number[] => list(gallery.randomVector(4, { seed }));
  assert.deepEqual(list(gallery.randomVector(4)), draw(1));
  assert.notDeepEqual(draw(1), draw(2));
});

Deno.test("release: polynomials, and the operators made of them", () => {
  // From (1, 1), one step of GMRES on diag(1, 2) has its root at (1 + 4)/(1 + 2).
  const two = gallery.integers(2), start = [1, 1];
  near(reals(gmresPolynomial(two, { degree: 1, start }).roots), [5 / 3]);
  const damping = { power: 1, alpha: 1 };
  near(reals(gmresPolynomial(two, { degree: 1, start, damping }).roots), [40 / 22]);

  const A = gallery.diagonal([...range(99), 2000]), ones = range(100, () => 1);
  const p: Polynomial = gmresPolynomial(A, { degree: 8, seed: 2, target: 0.5, damping: false });
  assert.deepEqual([p.degree, p.roots.length, p.complex, p.notes], [8, 8, false, []]);
  assert.deepEqual([p.target, p.evaluate(0.5)], [{ re: 0.5, im: 0 }, { re: 1, im: 0 }]);
  near(p.pof.map(Math.log10), p.log10Pof);
  const [q] = [p].map(stabilize);
  assert.ok(q.degree > 8 && q.added.filter(Boolean).length === q.degree - 8);

  const P = polyPreconditioned(A, q);
  assert.deepEqual([P.base, P.polynomial, P.products, P.formula], [A, q, q.degree, "π(A)"]);
  near(
    [P.apply(ones).get(2), 1 - tau(A, q).apply(ones).get(2)],
    [3, 3].map((z) => q.evaluate(z).re),
  );

  const D = doublePreconditioned(A, {
    degrees: [4, 3],
    damping: [false, { power: 1 }],
    stabilize: [false, false],
    start: ones,
    seed: 3,
    target: { re: 0, im: 0 },
  });
  assert.ok("inner" in D.polynomial);
  const { inner, outer, degree, target } = D.polynomial;
  assert.deepEqual([inner.degree, outer.degree, degree, target.re], [4, 3, 12, 0]);
  const expected = outer.evaluate(1 - inner.evaluate(3).re).re;
  const again = doublePreconditioned(A, { polynomials: [inner, outer] });
  for (const M of [D, again, polyPreconditioned(A, D.polynomial)]) {
    near([M.apply(ones).get(2), M.polynomial.evaluate({ re: 3, im: 0 }).re], [expected, expected]);
  }
});
