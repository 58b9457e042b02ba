/** Pairs with a singular B, whose infinite eigenvalues must neither leak nor displace finite ones. */

import assert from "node:assert/strict";
import { eigs } from "../../mod.ts";
import { assertPairSolved, band, fromEntries } from "./pencils.ts";
import { generator } from "./planted.ts";
import { scrambled } from "./planted_pairs.ts";
import { range } from "./support.ts";

/** Of every six unknowns, the last two or three are infinite: singly, or as one Jordan block. */
function withInfinite(n, seed, { index = 1, first = 0, symmetric = false }) {
  const random = generator(seed), isFinite = (i) => i % 6 < 6 - Math.max(2, index);
  let x = first;
  const values = range(n, (i) => x += i > 0 && random() < 0.5 ? 1 : 0);
  const a = values.map((value, i) => new Map([[i, isFinite(i) ? value : 1]]));
  const b = range(
    n,
    (i) => new Map(isFinite(i) ? [[i, 1]] : index > 1 && i % 6 < 5 ? [[i + 1, 1]] : []),
  );
  const [A, B] = scrambled(scrambled([a, b], 2 * seed), 2 * seed + +!symmetric).map((M) =>
    fromEntries(
      n,
      M.flatMap((row, i) =>
        [...row].map(([j, v]) => [i, j, symmetric ? (v + M[j].get(i)) / 2 : v])
      ),
    )
  );
  return { A, B, spectrum: values.filter((_, i) => isFinite(i)) };
}

Deno.test("open intervals of small Hermitian pairs lose no copy", async () => {
  for (let seed = 0; seed < 110; seed++) {
    const pair = withInfinite(seed % 2 ? 60 : 30, seed, { first: -5, symmetric: true });
    for (const interval of [[-Infinity, 0.5], [0.5, Infinity]]) {
      const options = { B: pair.B, interval, factorize: true, maxProducts: 20_000 };
      assertPairSolved(pair, await eigs(pair.A, options), { absolute: 1e-9 });
    }
  }
});

Deno.test("Jordan blocks at infinity stay there, and a target may be an eigenvalue", async () => {
  for (const [n, index] of [[12, 1], [60, 1], [12, 2], [60, 2], [120, 2], [12, 3]]) {
    const pair = withInfinite(n, n + index, { index }), { A, B } = pair;
    for (const more of [{}, { target: 2 }, { which: "LM" }, { which: "LR" }, { which: "SR" }]) {
      const result = await eigs(A, { B, nev: 2, ...more });
      assertPairSolved(pair, result, { definite: false, absolute: 1e-7 });
    }
  }
});

Deno.test("an end is not confirmed where rounding mixes infinite values with finite ones", async () => {
  const { A, B } = withInfinite(12, 1, { index: 2, first: 1e7 });
  const result = await eigs(A, { B, nev: 1, which: "LM", maxProducts: 20_000 });
  assert.equal(result.status, "unverified");
  assert.match(result.warnings[0], /Rounding mixes/);
});

Deno.test("nor is a target from which the wanted values reach out of sight", async () => {
  const { A, B } = withInfinite(12, 1, { index: 2, first: 1e7 });
  const result = await eigs(A, { B, nev: 1, target: 1e7, maxProducts: 20_000 });
  assert.equal(result.status, "unverified");
  assert.match(result.warnings[0], /Rounding mixes/);
});

Deno.test("a singular B is found out though rounding hides its zero pivot", async () => {
  for (const n of [10, 50, 100]) {
    const ring = (row) => fromEntries(n, [...band(n, row), [0, n - 1, row[0]], [n - 1, 0, row[2]]]);
    const [A, B] = [ring([-1.2, 2, -0.7]), ring([1, 2, 1])];
    const spectrum = range(n, (j) => 2 * Math.PI * j / n).filter((_, j) => j !== n / 2).map((
      t,
    ) => ({
      re: (2 - 1.9 * Math.cos(t)) / (2 + 2 * Math.cos(t)),
      im: 0.5 * Math.sin(t) / (2 + 2 * Math.cos(t)),
    }));
    const result = await eigs(A, { B, nev: 4, which: "LM" });
    assertPairSolved({ A, B, spectrum }, result, { definite: false });
  }
});
