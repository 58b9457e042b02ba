import { reads, refuses, SMALL } from "./helpers.ts";

const table = (lines: string) => lines.replaceAll(" / ", "\n") + "\n";

Deno.test("dense tables, as programs and spreadsheets write them", async () => {
  const forms = [
    "1.5,0,0 / -0.002,0,400 / 0,0.25,0",
    "1.5, 0, 0 / -0.002, 0, 400 / 0, 0.25, 0",
    "1.5\t0\t0 / -0.002\t0\t400 / 0\t0.25\t0",
    "   1.5D0   0   0 /   -2.0d-3  0\t400 / \t0 .25 0",
    "1,5;0;0 / -0,002;0;400 / 0;0,25;0 / ;; / ;;",
    "sep=; / 1.5;0;0 / -0.002;0;400 / 0;0.25;0",
    "1,5 0 0 / -0,002 0 400 / 0 0,25 0",
    '"1,5","0","0" / "-0,002","0","400" / "0","0,25","0"',
    "1.5,0,0, / −0.002,0,400, / 0,0.25,0, / ,,,",
    ",,, / ,1.5,0,0 / ,-0.002,0,400 / ,0,0.25,0",
    "# from savetxt / 1.5 0 0 / -0.002 0 400 / 0 0.25 0 / # end",
    "Stiffness, run 2,, / a,b,c / 1.5,0,0 / -0.002,0,400 / 0,0.25,0",
    "The 3 by 3 case /  / 1.5 0 0 / -0.002 0 400 / 0 0.25 0",
    "0,1,2 / 1.5,0,0 / -0.002,0,400 / 0,0.25,0",
    ",0,1,2 / 0,1.5,0,0 / 1,-0.002,0,400 / 2,0,0.25,0",
    "\t0\t1\t2 / 0\t1.5\t0\t0 / 1\t-0.002\t0\t400 / 2\t0\t0.25\t0",
    "  0 1 2 / 0 1.5 0 0 / 1 -0.002 0 400 / 2 0 0.25 0",
    "node,10,20,30 / 10,1.5,0,0 / 20,-0.002,0,400 / 30,0,0.25,0",
    ",a,b,c / a,1.5,0,0 / b,-0.002,0,400 / c,0,0.25,0",
    ",0,1,2 / a,1.5,0,0 / b,-0.002,0,400 / c,0,0.25,0",
    ",a,b,c / 7,1.5,0,0 / 3,-0.002,0,400 / 5,0,0.25,0",
    "node 1,1.5,0,0 / node 2,-0.002,0,400 / node 3,0,0.25,0",
    "node 1\t1.5\t0\t0 / node 2\t-0.002\t0\t400 / node 3\t0\t0.25\t0",
    '"V1" "V2" "V3" / "1" 1.5 0 0 / "2" -0.002 0 400 / "3" 0 0.25 0',
    "0,1.5,0,0 / 1,-0.002,0,400 / 2,0,0.25,0",
  ];
  for (const form of forms) await reads(table(form), SMALL);
  await reads("5", [[5]]);
  for (const entry of [(i, j) => +(i === j), (i, j) => i + j + 1, (i, j) => 4 * i + j + 1]) {
    const rows = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => entry(i, j)));
    await reads(rows.join("\n"), rows);
  }
  await reads(table("0,1 / 1,0"), [[0, 1], [1, 0]]);
  await reads(table("2 -1 0 / -1 2 -1 / 0 -1 2"), [[2, -1, 0], [-1, 2, -1], [0, -1, 2]]);
});

Deno.test("triplets", async () => {
  const forms = [
    "1 1 1.5 / 2 1 -0.002 / 2 3 400 / 3 2 0.25",
    "0,0,1.5 / 1,0,-0.002 / 1,2,400 / 2,1,0.25",
    "1.0e0 1.0e0 1.5 / 2.0 1.0 -0.002 / 2 3 100 / 2 3 300 / 3 2 0.25",
    "i;j;v / 1;1;1,5 / 2;1;-0,002 / 2;3;400 / 3;2;0,25",
    ",row,col,data / 0,0,0,1.5 / 1,1,0,-0.002 / 2,1,2,400 / 3,2,1,0.25",
    "value,column,row / 1.5,1,1 / -0.002,1,2 / 400,3,2 / 0.25,2,3",
    "# col row value / 1 1 1.5 / 1 2 -0.002 / 3 2 400 / 2 3 0.25",
    ",0,1,2 / 0,0,0,1.5 / 1,1,0,-0.002 / 2,1,2,400 / 3,2,1,0.25",
  ];
  for (const form of forms) await reads(table(form), SMALL);
  await reads(table("row,col,value / 1,1,5 / 2,2,6 / 1,2,7"), [[5, 7], [0, 6]]);
});

Deno.test("complex tables", async () => {
  const expected = [[[1, 2], [0, 0]], [[0, -0.5], [3e-5, -1e-5]]];
  const forms = [
    "1+2i,0 / -0.5i,3e-5-1e-5i",
    " (1.0e+00+2.0e+00j) (0+0j) /  (0+-0.5j) (3e-05-1e-05j)",
    "1.0 + 2.0im,0.0 + 0.0im / 0.0 - 0.5im,3.0e-5 - 1.0e-5im",
    "1.0 + 2.0im\t0.0 + 0.0im / 0.0 - 0.5im\t3.0e-5 - 1.0e-5im",
    "1 1 1 2 / 2 1 0 -0.5 / 2 2 3e-5 -1e-5",
    "row,col,imag,real / 1,1,2,1 / 2,1,-0.5,0 / 2,2,-1e-5,3e-5",
    "1,1,1+2j / 2,1,-0.5j / 2,2,3e-5-1e-5j / 1,2,0",
  ];
  for (const form of forms) await reads(table(form), expected);
});

Deno.test("an ambiguous table names the option that settles it", async () => {
  const cases = [
    ["1,1,5 / 2,2,6 / 1,2,7", { layout: "dense" }, [[1, 1, 5], [2, 2, 6], [1, 2, 7]]],
    ["1,1,5 / 2,2,6 / 1,2,7", { layout: "triplets" }, [[5, 7], [0, 6]]],
    ["1 1 1 0 / 1 2 2 0 / 2 1 3 0 / 2 2 4 0", { layout: "triplets" }, [[1, 2], [3, 4]]],
    ["2,2,5", { base: 1 }, [[0, 0], [0, 5]]],
    ["2,2,5", { base: 0 }, [[0, 0, 0], [0, 0, 0], [0, 0, 5]]],
    ["1,2,5", { n: 2 }, [[0, 5], [0, 0]]],
    ["0,1,2 / 0,0,1 / 1,0,3 / 1,1,2 / 1,1,2", { header: false }, [[1, 2], [3, 4]]],
    ["1,1.5,2 / 2,3,4", { index: true }, [[1.5, 2], [3, 4]]],
    ["2 2 1 / 1 2 4", { header: true }, [[0, 4], [0, 0]]],
    ["0,1,1,5 / 1,0,0,6", { index: true }, [[6, 0], [0, 5]]],
    ["1.234;0 / 0;1", { decimal: "," }, [[1234, 0], [0, 1]]],
    ["1.234;0 / 0;1", { decimal: "." }, [[1.234, 0], [0, 1]]],
    ['"1,234",0 / 0,1', { decimal: "." }, [[1234, 0], [0, 1]]],
    ["1.234,5;0 / 0;1", { decimal: "," }, [[1234.5, 0], [0, 1]]],
    ["1,5;0 / 0;1.500", { decimal: "," }, [[1.5, 0], [0, 1500]]],
  ];
  for (const [form, options, expected] of cases) {
    await refuses(table(form), new RegExp(`set the option ${Object.keys(options)}`));
    await reads(table(form), expected, options);
  }
});

Deno.test("a bad table gets an error with its line", async () => {
  const cases = [
    ["1.5,2,3 / 4,5 / 6,7,8", /line 2: this row has 2 cells/],
    ["1.5,2,3 / 4,,6 / 7,8,9", /line 2: column 2 .* empty/],
    ["1.5,2,3 / x,5,6 / 7,8,9", /line 2: column 1 .* "x"/],
    [",1,2 / 3,4,5 / 6,7,8", /line 1: column 1 .* empty/],
    ["NaN,NaN,1 / 1,1,2 / 2,2,3", /line 1: column 1 .* "NaN"/],
    ["1,1,2 / #N/A,1,1 / 2,2,3", /line 2: column 1 .* "#N\/A"/],
    ["1,x,y / 1,1,2 / 2,2,3", /line 1: column 2 .* "x"/],
    ["a,b / 1,2 / 3,1e999", /line 3: column 2/],
    ['"two\nlines",b / 1,2 / 3,x', /line 4: column 2/],
    ["1.5,2,3 / 4,5,6", /line 2: the table ends with 2 rows of 3/],
    ["1 1 5 / 2 2 5 / 3 1.5 5 / 3 3 5", /line 3: the column of a triplet/],
    ["row,col,value,weight / 2,2,2,3 / 1,1,4,5", /fourth column only for the imaginary/],
    ["Dear reader, / there is no matrix here.", /no table of numbers/],
  ];
  for (const [form, message] of cases) await refuses(table(form), message);
  await refuses(table("1 1 5 / 3 3 5"), /line 2: \(3, 3\) is outside/, { n: 2 });
  await refuses(table("0 0 5 / 1 1 5"), /line 1: \(0, 0\) is outside/, { base: 1 });
});
