/**
 * The ways of installing: deno task test:install. They need git, npm and its registry, so they are
 * not among the quick tests. The clone is of the last commit; the others are of the working tree.
 */

import assert from "node:assert/strict";
import { deno, inNewFolder, PUBLIC, ROOT, ROOT_URL, run } from "./support.ts";

const JOB = Deno.readTextFileSync(new URL("job.ts", import.meta.url));
const jobImporting = (specifier: string) => JOB.replace("../../mod.ts", specifier);

/** A type that the tarball had lost would be `any`, and the expected errors would not come. */
const TYPES = `
const { values, vectors } = await eigs([[1]], { nev: 1 });
// @ts-expect-error a number
const value: string = values[0].re;
// @ts-expect-error a number
const entry: string = vectors.re.get(0, 0);
`;

/** The job checks its own answer, and then prints it. */
async function assertRuns(folder: string, ...args: string[]): Promise<void> {
  assert.match(await deno(folder, "run", ...args), /^converged: 3 eigenvalues/);
}

Deno.test("the main job runs from a git clone", () =>
  inNewFolder(async (folder) => {
    await run(folder, "git", "clone", "--quiet", ROOT_URL.href, "polyarnoldi");
    await Deno.mkdir(`${folder}/work`);
    await Deno.writeTextFile(`${folder}/work/job.ts`, jobImporting("../polyarnoldi/mod.ts"));
    await assertRuns(`${folder}/work`, "job.ts");
  }));

Deno.test("the main job runs from an HTTP server", () =>
  inNewFolder(async (folder) => {
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
      const { pathname } = new URL(url);
      return Deno.readFile(new URL(`.${pathname}`, ROOT_URL)).then(
        (bytes) => new Response(bytes, { headers: { "content-type": "application/typescript" } }),
        () => new Response(null, { status: 404 }),
      );
    });
    try {
      const host = `127.0.0.1:${server.addr.port}`;
      await assertRuns(folder, `http://${host}/tests/install/job.ts`);
      // Deno lets a script import from its own host and a few public ones; any other must be named.
      await Deno.writeTextFile(`${folder}/job.ts`, jobImporting(`http://${host}/mod.ts`));
      await assertRuns(folder, `--allow-import=${host}`, "job.ts");
    } finally {
      await server.shutdown();
    }
  }));

Deno.test("the main job runs, and type-checks, from a tarball installed with npm", () =>
  inNewFolder(async (folder) => {
    const { name } = JSON.parse(await Deno.readTextFile(`${ROOT}deno.json`));
    await deno(ROOT, "pack", "--allow-dirty", "--output", `${folder}/package.tgz`);
    await run(folder, "npm", "install", "--prefix", ".", "./package.tgz");
    await Deno.writeTextFile(`${folder}/job.ts`, jobImporting(name));
    await assertRuns(folder, "job.ts");
    // `deno pack` lists no package of types among the dependencies.
    await run(folder, "npm", "install", "--prefix", ".", "@types/ndarray@1.1.0");
    await Deno.writeTextFile(`${folder}/types.ts`, `import { eigs } from "${name}";\n${TYPES}`);
    await deno(folder, "check", "types.ts");
  }));

Deno.test("deno publish would accept the package", async () => {
  await deno(ROOT, "publish", "--dry-run", "--allow-dirty");
});

Deno.test("deno doc finds every export documented", async () => {
  await deno(ROOT, "doc", "--lint", ...PUBLIC);
});
