import assert from "node:assert/strict";
import * as pa from "../../mod.ts";
import { BLUE, ORANGE, RED } from "../../lib/display/chart/panel.ts";
import { A, figuresOf, markersOf, p, result, wordsOf } from "./values.ts";

const { gallery, plot } = pa;
const history = pa.gapHistory(gallery.clustered(), { nev: 1, steps: 15 });
const helpers: Record<string, (options?: pa.PlotOptions) => pa.Figure> = {
  polynomials: (options) => plot.polynomials([p], options),
  spectrum: (options) => plot.spectrum(gallery.spectrum(A), p, options),
  cost: (options) => plot.cost([{ degree: [2, 3], work: result.work }], options),
  accuracy: (options) => plot.accuracy([{ polynomial: p, residual: 1e-9 }], options),
  gap: (options) => plot.gap(history, options),
  eigenvector: (options) => plot.eigenvector(result, { shape: [16, 16], ...options }),
  graph: (options) => plot.graph(A, result, options),
  levels: (options) => plot.levels(result, { on: gallery.gridLaplacian([256]), ...options }),
  player: (options) => plot.player([p, p], options),
};

Deno.test("each helper takes Plot's options", async () => {
  const Plot = await (await import("../../lib/display/chart/libraries.ts")).libraries().then((l) =>
    l.Plot
  );
  for (const [name, helper] of Object.entries(helpers)) {
    const [svg] = await figuresOf(helper({
      width: 512,
      title: "Mine",
      caption: "below",
      x: { label: "across" },
      y: { type: "symlog" },
      marks: [Plot.text(["added"], { frameAnchor: "top" })],
    }));
    assert.match(svg, /^<svg [^>]*width='512'/, name);
    for (const word of ["Mine", "below", "across", "added"]) {
      assert.ok(wordsOf(svg).includes(word), name);
    }
    assert.throws(() => helper({ widht: 1 } as object), /unknown key "widht"/);
  }
});

Deno.test("each helper saves a standalone SVG", async () => {
  const folder = await Deno.makeTempDir();
  try {
    for (const [name, helper] of Object.entries(helpers)) {
      await helper().save(`${folder}/${name}.svg`);
      const svg = await Deno.readTextFile(`${folder}/${name}.svg`);
      assert.match(svg, /^<svg xmlns='http:\/\/www.w3.org\/2000\/svg'.*<\/svg>\n$/);
      assert.doesNotMatch(svg, /<style|<script|href='(?!data:)/);
      // Each clip must be found under the name that XML gives it.
      for (const [, id] of svg.matchAll(/url\(#([^)]*)\)/g)) {
        assert.ok(svg.includes(`<clipPath id='${id}'`));
      }
    }
    await assert.rejects(helpers.gap().save(`${folder}/gap.pdf`), /must end in \.svg or \.png/);
    await assert.rejects(helpers.gap().save(`${folder}/no/gap.svg`), pa.InputError);
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
});

Deno.test("a spectrum marks the eigenvalues that π puts in place of wanted ones", async () => {
  const C = gallery.clustered(), spectrum = gallery.spectrum(C);
  const counts = [];
  for (const degree of [16, 24]) {
    const q = pa.gmresPolynomial(C, { degree, start: Array(100).fill(1) });
    const [, after] = await figuresOf(plot.spectrum(spectrum.toReversed(), q, { nev: 5 }));
    const heights = spectrum.map((z) => q.evaluate(z).re);
    const cut = heights.toSorted((a, b) => Math.abs(1 - a) - Math.abs(1 - b)).slice(0, 5);
    const impostors = heights.slice(5).filter((y) => cut.includes(y)).length;
    assert.deepEqual(
      [BLUE, ORANGE, RED].map((colour) => markersOf(after, colour).length),
      [5 - impostors, impostors, impostors],
    );
    counts.push(markersOf(after, RED).length > 0);
  }
  assert.deepEqual(counts, [false, true]);
});

Deno.test("cost goes through the mean of the seeds, with a bar over their range", async () => {
  const trials = [100, 200, 600].map((mvps) => ({ degree: 5, work: { ...result.work, mvps } }));
  const [svg] = await figuresOf(plot.cost(trials, { measures: ["mvps"] }));
  const [low, high, mean] = markersOf(svg, BLUE).map(({ y }) => y);
  assert.ok(Math.abs((mean - low) / (high - low) - 0.4) < 0.01);
});

Deno.test("eigenvectors lie on a line, a plane or a slice of a solid", async () => {
  const titles = async (options: pa.plot.EigenvectorOptions) =>
    (await figuresOf(plot.eigenvector(result, options))).map((svg) => wordsOf(svg)[0]);
  const first = `λ = ${+result.values[0].re.toPrecision(6)}`;
  assert.deepEqual(await titles({}), [first]);
  assert.equal((await titles({ shape: [16, 16], index: [0, 1, 3] })).length, 3);
  assert.match((await titles({ shape: [16, 4, 4] }))[0], /, z = [23]$/);
});

Deno.test("bad arguments are named", () => {
  const bad = <T>(value: unknown) => value as T;
  const cases: [() => unknown, RegExp][] = [
    [() => plot.polynomials([]), /polynomials must be a list, not empty/],
    [() => plot.polynomials(bad(A)), /must be a polynomial/],
    [() => plot.polynomials(p, { width: -1 }), /width must be/],
    [() => plot.spectrum([1, NaN], p), /eigenvalues\[1\]/],
    [() => plot.spectrum([1, 2], p, { nev: 3 }), /nev must be/],
    [() => plot.cost([bad(result)]), /degree must be/],
    [() => plot.cost([bad({ degree: 1 })]), /work.mvps must be/],
    [
      () => plot.cost([{ degree: 1, work: result.work }], { measures: [bad("time")] }),
      /each measure/,
    ],
    [() => plot.accuracy([{ polynomial: p, residual: NaN }]), /residual must be/],
    [() => plot.gap(bad([1, 2])), /gap must be/],
    [() => plot.eigenvector(result, { shape: [10, 10] }), /product is n = 256/],
    [() => plot.eigenvector(result, { index: 4 }), /index must be .* 0 to 3/],
  ];
  for (const [call, message] of cases) assert.throws(call, { name: "InputError", message });
});
