import assert from "node:assert/strict";
import { quote } from "../../lib/errors.ts";
import * as api from "../../mod.ts";
import { callables } from "./surface.ts";

const { eigs, gallery, gmresPolynomial, InputError, matrix, shift, stabilize } = api;

Deno.test("every public function and method refuses a surplus argument, and no other", async () => {
  const all = await callables();
  const names = all.map(({ name }) => name);
  const exported = Object.entries(api).flatMap(([name, value]) =>
    typeof value === "object" ? Object.keys(value).map((key) => `${name}.${key}`) : [name]
  );
  assert.deepEqual(exported.filter((name) => !names.includes(name)), ["InputError"]);
  assert.ok(names.includes("Operator.apply") && names.includes("ArnoldiRun.step"));

  const unguarded = [];
  for (const { name, most, call } of all.filter(({ most }) => most < Infinity)) {
    const error = await Promise.try(call, ...Array(most), "surplus").then(() => null, (e) => e);
    const takes = most === 0 ? "no arguments" : `at most ${most} arguments?`;
    const refusal = new RegExp(`${name.split(".").at(-1)} takes ${takes}, .* "surplus"`);
    if (!(error instanceof InputError && refusal.test(error.message))) {
      unguarded.push(`${name} must begin with noSurplus("${name}", arguments, ${most})`);
    }
  }
  assert.deepEqual(unguarded, []);
});

Deno.test("a function that returns a promise refuses by rejecting it", async () => {
  await assert.rejects(eigs([[1]], {}, 3), /eigs takes at most 2 arguments, but was also given 3/);
});

Deno.test("the index and the array of map and forEach are no surplus", () => {
  const A = gallery.diagonal([1, 2, 3, 4]);
  const p = gmresPolynomial(A, { degree: 2 });
  assert.deepEqual([p, p].map(stabilize).map(({ degree }) => degree), [2, 2]);
  assert.deepEqual([[1], [1, 2]].map(gallery.diagonal).map(({ n }) => n), [1, 2]);
  assert.deepEqual([0].map(p.evaluate, p), [{ re: 1, im: 0 }]);
  assert.equal([5].map(shift.bind(null, A))[0].formula, "A − 5I");
  Float64Array.of(1, 2).forEach(p.evaluate, p);
  // An index and an array that are not those of the argument are surplus like any other.
  assert.throws(() => stabilize(p, 0, [A]), /stabilize takes at most 1 argument/);
  assert.throws(() => stabilize(p, 0), /also given 0/);
  assert.equal(stabilize(p, undefined).degree, 2);
});

Deno.test("a quoted value is short, whatever it is", () => {
  const loop = { a: 1 };
  loop.self = loop;
  const cases = [
    ["a\nb", '"a\\nb"'],
    [-0, "-0"],
    [3n, "3n"],
    [Symbol("s"), "Symbol(s)"],
    [[], "[]"],
    [{ re: 1, im: NaN }, "{ re: 1, im: NaN }"],
    [new Float64Array(1e6), "Float64Array(1000000) [ 0, 0, 0, 0, ... 999996 more items ]"],
    [Object.create(null), "{}"],
    [loop, "{ a: 1, self: { a: 1, self: [Object] } }"],
    [Promise.resolve(), "[Promise]"],
    [matrix, "[Function: matrix]"],
  ];
  for (const [value, text] of cases) assert.equal(quote(value), text);
  assert.ok(quote(Array(9).fill("x".repeat(1e3))).length <= 120);
});
