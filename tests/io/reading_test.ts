/** What is done with each line and column of a table, and what the user is told of it. */
import assert from "node:assert/strict";
import { toText } from "../../lib/display/text.ts";
import { matrix } from "../../mod.ts";
import { BOEING, MARKET, read, readsWith, refuses, SMALL, T, table } from "./helpers.ts";

const BODY = "1 1 1.5 / 2 1 -0.002 / 2 3 400 / 3 2 0.25";
const CSV = BODY.replace(/(?<=\d) (?!\/)/g, ",");
const T3 = "1 1 2 / 1 2 -1 / 2 1 -1 / 2 2 2 / 2 3 -1 / 3 2 -1 / 3 3 2";

Deno.test("the matrix remembers how it was read, and shows it", async () => {
  const text =
    "Wing / # run 2 / 3,4 / val,j,i / 1.5,0,0 / -0.002,0,1 / # aft / 400,2,1 / .25,1,2 / End";
  const A = await readsWith(table(text), SMALL, []);
  const summary = "table, triplets (value, column, row), counted from 0; skipped lines 1–4, 7, 10";
  assert.deepEqual(A.reading, {
    summary,
    format: "table",
    layout: "triplets",
    base: 0,
    columns: ["value", "column", "row"],
    skipped: [1, 2, 3, 4, 7, 10],
    labels: null,
    mirrored: false,
    warnings: [],
  });
  assert.ok(toText(A).includes(`\nRead as ${summary}.\n`));
  assert.equal(matrix(SMALL).reading, null);
  const half = await readsWith(table("1 1 2 / 2 1 1 / 2 2 3 / 2 2 1"), [[2, 0], [1, 4]], [/lower/]);
  assert.match(toText(half), /Warning: only the lower triangle/);
});

Deno.test("titles, notes, sizes and headings that are accounted for", async () => {
  const forms = [
    ...["3", "4", "3 3", "3 4", "3 3 4", "3 3 4 rows columns entries", "rows cols nnz / 3 3 4"],
    ...["3 3 4 / row col value", "3 3 4 / # row col value", "Run 3 of 12", "! by Fortran"],
  ].map((above) => `${above} / ${BODY}`);
  forms.push(
    ...["# was 1 2 3", "% note", "! note", "// note"].map((note) =>
      BODY.replace(" /", ` ${note} /`)
    ),
    `${BODY} / 0 0 0`,
    `${BODY} / written by version 2`,
    `3 3 4 / ${CSV}`,
    `row,col,value,note / ${CSV.replace(" /", ',"clamped, 2" /')}`,
    "# columns: col index, row index, value (N/m) / 1 1 1.5 / 1 2 -0.002 / 3 2 400 / 2 3 0.25",
    "j,i,k / -,-,N/m / 1,1,1.5 / 1,2,-0.002 / 3,2,400 / 2,3,0.25",
    "3 3 / 1.5 0 0 / -0.002 0 400 / 0 0.25 0",
  );
  for (const form of forms) await readsWith(table(form), SMALL, []);
  await readsWith(table(`3 3 7 / ${T3}`), T(3), []);
  await readsWith(table(T3.split(" / ").reverse().join(" / ")), T(3), []);
  await readsWith(table("0,-i / i,0"), [[[0, 0], [0, -1]], [[0, 1], [0, 0]]], []);
  await readsWith(table("i,j / 7,3 / 4,5"), [[7, 3], [4, 5]], []);
  await readsWith(table(",i,j / i,2,-1 / j,-1,2"), T(2), []);
  await readsWith(
    table(`i,j,k,l,m / ${T(5).join(" / ").replaceAll("-", "")}`),
    T(5).map((row) => row.map(Math.abs)),
    [],
  );
});

Deno.test("numbers that nothing accounts for get a question", async () => {
  const cases = [
    [`3 3 8 / ${T3}`, /line 1: .* gives 8 entries, but 7 follow; set the option header/],
    [`3 5 / ${BODY}`, /line 1: "3 5" is neither a row, .* 4 entries in 3 rows/],
    [`1 2 / ${BODY}`, /line 1: "1 2" is neither a row/],
    [`3 1 7 clamped at this end / ${BODY}`, /line 1: .* may be a title or a row/],
    [BODY.replace(" / 2 3", " / second block / 2 3"), /line 3: words stand between/],
    [`"Big" matrix / ${CSV}`, /line 1: a quotation mark is not closed/],
    [`"Wing / 3,3,9 / aft" / ${CSV}`, /line 1: a quotation mark opens a cell that takes in rows/],
    [`${CSV} / Total,,5`, /line 5: column 2 .* empty/],
    [`1 1 50 % / ${BODY}`, /line 1: .* may be a title or a row/],
    ["row,col,value / 1,1, / 2,1, / 1,2,", /line 1: the column "value" is empty/],
    [",a,b,c / a,n/a,0,2 / b,1,0,4 / c,0,2,1", /line 2: column 2 .* "n\/a"/],
    ["K 1 1 2 / K 2 2 2 / M 1 1 1 / M 2 2 1", /may part several matrices/],
    [
      "Wert,Zeile,Spalte / 1,1,1 / 2,1,2 / 3,2,1 / 2,2,2 / 1,3,2 / 3,3,3",
      /not understood.* columns/,
    ],
    ["i,j,v,t,u / 1,1,2,0,0 / 2,2,3,0,0", /set the option columns|5 numbers/],
    ["2.5 1 1 / 3.5 2 2 / 1 1 2 / 1 2 1", /line 1: the row .* set the option columns/],
  ];
  for (const [form, message] of cases) await refuses(table(form), message);
  await readsWith(table(`3 3 8 / ${T3}`), T(3), [/8 entries, but 7/], { header: true });
  await readsWith(table(`3 3 8 / ${T3}`), T(3).with(2, [0, -1, 10]), [], { header: false });
});

Deno.test("a slighter doubt gets a warning, and the option columns settles it", async () => {
  const columns = ["row", "column", "value"];
  await readsWith(table(`Zeile,Spalte,Wert / ${CSV}`), SMALL, [/line 1: .* not understood/]);
  await readsWith(table(`Zeile,Spalte,Wert / ${CSV}`), SMALL, [], { columns });
  await readsWith(table(`Zeile Spalte Wert / ${T3}`), T(3), []);
  await readsWith(table(`first is 3 1 7 in this run / ${BODY}`), SMALL, [/passed over as a title/]);
  await readsWith(table(",a,b / b,1,2 / a,3,4"), [[1, 2], [3, 4]], [/different orders/]);
  await readsWith(table("n/a 1 / 2 1 / 1 2 / 2 2"), [[0, 1], [1, 1]], [/line 1: .* as a title/]);
  const four = table("2 2 3 4 / 1 1 1 2"), complex = [[[1, 2], [0, 0]], [[0, 0], [3, 4]]];
  await readsWith(four, complex, [/column 4 has no heading/]);
  await readsWith(four, complex, [], { columns: [...columns, "imag"] });
  await readsWith(four, [[1, 0], [0, 3]], [], { columns: [...columns, "skip"] });
  await refuses(four, /names 3 columns, but the table has 4/, { columns });
  for (const bad of [["row", "row"], ["row", "column", "imag"], "row", ["row", "column", "x"]]) {
    await refuses(four, /columns must be a list/, { columns: bad });
  }
});

Deno.test("the option symmetric, in every format", async () => {
  const yes = { symmetric: true }, no = { symmetric: false };
  await readsWith(table("2 0 / -1 2"), [[2, 0], [-1, 2]], []);
  await readsWith(table("2 0 / -1 2"), T(2), [], yes);
  await readsWith(table(T3), T(3), [], yes);
  await readsWith(table("1 1 2 / 1 2 5"), [[2, 5], [5, 0]], [], yes);
  await readsWith(table("2,0 / 1+2i,3"), [[[2, 0], [1, -2]], [[1, 2], [3, 0]]], [], yes);
  await readsWith(table("2i,0 / 1+2i,3"), [[[0, 2], [1, 2]], [[1, 2], [3, 0]]], [], yes);
  for (const file of [MARKET, BOEING]) {
    await refuses(file, /stores both, and they do not agree/, yes);
  }
  const half = table(
    "%%MatrixMarket matrix coordinate real symmetric / 2 2 3 / 1 1 2 / 2 1 -1 / 2 2 2",
  );
  await readsWith(half, T(2), [], yes);
  await readsWith(half, [[2, 0], [-1, 2]], [], no);
  await readsWith(half.replace("symmetric", "general"), T(2), [], yes);
  assert.equal((await read(half)).reading.mirrored, true);
});
