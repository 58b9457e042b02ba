import assert from "node:assert/strict";
import { fileURLToPath, pathToFileURL } from "node:url";
import { matrix, readMatrix, type ReadOptions, writeEigenvalues, writeMatrix } from "../../mod.ts";
import { ARRAY_FORMATS, EIGENVALUES, FOLDER, MATRICES, VECTORS, writeAll } from "./stored.ts";
import { testInFolder } from "./support.ts";

async function assertOpens(folder: URL): Promise<void> {
  for (const [name, A] of Object.entries({ ...MATRICES, square: matrix(VECTORS.square) })) {
    for (const format of ARRAY_FORMATS) {
      const read = await readMatrix(new URL(`${name}.${format}`, folder));
      assert.deepEqual(read.csr, A.csr, `${name}.${format}`);
      if (format === "mtx") assert.deepEqual(read.comments, A.comments);
    }
  }
}

Deno.test("release: the matrices that it wrote open whole", async () => {
  await assertOpens(FOLDER);
  const url = new URL("real.npz", FOLDER);
  for (const source of [fileURLToPath(url), await Deno.readFile(url)]) {
    assert.deepEqual((await readMatrix(source)).csr, MATRICES.real.csr);
  }
});

testInFolder("release: what read its files can read today's", async (path) => {
  const folder = pathToFileURL(`${path}/`);
  await writeAll(folder);
  await assertOpens(folder);
  const both = (name: string) => [FOLDER, folder].map((at) => Deno.readFileSync(new URL(name, at)));
  const texts = (name: string) => both(name).map((bytes) => new TextDecoder().decode(bytes));
  for (const name of ["tall.npy", "tall.mtx", "square.npy", "square.mtx"]) {
    const [then, now] = both(name);
    assert.deepEqual(now, then, name);
  }

  // Columns may be added at the end, and keys anywhere.
  const [then, now] = texts("values.csv").map((text) => text.split("\n").map((l) => l.split(",")));
  assert.deepEqual(now.map((cells) => cells.slice(0, 4)), then);
  for (const text of texts("values.json")) {
    const { values, residuals, status, work } = JSON.parse(text);
    assert.deepEqual({ values, residuals, status, work }, EIGENVALUES);
  }
});

testInFolder("release: a format may be named", async (folder) => {
  const path = `${folder}/no extension`, { re } = VECTORS.square;
  for (const [format, start] of [["mtx", "%%Matrix"], ["npy", ".NUMPY"], ["npz", "PK"]] as const) {
    await writeMatrix(path, re, { format });
    assert.match(await Deno.readTextFile(path), new RegExp(`^${start}`));
    assert.deepEqual((await readMatrix(path)).csr, matrix(re).csr);
  }
  for (const [format, start] of [["csv", "re,im"], ["json", "{"]] as const) {
    await writeEigenvalues(path, EIGENVALUES, { format });
    assert.ok((await Deno.readTextFile(path)).startsWith(start));
  }
});

Deno.test("release: the options of readMatrix", async () => {
  const cases: [string, ReadOptions, number[][]][] = [
    ["1,1,5\n2,2,6\n1,2,7\n", { layout: "dense" }, [[1, 1, 5], [2, 2, 6], [1, 2, 7]]],
    ["1,1,5\n2,2,6\n1,2,7\n", { layout: "triplets", base: 1 }, [[5, 7], [0, 6]]],
    ["1,1,5\n", { layout: "triplets", base: 0, n: 3 }, [[0, 0, 0], [0, 5, 0], [0, 0, 0]]],
    ["0,0,1\n0,5,7\n1,8,6\n", { header: true, index: true }, [[5, 7], [8, 6]]],
    ["0,1\n1,6\n", { header: false, index: false }, [[0, 1], [1, 6]]],
    ["1,500;2\n3;4\n", { decimal: ",", maxBytes: 100 }, [[1.5, 2], [3, 4]]],
    ["1,500;2\n3;4\n", { decimal: "." }, [[1500, 2], [3, 4]]],
  ];
  for (const [text, options, rows] of cases) {
    const read = await readMatrix(new TextEncoder().encode(text), options);
    assert.deepEqual(read.csr, matrix(rows).csr, JSON.stringify(options));
  }
  const archive = new URL("square.npz", FOLDER);
  for (const options of [{ member: "arr_0.npy" }, { variable: "arr_0" }]) {
    assert.deepEqual((await readMatrix(archive, options)).csr, matrix(VECTORS.square).csr);
  }
  for (const options of [{ member: "other.npy" }, { variable: "other" }, { maxBytes: 10 }]) {
    await assert.rejects(readMatrix(archive, options), { name: "InputError" });
  }
});
