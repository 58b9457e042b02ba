/** The benchmark's checks and verdicts must be able to fail. Nothing here is timed. */

import assert from "node:assert/strict";
import { matrix } from "../../mod.ts";
import { check } from "./check.ts";
import { faster, within } from "./goals.ts";
import { PARTS } from "./parts.ts";
import { elements } from "./problems.ts";
import { outcomeOf } from "./records.ts";
import { filledIn, table } from "./report.ts";

const real = (...values) => values.map((re) => ({ re, im: 0 }));
const columns = (...parts) => ({ re: Float64Array.from(parts.flat()), im: null });

Deno.test("the check sees a missed value, a doubled vector, a poor one and none", () => {
  const A = matrix([[1, 0, 0], [0, 1, 0], [0, 0, 2]]),
    [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const problem = { A, options: { nev: 2 }, reference: real(1, 1, 2) };
  assert.deepEqual(
    check(problem, real(1, 1), columns(x, y)),
    { right: 2, of: 2, complete: true, residual: 0, accurate: true, overlap: 0 },
  );
  assert.equal(check(problem, real(1, 2), columns(x, z)).right, 1);
  assert.equal(check(problem, real(1, 1), columns(x, x)).overlap, 1);
  assert(!check(problem, real(1), columns(x)).complete);
  for (const bad of [[0, 1, 1e-7], [0, 0, 0], [0, NaN, 0]]) {
    assert(!check(problem, real(1, 1), columns(x, bad)).accurate);
  }
});

Deno.test("the check takes complex vectors, and a B", async () => {
  const rotation = {
    A: matrix([[0, -1], [1, 0]]),
    options: { nev: 1 },
    reference: [{ re: 0, im: 1 }],
  };
  const vector = (sign) => ({ re: Float64Array.of(1, 0), im: Float64Array.of(0, sign) });
  assert(check(rotation, rotation.reference, vector(-1)).accurate);
  assert(!check(rotation, rotation.reference, vector(1)).accurate);
  for (const dimensions of [2, 3]) {
    const problem = await elements(6, dimensions).load(),
      sines = [1, 2, 3, 4, 5, 6].map((i) => Math.sin(i * Math.PI / 7));
    let mode = [1];
    for (let d = 0; d < dimensions; d++) mode = mode.flatMap((a) => sines.map((b) => a * b));
    assert(check(problem, [problem.reference[0]], columns(mode)).accurate);
    assert(!check(problem, [problem.reference[1]], columns(mode)).accurate);
  }
});

const run = (entrant, seconds, fields = {}) => ({
  ...{
    session: "now",
    problem: "ground",
    n: 9,
    entrant,
    seconds,
    parallel: false,
    busy: 0,
    peak: 1,
  },
  ...{
    status: entrant === "SciPy" ? "done" : "converged",
    right: 1,
    of: 1,
    complete: true,
    accurate: true,
  },
  ...fields,
});

Deno.test("an outcome is the median of the latest session, on the better number of cores", () => {
  const runs = [
    run("SciPy", 0.1, { session: "before" }),
    ...[9, 2, 3].map((t) => run("SciPy", t)),
    run("SciPy", 4, { parallel: true }),
  ];
  const { seconds, fastest, slowest } = outcomeOf(runs, "ground", "SciPy");
  assert.deepEqual([fastest, seconds, slowest], [2, 3, 9]);
});

Deno.test("a stopped peer settles a goal only in our favour, and a wrong run meets none", () => {
  const us = run("default", 1), stopped = () => run("SciPy", 4, { status: "capped" });
  assert.equal(faster(3, "SciPy").holds(us, stopped), true);
  assert.equal(faster(5, "SciPy").holds(us, stopped), undefined);
  assert.equal(faster(5, "SciPy").holds(us, () => run("SciPy", 4)), false);
  assert.equal(within(1, 0, "SciPy").holds(us, () => undefined), undefined);
  const part = PARTS.find(({ name }) => name === "products"), runs = [us, us, run("SciPy", 2)];
  const verdicts = (runs) => table(part, runs).verdicts.map(({ holds }) => holds);
  assert.deepEqual(verdicts(runs), [true, true]);
  assert.deepEqual(verdicts([...runs, run("default", 9, { right: 0 })]), [false, false]);
});

Deno.test("the page has a place for each table, and only new ones replace the old", () => {
  const page = Deno.readTextFileSync(new URL("../../docs/speed.md", import.meta.url));
  const filled = filledIn(page, new Map(PARTS.map(({ name }) => [name, [`table of ${name}`]])));
  for (const { name } of PARTS) assert(filled.includes(`table of ${name}\n`), name);
  assert.equal(filledIn(filled, new Map([["dense", []]])), filled);
});
