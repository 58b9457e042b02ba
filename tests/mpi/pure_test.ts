/** The parts of the MPI back end that need no MPI. */

import assert from "node:assert/strict";
import { boxOf } from "../../lib/mpi/grids.ts";
import { partition } from "../../lib/mpi/partition.ts";
import { normals } from "../../lib/space/mpi/random.ts";
import { faultIn, LEAVING, PAUSED, speakerOf, WAITING } from "../../lib/space/mpi/roll.ts";
import { picked, reached } from "../../lib/space/mpi/rows.ts";
import { gallery, matrix } from "../../mod.ts";

Deno.test("a partition is balanced, and finds the small boundary of a shuffled grid", () => {
  const N = 60, { n, indptr, indices, data } = gallery.laplacian(N).csr;
  const keys = gallery.randomVector(n).data,
    place = [...keys.keys()].sort((i, j) => keys[i] - keys[j]);
  const rows = place.flatMap((row, i) => Array(indptr[i + 1] - indptr[i]).fill(row));
  const { csr } = matrix({ n, rows, columns: indices.map((j) => place[j]), values: data });
  for (const count of [2, 3, 16]) {
    const parts = partition(csr, count);
    assert.deepEqual(parts.flatMap((part) => [...part]).sort((i, j) => i - j), [...keys.keys()]);
    for (const part of parts) {
      assert.deepEqual(part, part.toSorted());
      assert.ok(Math.abs(part.length * count / n - 1) < 0.05);
      assert.ok(reached([picked(csr, part)], part).length < 5 * N / Math.sqrt(count));
    }
  }
});

Deno.test("a heavy row leaves no rank without rows", () => {
  const arrow = Array.from(
    { length: 40 },
    (_, i) => Array.from({ length: 40 }, (_, j) => +(i === 0 || i === j)),
  );
  assert.ok(partition(matrix(arrow).csr, 39).every(({ length }) => length > 0));
});

Deno.test("a thousand boxes fill a cube, and are near cubes", () => {
  const sides = Array.from({ length: 1000 }, (_, rank) => {
    const { from, to } = boxOf(200, 3, rank, 1000);
    return to.map((end, axis) => end - from[axis]);
  });
  const volumes = sides.map(([a, b, c]) => a * b * c);
  assert.equal(volumes.reduce((a, b) => a + b), 200 ** 3);
  assert.ok(Math.max(...volumes) < 1.1 * 8000 && Math.max(...sides.flat()) < 32);
});

Deno.test("the random numbers are Threefry's, and normal", () => {
  const n = 40_000, re = new Float64Array(n), im = new Float64Array(n);
  normals(Int32Array.from(re.keys()), 0, 0, re, im);
  // Its authors' known answer for a key and a counter of zero is 6b200159 99ba4efe.
  assert.equal(Math.floor(Math.exp(-(re[0] ** 2 + im[0] ** 2) / 2) * 2 ** 32), 0x6b200159);
  const mean = (f) => re.reduce((sum, x, i) => sum + f(x, i), 0) / n;
  assert.ok(Math.abs(mean((x) => x * x) - 1) < 0.03 && Math.abs(mean((x) => x ** 4) - 3) < 0.2);
  assert.ok(
    Math.abs(mean((x, i) => x * im[i])) + Math.abs(mean((x, i) => x * re.at(i - 1))) < 0.03,
  );
});

Deno.test("the roll tells a slow rank from one that will never come", () => {
  const at = (state, step, more = {}) => ({
    state,
    step,
    fingerprint: step,
    code: 0,
    bystander: 0,
    ...more,
  });
  assert.equal(faultIn([at(WAITING, 5), at(WAITING, 9)]), null);
  assert.equal(faultIn([at(WAITING, 9), at(LEAVING, 9)]), null);
  assert.equal(faultIn([at(PAUSED, 9), at(PAUSED, 9)]), null);
  assert.match(faultIn([at(WAITING, 10), at(LEAVING, 9)]), /rank 1 ended/);
  assert.match(faultIn([at(PAUSED, 9), at(WAITING, 10)]), /rank 0 left a solve/);
  assert.match(faultIn([at(PAUSED, 9), at(LEAVING, 9)]), /rank 1 ended/);
  assert.match(faultIn([at(WAITING, 9), at(WAITING, 9, { fingerprint: 1 })]), /out of step/);
  assert.equal(
    speakerOf([at(LEAVING, 9, { code: 1, bystander: 1 }), at(LEAVING, 8, { code: 2 })]),
    1,
  );
});
