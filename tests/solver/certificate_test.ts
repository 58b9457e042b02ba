/** Inputs on which small residuals and a search are not enough. */

import assert from "node:assert/strict";
import { arnoldi, eigs, gallery, matrix, operator, shift, verify } from "../../mod.ts";
import { judge } from "../../lib/certify/status.ts";
import { boltzmann, delicate, factorable, wells } from "../workloads.ts";
import { band, fromEntries } from "./pencils.ts";
import { assertResiduals, assertSolved, range } from "./support.ts";

const unit = (n, at) => range(n, (i) => +(i === at));

Deno.test("a resumed solve searches from a vector that the first did not use", async () => {
  const A = gallery.laplacian(45, { dimensions: 2 }), options = { factorize: false };
  for (const maxProducts of [250, 290, 330, 400, 500, 600]) {
    const first = await eigs(A, { nev: 4, maxProducts, ...options });
    assertSolved(A, await verify(A, first, options), gallery.spectrum(A));
    assertSolved(
      A,
      await eigs(A, { nev: 4, start: first.vectors, ...options }),
      gallery.spectrum(A),
    );
  }
});

for (const factorize of ["auto", false]) {
  Deno.test(`a breakdown by rounding is no proof, factorize ${factorize}`, async () => {
    const values = [...range(1999, (j) => j + 1), 1e5], A = gallery.diagonal(values);
    const start = [0, 1, 4].map((at) => unit(2000, at));
    assertSolved(A, await eigs(A, { nev: 3, start, stabilize: false, factorize }), values);
  });

  Deno.test(`the same from cold, factorize ${factorize}`, async () => {
    const L = gallery.laplacian(30, { dimensions: 2 }), { indptr, indices, data } = L.csr;
    const entries = range(
      900,
      (i) =>
        range(indptr[i + 1] - indptr[i], (k) => [i, indices[indptr[i] + k], data[indptr[i] + k]]),
    ).flat();
    const A = fromEntries(1900, [
      ...entries,
      ...entries.map(([i, j, a]) => [i + 900, j + 900, a]),
      ...range(100, (i) => [1800 + i, 1800 + i, 1e8]),
    ]);
    const start = range(1900, (i) => i < 900 ? Math.sin(i * i + 1) : 0);
    const result = await eigs(A, { start, polynomialStart: start, factorize });
    assertSolved(A, result, [...gallery.spectrum(L), ...gallery.spectrum(L)]);
  });
}

const n = 1600, toeplitz = fromEntries(n, band(n, [-1.5, 2, -0.5]));
const cosines = range(n, (j) => 2 + Math.sqrt(3) * Math.cos((j + 1) * Math.PI / (n + 1)));
const steep = fromEntries(
  n,
  range(n, (i) => [[i, i, i + 1], ...i > 0 ? [[i - 1, i, 50]] : []]).flat(),
);
const PSEUDO = {
  "a loose tolerance": [toeplitz, { which: "LR", nev: 3, tol: 1e-3 }, cosines],
  "a shift": [shift(toeplitz, -1e4), { which: "LR", nev: 3 }, cosines.map((x) => x + 1e4)],
  "a steep bidiagonal": [steep, { target: -1, nev: 1, tol: 1e-2 }, range(n, (j) => j + 1)],
  "a target in the pseudospectrum": [toeplitz, { target: { re: 2, im: 0.3 }, nev: 1 }, cosines],
};

for (const [name, [A, options, spectrum]] of Object.entries(PSEUDO)) {
  Deno.test(`pseudo-eigenvalues, hidden by ${name}: the structure gives the true ones`, async () => {
    assertSolved(matrix(A.entries), await eigs(A, options), spectrum, {
      relative: options.tol ?? 1e-10,
    });
  });

  if (options.target?.im) continue;
  Deno.test(`pseudo-eigenvalues, hidden by ${name}: the iteration says so`, async () => {
    const result = await eigs(A, { ...options, factorize: false });
    assert.equal(result.status, "unverified");
    assert.match(
      result.warnings.join(" "),
      /do not fix these eigenvalues.*ill conditioned.*pseudospectra/,
    );
    assertResiduals(matrix(A.entries), result);
  });
}

Deno.test("pseudo-eigenvalues at the target itself are not confirmed under shift-invert", async () => {
  const result = await eigs(toeplitz, {
    target: { re: 2, im: 0.3 },
    nev: 1,
    factorize: true,
    schur: true,
  });
  assert.equal(result.status, "unverified");
  assert.match(result.warnings.join(" "), /ill conditioned/);
});

/** A bidiagonal block ⊕ diag(2, 3, …) + cI, turned by a reflection that leaves no structure. */
function hidden(block, above, c, step = 1, n = 300) {
  const values = [...block, ...range(n - block.length, (j) => step * (j + 2))].map((x) => x + c);
  const u = range(n, (i) => Math.sin(i * i + 1) + (i < block.length ? 5 : 0));
  const square = u.reduce((sum, x) => sum + x * x, 0);
  const reflect = (x) => {
    const part = 2 * u.reduce((sum, ui, i) => sum + ui * x[i], 0) / square;
    return x.map((xi, i) => xi - part * u[i]);
  };
  const T = (x) => x.map((xi, i) => values[i] * xi + (i + 1 < block.length ? above * x[i + 1] : 0));
  const columns = range(n, (j) => reflect(T(reflect(unit(n, j)))));
  return { A: matrix(range(n, (i) => columns.map((column) => column[i]))), values };
}

for (
  const [name, block, above, status] of [
    ["a short Jordan block", [1, 1, 1], 1, "converged"],
    ["a short nilpotent block", [0, 0, 0], 1, "converged"],
    ["a mild chain", range(6, (j) => 0.5 + j / 10), 1, "converged"],
    ["a long Jordan block", Array(9).fill(1), 1, "unverified"],
    ["a strong chain", range(7, (j) => 0.5 + j / 10), 12, "unverified"],
  ]
) {
  Deno.test(`${name} inside the set is ${status}, at any shift`, async () => {
    for (const [c, way] of [[0, {}], [100, {}], [0, { factorize: true }], [-50, { degree: 10 }]]) {
      const { A, values } = hidden(block, above, c);
      const result = await eigs(A, { nev: block.length, target: c, ...way });
      assertSolved(A, result, values, { status, absolute: status === "converged" ? 1e-3 : 0.3 });
      if (status === "unverified") assert.match(result.warnings[0], /three digits/);
    }
  });
}

Deno.test("no loose tolerance, large shift or far gap hides that values are vague", async () => {
  const [jordan, chain] = [Array(12).fill(0), range(10, (j) => j + 1)];
  for (
    const [block, above, c, step, tol] of [
      [jordan, 1, 100, 1, 1e-4],
      [jordan, 1, 1e6, 1, 1e-8],
      [chain, 100, 0, 1e4, 1e-8],
    ]
  ) {
    const { A } = hidden(block, above, c, step, 60);
    for (const more of [{ target: c }, { which: "SR" }]) {
      const result = await eigs(A, { nev: block.length, tol, ...more });
      assert.equal(result.status, "unverified");
      assert.match(result.warnings[0], /three digits/);
    }
  }
});

Deno.test("a gap below the tolerance is resolved", async () => {
  const A = matrix(delicate.deepWells.build()), p = boltzmann(80, 20);
  for (const factorize of ["auto", false]) {
    for (const { options, expected } of [delicate.deepWells1, delicate.deepWells]) {
      const result = await eigs(A, { ...options, factorize });
      assertSolved(A, result, expected, { relative: 0, absolute: 2e-13 });
      const x = result.vector(0), total = x.reduce((a, b) => a + b);
      assert.ok(x.reduce((sum, part, i) => sum + Math.abs(part / total - p[i]), 0) < 1e-3);
      assert.deepEqual(result.warnings, []);
    }
  }
});

Deno.test("a gap that rounding cannot resolve gets a warning, and exact copies none", async () => {
  for (const beta of [28, 40]) {
    const { warnings } = await eigs(matrix(wells(30, beta)), { nev: 1, which: "LM" });
    assert.match(warnings.join(), /mixture/, `β = ${beta}`);
  }
  for (
    const A of [
      gallery.laplacian(45, { dimensions: 2 }),
      gallery.uniformFlow(45, { dimensions: 2 }),
    ]
  ) {
    for (const more of [{ nev: 2 }, { nev: 3 }, { nev: 2, tol: 1e-4 }]) {
      assert.deepEqual((await eigs(A, { ...more, factorize: false })).warnings, []);
    }
  }
});

Deno.test("single-precision products end at their noise, which is named", async () => {
  for (const { build, options, expected } of [delicate.noisy32, delicate.noisy32tol]) {
    const { n, indptr, indices, data } = matrix(build()).csr, { fround } = Math;
    const apply = (x, out) => {
      for (let i = 0; i < n; i++) {
        for (let k = indptr[i]; k < indptr[i + 1]; k++) {
          out[i] = fround(out[i] + data[k] * fround(x[indices[k]]));
        }
      }
    };
    const result = await eigs(operator({ n, apply, symmetric: true }), options);
    assert.equal(result.status, "converged");
    assert.match(result.warnings.join(), /noise in the operator's products/);
    assert.ok(result.work.mvps < 3000);
    expected.forEach((x, j) =>
      assert.ok(Math.abs(result.values[j].re - x) < 1e-5 * Math.max(1, x))
    );
  }
  const affine = operator({ n: 300, apply: (x, out) => x.forEach((v, i) => out[i] = i * v + 1) });
  await assert.rejects(eigs(affine), /not linear/);
});

Deno.test("an unfinished solve returns the most wanted pairs that it holds", async () => {
  const values = range(3000, (j) => j + 1), A = gallery.diagonal(values);
  const start = [2000, 2500].map((at) => unit(3000, at));
  const result = await eigs(A, { nev: 2, which: "SR", start, degree: 0, maxProducts: 100 });
  assert.equal(result.status, "exhausted");
  assert.ok(result.values.every(({ re }) => re < 50));
  assert.match(result.warnings[0], /0 of 2 eigenvalues converged.*maxProducts/);
  assertResiduals(A, result, false);
});

Deno.test("the rightmost eigenvalues of a tall spectrum", async () => {
  const { build, options, expected } = factorable.detunedLR, A = matrix(build());
  assertSolved(A, await eigs(A, { ...options, factorize: false }), expected);
});

Deno.test("a NaN never reads as success", () => {
  const one = { re: 1, im: 0 }, good = { values: [one], residuals: [0.5], tolerances: [1] };
  const statusOf = (change) => {
    const findings = {
      stop: "clear",
      pairs: { ...good, ...change },
      proof: { reason: "" },
      objection: null,
    };
    return judge(findings, { verify: true, stabilize: true })[0];
  };
  assert.equal(statusOf({}), "converged");
  for (
    const change of [{ residuals: [NaN] }, { tolerances: [NaN] }, { values: [{ re: NaN, im: 0 }] }]
  ) {
    assert.equal(statusOf(change), "stalled");
  }
});

Deno.test("SciPy's words are accepted, or answered with ours", async () => {
  const A = gallery.diagonal([-3, 1, 2]);
  assert.deepEqual((await eigs(A, { which: "LA", nev: 1 })).realValues, [2]);
  assert.deepEqual((await eigs(A, { which: "SA", nev: 1 })).realValues, [-3]);
  for (
    const [theirs, ours] of Object.entries({
      k: "nev",
      sigma: "target",
      ncv: "maxDim",
      M: "B",
      v0: "start",
    })
  ) {
    await assert.rejects(eigs(A, { [theirs]: 1 }), new RegExp(`"${theirs}".*ours is ${ours}$`));
  }
  assert.throws(() => arnoldi(A, { k: 1 }), /ours is nev/);
});

Deno.test("a throw while a solve is being set up closes its space", async () => {
  const A = operator({ n: 300, symmetric: true, apply: (x, out) => out.set(x.subarray(1)) });
  const { backend } = A, spaces = [];
  Object.defineProperty(A, "backend", {
    value: (options) => spaces[spaces.length] = backend(options),
  });
  await assert.rejects(eigs(A), /declared symmetric/);
  assert.throws(() => arnoldi(A), /declared symmetric/);
  assert.equal(spaces.length, 2);
  for (const space of spaces) assert.throws(() => space.acquire(1), /closed/);
});

Deno.test("a real function keeps to its budget with a complex target", async () => {
  let calls = 0;
  const apply = (x, out) => void (calls++, x.forEach((v, i) => out[i] = (i + 1) * v));
  const options = { target: { re: 900, im: 1 }, maxProducts: 600 };
  const { status, work } = await eigs(operator({ n: 2000, apply }), options);
  assert.deepEqual([status, work.mvps], ["exhausted", calls]);
  assert.ok(calls <= 600);
});
