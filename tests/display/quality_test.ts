import assert from "node:assert/strict";
import * as pa from "../../mod.ts";
import * as colours from "../../lib/display/chart/panel.ts";
import { htmlPage } from "../../lib/display/page.ts";
import { toText } from "../../lib/display/text.ts";
import { figuresOf, p, result } from "./values.ts";

const { gallery, plot } = pa;

Deno.test("users' words stay text", async () => {
  const words = `<u>a & b</u> "c" 'd' 100% #1 \x1b[31m`;
  const M = pa.matrix([[1, 2], [3, 4]], { name: words, comments: [words] });
  const values = [
    M,
    pa.shift(M, 1),
    [{ [words]: words }],
    plot.polynomials({ [words]: p }, { title: words, x: { label: words }, width: 700 }),
    plot.cost([{ degree: 1, work: result.work, label: words }], { width: 700 }),
  ];
  for (const value of values) {
    const everything = [await htmlPage(value), ...await figuresOf(value)].join("");
    assert.ok(
      everything.includes("&lt;u&gt;a &amp; b&lt;/u&gt; &quot;c&quot; &#39;d&#39; 100% #1"),
    );
    assert.ok(!everything.includes("<u>") && !(everything + toText(value)).includes("\x1b"));
  }
});

Deno.test("a million rows, or a million entries of a vector, make a small figure", async () => {
  const n = 1_000_000,
    noise = gallery.randomVector(n).data,
    rows = Int32Array.from(noise, (_, i) => i);
  const columns = rows.map((i) => Math.floor(Math.abs(noise[i]) * 1e9) % n);
  const scattered = pa.matrix({ n, rows, columns, values: noise });
  const cloud = Array.from(
    { length: 50_000 },
    (_, j) => ({ re: 900 + 300 * noise[j], im: 90 * noise[n - 1 - j] }),
  );
  const vectors = { re: gallery.randomVector(n), im: null };
  Object.assign(vectors.re, { shape: [n, 1], get: (i: number) => noise[i] });
  const long = Object.assign(Object.create(Object.getPrototypeOf(result)), result, { vectors });
  const values = [
    scattered,
    plot.spectrum(cloud, p),
    plot.eigenvector(long),
    plot.eigenvector(long, { shape: [1000, 1000] }),
  ];
  for (const value of values) {
    const { length } = await htmlPage(value);
    assert.ok(length > 5000 && length < 300_000, `${length} bytes for ${toText(value)}`);
  }
});

Deno.test("every colour stands out from light and dark pages", () => {
  const luminance = (hex: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, k) => {
      const level = parseInt(hex.slice(1 + 2 * k, 3 + 2 * k), 16) / 255;
      return sum + weight * (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const palette = Object.values(colours).filter((value) => typeof value === "string");
  assert.ok(palette.length >= 6);
  for (const colour of palette) {
    assert.ok(luminance("#ffffff") / luminance(colour) >= 3, `${colour} on white`);
    assert.ok(luminance(colour) / luminance("#1e1e1e") >= 3, `${colour} on dark`);
  }
});

Deno.test("a script loads Plot only when it draws, and needs no permission to", async () => {
  // d3-timer looks for a window as it loads, and nothing of ours does.
  const script = `
    let loaded = false;
    Object.defineProperty(globalThis, "window", { get: () => void (loaded = true), configurable: true });
    const { eigs, gallery, plot, show } = await import("${new URL(
    "../../mod.ts",
    import.meta.url,
  )}");
    const A = gallery.laplacian(20), result = await eigs(A, { nev: 2 });
    const figure = plot.eigenvector(result);
    await show(A, result, figure);
    console.log("loaded:", loaded);
    await figure.svg();
    console.log("loaded:", loaded);`;
  const file = await Deno.makeTempFile({ suffix: ".ts" });
  try {
    await Deno.writeTextFile(file, script);
    const command = new Deno.Command(Deno.execPath(), {
      args: ["run", "--no-prompt", file],
      env: { NO_COLOR: "1" },
    });
    const { stdout, stderr } = await command.output(), decoder = new TextDecoder();
    const expected = /^Laplacian: .*\nconverged: 2 eigenvalues.*loaded: false\nloaded: true\n$/s;
    assert.match(decoder.decode(stdout), expected, decoder.decode(stderr));
  } finally {
    await Deno.remove(file);
  }
});
