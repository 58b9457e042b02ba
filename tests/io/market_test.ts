import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readMatrix } from "../../lib/io/mod.ts";
import { BLOCK } from "../../lib/io/source/source.ts";
import { BOEING, fails, inFolder, MARKET, read, reads, refuses, seeded, SMALL } from "./helpers.ts";

const market = (banner, ...lines) => `%%MatrixMarket matrix ${banner}\n${lines.join("\n")}\n`;

Deno.test("text reads the same however it was saved", async () => {
  for (const clean of [MARKET, BOEING, "Café\n1.5 0 0\n-2e-3 0 400\n0 0.25 0\n"]) {
    const utf16 = (text) => Buffer.from(text, "utf16le");
    const variants = [
      clean,
      `\ufeff${clean}`,
      utf16(`\ufeff${clean}`),
      utf16(`\ufeff${clean}`).swap16(),
      utf16(clean),
      utf16(clean).swap16(),
      Buffer.from(clean, "latin1"),
      clean.replaceAll("\n", "\r\n"),
      clean.replaceAll("\n", "\r"),
      `\n${clean.replaceAll("\n", " \n\n")}`,
      clean.trimEnd(),
      clean.toUpperCase(),
      clean.toLowerCase(),
      clean.replace(/e-/i, "D-"),
    ];
    for (const variant of variants) await reads(variant, SMALL);
  }
  await reads(MARKET.replaceAll(" ", "\t"), SMALL);
  assert.deepEqual((await read(Buffer.from(MARKET, "latin1"))).comments, ["Café"]);
});

Deno.test("every field and symmetry", async () => {
  await reads(market("coordinate pattern symmetric", "2 2 2", "1 1", "2 1"), [[1, 1], [1, 0]]);
  await reads(market("coordinate integer skew-symmetric", "2 2 1", "1 2 3"), [[0, 3], [-3, 0]]);
  await reads(market("array real general", "2 2", 1, 2, 3, 4), [[1, 3], [2, 4]]);
  await reads(market("array real symmetric", "2 2", 1, 2, 3), [[1, 2], [2, 3]]);
  await reads(market("array real skew-symmetric", "2 2", 2), [[0, -2], [2, 0]]);
  await reads(market("array real skew-symmetric", "1 1"), [[0]]);
  const mirrors = { "symmetric": [1, 2], "hermitian": [1, -2], "skew-symmetric": [-1, -2] };
  for (const [symmetry, mirror] of Object.entries(mirrors)) {
    const file = market(`coordinate complex ${symmetry}`, "2 2 1", "2 1 1 2");
    await reads(file, [[[0, 0], mirror], [[1, 2], [0, 0]]]);
  }
  const mixed = market("coordinate real symmetric", "3 3 2", "1 2 5", "3 1 6");
  await reads(mixed, [[0, 5, 6], [5, 0, 0], [6, 0, 0]]);
  const odd = ["1.0e0 1 1.5-100 % note", "% between", "2 2 +.5Q1", "2 2 1."];
  await reads(market("coordinate real general", "2 2 3", ...odd), [[1.5e-100, 0], [0, 6]]);
});

Deno.test("an inconsistent file gets an error with its line", async () => {
  const general = (...lines) => market("coordinate real general", ...lines);
  for (const value of ["nan", "inf", "1e999", "1,5", "1.5x", "1e", "-", ".", "1-100", "0x10"]) {
    await refuses(general("2 2 3", "1 1 1", `2 2 ${value}`, "1 2 1"), /line 4: the value must be/);
  }
  await refuses(general("2 2 2", "1 1 1", "1.5 2 1"), /line 4: the row must be a whole number/);
  await refuses(general("2 2 2", "1 4294967297 1", "1 2 1"), /line 3: the column .* 1 to 2/);
  await refuses(general("2 2 2", "1 1", "2 2 1"), /line 3: the value is missing/);
  await refuses(general("2 2 2", "1 1 1 7", "2 2 1"), /line 3: .* "7" follows/);
  await refuses(general("2 2 2", "1 1 1"), /line 3: the file ends after 1 of its 2/);
  await refuses(general("2 2 1", "1 1 1", "2 2 1"), /line 4: there are more entries/);
  await refuses(general("0 0 0"), /line 2: .* empty/);
  const both = market("coordinate real symmetric", "2 2 3", "2 1 5", "", "1 1 1", "1 2 5");
  await refuses(both, /line 6: .* both \(1, 2\) and \(2, 1\)/);
});

Deno.test("numbers are rounded correctly", async () => {
  const random = seeded(1), view = new DataView(new ArrayBuffer(8));
  const words = ["1e23", "9007199254740993", "2.2250738585072011e-308", "5e-324", "1".repeat(40)];
  while (words.length < 60_000) {
    view.setUint32(0, (1 + random(2045)) << 20 | random(2 ** 20));
    view.setUint32(4, random(2 ** 32));
    const x = view.getFloat64(0), near = (1 + random(2 ** 32)) / 3 ** random(30);
    words.push(`${x}`, x.toExponential(random(32)), `-${near}`, near.toFixed(15 + random(12)));
    // Halfway between two doubles, exactly and to within one unit of the last digit.
    const places = random(12), odd = 2n ** 53n + 2n * BigInt(random(2 ** 32)) + 1n;
    const digits = `${odd * 5n ** BigInt(places) + BigInt(random(3) - 1)}`;
    words.push(`${digits[0]}.${digits.slice(1)}e${digits.length - 1 - places}`);
  }
  const n = words.length, lines = words.map((word, k) => `${k + 1} 1 ${word}`).join("\n");
  const { data } = (await read(market("coordinate real general", `${n} ${n} ${n}`, lines))).csr;
  words.forEach((word, k) => assert.equal(data[k], Number(word), word));
});

Deno.test("a file of many blocks reads as its bytes do, with any line ending", () =>
  inFolder(async (folder) => {
    const random = seeded(2), n = 300, count = 50_000, path = `${folder}/large.v2.mtx`;
    const expected = Array.from({ length: n }, () => new Array(n).fill(0));
    const lines = Array.from({ length: count }, () => {
      const i = random(n), j = random(n), x = random(1e9) / 7;
      expected[i][j] += x;
      return `${i + 1} ${j + 1} ${x}`;
    });
    const long = `%${"x".repeat(BLOCK + 5)}`;
    const text = market("coordinate real general", long, `${n} ${n} ${count}`, lines.join("\n"));
    const { csr } = await read(text);
    assert.deepEqual([...csr.data], expected.flat().filter(Boolean));
    for (const ending of ["\n", "\r\n", "\r"]) {
      await Deno.writeTextFile(path, text.replaceAll("\n", ending));
      const A = await readMatrix(path);
      assert.deepEqual([A.name, A.csr], ["large.v2", csr]);
      await Deno.writeTextFile(path, `${text}1 1 1`.replaceAll("\n", ending));
      await fails(readMatrix(path), new RegExp(`large.v2.mtx: line ${count + 4}: there are more`));
    }
  }));
