/** The examples in the README, in docs/ and in the JSDoc: deno task test:docs. */

import assert from "node:assert/strict";
import { deno, inNewFolder, PUBLIC, ROOT, ROOT_URL } from "./support.ts";

const MODULE = new URL("mod.ts", ROOT_URL).href;

/**
 * Type-checks and runs the examples under `paths`, and prints their count. They run in `folder`,
 * where any files that they write do no harm.
 */
async function runExamples(folder: string, ...paths: string[]): Promise<void> {
  const flags = ["--doc", "-A", "--config", `${ROOT}deno.json`];
  const [, count] = /(\d+) passed/.exec(await deno(folder, "test", ...flags, ...paths)) ?? [];
  assert.ok(Number(count) > 0, "no example ran");
  console.log(`${count} examples ran`);
}

Deno.test("the examples in the JSDoc run", () =>
  inNewFolder((folder) => runExamples(folder, `${ROOT}mod.ts`, `${ROOT}lib`)));

const pages = [...Deno.readDirSync(`${ROOT}docs`)].map(({ name }) => `docs/${name}`);
for (const page of ["README.md", ...pages.filter((name) => name.endsWith(".md")).sort()]) {
  const text = await Deno.readTextFile(ROOT + page).catch(() => undefined);
  if (text !== undefined && !/^ *```(ts|typescript)$/m.test(text)) continue;
  Deno.test(`the examples in ${page} run`, () =>
    inNewFolder(async (folder) => {
      assert.ok(text, `${page} cannot be read`);
      // A page gives the path as its reader would type it, which need not be from the page.
      const here = text.replace(/"\.\.?\/(polyarnoldi\/)?mod\.ts"/g, `"${MODULE}"`);
      const copy = `${folder}/${page.replace("docs/", "")}`;
      await Deno.writeTextFile(copy, here);
      await runExamples(folder, copy);
    }));
}

interface Documented {
  name: string;
  declarations: { kind: string; jsDoc?: { tags?: { kind: string }[] } }[];
}

/** The functions that a module exports with no example. */
async function withoutExample(module: string): Promise<string[]> {
  const { nodes } = JSON.parse(await deno(ROOT, "doc", "--json", module));
  const [{ symbols }] = Object.values(nodes) as { symbols: Documented[] }[];
  const functions = symbols.filter(({ declarations }) => declarations[0].kind === "function");
  assert.ok(functions.length > 0, `${module} exports no function`);
  return functions
    .filter(({ declarations }) =>
      !declarations.some(({ jsDoc }) => jsDoc?.tags?.some(({ kind }) => kind === "example"))
    )
    .map(({ name }) => `${name} in ${module}`);
}

Deno.test("every exported function has an example", async () => {
  for (const module of PUBLIC) assert.deepEqual(await withoutExample(module), []);
});
