/** Every eigenvalue in an interval, and hundreds at a time. */

import assert from "node:assert/strict";
import { eigs, gallery, operator, scale, verify } from "../../mod.ts";
import { assertPairSolved, elements, massless } from "./pencils.ts";
import { assertResiduals, assertSolved, range } from "./support.ts";

const A = gallery.laplacian(36, { dimensions: 2 });
const grid = { A, spectrum: gallery.spectrum(A).map(({ re }) => re).sort((a, b) => a - b) };
const at = (j) => grid.spectrum[j], between = (j) => (at(j) + at(j + 1)) / 2;

for (const factorize of [true, false]) {
  const method = factorize ? "inertia" : "search";

  Deno.test(`intervals at an end, inside, and round a multiple value, factorize ${factorize}`, async () => {
    // The middle of the spectrum is an eigenvalue 36 times, and the rest is symmetric about it.
    for (
      const interval of [[-Infinity, at(20)], [at(200), at(215)], [at(620), at(675)], [
        at(1280),
        Infinity,
      ]]
    ) {
      const result = await eigs(A, { interval, factorize });
      assertPairSolved(grid, result);
      assert.equal(result.verification.method, method);
      assert.equal(result.request.nev, result.values.length);
    }
  });

  Deno.test(`a wide interval is cut into slices, factorize ${factorize}`, async () => {
    const result = await eigs(A, { interval: [0, between(229)], factorize });
    assertPairSolved(grid, result);
    assert.ok(result.slices.length > 1);
    assert.equal(result.slices.reduce((sum, { count }) => sum + count, 0), result.values.length);
  });

  Deno.test(`an empty interval is confirmed, factorize ${factorize}`, async () => {
    for (const interval of [[-5, -1], [1e9, 2e9], [at(0) + 1, at(1) - 1], [1, 2]]) {
      const result = await eigs(A, { interval, factorize });
      assert.deepEqual([result.status, result.values, result.vectors.re.shape], ["converged", [], [
        A.n,
        0,
      ]]);
    }
  });

  Deno.test(`an interval of a pair, factorize ${factorize}`, async () => {
    const pair = elements(16, 2);
    assertPairSolved(pair, await eigs(pair.A, { B: pair.B, interval: [0.5, 1.5], factorize }));
  });
}

Deno.test("a multiple eigenvalue on a seam is neither lost nor doubled", async () => {
  const values = range(1200, (j) => j / 4), options = { interval: [-0.1, 30.1], factorize: true };
  const seam = (await eigs(gallery.diagonal(values), options)).slices[0].to;
  // The count, and with it the seam, stays as it was.
  const spectrum = values.map((x) => Math.abs(x - seam) < 0.7 ? seam : x),
    D = gallery.diagonal(spectrum);
  const result = await eigs(D, options);
  assert.equal(result.slices[0].to, seam);
  assertPairSolved({ A: D, spectrum }, result);
});

Deno.test("an interval with a singular B, a matrix-free A, a small A, and verify", async () => {
  const pair = massless(300);
  assertPairSolved(pair, await eigs(pair.A, { B: pair.B, interval: [1, Infinity] }));
  const F = operator({ n: A.n, symmetric: true, apply: (x, out) => out.set(A.apply(x).data) });
  const result = await eigs(F, { interval: [at(3), at(9)] });
  assertPairSolved(grid, result);
  assertPairSolved(grid, await verify(A, result));
  const spectrum = [1, 2, 2, 3, 4], D = gallery.diagonal(spectrum);
  for (const interval of [[2, 3], [2, 2], [-Infinity, Infinity]]) {
    assertPairSolved({ A: D, spectrum }, await eigs(D, { interval }));
  }
});

Deno.test("an interval that cannot be served is refused with the cause", async () => {
  const many = gallery.laplacian(40_000, { dimensions: 1 });
  await assert.rejects(eigs(many, { interval: [0, Infinity] }), /40000 eigenvalues .* 11\.9 GiB/);
  await assert.rejects(
    eigs(many, { interval: [0, 1e12], factorize: false }),
    /about \d+ eigenvalues/,
  );
  await assert.rejects(eigs(gallery.uniformFlow(9), { interval: [0, 1] }), /Hermitian/);
  await assert.rejects(eigs(A, { interval: [0, 1], B: scale(A, -1) }), /semidefinite B/);
  await assert.rejects(eigs(A, { interval: [0, 1], nev: 3 }), /nev does not go/);
  for (const interval of [[2, 1], [0, NaN], [1], 3]) {
    await assert.rejects(eigs(A, { interval }), /\[a, b\]/);
  }
});

Deno.test("hundreds of eigenvalues, in slices or in batches", async () => {
  for (
    const more of [{ factorize: true }, { factorize: true, which: "LM" }, {
      factorize: true,
      target: at(300) + 1,
    }, { factorize: false }]
  ) {
    const result = await eigs(A, { nev: 150, ...more });
    assertPairSolved(grid, result);
    assert.equal(result.slices !== null, more.factorize);
  }
});

Deno.test("slices at the extremes of scale, and under a budget", async () => {
  for (const size of [1e-200, 0, 1e200]) {
    const spectrum = range(200, (j) => size * (j + 1)), D = gallery.diagonal(spectrum);
    const result = await eigs(D, { nev: 90, factorize: true });
    assertSolved(D, result, spectrum);
  }
  const stopped = await eigs(A, { nev: 90, factorize: true, maxProducts: 700 });
  assert.deepEqual([stopped.status, stopped.values.length], ["exhausted", 90]);
  assert.ok(stopped.work.mvps + stopped.work.solves <= 700);
  assertResiduals(A, stopped, false);
});
