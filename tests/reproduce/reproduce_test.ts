import assert from "node:assert/strict";
import { countRight } from "./setting.ts";

function reproduce(...args) {
  const main = new URL("main.ts", import.meta.url).href;
  const { code, stdout, stderr } = new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-read", main, ...args],
  }).outputSync();
  const [out, error] = [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes));
  return { code, out, error };
}

Deno.test("one experiment can be named, with its number of seeds", () => {
  const { code, out } = reproduce("example4", "--seeds", "2");
  assert.equal(code, 0);
  assert.match(out, /ours, 2 seeds/);
  assert.match(out, /skewed start: eigenvalues right +\| 4 +\| 4 \|/);
  assert.doesNotMatch(out, /Table 1/);
});

Deno.test("a wrong name or count ends with the usage and code 2", () => {
  for (const args of [["example10"], ["--seeds", "0"], ["--huge"]]) {
    const { code, error } = reproduce(...args);
    assert.equal(code, 2);
    assert.match(error, /Usage/);
  }
});

Deno.test("a repeat, a near miss and a neighbour of the last do not count as right", () => {
  const real = (list) => list.map((re) => ({ re, im: 0 }));
  const smallest = real([...Array.from({ length: 15 }, (_, j) => j + 1), 15.01, 17]);
  assert.equal(countRight(smallest.slice(0, 15), smallest), 15);
  assert.equal(countRight(real([1, 1, 2.1, 3.001, 15.009, 70]), smallest), 2);
});
