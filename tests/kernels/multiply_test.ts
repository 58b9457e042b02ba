import assert from "node:assert/strict";
import { complex, ONE, ZERO } from "../../lib/dense/complex.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { withoutWeights } from "../../lib/space/wasm/layout/weights.ts";
import { openPart, openSpace } from "../../lib/space/wasm/open.ts";
import {
  assertClose,
  fill,
  fromRows,
  generator,
  get,
  grid,
  product,
  shuffled,
  sum,
} from "./plain.ts";

const random = generator(2);
const below = (n: number) => Math.floor((random() + 1) / 2 * n);
const range = (n: number) => Array.from({ length: n }, (_, i) => i);

const scattered = (n: number, length: (i: number) => number, isComplex = false) =>
  fromRows(n, (i) => range(length(i)).map(() => [below(n), random(), random()]), isComplex);
const dense = (n: number, isComplex = false) =>
  fromRows(n, () => range(n).map((j) => [j, random(), random()]), isComplex);
const toeplitz = (n: number, offsets: number[]) =>
  fromRows(n, (i) => offsets.map((d, k) => [i + d, Math.sin(k + 1)]));
/** Nodes of `size` unknowns in a strip, with some entries missing. */
const elements = (n: number, size: number) =>
  fromRows(n, (i) =>
    [-9, -1, 0, 1, 9]
      .flatMap((d) => range(size).map((k) => (Math.floor(i / size) + d) * size + k))
      .filter(() => random() > -0.9).map((j) => [j, random()]));
/** Hops that flip two neighbouring bits, with a field on the diagonal. */
const spins = (bits: number) =>
  fromRows(2 ** bits, (i) => [
    [i, random()],
    ...range(bits - 1).filter((b) => (i >> b ^ i >> b + 1) & 1).map((b) => [i ^ 3 << b, 0.5]),
  ]);
/** Most of a row's entries are equal, and the columns follow a power law. */
const graph = (n: number, most: number) =>
  fromRows(n, (i) => [
    ...range(below(most)).map(
      () => [Math.floor(n * random() ** 4), below(9) ? 1 / (i % 5 + 1) : 0.3],
    ),
    [i, random()],
  ]);

const MATRICES: Record<string, () => Csr[]> = {
  "tiny": () => [dense(1)],
  "zero": () => [fromRows(11, () => [])],
  "dense": () => [dense(67)],
  "dense with gaps": () => [
    fromRows(
      203,
      (i) => range(203).filter((j) => j !== i && i !== 50).map((j) => [j, random() / 9]),
    ),
    fromRows(203, (i) => range(131).map((k) => [i + k - 65, random() / 9])),
  ],
  "spin chain": () => [spins(11)],
  "graphs": () => [graph(1501, 6), graph(1501, 40)],
  "stencil with a long row": () => [
    fromRows(999, (i) => i === 500 ? range(301).map((k) => [3 * k, 0.1]) : [[i, 1], [i + 1, 2]]),
  ],
  "complex dense": () => [dense(33, true)],
  "wide complex dense": () => [dense(81, true)],
  "scattered with empty rows": () => [scattered(1001, () => below(7))],
  "complex scattered": () => [scattered(3001, () => below(9), true)],
  "dense rows": () => [scattered(3003, (i) => i % 1000 === 7 ? 5000 : 2)],
  "constant five-point": () => [grid([61, 83], (i, k) => (i < 2500 ? 1 : 0.01) * Math.cos(k))],
  "five-point, with grid lines of every length": () =>
    [7, 8, 9, 15, 16, 17, 40, 101, 400, 555, 900].map((d) => toeplitz(2003, [-d, -1, 0, 1, d])),
  "five-point, lopsided": () =>
    [[-20, 21], [20, 40], [-40, -20]].map(([a, b]) => toeplitz(999, [-1, 0, 1, a, b])),
  "constant seven-point": () => [grid([19, 17, 15], (_, k) => Math.cos(k))],
  "varying five-point": () => [grid([45, 101], random)],
  "shuffled five-point": () => [shuffled(grid([90, 101], random), random)],
  "periodic": () => [toeplitz(5001, [-5000, -1, 0, 1, 5000])],
  "stencils of every width": () =>
    range(13).map((w) => toeplitz(301, range(w).map((k) => 3 * k - 7))),
  "wide stencil": () => [toeplitz(2500, range(27).map((k) => k - 13))],
  "blocks of every size": () => range(9).map((k) => elements(1203, k + 1)),
  "complex diagonal": () => [fromRows(900, (i) => [[i - 1, 1], [i, random(), random()]], true)],
  "mixed":
    () => [shuffled(grid([70, 99], random), random), toeplitz(6930, [0, 1]), elements(6930, 3)],
};

for (const [name, build] of Object.entries(MATRICES)) {
  Deno.test(`queued products and combinations match plain loops: ${name}`, () => {
    const matrices = build(), n = matrices[0].n;
    for (const isComplex of matrices[0].imag ? [true] : [false, true]) {
      const space = openSpace({ n, complex: isComplex, matrices, vectors: 4 });
      const scalar = () =>
        [ZERO, ONE][below(5)] ?? complex(random(), isComplex && random() > -0.5 ? random() : 0);
      for (const length of [1, 1, 1, 1, 2, 5, 24]) {
        const [V, v] = fill(space, 4, random);
        for (let step = 0; step < length; step++) {
          for (const A of matrices) {
            const x = below(4), out = (x + 1 + below(3)) % 4, z = below(5);
            const blend = { alpha: scalar(), beta: scalar(), gamma: scalar(), z: V[z] ?? null };
            space.multiply(V[out], A, V[x], blend);
            v[out] = product(A, v[x], blend, v[z] ?? null);
          }
          if (below(4) > 0) continue;
          const out = below(4), x = below(4), y = below(5), a = scalar(), b = scalar();
          space.combine(V[out], a, V[x], V[y] && b, V[y]);
          v[out] = sum(n, y < 4 ? [[a, v[x]], [b, v[y]]] : [[a, v[x]]]);
        }
        V.forEach((x, k) => assertClose(get(space, x), v[k], 1e-11));
        space.release(V);
      }
      space.close();
    }
  });
}

Deno.test("a product ignores what its output held, and is counted at once", () => {
  const A = grid([9, 5], random);
  for (const isComplex of [false, true]) {
    const space = openSpace({ n: 45, complex: isComplex, matrices: [A], vectors: 2 });
    const [[x, out], [plain]] = fill(space, 2, random);
    space.combine(out, complex(NaN), out);
    const blend = { alpha: ONE, beta: complex(2), gamma: ZERO, z: out };
    space.multiply(out, A, x, blend);
    assert.deepEqual(space.counters, {
      reductions: 0,
      messages: 0,
      solves: 0,
      mvps: 1,
      dots: 0,
      vops: 2,
      productCost: A.data.length / 45,
    });
    assertClose(get(space, out), product(A, plain, blend, null));
    assert.ok(Number.isFinite(space.norm(out)));
  }
});

const PLAIN = { alpha: ZERO, beta: ONE, gamma: ZERO, z: null };

function checkProduct(A: Csr): Int32Array | null {
  const space = openPart({ n: A.n, complex: false, matrices: [A], vectors: 2 }, () => {});
  const [[x, out], [plain]] = fill(space, 2, random);
  space.multiply(out, A, x, PLAIN);
  assertClose(get(space, out), product(A, plain, PLAIN, null));
  space.close();
  return space.place;
}

Deno.test("a large graph has its hubs first, and a spin chain keeps its order", () => {
  const place = checkProduct(graph(70_000, 8))!;
  assert.ok(place[0] < 10 && new Set(place).size === 70_000);
  assert.equal(checkProduct(spins(12)), null);
});

Deno.test("a layout is reused for its own matrix, and never for another or a changed one", () => {
  const matrices = range(6).map(() => grid([20, 21], random)), [A] = matrices;
  for (let k = 0; k < 40; k++) {
    if (k % 7 === 0) A.data[below(A.data.length)] *= -1;
    checkProduct(k % 2 ? A : matrices[below(6)]);
  }
  let reads = 0;
  const watched = Object.defineProperty({ ...A }, "indices", { get: () => (reads++, A.indices) });
  const open = () => openSpace({ n: A.n, complex: false, matrices: [watched], vectors: 2 }).close();
  open();
  assert.ok(reads > 0);
  reads = 0;
  open();
  assert.equal(reads, 0);
});

Deno.test("a graph's matrix gives up its weights, and keeps its products", () => {
  const n = 11_000, indptr = new Int32Array(n + 1), rows: number[] = [], columns: number[] = [];
  const degrees = new Float64Array(n);
  for (let i = 0; i < n; i++) {
    for (let j = below(50); j < n; j += 1 + below(20 + i % 400)) {
      rows.push(i), columns.push(j), degrees[j] += +(j !== i);
    }
    indptr[i + 1] = rows.length;
  }
  const indices = Int32Array.from(columns);
  const pattern = { n, indptr, indices, data: new Float64Array(rows.length), imag: null };
  const normalized = (i: number, j: number) => -1 / Math.sqrt((degrees[i] + 1) * (degrees[j] + 1));
  for (const entry of [normalized, (_: number, j: number) => 0.85 / degrees[j]]) {
    // One entry in a thousand breaks the rule, by very little.
    const data = pattern.data.map((_, k) =>
      rows[k] === indices[k] ? 1 : entry(rows[k], indices[k]) * (k % 1000 ? 1 : 1 + 1e-9)
    );
    const A = { ...pattern, data }, isComplex = entry === normalized;
    assert.ok(withoutWeights(A));
    const space = openSpace({ n, complex: isComplex, matrices: [A], vectors: 3 });
    const [V, v] = fill(space, 3, random), c = complex(0.7, isComplex ? 0.2 : 0);
    for (const alpha of [ZERO, c]) {
      for (const z of [0, 1, 2, 3]) {
        const blend = { alpha, beta: c, gamma: complex(-0.5), z: V[z] ?? null };
        space.multiply(V[1], A, V[0], blend);
        v[1] = product(A, v[0], blend, v[z] ?? null);
        assertClose(get(space, V[1]), v[1], 1e-14);
      }
    }
    space.close();
  }
  assert.equal(withoutWeights({ ...pattern, data: pattern.data.map(random) }), null);
});
