import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { crowdedFolders, cycles, misplacedImports, readTree, usesOfDeno } from "./rules.ts";

/** Every fault of a `lib/` that holds these files. */
async function faultsOf(files: Record<string, string>) {
  const folder = await Deno.makeTempDir({ prefix: "planted tree " });
  try {
    for (const [name, text] of Object.entries(files)) {
      const path = join(folder, "lib", name);
      await Deno.mkdir(dirname(path), { recursive: true });
      await Deno.writeTextFile(path, text);
    }
    const tree = await readTree(join(folder, "lib"));
    return [misplacedImports, cycles, usesOfDeno, crowdedFolders].flatMap((rule) => rule(tree));
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

const many = (folder: string, length: number) =>
  Object.fromEntries(Array.from({ length }, (_, k) => [`${folder}/f${k}.ts`, ""]));

Deno.test("a sound tree has no faults", async () => {
  const files = {
    "errors.ts": "",
    "deps.ts": 'import "npm:ndarray@1.1.1"; import "node:path";',
    "dense/a.ts": 'import "../errors.ts"; import "./b.ts"; import "./c.ts";',
    "dense/b.ts": 'import "./c.ts"; // import "../solver/a.ts"; Deno.exit()',
    "dense/c.ts": 'export const message = "Deno.dlopen is missing";',
    "space/wasm/build.ts": "Deno.exit();",
    "space/mpi/a.ts": "Deno.dlopen;",
    "solver/a.ts": 'import "../dense/a.ts";',
    "io/a.ts": "Deno.readFile;",
    "mpi/a.ts": 'import "../io/a.ts";',
    "cli/a.ts": 'import "../mpi/a.ts";',
    ...many("krylov", 16),
    ...many("krylov/inner", 16),
  };
  assert.deepEqual(await faultsOf(files), []);
});

Deno.test("an import of any kind counts, in a cycle and against the order", async () => {
  const kinds = [
    'import { x } from "$";',
    'import type { X } from "$";',
    'export type * from "$";',
    'export const load = () => import("$");',
    'export type Y = import("$").X;',
  ];
  const files = { "solver/a.ts": "" }, expected = [];
  kinds.forEach((kind, k) => {
    files[`dense/up${k}.ts`] = kind.replace("$", "../solver/a.ts");
    files[`io/a${k}.ts`] = `import "./b${k}.ts";`;
    files[`io/b${k}.ts`] = `import "./c${k}.ts";`;
    files[`io/c${k}.ts`] = kind.replace("$", `./a${k}.ts`);
    expected.push(`dense/up${k}.ts may not import solver/a.ts`);
    expected.push(`io/a${k}.ts → io/b${k}.ts → io/c${k}.ts → io/a${k}.ts`);
  });
  assert.deepEqual((await faultsOf(files)).sort(), expected.sort());
});

Deno.test("each other fault is named", async () => {
  const files = {
    "../mod.ts": "",
    "cli/a.ts": 'import "../../mod.ts";',
    "misc/a.ts": "",
    "space/space.ts": 'import "./wasm/a.ts";',
    "space/wasm/a.ts": "",
    "errors.ts": "Deno.inspect(1);",
    "factor/a.ts": 'globalThis["Deno"];',
    "polynomial/build.ts": "const { Deno } = globalThis;",
    "solver/a.ts": 'import "../polynomial/build.ts"; globalThis.Deno?.pid;',
    ...many("io/inner", 17),
  };
  assert.deepEqual((await faultsOf(files)).sort(), [
    "cli/a.ts may not import ../mod.ts",
    "errors.ts uses the Deno global",
    "factor/a.ts uses the Deno global",
    "io/inner/ holds 17 files, and may hold 16",
    "misc/a.ts is in no layer",
    "polynomial/build.ts uses the Deno global",
    "solver/a.ts uses the Deno global",
    "space/space.ts may not import space/wasm/a.ts",
  ]);
});

Deno.test("a file that cannot be read does not pass for one without imports", async () => {
  await assert.rejects(faultsOf({ "dense/a.ts": "import {" }), /a\.ts/);
  await assert.rejects(faultsOf({ "dense/a.ts": 'import "./gone.ts";' }), /gone\.ts/);
});
