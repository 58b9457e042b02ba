/** Where the matrices come from, and what is said about them. */
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { assertNear, finish, start, task, testInFolder } from "./support.ts";

const HALF = "1 1 2\n1 2 -1\n2 2 2\n";

testInFolder("one triangle gets a warning, and a line tells how it was read", async (folder) => {
  await Deno.mkdir(`${folder}/inner`);
  await Deno.writeTextFile(`${folder}/inner/run tol 5.txt`, `i j v\n${HALF}`);
  const run = (...flags) =>
    finish(start(folder, ["eigs", "run tol 5.txt", "--cwd", "inner", ...flags]));
  const { code, out, err } = await run();
  assert.equal(code, 0);
  assert.match(
    err,
    /^warning: run tol 5.txt: only the upper .* add --symmetric or --no-symmetric\n$/,
  );
  assert.match(
    out,
    /\nRead as table, triplets \(row, column, value\), counted from 1; skipped line 1;/,
  );
  const mirrored = await run("--symmetric", "--json");
  assert.equal(mirrored.err, "");
  assertNear(mirrored.out, [1, 3]);
});

testInFolder("- is standard input, and --laplacian takes a graph", async (folder) => {
  const child = start(folder, ["eigs", "-", "--laplacian", "--json"], "piped");
  await new Blob(["# a ring\n5 10\n10 20\n20 7\n7 5\n"]).stream().pipeTo(child.stdin);
  const { out, err } = await finish(child);
  assert.equal(err, "");
  assertNear(out, [0, 2, 2, 4]);
});

testInFolder("an input that is named by a file: URL is not overwritten", async (folder) => {
  await Deno.writeTextFile(`${folder}/A.mtx`, HALF);
  const { code, err } = await task(
    folder,
    `eigs ${pathToFileURL(`${folder}/A.mtx`)} --matrix A.mtx`,
  );
  assert.equal(code, 2);
  assert.match(err, /--matrix would overwrite/);
  assert.equal(await Deno.readTextFile(`${folder}/A.mtx`), HALF);
});
