import assert from "node:assert/strict";
import { inflateSync } from "node:zlib";
import { Buffer } from "node:buffer";
import * as pa from "../../mod.ts";
import { BLUE, GREEN, ORANGE, RED } from "../../lib/display/chart/panel.ts";
import { htmlPage } from "../../lib/display/page.ts";
import { progressLine, toText } from "../../lib/display/text.ts";
import { A, figuresOf, markersOf, P, p, result, wordsOf } from "./values.ts";

const { gallery } = pa;
const ramp = (n: number) => Array.from({ length: n }, (_, j) => j + 1);

Deno.test("each kind of value prints itself and draws itself", async () => {
  const run = pa.arnoldi(P, { nev: 4 });
  const kinds: [unknown, RegExp, number][] = [
    [A, /Laplacian: 256 × 256 matrix\nreal symmetric, 1,216 nonzeros/, 2],
    [pa.shift(P, 2), /^π\(A\) − 2I\n.*6 products/, 0],
    [p, /^Polynomial of degree 6\nπ\(0\) = 1, real roots/, 4],
    [pa.doublePreconditioned(A, { degrees: [3, 4] }).polynomial, /degree 3×4 = 12/, 6],
    [pa.checkDamping(P, { nev: 1 }), /Ideal Order Condition/, 2],
    [pa.dampingHeuristic(gallery.integers(300), { degree: 4, nev: 2 }), /1 attempt/, 1],
    [run.step(), /cycle 1, dimension 1 of/, 4],
    [run.cycle(), /end of cycle 1/, 4],
    [pa.arnoldi(A), /^ready: Arnoldi/, 0],
    [result, /^converged: 4 eigenvalues nearest 0/, 4],
    [result.verification, /^confirmed: /, 2],
    [pa.plot.polynomials(p), /^Figure: π on the real line/, 2],
  ];
  for (const [value, words, panels] of kinds) {
    const bundle = await Reflect.get(value as object, Symbol.for("Jupyter.display")).call(value);
    assert.match(bundle["text/plain"], words);
    assert.equal(Deno.inspect(value), bundle["text/plain"]);
    assert.ok((await htmlPage(value)).includes("polyarnoldi"));
    assert.equal(bundle["text/html"].split("<img").length - 1, panels, String(words));
    assert.doesNotMatch(bundle["text/html"], /<script|<style/);
  }
});

Deno.test("inside another value, a view takes one line", () => {
  assert.equal(Deno.inspect({ p }), "{ p: [Polynomial of degree 6] }");
});

Deno.test("a result's text gives each eigenvalue to ten digits", () => {
  const printed = [...toText(result).matchAll(/^ +\d+ +(\S+)/gm)].map(([, value]) => +value);
  const exact = gallery.spectrum(A, { count: 4 });
  assert.equal(printed.length, 4);
  printed.forEach((value, j) => assert.ok(Math.abs(value / exact[j].re - 1) < 1e-9));
});

Deno.test("a failed solve says so, marks its pairs, and opens its history", async () => {
  const failed = await pa.eigs(gallery.integers(3000), { nev: 3, degree: 4, maxProducts: 300 });
  const text = toText(failed);
  assert.match(text, /^exhausted: 3 eigenvalues sought/);
  assert.ok(text.includes(`Warning: ${failed.warnings[0]}`) && text.includes("How it was solved"));
  assert.equal(markersOf((await figuresOf(failed))[0], RED).length, 3);
});

Deno.test("the sparsity pattern has a pixel for each entry, the right way round", async () => {
  const [svg] = await figuresOf(pa.matrix([[1, 0, 100], [0, 0, 0], [0, 10, 0]]));
  const png = Buffer.from(svg.match(/base64,([^']*)/)![1], "base64");
  const lines = inflateSync(png.subarray(png.indexOf("IDAT") + 4, png.indexOf("IEND") - 8));
  assert.deepEqual([...lines], [0, 1, 0, 127, 0, 0, 0, 0, 0, 0, 64, 0]);
  // Its first line is drawn at the top, and its first column at the left.
  const [across, , , down] = svg.match(/matrix\(([^)]*)\)/)![1].split(",").map(Number);
  assert.ok(across > 0 && down > 0);
});

Deno.test("roots are drawn in their order, and added ones are marked", async () => {
  const q = pa.stabilize(
    pa.gmresPolynomial(gallery.diagonal([...ramp(500), 5000]), { degree: 10 }),
  );
  const [, , leja] = await figuresOf(q), own = q.roots.filter((_, j) => !q.added[j]);
  const dots = markersOf(leja, BLUE), pixels = (dots[1].y - dots[0].y) / (own[1].re - own[0].re);
  assert.equal(dots.length, 10);
  assert.ok(pixels < 0 && dots.every(({ x }, j) => j === 0 || x > dots[j - 1].x));
  dots.forEach(({ y }, j) =>
    assert.ok(Math.abs(y - dots[0].y - pixels * (own[j].re - own[0].re)) < 0.3)
  );
  assert.equal(markersOf(leja, RED).length, q.degree - 10);
  assert.ok(q.degree > 10 && !toText(q).includes("Warning"));
});

Deno.test("complex roots bring the complex plane", async () => {
  const q = pa.gmresPolynomial(gallery.uniformFlow(12, { velocity: 80 }), { degree: 8 });
  assert.equal(wordsOf((await figuresOf(q))[0])[0], "|π| in the complex plane");
  assert.equal(wordsOf((await figuresOf(p))[0])[0], "π on the real line");
});

Deno.test("a damping check marks exactly its violations", async () => {
  const B = gallery.integers(10_000);
  const check = pa.checkDamping(pa.polyPreconditioned(B, pa.gmresPolynomial(B, { degree: 50 })), {
    nev: 15,
  });
  const [order] = await figuresOf(check);
  assert.ok(check.violations.length > 0 && toText(check).includes(check.advice));
  assert.equal(markersOf(order, RED).length, check.violations.length);
  // Only the wanted eigenvalues get the colour of success, however orderly the others are.
  const wanted = check.quotients.slice(0, 15).filter(({ re }) => re < 15.5).length;
  assert.ok(wanted < 15 - check.violations.length);
  assert.equal(markersOf(order, GREEN).length, wanted);
  assert.equal(markersOf(order, ORANGE).length, 15 - wanted - check.violations.length);
});

Deno.test("a cycle tells wanted from kept", async () => {
  const cycle = pa.arnoldi(gallery.integers(500), { nev: 3, maxDim: 12, keep: 7 }).cycle();
  const [, , ritz] = await figuresOf(cycle);
  assert.deepEqual([ORANGE, BLUE].map((colour) => markersOf(ritz, colour).length), [3, 4]);
});

Deno.test("awkward values draw with finite coordinates and labelled axes", async () => {
  const tiny = gallery.diagonal(ramp(400).map((x) => x * 1e-200)),
    I = gallery.diagonal(Array(400).fill(7));
  const cyclic = pa.matrix({
    n: 8,
    rows: ramp(8).map((i) => i % 8),
    columns: ramp(8).map((i) => i - 1),
    values: Array(8).fill(1),
  });
  const spiral = gallery.diagonal(ramp(400).map((j) => ({ re: j, im: Math.sqrt(j) })));
  const values = [
    pa.matrix([[0]]),
    spiral,
    pa.gmresPolynomial(I, { degree: 5 }),
    pa.gmresPolynomial(tiny, { degree: 5 }),
    pa.gmresPolynomial(pa.scale(A, 1e200), { degree: 5 }),
    pa.gmresPolynomial(cyclic, { degree: 4, start: [1, 0, 0, 0, 0, 0, 0, 0] }),
    pa.gmresPolynomial(spiral, { degree: 5, target: { re: 0, im: 3 } }),
    pa.gmresPolynomial(gallery.diagonal([...ramp(300), 1e12]), { degree: 40 }),
    pa.arnoldi(I, { nev: 2 }).cycle(),
    await pa.eigs([[5]]),
    await pa.eigs(I, { nev: 2, degree: 3 }),
    await pa.eigs(tiny, { nev: 2, degree: 5 }),
    await pa.eigs(spiral, { nev: 2, which: "LR", degree: 5 }),
    await pa.eigs(A, { degree: 5, signal: AbortSignal.abort() }),
  ];
  const verifications = values.map((value) => "verification" in value && value.verification);
  for (const value of [...values, ...verifications.filter(Boolean)]) {
    assert.doesNotMatch(toText(value), /undefined|NaN/);
    for (const svg of await figuresOf(value)) {
      assert.doesNotMatch(
        svg.replace(/base64,[^']*/g, ""),
        /NaN|Infinity|undefined/,
        toText(value),
      );
      assert.ok(wordsOf(svg).length >= 5, `a title, two labels and ticks: ${wordsOf(svg)}`);
    }
  }
});

Deno.test("a list of records is a table, and anything else prints as Deno has it", async () => {
  assert.equal(
    toText([{ a: 1200, z: { re: 1, im: -2 } }, { a: 0.5 }]),
    [
      "         a       z",
      "  1  1,200  1 - 2i",
      "  2    0.5",
    ].join("\n"),
  );
  assert.equal(toText(new Set([1])), "Set(1) { 1 }");
  assert.match(await htmlPage("<b>"), /&lt;b&gt;/);
});

Deno.test("a line of progress", () => {
  const history = {
    attempts: result.history.attempts,
    cycles: [{ ...result.history.cycles[0], residuals: [1e-9, 0.002] }],
  };
  const work = { ...result.work, mvps: 12345, seconds: 1.26 };
  assert.equal(
    progressLine({ work, locked: 1, nev: 4, history, activity: "iterating", fraction: null }),
    "1 of 4 locked, degree 6, residual 2.0e-3, 12,345 products, 1.3 s",
  );
  assert.equal(
    progressLine({ work, locked: 0, nev: 4, history, activity: "factorizing", fraction: 0.257 }),
    "factorizing 25%, 12,345 products, 1.3 s",
  );
});
