/** Pairs, intervals and the choice of method, against closed forms. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { openNpy } from "../../lib/io/binary/npy.ts";
import { assertNear, task, testInFolder } from "./support.ts";

const n = 200, range = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** The lower triangle of tridiag(side, diagonal, side), as Abaqus writes it. */
const abaqus = (order, diagonal, side) =>
  range(order).map((i) =>
    (i > 1 ? `${i},1, ${i - 1},1, ${side}\n` : "") + `${i},1, ${i},1, ${diagonal}\n`
  ).join("");

testInFolder("a mass that leaves out nodes takes the rows of the stiffness", async (folder) => {
  await Deno.writeTextFile(`${folder}/K.mtx`, abaqus(2 * n + 1, 2, -1));
  await Deno.writeTextFile(
    `${folder}/M.mtx`,
    range(n).map((i) => `${2 * i},1, ${2 * i},1, 1.\n`).join(""),
  );
  const { code, out } = await task(folder, "eigs K.mtx --B M.mtx --nev 3 --factorize --json");
  assert.deepEqual([code, JSON.parse(out).transform], [0, "shift-invert"]);
  assertNear(out, range(3).map((j) => 1 - Math.cos(j * Math.PI / (n + 1))));
});

testInFolder("K and M come from one file", async (folder) => {
  const listing = (name, a, b) =>
    `% Size = 2 2\nzzz = zeros(2,3);\nzzz = [\n1 1 ${a}\n2 2 ${b}\n];\n${name} = spconvert(zzz);\n`;
  await Deno.writeTextFile(`${folder}/pair.m`, listing("M", 2, 4) + listing("K", 6, 20));
  const guessed = await task(folder, "eigs pair.m --json");
  assert.match(guessed.err, /^warning: the file holds K and M/);
  assertNear(guessed.out, [3, 5]);
  assertNear((await task(folder, "eigs pair.m --B-variable K --which LA --json")).out, [
    1 / 3,
    1 / 5,
  ]);
});

testInFolder("an interval is written whole, even when it is empty", async (folder) => {
  await Deno.writeTextFile(`${folder}/K.mtx`, abaqus(n, 2, -1));
  const all = range(n).map((j) => 2 - 2 * Math.cos(j * Math.PI / (n + 1)));
  const { out } = await task(folder, "eigs K.mtx --interval 0.9,1.2 --json");
  assertNear(out, all.filter((x) => x >= 0.9 && x <= 1.2));
  assert.deepEqual(JSON.parse(out).interval, [0.9, 1.2]);

  const empty = await task(folder, "eigs K.mtx --interval -2,-1 --values v.csv --vectors v.npy");
  assert.equal(empty.code, 0);
  assert.match(empty.out, /converged: (0|no) eigenvalue/i);
  assert.equal(readFileSync(`${folder}/v.csv`, "utf8"), "re,im,residual,status\n");
  assert.deepEqual(openNpy(readFileSync(`${folder}/v.npy`)).shape, [n, 0]);
});
