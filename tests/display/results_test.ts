import assert from "node:assert/strict";
import * as pa from "../../mod.ts";
import { layersOf } from "../../lib/display/chart/panel.ts";
import { htmlPage } from "../../lib/display/page.ts";
import { toText } from "../../lib/display/text.ts";
import { convergencePanel } from "../../lib/display/views/history.ts";
import { slicesPanel } from "../../lib/display/views/slices.ts";
import { A, figuresOf, result, wordsOf } from "./values.ts";

const { eigs, gallery } = pa;

const linesOf = (result, label) =>
  layersOf(convergencePanel(result)).filter(({ legend }) => legend[0]?.label === label)
    .map(({ points }) => points);

Deno.test("the convergence figure has a line to each residual of the table, and no other", async () => {
  const D = gallery.integers(1000), options = { nev: 15, degree: 40, damping: false };
  const results = [
    result,
    // This polynomial locks impostors before the solver finds the true set.
    await eigs(D, options),
    await eigs(D, { nev: 3, degree: 4, maxProducts: 300 }),
    await eigs(A, { nev: 3, factorize: true }),
  ];
  for (const each of results) {
    const { residuals, work } = each, lines = linesOf(each, "each eigenvalue");
    const ends = residuals.map((residual) => [work.mvps + work.solves, residual]);
    assert.deepEqual(lines.map((line) => line.at(-1)), ends);
  }
});

Deno.test("an impostor's residual is not drawn as that of a returned value", () => {
  const [cycle] = result.history.cycles, far = { re: 1e3, im: 0 };
  const cycles = [{ ...cycle, values: [result.values[0], far], residuals: [1e-3, 1e-9] }];
  const lines = linesOf({ ...result, history: { ...result.history, cycles } }, "each eigenvalue");
  assert.deepEqual(lines.map(({ length }) => length), [2, 1, 1, 1]);
});

Deno.test("a solve of one cycle shows its residuals falling, as stepping measures them", () => {
  const D = gallery.integers(400),
    P = pa.polyPreconditioned(D, pa.gmresPolynomial(D, { degree: 8 }));
  const start = () => pa.arnoldi(P, { nev: 1, maxDim: 40 }), run = start();
  assert.equal([...run].length, 1);
  const [line] = linesOf(run.result(), "estimated inside a cycle"), again = start();
  assert.ok(line.length >= 5 && line[0][1] > 1e6 * line.at(-1)[1]);
  for (const [spent, estimate] of line.slice(1, 5)) {
    while (again.step().work.mvps < spent);
    assert.ok(Math.abs(Math.log10(again.result().residuals[0] / estimate)) < 1.5, `at ${spent}`);
  }
});

Deno.test("shift-invert shows its solves, its fill and its count by inertia", async () => {
  const inverted = await eigs(A, { nev: 3, factorize: true }), page = await htmlPage(inverted);
  assert.match(toText(inverted), /counted by inertia.*\n.*\d solves/);
  assert.match(page, /shift-invert at.*entries in the factors.*The fill of the factors/);
  assert.match(toText(inverted.verification), /^confirmed: Count by inertia/);
  const S = pa.shiftInvert(A, 100), run = pa.arnoldi(S, { nev: 2 });
  assert.equal(wordsOf((await figuresOf(S))[0])[0], "The fill of the factors");
  assert.match(toText([...run].at(-1)), /^done: .*\nshift-invert at 100/);
  assert.match(toText(await eigs(A, { B: gallery.integers(A.n), nev: 1 })), /of Ax = λBx/);
});

Deno.test("an interval's density has the area of its count, and an empty one says so", async () => {
  const band = await eigs(A, { interval: [100, 400] });
  const exact = gallery.spectrum(A).filter(({ re }) => re >= 100 && re <= 400).length;
  const corners = layersOf(slicesPanel(band))[0].points;
  const area = corners.reduce(
    (sum, [x, y], k) => sum + (k % 2 ? (x - corners[k - 1][0]) * y : 0),
    0,
  );
  assert.ok(Math.abs(area - exact) < 1e-9);
  assert.match(toText(band), RegExp(`^converged: ${exact} eigenvalues in \\[100, 400\\]`));
  assert.ok(wordsOf(await pa.plot.density(A, { result: band }).svg()).includes("found"));
  const empty = await eigs(A, { interval: [21, 45] });
  assert.match(toText(empty), /^converged: 0 eigenvalues in \[21, 45\]/);
  assert.doesNotMatch(await htmlPage(empty), /NaN|undefined/);
  assert.throws(() => pa.plot.eigenvector(empty), /no eigenvalues to draw/);
});

Deno.test("a complex spectrum is drawn with its target, and real roots are counted as real", async () => {
  const C = gallery.uniformFlow(6, { velocity: 60 });
  assert.ok(wordsOf((await figuresOf(await eigs(C, { nev: 4 })))[0]).includes("target"));
  assert.match(toText(pa.gmresPolynomial(C, { degree: 5 })), /1 real and 4 complex roots/);
});
