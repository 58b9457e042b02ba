import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { matrix, readMatrix } from "../../mod.ts";
import { python } from "../io/python.ts";
import * as catalogue from "./catalogue.ts";
import { check, fingerprint } from "./fingerprint.ts";
import { hasPairs, PAIRS } from "./locate.ts";
import { obtainMatrix, obtainPair } from "./obtain.ts";

const market = (rows: number[][]) =>
  `%%MatrixMarket matrix array real general\n${rows.length} ${rows.length}\n` +
  rows.flatMap((_, j) => rows.map((row) => `${row[j]}\n`)).join("");

const A = [[1, -2, 0], [2, 1, 0], [0, 1e-9, -5]], B = [[2, 0, 0], [0, 2, 0], [0, 0, 0]];
const is = (rows: number[][]) => fingerprint(matrix(rows).csr);

/** A collection on the loopback, with a folder to fetch into and a list of the paths asked for. */
function testWithServer(name: string, test) {
  Deno.test(name, { ignore: !python }, async () => {
    const folder = await Deno.makeTempDir(), asked: string[] = [];
    await Deno.mkdir(`${folder}/a`);
    await Deno.writeTextFile(`${folder}/a/a.mtx`, market(A));
    await Deno.writeTextFile(`${folder}/a/a_b.mtx`, market(B));
    const tar = await new Deno.Command("tar", { args: ["-czf", "-", "a"], cwd: folder }).output();
    const files = {
      "/a.tar.gz": tar.stdout,
      "/b.mtx.gz": gzipSync(market(B)),
      "/cut.mtx.gz": gzipSync(market(A)).subarray(0, 50),
      "/page.mtx.gz": "<!DOCTYPE html><html>We have moved.</html>",
    };
    const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
      const { pathname } = new URL(url);
      asked.push(pathname);
      return new Response(files[pathname], { status: pathname in files ? 200 : 404 });
    });
    const at = (...names: string[]) =>
      names.map((n) => `http://127.0.0.1:${server.addr.port}/${n}`);
    try {
      await test(`${folder}/x`, at, asked);
    } finally {
      await server.shutdown();
      await Deno.remove(folder, { recursive: true });
    }
  });
}

const reference = (stem: string) =>
  JSON.parse(
    Deno.readTextFileSync(`${stem}.ref.json`),
    (_, x) => typeof x === "number" ? +x.toFixed(8) + 0 : x,
  );

testWithServer(
  "a matrix is fetched once, from the first address that has it",
  async (stem, at, asked) => {
    const source = { from: at("gone.mtx.gz", "b.mtx.gz", "a.tar.gz", "spare"), is: is(A) };
    await obtainMatrix(stem, source);
    await obtainMatrix(stem, source);
    assert.deepEqual(asked, ["/gone.mtx.gz", "/b.mtx.gz", "/a.tar.gz"]);
    assert.deepEqual((await readMatrix(`${stem}.mtx.gz`)).csr, matrix(A).csr);
    const { n, nnz, symmetric, norm1, norm2, smallestMagnitude, smallestReal } = reference(stem);
    assert.deepEqual([n, nnz, symmetric, norm1, norm2], [3, 6, false, 5, 5]);
    assert.deepEqual(smallestMagnitude, [[1, 2], [1, -2], [-5, 0]]);
    assert.deepEqual(smallestReal[0], [-5, 0]);
  },
);

testWithServer("a pair gets its finite eigenvalues, from the target outward", async (stem, at) => {
  const [a, b] = [{ from: at("a.tar.gz"), is: is(A) }, { from: at("b.mtx.gz"), is: is(B) }];
  await obtainPair(stem, { A: a, B: b, target: [0, -1] });
  const { normA, normB, nearest } = reference(stem);
  assert.deepEqual([normA, normB, nearest], [5, 2, [[0.5, -1], [0.5, 1]]]);
});

testWithServer(
  "a bad download leaves nothing, and a file in place is not replaced",
  async (stem, at) => {
    const from = at("gone.mtx.gz", "cut.mtx.gz", "page.mtx.gz", "b.mtx.gz");
    await assert.rejects(
      obtainMatrix(stem, { from, is: is(A) }),
      /gone.mtx.gz: .*404\n.*cut.mtx.gz: .*\n.*page.mtx.gz: .*\n.*b.mtx.gz: it is another matrix/,
    );
    assert.ok(!existsSync(`${stem}.mtx.gz`) && !existsSync(`${stem}.ref.json`));
    await Deno.writeTextFile(`${stem}.mtx.gz`, market(B));
    await assert.rejects(obtainMatrix(stem, { from: at("a.tar.gz"), is: is(A) }), /another matrix/);
    assert.equal(await Deno.readTextFile(`${stem}.mtx.gz`), market(B));
  },
);

Deno.test("a fingerprint allows for fewer digits, and for nothing else", () => {
  const changed = (f) => matrix(A.map((row, i) => row.map((x, j) => f(x, i, j)))).csr;
  check(changed((x) => x * (1 + 1e-7)), is(A));
  assert.throws(() => check(changed((_, i, j) => A[j][i]), is(A)), /hash/);
  assert.throws(() => check(changed((x) => -x), is(A)), /hash/);
  assert.throws(() => check(changed((x) => x * 1.0001), is(A)), /norm/);
  assert.throws(() => check(changed((x) => x === 1e-9 ? 2e-9 : x), is(A)), /geometric mean/);
});

Deno.test("the pairs at hand are those of the catalogue", { ignore: !hasPairs }, async () => {
  for (const [name, pair] of Object.entries(catalogue.PAIRS)) {
    for (const side of ["A", "B"]) {
      check((await readMatrix(new URL(`${name}.${side}.mtx.gz`, PAIRS))).csr, pair[side].is);
    }
  }
});
