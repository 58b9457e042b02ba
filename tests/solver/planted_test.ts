import assert from "node:assert/strict";
import { trial } from "./planted.ts";

Deno.test("planted spectra: no wrong set is called converged, and most are solved", async () => {
  const cases = 60;
  let solved = 0;
  for (let seed = 0; seed < cases; seed++) {
    const { result, right, kinds } = await trial(seed, { maxProducts: 60_000, threads: 1 });
    if (result.status !== "converged") continue;
    assert.ok(right, `problem ${seed} (${kinds}) converged to the wrong set`);
    solved++;
  }
  assert.ok(solved >= 0.9 * cases, `only ${solved} of ${cases} were solved`);
});
