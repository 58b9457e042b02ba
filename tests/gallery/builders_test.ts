import assert from "node:assert/strict";
import { eigs, gallery, InputError, matrix } from "../../mod.ts";

const refused = (call, message) =>
  assert.throws(call, (error) => error instanceof InputError && message.test(error.message));

function assertNear(values, expected, tolerance) {
  assert.equal(values.length, expected.length);
  values.forEach(({ re }, j) =>
    assert.ok(Math.abs(re - expected[j]) <= tolerance, `${j}: ${re} against ${expected[j]}`)
  );
}

Deno.test("graph Laplacians have the spectra of a path, and of a star with a lone vertex", async () => {
  const n = 12, path = Array.from({ length: n - 1 }, (_, i) => [i + 1, i, 3]);
  const plain = await eigs(gallery.graphLaplacian(path), { nev: n });
  assertNear(
    plain.values,
    [...Array(n).keys()].map((k) => 6 - 6 * Math.cos(Math.PI * k / n)),
    1e-9,
  );
  const star = gallery.graphLaplacian([[0, 1, 2], [0, 2, 5], [0, 3]], { normalized: true, n: 5 });
  assertNear((await eigs(star, { nev: 5 })).values, [0, 0, 1, 1, 2], 1e-9);
});

Deno.test("edges and an adjacency matrix give one Laplacian: loops drop out, repeats add", () => {
  const W = matrix([[7, 2, 0], [2, 0, 1], [0, 1, 0]]), edges = [[0, 1], [1, 0], [2, 1], [0, 0, 7]];
  assert.deepEqual(
    gallery.graphLaplacian(W).csr,
    matrix([[2, -2, 0], [-2, 3, -1], [0, -1, 1]]).csr,
  );
  for (const normalized of [false, true]) {
    const [a, b] = [W, edges].map((graph) => gallery.graphLaplacian(graph, { normalized }));
    assert.deepEqual(a.csr, b.csr);
  }
});

Deno.test("a bad graph is refused by name", () => {
  refused(() => gallery.graphLaplacian([[0, 1], [1, 2.5]]), /edges\[1\]\[1\]/);
  refused(() => gallery.graphLaplacian([[0, 3]], { n: 3 }), /from 0 to 2/);
  refused(() => gallery.graphLaplacian([[0, 1, -1]]), /weight/);
  refused(() => gallery.graphLaplacian([0, 1]), /edges\[0\]/);
  refused(() => gallery.graphLaplacian([]), /needs n/);
  refused(() => gallery.graphLaplacian(matrix([[0, 1], [0, 0]])), /symmetric/);
  refused(() => gallery.graphLaplacian(gallery.laplacian(3)), /weight/);
  refused(() => gallery.graphLaplacian([[0, 1]], { normalised: true }), /unknown key/);
});

Deno.test("a mask cuts a smaller box out of a box, and a potential shifts its spectrum", async () => {
  const options = { x: [0, 2], y: [-1, 2], coefficient: 0.5, potential: () => 7 };
  const A = gallery.gridLaplacian([19, 14], { ...options, mask: (x, y) => x < 0.95 && y > 0.1 });
  const mode = (k, N, h) => (2 * Math.sin(Math.PI * k / (2 * N + 2)) / h) ** 2;
  const exact = [1, 2, 3].flatMap((i) =>
    [1, 2, 3, 4].map((j) => 7 + 0.5 * (mode(i, 9, 0.1) + mode(j, 9, 0.2)))
  ).sort((a, b) => a - b);
  assertNear((await eigs(A, { nev: 4 })).values, exact.slice(0, 4), 1e-7);
  assertNear(gallery.points(A)[10].map((re) => ({ re })), [0.2, 0.4], 1e-12);
  assert.equal(gallery.grid(A), null);

  const whole = gallery.gridLaplacian([19, 14], options);
  const mask = gallery.points(whole).map(([x, y]) => +(x < 0.95 && y > 0.1));
  assert.deepEqual(gallery.gridLaplacian([19, 14], { ...options, mask }).csr, A.csr);
  assert.deepEqual(gallery.grid(whole), [19, 14]);
  assert.deepEqual(
    gallery.gridLaplacian([3, 3, 3]).csr,
    gallery.laplacian(3, { dimensions: 3 }).csr,
  );
});

Deno.test("the harmonic oscillator has the levels 1, 3, 5", async () => {
  const H = gallery.gridLaplacian([300], { x: [-7, 7], potential: (x) => x * x });
  assertNear((await eigs(H, { nev: 3 })).values, [1, 3, 5], 3e-3);
});

Deno.test("finite elements integrate linear functions exactly, on a plane tilted in space", () => {
  const N = 6, jitter = gallery.randomVector(2 * N * N).data, points = [], triangles = [];
  for (let k = 0; k < N * N; k++) {
    const ij = [k % N, Math.floor(k / N)], isInner = ij.every((i) => i > 0 && i < N - 1);
    const [s, t] = ij.map((i, axis) => (i + (isInner ? jitter[2 * k + axis] / 10 : 0)) / (N - 1));
    points.push([0.6 * s, t, 0.8 * s]);
    // The two triangles turn in opposite senses.
    if (ij.every((i) => i < N - 1)) triangles.push([k, k + 1, k + N], [k + 1, k + N, k + N + 1]);
  }
  const { K, M } = gallery.finiteElements({ points, triangles }, { fixed: [] });
  const u = points.map(([x, t]) => 2 * x / 0.6 + 3 * t);
  const energy = (A) => ({ re: A.apply(u).data.reduce((sum, y, i) => sum + y * u[i], 0) });
  // Over the unit square, ∫|∇u|² and ∫u² for u = 2s + 3t.
  assertNear([K, M].map(energy), [13, 4 / 3 + 3 + 3], 1e-12);
  assert.ok(K.symmetric && M.symmetric);

  const held = gallery.finiteElements({
    points: [...points, [9, 9, 9]],
    triangles: triangles.flat(),
  });
  const inner = points.filter(([x, t]) => x > 0 && x < 0.6 && t > 0 && t < 1);
  assert.deepEqual(gallery.points(held.M), inner);
});

Deno.test("a bad grid or mesh is refused by name", () => {
  const { finiteElements, gridLaplacian } = gallery, points = [[0, 0], [1, 0], [0, 1], [2, 0]];
  refused(() => gridLaplacian(10), /shape must be a list/);
  refused(() => gridLaplacian([10], { y: [0, 1] }), /no y axis/);
  refused(() => gridLaplacian([10], { x: [1, 0] }), /rising order/);
  refused(() => gridLaplacian([3], { x: [-2, 2], potential: (x) => 1 / x }), /potential at \(0\)/);
  refused(() => gridLaplacian([3], { potential: [1, 2] }), /list of 3/);
  refused(() => gridLaplacian([3], { mask: (x) => x - 0.3 }), /mask at/);
  refused(() => gridLaplacian([3], { mask: () => false }), /no point/);
  refused(() => finiteElements({ points }), /triangles must be/);
  refused(() => finiteElements({ points, triangles: [[1, 2, 4]] }), /counted from 0/);
  refused(() => finiteElements({ points, triangles: [[0, 1, 2]] }), /every vertex/);
  refused(() => finiteElements({ points, triangles: [0, 1, 3] }, { fixed: [] }), /no area/);
});
