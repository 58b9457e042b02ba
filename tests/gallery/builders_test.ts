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
