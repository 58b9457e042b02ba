import assert from "node:assert/strict";
import { containmentGap, convergenceRate, gapBound, gapHistory, gapRatio } from "../../mod.ts";
import { eigs, gallery, gmresPolynomial, plot, show } from "../../mod.ts";
import type { Figure, GapStep, PlotOptions } from "../../mod.ts";
import { near, range, testInFolder } from "./support.ts";

const A = gallery.integers(50), spectrum = range(50), ones = range(50, () => 1);

Deno.test("release: the theory", () => {
  near([containmentGap([1, 0, 0], [[1, 1, 0], [0, 0, 1]])], [Math.SQRT1_2]);
  const { wanted, unwanted, K, rho, rhoPerProduct } = convergenceRate(spectrum, { nev: 1 });
  near([...wanted, ...unwanted, K, rho, rhoPerProduct], [1, 1, 2, 50, 49, 0.75, 0.75]);
  const polynomial = gmresPolynomial(A, { degree: 3 });
  const faster = convergenceRate(spectrum, { nev: 1, polynomial });
  near([faster.rhoPerProduct ** 3, faster.wanted[0]], [faster.rho, polynomial.evaluate(1).re]);
  near([gapRatio(spectrum, { nev: 1, keep: 3, polynomial: null })], [3 / 46]);

  const history: GapStep[] = gapHistory(A, { nev: 1, steps: 12, start: ones });
  const { step, products, gap, bound } = history.at(-1)!;
  assert.ok(step === 12 && products >= 12 && gap > 0 && gap <= bound!);
  near([gapBound(spectrum, { nev: 1, components: ones, dimension: 12, shifts: [] })], [bound!]);
  const restarted = gapHistory(A, { nev: 2, steps: 30, maxDim: 6, keep: 3, seed: 2 });
  assert.ok(restarted.at(-1)!.gap < restarted[5].gap);
});

testInFolder("release: each figure", async (folder) => {
  const L = gallery.laplacian(6), result = await eigs(L, { nev: 2 });
  const [p, q] = [3, 5].map((degree) => gmresPolynomial(A, { degree }));
  const work = { mvps: 120, dots: 300, vops: 900, cost: 1500, cycles: 2, seconds: 0.01 };
  const history = gapHistory(A, { nev: 1, steps: 10 });
  const own: PlotOptions = { width: 400, height: 300, title: "My title" };
  const figures: Figure[] = [
    plot.eigenvector(result, { shape: gallery.grid(L), index: [0, 1], ...own }),
    plot.eigenvector(result, { index: 1, ...own }),
    plot.polynomials([p, q], { eigenvalues: spectrum, x: { domain: [0, 60] }, marks: [], ...own }),
    plot.spectrum(Float64Array.from(spectrum), { mine: p }, { nev: 3, ...own }),
    plot.gap(history, own),
    plot.gap({ mine: history }, { y: { type: "log" }, ...own }),
    plot.cost([{ degree: 3, work, label: "a" }, { degree: [2, 3], work, label: "a" }], {
      measures: ["dots", "seconds"],
      ...own,
    }),
    plot.accuracy([p, q].map((polynomial) => ({ polynomial, residual: 1e-9, label: "a" })), own),
  ];
  for (const figure of figures) {
    assert.match(await figure.svg(), /^<svg[^]*My title[^]*<\/svg>\s*$/);
  }
  await figures[2].save(`${folder}/figure.svg`);
  assert.match(await Deno.readTextFile(`${folder}/figure.svg`), /^<svg[^]*My title/);
});

Deno.test("release: values print in a script, and draw themselves in a notebook", async () => {
  const result = await eigs([[2, 0], [0, 12345]]), lines: string[] = [], { log } = console;
  console.log = (...parts: unknown[]) => lines.push(parts.join(" "));
  try {
    await show(result, "a word");
  } finally {
    console.log = log;
  }
  assert.match(lines.join("\n"), /converged[^]*12,?345[^]*a word/);
  assert.match(Deno.inspect(result), /converged/);
  const bundle = await Reflect.get(result, Symbol.for("Jupyter.display")).call(result);
  for (const type of ["text/html", "text/plain"]) assert.match(bundle[type], /converged/);
});
