import assert from "node:assert/strict";
import { ONE, ZERO } from "../../lib/dense/complex.ts";
import { openPart } from "../../lib/space/wasm/open.ts";
import { lanczos } from "../../lib/krylov/lanczos.ts";
import { gallery } from "../../mod.ts";

// The MPI back end rests on these. Four processes with the same entries make every sum four times
// as large.
for (const complex of [false, true]) {
  Deno.test(`every sum of a ${complex ? "complex" : "real"} part is totalled, and once`, () => {
    const { csr, n } = gallery.laplacian(70);
    let reductions = 0;
    const part = openPart({ n, complex, matrices: [csr], vectors: 9 }, (sums) => {
      reductions++;
      sums.forEach((sum, k) => sums[k] = 4 * sum);
    });
    const length = (x: Float64Array[]) => Math.hypot(...x.map((plane) => Math.hypot(...plane)));
    const V = part.acquire(9), step = lanczos(part);
    part.randomize(V[0], 1, 0);
    assert.ok(Math.abs(part.norm(V[0]) / length(part.expose(V[0])) - 2) < 1e-13);
    assert.equal(reductions, 1);
    part.orthonormalize([], V[0]);
    for (let j = 1; j < 9; j++) {
      part.multiply(V[j], csr, V[j - 1], { alpha: ZERO, beta: ONE, gamma: ZERO, z: null });
      reductions = 0;
      step(V.slice(0, j), V[j]);
      assert.equal(reductions, 2);
      assert.ok(Math.abs(length(part.expose(V[j])) - 0.5) < 1e-13);
    }
    const G = part.inner(V, V);
    assert.equal(reductions, 3);
    G.re.data.forEach((g, k) => assert.ok(Math.abs(g - +(k % 10 === 0)) < 1e-13));

    part.expose(V[0])[0][part.place?.[5] ?? 5] = 7;
    const re = new Float64Array(n);
    part.read(V[0], re);
    assert.equal(re[5], 7);
    part.close();
  });
}
