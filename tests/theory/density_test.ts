import assert from "node:assert/strict";
import { census } from "../../lib/theory/density.ts";
import { gallery, matrix } from "../../mod.ts";

Deno.test("the census counts eigenvalues to within 2% of n", () => {
  const gapped = gallery.diagonal(Array.from({ length: 3000 }, (_, j) => j < 1000 ? -j : j));
  for (const A of [gallery.laplacian(50), gapped]) {
    const exact = gallery.spectrum(A).map(({ re }) => re),
      { ends: [low, high], below } = census(A, 1);
    assert.ok(Math.abs(high / Math.max(...exact) - 1) < 0.01);
    for (let x = low; x < high; x += (high - low) / 23) {
      assert.ok(Math.abs(below(x) - exact.filter((value) => value <= x).length) < 0.02 * A.n);
    }
  }
});

Deno.test("the census takes a small complex matrix, and one with a single eigenvalue", () => {
  const { ends } = census(matrix({ re: [[2, 0], [0, 2]], im: [[0, 1], [-1, 0]] }), 1);
  assert.deepEqual(ends.map((x) => +x.toFixed(9)), [1, 3]);
  const { below } = census(gallery.diagonal(Array(200).fill(7)), 1);
  assert.deepEqual([below(6.9), below(7.1)], [0, 200]);
});
