import assert from "node:assert/strict";
import { answerOf, type Cell, faultsOf, type Output, tidy } from "./check.ts";

const drawing = (svg: string): Output => ({
  output_type: "display_data",
  data: {
    "text/html": [`<img src="data:image/svg+xml,${encodeURIComponent(svg)}"/>`],
    "text/plain": "x",
    "image/png": "iVBOR",
  },
});
const table = { output_type: "display_data", data: { "text/html": "<table>", "text/plain": "7" } };
const stream = (text: string): Output => ({ output_type: "stream", text });
const cell = (source: string, outputs: Output[], metadata = {}): Cell => ({
  cell_type: "code",
  source,
  outputs,
  metadata,
});

Deno.test("the check finds each kind of fault", () => {
  const cases: [Cell, RegExp][] = [
    [
      cell("f()", [{ output_type: "error", ename: "TypeError", evalue: "no f" }]),
      /TypeError: no f/,
    ],
    [cell("await show(a); await show(b)", [drawing("<svg/>")]), /2 calls of show left 1/],
    [cell("await show(a)", [table]), /left 0 figures/],
    [cell("await show(a)", [], { tags: ["no-figure"] }), /left 0/],
    [cell("await show(a)", [drawing("<svg><path d='MNaN,0'/></svg>")]), /no number/],
    [cell("await show(a)", [drawing("x".repeat(300_001))]), /over 300 kB/],
    [cell("f()", [stream("8")], { expect: ["7"] }), /no "7"/],
    [cell("f()", [stream("at file:///somewhere")]), /local path/],
    [cell("f()", [{ ...table, data: { ...drawing("<svg/>").data, "image/png": "" } }]), /no PNG/],
    [cell("f()", [], { stop: { at: "go" } }), /"go" never appeared/],
  ];
  for (const [bad, fault] of cases) assert.match(faultsOf({ cells: [bad] }).join(), fault);
  assert.deepEqual(
    faultsOf({ cells: [cell("await show(a)", [table], { tags: ["no-figure"], expect: ["7"] })] }),
    [],
  );
});

Deno.test("downloads and live progress are not kept", () => {
  const download = "Download https://example.com/a.tgz\n";
  const live = { ...table, metadata: { live: true } };
  const cells = [cell("", [stream(download), live, stream(`${download}7\n`), table])];
  tidy({ cells });
  assert.deepEqual(cells[0].outputs, [{ output_type: "stream", text: ["7\n"] }, table]);
});

Deno.test("the notebooks are committed with sound outputs, and their links lead somewhere", () => {
  const folder = new URL("../../notebooks/", import.meta.url);
  const names = [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) =>
    name.endsWith(".ipynb")
  );
  assert.ok(names.length >= 16);
  for (const name of names) {
    const text = Deno.readTextFileSync(new URL(name, folder));
    assert.deepEqual(faultsOf(JSON.parse(text)), [], name);
    const answers = JSON.parse(text).cells.filter(answerOf);
    assert.ok(answers.length > 0, `${name} has an exercise with an answer`);
    for (const [, link] of text.matchAll(/\]\(([\w./-]+\.(?:ipynb|md))\)/g)) {
      Deno.statSync(new URL(link, folder));
    }
  }
});
