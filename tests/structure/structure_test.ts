import assert from "node:assert/strict";
import { abs, add, complex, conj, mul, times, ZERO } from "../../lib/dense/complex.ts";
import { assemble } from "../../lib/operators/assemble.ts";
import { gershgorin } from "../../lib/operators/structure/bounds.ts";
import {
  adjointOf,
  diagonalOf,
  hermitianPart,
  linearCombination,
  scaledBy,
} from "../../lib/operators/structure/combine.ts";
import { principal, strongComponents } from "../../lib/operators/structure/components.ts";
import { chain, cycle, entries, grid, laplacian, uniform, wells } from "../workloads.ts";
import { assertEntries, at, randomCsr } from "./support.ts";

Deno.test("combinations, adjoints and scalings have the entries of their formulas", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const u = uniform(seed), A = randomCsr(seed), { n } = A;
    const scalar = () => complex(u() < 0.2 ? 0 : u(), seed % 4 ? 0 : u()), shift = scalar();
    const terms = Array.from(
      { length: 1 + seed % 3 },
      (_, t) => ({ A: randomCsr(seed + 2 * t, n), c: scalar() }),
    );
    const sum = (i: number, j: number) =>
      terms.reduce((s, { A, c }) => add(s, mul(c, at(A, i, j))), i === j ? shift : ZERO);
    assertEntries(linearCombination(terms, shift), sum, 0, 1e-15);
    assertEntries(linearCombination([1, -1].map((c) => ({ A, c: complex(c) })), ZERO), () => ZERO);
    assertEntries(adjointOf(A), (i, j) => conj(at(A, j, i)));
    const H = hermitianPart(A), [left, right] = [0, 1].map(() => new Float64Array(n).map(u));
    assertEntries(H, (i, j) => times(add(at(A, i, j), conj(at(A, j, i))), 0.5));
    assertEntries(
      scaledBy(A, left, right),
      (i, j) => times(at(A, i, j), left[i] * right[j]),
      1e-15,
    );
    assert.deepEqual(adjointOf(scaledBy(H, left, left)), scaledBy(H, left, left));
  }
});

Deno.test("only a diagonal matrix has a diagonalOf", () => {
  const A = assemble({ n: 3, rows: [0, 2], columns: [0, 2], values: [4, 5], imag: [0, 1] });
  assert.deepEqual(diagonalOf(A), { re: Float64Array.of(4, 0, 5), im: Float64Array.of(0, 0, 1) });
  assert.deepEqual(diagonalOf(assemble([[0]])), { re: Float64Array.of(0), im: null });
  assert.equal(diagonalOf(assemble([[1, 0], [1, 0]])), null);
});

Deno.test("rows share a block exactly when each leads to the other, and blocks lead only on", () => {
  for (let seed = 1; seed <= 300; seed++) {
    const A = randomCsr(seed),
      { order, starts } = strongComponents(A),
      all = [...Array(A.n).keys()];
    const leads = all.map((i) => all.map((j) => i === j || abs(at(A, i, j)) > 0));
    for (const k of all) {
      for (const i of all) for (const j of all) leads[i][j] ||= leads[i][k] && leads[k][j];
    }
    assert.deepEqual([...order.toSorted()], all);
    const block = all.map((i) => starts.findLastIndex((start) => start <= order.indexOf(i)));
    assert.equal(new Set(block).size, starts.length - 1);
    for (const i of all) {
      for (const j of all) {
        assert.equal(block[i] === block[j], leads[i][j] && leads[j][i]);
        assert(!leads[i][j] || block[i] <= block[j]);
      }
    }
    const rows = order.filter((i) => (i + seed) % 3 > 0 || i === 0).reverse();
    assertEntries(principal(A, rows), (i, j) => at(A, rows[i], rows[j]));
  }
});

Deno.test("long paths overflow no stack", () => {
  const n = 100_000, ring = assemble(cycle(n));
  assert.deepEqual([...strongComponents(ring).starts], [0, n]);
  assert.equal(strongComponents(adjointOf(assemble(chain(n)))).starts.length, n + 1);
  assertEntries(principal(ring, Int32Array.of(8, 7)), (i, j) => complex(+(i === 0 && j === 1)));
});

Deno.test("the bounds hold planted eigenvalues", () => {
  for (let seed = 1; seed <= 300; seed++) {
    // Shears keep the eigenvalues of a triangular matrix, and small whole numbers keep them exact.
    const u = uniform(seed), n = 2 + seed % 5, pick = (m: number) => Math.floor(u() * m);
    const triangle = (size: number) =>
      Array.from(
        { length: n },
        (_, i) =>
          Array.from({ length: n }, (_, j) =>
            j === i ? size * (pick(19) - 9) : j > i ? size * (pick(3) - 1) : 0),
      );
    const re = triangle(1),
      im = triangle(seed % 2),
      values = re.map((_, i) => complex(re[i][i], im[i][i]));
    for (let shears = pick(4); shears > 0; shears--) {
      const p = pick(n), q = (p + 1 + pick(n - 1)) % n;
      for (const M of [re, im]) {
        for (let j = 0; j < n; j++) M[p][j] += M[q][j] / 4;
        for (let i = 0; i < n; i++) M[i][q] -= M[i][p] / 4;
      }
    }
    const { left, right, radius, height } = gershgorin(assemble({ re, im }));
    for (const z of values) {
      assert(
        left <= z.re && z.re <= right && abs(z) <= radius && Math.abs(z.im) <= height,
        `seed ${seed}`,
      );
    }
  }
});

Deno.test("each kind of disc gives the bound where it is sharp", () => {
  const justAbove = (bound: number, x: number) =>
    assert(bound >= x && bound < x + 1e-13, `${bound}`);
  const P = assemble(wells(10, 3)), L = gershgorin(assemble(laplacian(25, grid(5, 5))));
  justAbove(gershgorin(P).radius, 1), justAbove(gershgorin(adjointOf(P)).right, 1);
  justAbove(-L.left, 0), justAbove(L.radius, 8), assert.equal(L.height, 0);
  const damped = gershgorin(assemble(entries(8, (add) => {
    for (let i = 0; i < 8; i++) add(i, i, -1), add(i, (i + 1) % 8, 5), add((i + 1) % 8, i, -5);
  })));
  justAbove(damped.right, -1),
    justAbove(damped.height, 10),
    justAbove(damped.radius, Math.sqrt(101));
  const lost = gershgorin(assemble([[1, 1e-17], [1e-17, 1]]));
  assert(lost.left < 1 && lost.right > 1 && lost.radius > 1);
});
