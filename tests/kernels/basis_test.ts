import assert from "node:assert/strict";
import { complex, distance } from "../../lib/dense/complex.ts";
import { type Dense, entry, view, zeros } from "../../lib/dense/matrix.ts";
import { openSpace } from "../../lib/space/wasm/open.ts";
import type { Space, Vector } from "../../lib/space/space.ts";
import { assertClose, dot, fill, generator, get, type Plain, sum } from "./plain.ts";

const random = generator(1);

/** A strided view of a random matrix. */
function coefficients(rows: number, columns: number, isComplex: boolean): Dense {
  const C = zeros(rows + 3, columns + 1, isComplex);
  for (const part of [C.re, C.im]) part?.data.set(part.data.map(random));
  return view(C, 2, rows + 2, 1, columns + 1);
}

const column = (n: number, V: Plain[], C: Dense, j: number) =>
  sum(n, V.map((v, i) => [entry(C, i, j), v]));

function orthonormalBasis(space: Space, count: number): Vector[] {
  const [V] = fill(space, count, random);
  V.forEach((v, j) => space.orthonormalize(V.slice(0, j), v));
  return V;
}

function assertOrthonormal(space: Space, V: Vector[]): void {
  const v = V.map((x) => get(space, x));
  v.forEach((a, i) =>
    v.forEach((b, j) => assert.ok(distance(dot(a, b), complex(+(i === j))) < 1e-14, `${i}, ${j}`))
  );
}

for (const isComplex of [false, true]) {
  const field = isComplex ? "complex" : "real";
  const open = (n: number) => openSpace({ n, complex: isComplex, matrices: [], vectors: 4 });

  Deno.test(`inner, subtract and transform match plain loops (${field})`, () => {
    for (const n of [1, 7, 257, 9001]) {
      for (const [p, q] of [[0, 2], [2, 0], [1, 1], [4, 2], [7, 3], [13, 10]]) {
        const space = open(n);
        const [V, v] = fill(space, p, random), [W, w] = fill(space, q, random);
        const G = space.inner(V, W);
        assert.deepEqual(G.re.shape, [p, q]);
        v.forEach((a, i) =>
          w.forEach((b, j) => assert.ok(distance(entry(G, i, j), dot(a, b)) < 1e-15 * n))
        );
        const C = coefficients(p, q, isComplex && p !== 4);
        space.subtract(W, V, C);
        W.forEach((x, j) =>
          assertClose(
            get(space, x),
            sum(n, [[complex(1), w[j]], [complex(-1), column(n, v, C, j)]]),
          )
        );
        const target = q <= p ? V.slice(0, q) : W;
        space.transform(target, V, C);
        target.forEach((x, j) => assertClose(get(space, x), column(n, v, C, j)));
        assert.deepEqual([space.counters.dots, space.counters.vops], [p * q, 3 * p * q]);
        space.close();
      }
    }
  });

  Deno.test(`orthonormalize factors w at any scale and angle (${field})`, () => {
    for (const n of [12, 5003]) {
      const space = open(n), V = orthonormalBasis(space, 9), v = V.map((x) => get(space, x));
      for (const size of [1, 1e200, 1e-200, 1e-290]) {
        for (const angle of [1, 1e-4, 1e-9, 1e-13]) {
          const [[w], [noise]] = fill(space, 1, random);
          const inside = column(n, v, coefficients(9, 1, isComplex), 0);
          const before = sum(n, [[complex(size), inside], [complex(size * angle), noise]]);
          space.write(w, before.re, isComplex ? before.im : null);
          const { h, norm } = space.orthonormalize(V, w);
          assertOrthonormal(space, [...V, w]);
          const after = sum(n, [[complex(1), column(n, v, h, 0)], [complex(norm), get(space, w)]]);
          assertClose(after, before, 1e-14);
        }
      }
    }
  });

  Deno.test(`orthonormalize reports a w in the span, and one that is not finite (${field})`, () => {
    for (const n of [6, 3000]) {
      const space = open(n), V = orthonormalBasis(space, 6), [w] = space.acquire(1);
      const C = coefficients(6, 1, isComplex);
      space.transform([w], V, C);
      const { h, norm } = space.orthonormalize(V, w);
      assert.equal(norm, 0);
      assert.ok(distance(entry(h, 5, 0), entry(C, 5, 0)) < 1e-14);
      for (const basis of [V, []]) {
        space.write(w, new Float64Array(n));
        assert.equal(space.orthonormalize(basis, w).norm, 0);
        for (const bad of [NaN, Infinity]) {
          space.write(w, new Float64Array(n).fill(bad, n - 1));
          assert.ok(!Number.isFinite(space.orthonormalize(basis, w).norm));
        }
      }
    }
  });

  Deno.test(`norm neither overflows nor underflows (${field})`, () => {
    const space = open(25), [x] = space.acquire(1);
    for (const size of [0, 1, 1e-160, 1e160, 1e-300, 1e300, Infinity, NaN, 3]) {
      const entries = new Float64Array(25).fill(size);
      space.write(x, entries, isComplex ? entries : null);
      const expected = 5 * size * (isComplex ? Math.SQRT2 : 1), norm = space.norm(x);
      assert.ok(Object.is(norm, expected) || Math.abs(norm / expected - 1) < 1e-15, `${size}`);
    }
  });

  Deno.test(`randomize is standard normal and fixed by its two numbers (${field})`, () => {
    const n = 40001, space = open(n);
    const [a, b, c, d] = [[1, 2], [1, 2], [2, 1], [1, 3]].map(([seed, stream]) => {
      const [x] = space.acquire(1);
      space.randomize(x, seed, stream);
      return get(space, x);
    });
    assert.deepEqual(a, b);
    for (const other of [c, d]) assert.ok(Math.abs(dot(a, other).re) < 0.03 * n);
    for (const part of isComplex ? [a.re, a.im] : [a.re]) {
      [0, 1, 0, 3].forEach((expected, k) => {
        const moment = part.reduce((total, value) => total + value ** (k + 1), 0) / n;
        assert.ok(Math.abs(moment - expected) < 0.02 * 2 ** k, `moment ${k + 1} is ${moment}`);
      });
    }
  });
}
