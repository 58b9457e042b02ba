import assert from "node:assert/strict";
import { eigs, gallery, InputError, matrix, operator, plot } from "../../mod.ts";
import { scaled, shifted } from "../../lib/dense/algebra.ts";
import { complex, distance } from "../../lib/dense/complex.ts";
import { smallestSingularValues } from "../../lib/dense/resolvent.ts";
import { singularValues } from "../../lib/dense/svd.ts";
import { type Portrait, Pseudospectra } from "../../lib/theory/pseudospectra.ts";
import { build, forAllShapes, randomMatrix } from "../dense/cases.ts";

type Bands = Record<number, number>;
const rowsOf = (n: number, bands: Bands) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => bands[j - i] ?? 0));
const GRCAR = { [-1]: -1, 0: 1, 1: 1, 2: 1, 3: 1 }, FLOW = { [-1]: -1.5, 0: 2, 1: -0.5 };

const cellsOf = ({ x, y, columns, rows, values }: Portrait) =>
  Array.from(values, (σ, k) => ({
    σ,
    z: complex(
      x[0] + (x[1] - x[0]) * (k % columns + 0.5) / columns,
      y[0] + (y[1] - y[0]) * (Math.floor(k / columns) + 0.5) / rows,
    ),
  }));

function assertClose(found: number, exact: number, noise: number) {
  assert(found >= exact - noise && found <= 1.05 * exact + noise, `${found} is not ${exact}`);
}

Deno.test("σ_min agrees with the SVD, for square and tall matrices at any scale", () => {
  forAllShapes(({ k, n, first, scale }, r) => {
    const H = scaled(randomMatrix(n + 1 + k % 4, n + 1, first, r), scale);
    const z = complex(2 * scale * r(), 2 * scale * r());
    const exact = singularValues(shifted(H, z)).at(-1)!;
    assertClose(smallestSingularValues(H)([z])[0], exact, 1e-13 * scale);
  });
});

Deno.test("the pseudospectra of a small matrix are the smallest singular values", () => {
  for (const bands of [GRCAR, FLOW]) {
    const rows = rowsOf(40, bands), M = build(40, 40, (i, j) => rows[i][j]);
    const of = new Pseudospectra(matrix(rows), 40);
    for (const y of [[-3, 3], [-0.3, 2]] as [number, number][]) {
      for (const { z, σ } of cellsOf(of.portrait({ x: [-1, 4], y }, 6, 5))) {
        assertClose(σ, singularValues(shifted(M, z)).at(-1)!, 1e-13);
      }
    }
  }
});

Deno.test("for a normal matrix σ_min is the distance to the spectrum, and 0 on it", () => {
  const values = [complex(1, 1), complex(-1, 0.5), complex(0.5, -0.5)];
  const of = new Pseudospectra(gallery.diagonal(values), 3);
  for (const { z, σ } of cellsOf(of.portrait({ x: [-2, 2], y: [-2, 2] }, 4, 4))) {
    assertClose(σ, Math.min(...values.map((λ) => distance(λ, z))), 1e-14);
  }
});

Deno.test("a subspace gives an inner approximation, which is sharp at a result's values", async () => {
  const A = gallery.uniformFlow(12), result = await eigs(A, { nev: 6 });
  const exact = new Pseudospectra(A, A.n), inner = new Pseudospectra(A, 20, result.vectors);
  const [truth, seen] = [exact, inner].map((of) => of.portrait(exact.range, 8, 6).values);
  truth.forEach((σ, k) => assert(seen[k] >= σ / 1.05, `${seen[k]} is below ${σ}`));
  smallestSingularValues(inner.H)(result.values).forEach((σ, j) =>
    assert(σ <= 1.05 * result.residuals[j] + 100 * inner.noise)
  );
  // Arnoldi breaks down at every step on a multiple of the identity.
  const [σ] = smallestSingularValues(new Pseudospectra(gallery.diagonal(Array(30).fill(2)), 5).H)([
    complex(5, 4),
  ]);
  assertClose(σ, 5, 1e-14);
});

Deno.test("the figure names its levels, and says when it is an approximation", async () => {
  const A = gallery.uniformFlow(12), result = await eigs(A, { nev: 3 });
  const whole = await plot.pseudospectra(A, { levels: [30, 1e-3], resolution: 20 }).svg();
  assert(whole.includes(">10⁻³<") && whole.includes(">30<") && !whole.includes("approximation"));
  const part = await plot.pseudospectra(A, { result, dimension: 20, resolution: 20 }).svg();
  for (const words of ["inner approximation", "dimension 20", "Near the result", "Ritz values"]) {
    assert(part.includes(words), words);
  }
  for (const rows of [[[0]], [[3, 0], [0, 3]], [[0, 1e200], [0, 0]], [[1e-200, 0], [0, 0]]]) {
    assert.doesNotMatch(await plot.pseudospectra(matrix(rows)).svg(), /NaN|Infinity|undefined/);
  }
});

Deno.test("the figure refuses what it cannot draw truly", async () => {
  const A = gallery.integers(20), result = await eigs(gallery.laplacian(4), { nev: 2 });
  const bad = [
    { result },
    { result: {} },
    { levels: [] },
    { levels: [-1] },
    { levels: [1e-30] },
    { dimension: 0 },
    { resolution: 1e4 },
    { x: { type: "log" } },
    { epsilon: 1 },
  ];
  for (const options of bad) {
    assert.throws(() => plot.pseudospectra(A, options as never), InputError);
  }
  assert.throws(() => plot.pseudospectra(gallery.integers(16), { result }), /eigenpairs of A/);
  for (const n of [5, 500]) {
    const broken = operator({ n, apply: (_, out) => void out.fill(NaN) });
    assert.throws(() => plot.pseudospectra(broken), InputError);
  }
});
