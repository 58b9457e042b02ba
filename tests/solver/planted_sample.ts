/** The first few of each kind of planted trial. `deno task trials` runs thousands. */

import assert from "node:assert/strict";
import { trial } from "./planted.ts";
import { intervalTrial, pairTrial } from "./planted_pairs.ts";

const spectra = (options) => (seed) => trial(seed, { maxProducts: 60_000, threads: 1, ...options });

for (
  const [name, run, cases] of [
    ["spectra, by the polynomial", spectra({ factorize: false }), 40],
    ["spectra, factorized", spectra({ degree: "auto", factorize: true }), 30],
    ["pairs", pairTrial, 30],
    ["intervals", intervalTrial, 15],
  ]
) {
  Deno.test(`planted ${name}: no wrong set is called converged, and most are solved`, async () => {
    let [easy, solved] = [0, 0];
    for (let seed = 0; seed < cases; seed++) {
      const { result, right, kinds, isWellConditioned } = await run(seed);
      const converged = result.status === "converged";
      assert.ok(right || !converged, `problem ${seed} (${kinds}) converged to the wrong set`);
      if (isWellConditioned) [easy, solved] = [easy + 1, solved + +converged];
    }
    assert.ok(solved >= 0.9 * easy, `only ${solved} of ${easy} were solved`);
  });
}

Deno.test("a planted chain whose values are off by 0.2% is not called converged", async () => {
  const { result } = await trial(3855, { maxProducts: 100_000, threads: 1 });
  assert.equal(result.status, "unverified");
  assert.match(result.warnings[0], /three digits/);
});
