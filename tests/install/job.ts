/**
 * The main job, as a user's script that has no permissions. The install checks copy it elsewhere
 * and change its import. It reads bytes in two formats, of which one loads a library on demand.
 */

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { type Complex, eigs, readMatrix } from "../../mod.ts";

// The Laplacian on an N × M grid, large enough for threads.
const [N, M] = [150, 130], n = N * M;
const lines: string[] = [];
for (let k = 1; k <= n; k++) {
  lines.push(`${k} ${k} 4`);
  if (k % N !== 0) lines.push(`${k + 1} ${k} -1`);
  if (k + N <= n) lines.push(`${k + N} ${k} -1`);
}
const banner = `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${lines.length}\n`;
const result = await eigs(await readMatrix(gzipSync(`${banner}${lines.join("\n")}\n`)), { nev: 3 });

const mode = (i: number, j: number) =>
  4 - 2 * Math.cos(Math.PI * i / (N + 1)) - 2 * Math.cos(Math.PI * j / (M + 1));
const expected = [mode(1, 1), mode(2, 1), mode(1, 2)];
const errors = result.values.map((z: Complex, j: number) => Math.abs(z.re / expected[j] - 1));
assert.equal(result.status, "converged");
assert.ok(errors.length === 3 && Math.max(...errors) < 1e-8, `relative errors ${errors}`);
assert.deepEqual(result.vectors.re.shape, [n, 3]);

const table = await readMatrix(new TextEncoder().encode('"2","1"\n"1","2"\n'), { layout: "dense" });
assert.deepEqual([...table.csr.data], [2, 1, 1, 2]);

console.log(result);
