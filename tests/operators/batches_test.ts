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

    const { csr } = matrix({ n, rows, columns, values, imag }), found = [];
    for (let i = 0; i < n; i++) {
      for (let k = csr.indptr[i]; k < csr.indptr[i + 1]; k++) {
        found.push([i * n + csr.indices[k], [csr.data[k], csr.imag[k]]]);
      }
    }
    assert.deepEqual(found, [...sums].sort(([a], [b]) => a - b));
  }
});

Deno.test("a source that changes between its two passes is refused", () => {
  const source = (need) => [{ rows: [need === "all" ? 0 : 999], columns: [0], values: [1] }];
  assert.throws(() => fromBatches(1000, false, source), /changed while being read/);
});
