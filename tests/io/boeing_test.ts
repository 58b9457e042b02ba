import assert from "node:assert/strict";
import { BOEING, read, reads, refuses, SMALL } from "./helpers.ts";

const file = (type, count, format, ...cards) =>
  ["title", "4 1 1 2", `${type} 2 2 ${count} 0`, `(3I2) (4I2) ${format}`, ...cards, ""].join("\n");

Deno.test("Boeing types", async () => {
  const triangle = [" 1 3 3", " 1 2"];
  await reads(file("psa", 2, "", ...triangle), [[1, 1], [1, 0]]);
  await reads(file("isa", 2, "(2I3)", ...triangle, "  4-12"), [[4, -12], [-12, 0]]);
  await reads(file("rza", 1, "(2F4.1)", " 1 2 2", " 2", " 2.5"), [[0, -2.5], [2.5, 0]]);
  await reads(
    file("cha", 2, "(4F4.1)", ...triangle, " 1.0 0.0 2.0 3.0"),
    [[[1, 0], [2, -3]], [[2, 3], [0, 0]]],
  );
  assert.deepEqual((await read(BOEING)).comments, ["A small test"]);
  await reads(BOEING.replace(/.*/, ""), SMALL);
});

Deno.test("Fortran's rules for a field", async () => {
  const values = (format, card) => file("rua", 2, format, " 1 2 3", " 1 2", card);
  await reads(values("(2E9.2)", " 1.50E 02-2.50-100"), [[150, 0], [0, -2.5e-100]]);
  await reads(values("(1P2F9.2)", "    15.00 2.50E+00"), [[1.5, 0], [0, 2.5]]);
  await reads(values("(2(ES9.2))", " 1.50E+00 2.50E+00".padEnd(72) + "CARD0007"), [[1.5, 0], [
    0,
    2.5,
  ]]);
  await refuses(values("(2F9.2)", "      150     2.50"), /line 7: .* no decimal point/);
});

Deno.test("Fortran's formats, with groups, gaps and scale factors", async () => {
  const values = (format, ...cards) => file("rua", 4, format, " 1 3 5", " 1 2 1 2", ...cards);
  const cases = [
    ["(4(1X,F3.1))", "x1.5x2.5x3.5x4.5"],
    ["(2(2(F3.1),2X))", "1.52.5xx3.54.5"],
    ["(F3.1,2F4.1,F5.1)", "1.502.503.5004.5"],
    // A new line starts again at the last group, and the scale factor lasts.
    ["(2X,F3.1,1P,2(F3.0))", "xx1.525.35.", "45."],
    ["(-1P4F3.2)", ".15.25.35.45"],
    ["(4E7.2)", "0.15+01.250E+1 35.-01 .045+2"],
  ];
  for (const [format, ...cards] of cases) {
    await reads(values(format, ...cards), [[1.5, 3.5], [2.5, 4.5]]);
  }
  for (const format of ["(9999999(9999999(1X)))", "(4(F3.1)", "(4F0.1)"]) {
    await refuses(values(format, "1.52.53.54.5"), /line 4: a format must be/);
  }
});

Deno.test("right-hand sides are passed over", async () => {
  const lines = BOEING.split("\n");
  lines[1] = "5 1 1 2 1";
  lines.splice(4, 0, "F 1 0");
  await reads(`${lines.join("\n")} 1.0000E+00\n`, SMALL);
});

Deno.test("both triangles under a symmetric type are read as stored, with a warning", async () => {
  const { warn } = console, warnings = [];
  console.warn = (text) => warnings.push(text);
  try {
    await reads(BOEING.replace("RUA", "RSA"), SMALL);
  } finally {
    console.warn = warn;
  }
  assert.match(warnings.join(), /marked symmetric, but both triangles are stored/);
});

Deno.test("a bad Boeing file gets an error with its line", async () => {
  await refuses(BOEING.replace("RUA", "RUE"), /line 3: .* elemental/);
  await refuses(BOEING.replace("(4I1)", "(4A1)"), /line 4: a format must be/);
  await refuses(BOEING.replace("  3  4  5", "  4  3  5"), /line 5: the column pointer/);
  await refuses(BOEING.replace("  4  5", "  4  4"), /line 5: the column pointer must be 5/);
  await refuses(BOEING.replace("1232", "1242"), /line 6: the row must be from 1 to 3/);
  await refuses(BOEING.slice(0, -5), /line 8: the file ends in the middle of its values/);
  await refuses(BOEING.replace(/.*\n$/, ""), /line 7: the file ends after 2 of its 4 values/);
  await refuses(`${BOEING} 1.0000E+00\n`, /line 9: there are more entries/);
});
