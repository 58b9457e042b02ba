import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { gunzipSync, inflateSync } from "node:zlib";
import * as pa from "../../mod.ts";
import { BLUE, ORANGE } from "../../lib/display/chart/panel.ts";
import { figuresIn } from "../notebooks/check.ts";
import { A, figuresOf, markersOf, p, result, wordsOf } from "./values.ts";

const { gallery, plot } = pa;
const bundleOf = (value) => value[Symbol.for("Jupyter.display")]();

/** The colour at a place in an indexed PNG, each coordinate from 0 to 1. */
function pixelsOf(base64) {
  const png = Buffer.from(base64, "base64");
  const chunk = (name) => {
    const at = png.indexOf(name);
    return png.subarray(at + 4, at + 4 + png.readUInt32BE(at - 4));
  };
  const [width, height] = [0, 4].map((at) => chunk("IHDR").readUInt32BE(at));
  const lines = inflateSync(chunk("IDAT")), palette = chunk("PLTE"), alphas = chunk("tRNS");
  return (x, y) => {
    const k = lines[Math.floor(y * height) * (width + 1) + 1 + Math.floor(x * width)];
    return { colour: `#${palette.toString("hex", 3 * k, 3 * k + 3)}`, opacity: alphas[k] / 255 };
  };
}

const fieldOf = async (figure) => pixelsOf((await figure.svg()).match(/base64,([^']*)/)[1]);

Deno.test("a vector on a mask lies at its points, with physical axes and a bar", async () => {
  const L = gallery.gridLaplacian([19, 19], { x: [10, 30], mask: (x, y) => x < 20 || y < 0.5 });
  const figure = plot.eigenvector(gallery.points(L).map(([x]) => x < 15 ? -7 : 7), { on: L });
  const at = await fieldOf(figure), words = wordsOf(await figure.svg());
  assert.deepEqual(at(0.1, 0.9), { colour: BLUE, opacity: 1 });
  assert.deepEqual(at(0.9, 0.1), { colour: ORANGE, opacity: 1 });
  assert.equal(at(0.9, 0.9).opacity, 0);
  for (const word of ["10", "30", "−7", "7"]) assert.ok(words.includes(word), word);
});

Deno.test("a vector on a mesh is interpolated, and is 0 at fixed vertices", async () => {
  const mesh = { points: [[0, 0], [1, 0], [0, 1]], triangles: [[0, 1, 2]] };
  const at = await fieldOf(plot.eigenvector([0, 1, -1], { on: mesh }));
  assert.deepEqual([at(0.7, 0.1).colour, at(0.1, 0.7).colour], [ORANGE, BLUE]);
  // The frame is 4% wider than the mesh on each side, and the ramp goes as the power 0.6.
  assert.ok(Math.abs(at(0.7, 0.1).opacity - (0.6 * 1.08) ** 0.6) < 0.03);
  assert.equal(at(0.8, 0.8).opacity, 0);
  const { M } = gallery.finiteElements(mesh, { fixed: [0, 1] });
  const held = await fieldOf(plot.eigenvector([1], { on: M }));
  assert.ok(held(0.06, 0.85).opacity > 0.9 && held(0.85, 0.05).opacity < 0.15);
});

Deno.test("a field follows an axis that is not linear", async () => {
  const x = Array.from({ length: 200 }, (_, k) => k % 100 < 10 ? -1 : 1);
  const at = await fieldOf(
    plot.eigenvector(x, { shape: [100, 2], x: { type: "log", domain: [1, 100] } }),
  );
  assert.deepEqual([at(0.48, 0.5).colour, at(0.54, 0.5).colour], [BLUE, ORANGE]);
});

Deno.test("a cycle's eigenvectors set its vertices on a circle, joined by every edge", async () => {
  const edges = Array.from({ length: 12 }, (_, i) => [i, (i + 1) % 12]);
  const ring = await pa.eigs(gallery.graphLaplacian(edges), { nev: 3 });
  const svg = await plot.graph(edges, ring, { width: 400, height: 400, margin: 40 }).svg();
  const lines = [...svg.matchAll(/M([\d.]+),([\d.]+)L([\d.]+),([\d.]+)/g)]
    .map(([, x, y, u, v]) => Math.hypot(x - u, y - v));
  assert.equal(lines.length, 12);
  for (const length of lines) assert.ok(Math.abs(length / lines[0] - 1) < 0.05);
});

Deno.test("levels lie at their energies", async () => {
  const H = gallery.gridLaplacian([60], { x: [-6, 6], potential: (x) => x * x });
  const svg = await plot.levels(await pa.eigs(H, { nev: 3 }), { on: H }).svg();
  const height = (tick) => +svg.match(RegExp(`,([\\d.]+)\\)' y='0.32em'>${tick}<`))[1];
  const levels = [...svg.matchAll(/<line y2='([\d.]+)'/g)].map(([, y]) => +y);
  assert.equal(levels.length, 3);
  [1, 3, 5].forEach((E, j) => assert.ok(Math.abs(levels[j] - height(E)) < 2));
  assert.ok(wordsOf(svg).includes("potential"));
});

Deno.test("a spectrum needs no polynomial", async () => {
  const [whole] = await figuresOf(plot.spectrum(result));
  const [part] = await figuresOf(plot.spectrum([3, 1, { re: 2, im: 1 }], { nev: 2 }));
  assert.deepEqual([whole, part].map((svg) => markersOf(svg, BLUE).length), [4, 2]);
  assert.ok(wordsOf(part).includes("Im λ"));
});

Deno.test("any Plot figure draws, with a raster and a legend", async () => {
  const heat = plot.figure((Plot) => ({
    color: { range: ["red", "blue"], type: "linear", domain: [0, 8], label: "heat", legend: true },
    marks: [Plot.raster([0, 8], { width: 2, height: 1 })],
  }));
  const at = await fieldOf(heat);
  assert.deepEqual([at(0.2, 0.5).colour, at(0.8, 0.5).colour], ["#ff0000", "#0000ff"]);
  assert.deepEqual(wordsOf(await heat.svg()).slice(-4), ["heat", "0", "8", "4"]);
  const kinds = plot.figure((Plot) => ({ marks: [Plot.dotX([1, 2], { fill: ["<a>", "b"] })] }));
  assert.deepEqual(wordsOf(await kinds.svg()).slice(-2), ["&lt;a&gt;", "b"]);
});

Deno.test("what has a figure carries a PNG of it, even with marks far off the frame", async () => {
  const far = plot.polynomials(p, { x: { domain: [1e5, 2e5] }, y: { domain: [5, 6] } });
  for (const value of [result, far]) assert.match((await bundleOf(value))["image/png"], /^iVBOR/);
  assert.deepEqual(Object.keys(await bundleOf(pa.shift(A, 1))), ["text/html", "text/plain"]);
  const halves = plot.eigenvector([-1, 1, -1, 1], { shape: [2, 2] });
  const at = pixelsOf(Buffer.from(await halves.png()).toString("base64"));
  assert.deepEqual([at(0.4, 0.4), at(0.7, 0.4), at(0.98, 0.01)].map(({ colour }) => colour), [
    BLUE,
    ORANGE,
    "#ffffff",
  ]);
});

Deno.test("a player's frames share their axes, and its one image is the still", async () => {
  const run = pa.arnoldi(gallery.integers(30), { nev: 2 });
  const player = plot.player(Array.from({ length: 4 }, () => run.step()), { still: 2 });
  const html = (await bundleOf(player))["text/html"];
  const frames = JSON.parse(gunzipSync(Buffer.from(html.match(/frames='(.*?)'/)[1], "base64")));
  assert.deepEqual(frames.map(({ label }) => label), [1, 2, 3, 4].map((k) => `dimension ${k}`));
  const ticks = frames.map(({ svg }) => wordsOf(svg).filter((word) => /^\d/.test(word)).join());
  assert.equal(new Set(ticks).size, 1);
  assert.deepEqual(figuresIn(html), [frames[2].svg]);
});

Deno.test("what a plot cannot honour is refused", async () => {
  const line = gallery.gridLaplacian([256]);
  const cases = [
    [() => plot.eigenvector(result, { color: { scheme: "viridis" } }), /cannot honour color/],
    [() => plot.polynomials(p, { fx: {} }), /cannot honour fx/],
    [() => plot.polynomials(p, { aspectRatio: 1 }), /cannot honour aspectRatio/],
    [() => plot.polynomials(p, { x: { type: "band" } }), /x.type/],
    [() => plot.polynomials(p, { x: { percent: true } }), /unknown key "percent"/],
    [() => plot.polynomials(p, { y: { type: "log" } }), /cannot be logarithmic/],
    [() => plot.polynomials(p, { eigenvalues: [{ re: 1, im: 1 }] }), /no eigenvalue is real/],
    [() => plot.eigenvector(result, { on: A, shape: [16, 16] }), /not both/],
    [() => plot.eigenvector(result, { on: gallery.laplacian(3) }), /9 points.*256 entries/],
    [() => plot.eigenvector(result, { on: pa.shift(A, 1) }), /on must be/],
    [() => plot.eigenvector([1, 2], { index: 1 }), /index needs a result/],
    [() => plot.levels(result, { on: A }), /needs a line/],
    [() => plot.levels(result, { on: line, potential: () => NaN }), /potential at/],
    [() => plot.graph(gallery.laplacian(3), result), /9 vertices/],
    [() => plot.graph(A, result, { groups: [1] }), /groups must be/],
    [() => plot.player([p, result]), /frames must be/],
    [() => plot.player([plot.spectrum([1])], { width: 300 }), /cannot honour width/],
    [() => plot.figure({ mark: [] }), /unknown key "mark"/],
  ];
  for (const [call, message] of cases) assert.throws(call, { name: "InputError", message });
  await assert.rejects(plot.figure((Plot) => Plot.dot([])).svg(), /Plot's options/);
});
