import assert from "node:assert/strict";
import { matrix } from "../../mod.ts";
import { fromBatches } from "../../lib/operators/batches.ts";
import { generator } from "../kernels/plain.ts";

Deno.test("triplets in any order land in their rows, whatever the number of bands", () => {
  const random = generator(5);
  for (const n of [1, 255, 256, 257, 1000, 4096, 70_001, 2 ** 24 + 3]) {
    // Crowded at the top, so that there are duplicates and empty bands.
    const pick = () => Math.floor(n * random() ** 4);
    const some = (make) => Array.from({ length: 3000 }, make);
    const [rows, columns] = [some(pick).with(7, n - 1), some(pick)];
    const [values, imag] = [some(random), some(random)];
    const sums = new Map();
    rows.forEach((i, k) => {
      const key = i * n + columns[k], [re, im] = sums.get(key) ?? [0, 0];
      sums.set(key, [re + values[k], im + imag[k]]);
    });

    const batch = { rows, columns, values, imag };
    for (const csr of [matrix({ n, ...batch }).csr, fromBatches(n, true, () => [batch])]) {
      const found = [];
      for (let i = 0; i < n; i++) {
        for (let k = csr.indptr[i]; k < csr.indptr[i + 1]; k++) {
          found.push([i * n + csr.indices[k], [csr.data[k], csr.imag[k]]]);
        }
      }
      assert.deepEqual(found, [...sums].sort(([a], [b]) => a - b));
    }
  }
});

Deno.test("symmetry and the norm are those of the dense rows, at any scale", () => {
  const random = generator(6), verdicts = new Set();
  for (let trial = 0; trial < 600; trial++) {
    const n = 2 + trial % 6, size = [1, 1e-300, 1e300][trial % 7 % 3], isComplex = trial % 4 === 0;
    const [re, im] = [0, 1].map(() => Array.from({ length: n }, () => Array(n).fill(0)));
    const pick = () => Math.floor(n * Math.abs(random()));
    for (let k = 0; k < n; k++) {
      const i = pick(), j = pick();
      re[i][j] = re[j][i] = size * random();
      if (isComplex && i !== j) im[j][i] = -(im[i][j] = size * random());
    }
    for (let k = 0; k < 3; k++) {
      (isComplex && k ? im : re)[pick()][pick()] += size * 8 * Number.EPSILON * random();
    }
    const longest = (entry) =>
      Math.max(...re.map((row, i) => Math.hypot(...row.flatMap((_, j) => entry(i, j)))));
    const norm = longest((i, j) => [re[i][j], im[i][j]]);
    const skew = longest((i, j) => [re[i][j] - re[j][i], im[i][j] + im[j][i]]);
    const A = matrix({ re, im }), ratio = skew / norm / (8 * Number.EPSILON);
    assert.ok(Math.abs(A.magnitude / norm - 1) < 1e-15);
    if (Math.abs(ratio - 1) > 1e-6) assert.equal(A.symmetric, ratio < 1, `trial ${trial}`);
    verdicts.add(A.symmetric);
  }
  assert.equal(verdicts.size, 2);
});

Deno.test("a source that changes between its two passes is refused", () => {
  const source = (need) => [{ rows: [need === "all" ? 0 : 999], columns: [0], values: [1] }];
  assert.throws(() => fromBatches(1000, false, source), /changed while being read/);
});
