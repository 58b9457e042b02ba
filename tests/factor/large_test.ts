/** What only larger matrices reach: many pieces, threads, delays that outgrow their room. */

import assert from "node:assert/strict";
import { analyze, factorize, inertiaAt } from "../../lib/factor/mod.ts";
import { Arena } from "../../lib/space/wasm/arena.ts";
import { Team } from "../../lib/space/wasm/team.ts";
import { startWorker, workerCount } from "../../lib/space/wasm/workers.ts";
import { finish } from "../../lib/steps.ts";
import { chain, entries, grid, laplacian, uniform } from "../workloads.ts";
import {
  assertStable,
  csrOf,
  cube,
  factorsOf,
  KINDS,
  pencilOf,
  randomCsr,
  randomVector,
  solved,
} from "./support.ts";

const ORIGIN = { re: 0, im: 0 };
const strict = { sanitizeOps: false, sanitizeResources: false };

/** Runs `body` while `observe` sees each call of a method, and what it returns. */
function watching(owner, name, observe, body) {
  const original = owner[name];
  owner[name] = function (...args) {
    const result = original.apply(this, args);
    observe(args, result);
    return result;
  };
  try {
    return body();
  } finally {
    owner[name] = original;
  }
}

Deno.test("the bits do not depend on the threads, though many pivots are delayed", strict, () => {
  while (workerCount() < 2) startWorker();
  for (const kind of KINDS) {
    const A = randomCsr("weak diagonal on a grid", kind.complex ? 5000 : 10000, kind, uniform());
    const pencil = pencilOf(A, null, kind), analysis = finish(analyze(pencil));
    const b = randomVector(pencil, uniform());
    assert.ok(analysis.tree.pieces.length > 2);
    const outcome = (threads) => {
      const factors = finish(factorize(analysis, ORIGIN, { threads }));
      if (threads === 1) assertStable(pencil, ORIGIN, factors, uniform(), JSON.stringify(kind));
      const { summary: { flops, entries }, inertia, backwardError } = factors;
      const x = [solved(factors, b), solved(factors, b, true)];
      factors.close();
      return { flops, entries, inertia, backwardError, x };
    };
    const alone = outcome(1);
    assert.ok(alone.flops > 1.5 * analysis.summary.flops);
    // Workers start late, and are left out for a spell when the machine is busy.
    let shared = 0;
    watching(Team.prototype, "run", ([threads]) => shared += threads > 1, () => {
      for (let tries = 0; shared === 0 && tries < 200; tries++) assert.deepEqual(outcome(3), alone);
    });
    assert.ok(shared > 0);
  }
});

Deno.test("a front whose updates are shared out is solved stably", strict, () => {
  for (const kind of KINDS) {
    const pencil = pencilOf(randomCsr("dense", 259, kind, uniform()), null, kind);
    const factors = factorsOf(pencil, 0, 0, { threads: 2 });
    assertStable(pencil, ORIGIN, factors, uniform(), JSON.stringify(kind));
    factors.close();
  }
});

Deno.test("inertia is exact beyond its own error bound from an eigenvalue of a grid", () => {
  const [a, b] = [60, 47],
    pencil = pencilOf(csrOf(laplacian(a * b, grid(a, b))), null, { hermitian: true });
  const line = (m) => Array.from({ length: m }, (_, j) => 4 * Math.sin(j * Math.PI / (2 * m)) ** 2);
  const values = line(a).flatMap((x) => line(b).map((y) => x + y)).sort((x, y) => x - y);
  const analysis = finish(analyze(pencil)), other = finish(factorize(analysis, { re: 1, im: 0 }));
  for (const k of [0, 1, 700, 1409, 2819]) {
    const { error } = finish(inertiaAt(analysis, values[k])), margin = 2 * 8 * error;
    assert.ok(margin < 1e-8, `${margin}`);
    for (const shift of [values[k] - margin, values[k] + margin]) {
      const { negative, zero } = finish(inertiaAt(analysis, shift));
      assert.deepEqual([negative, zero], [values.filter((x) => x < shift).length, 0]);
    }
  }
  assertStable(pencil, { re: 1, im: 0 }, other, uniform(), "factors that were alive meanwhile");
  other.close();
});

Deno.test("solves are refined where a shift deep in the spectrum needs it, and only there", () => {
  const pencil = pencilOf(cube(14, 0.1)), cost = (f) => f.summary.solveFlops / f.summary.entries;
  const outside = factorsOf(pencil), inside = factorsOf(pencil, 5.1);
  const tolerant = factorsOf(pencil, 5.1, 0, { tolerance: 1e-10 });
  assert.ok(inside.backwardError.raw > 1e-14 && inside.backwardError.refined < 1e-15);
  assertStable(pencil, { re: 5.1, im: 0 }, inside, uniform(), "inside", 1e-15);
  assert.deepEqual([outside, inside, tolerant].map((f) => Math.round(cost(f))), [2, 4, 2]);
  for (const factors of [outside, inside, tolerant]) factors.close();
});

Deno.test("a matrix with no diagonal is matched, and costs no more than was forecast", () => {
  // Each of two halves is joined only to the other, so no pivot can be taken before the root.
  const random = uniform(), m = 600;
  const A = csrOf(entries(2 * m, (add) => {
    for (let i = 0; i < 2 * m; i++) {
      const other = i < m ? m : 0;
      add(i, other + i % m, 3, random());
      for (let k = 0; k < 5; k++) add(i, other + Math.floor(m * random()), random(), random());
    }
  }));
  const pencil = pencilOf(A), analysis = finish(analyze(pencil));
  const factors = finish(factorize(analysis, ORIGIN));
  assert.ok(factors.summary.flops < analysis.summary.flops);
  assertStable(pencil, ORIGIN, factors, random, "matched");
  factors.close();
});

Deno.test("a hub whose neighbours all have small pivots does not make one dense front", () => {
  const n = 20000,
    star = csrOf(entries(n, (add) => {
      for (let i = 1; i < n; i++) add(i, 0, 1), add(0, i, 1);
    }));
  for (const hermitian of [true, false]) {
    const pencil = pencilOf(star, null, { hermitian }), factors = factorsOf(pencil, 1e-3);
    assert.ok(factors.summary.flops < 1e8);
    assertStable(pencil, { re: 1e-3, im: 0 }, factors, uniform(), "a star");
    factors.close();
  }
  const { negative, error } = finish(
    inertiaAt(finish(analyze(pencilOf(star, null, { hermitian: true }))), 1e-3),
  );
  assert.equal(negative, n - 1);
  assert.ok(error * n < 1e-3);
});

Deno.test("delays that outgrow the limit on memory give null", () => {
  // The hubs are last, and no other vertex has a pivot until they come.
  const n = 3000,
    A = csrOf(entries(n, (add) => {
      for (let i = 2; i < n; i++) {
        for (const hub of [0, 1]) add(i, hub, i + hub), add(hub, i, i + hub);
      }
    }));
  const analysis = finish(analyze(pencilOf(A, null, { hermitian: true }), { bytes: 2e6 }));
  assert.equal(finish(factorize(analysis, ORIGIN)), null);
  assert.equal(finish(inertiaAt(analysis, 0)), null);
});

Deno.test("a singular matrix has null pivots, and an inverse that overflows says so", () => {
  const pencil = pencilOf(csrOf(chain(500))), singular = factorsOf(pencil);
  assert.equal(singular.nullPivots, 1);
  assertStable(pencil, ORIGIN, singular, uniform(), "a nilpotent shift");
  singular.close();
  const overflowing = factorsOf(pencil, 1e-3);
  assert.equal(overflowing.backwardError.refined, Infinity);
  overflowing.close();
  assert.throws(() => overflowing.solve(new Float64Array(500), null), /closed/);
  assert.throws(() => factorsOf(pencil, 0, 1), /complex shift/);
});

Deno.test("real factors solve for a complex vector, and a real matrix takes a complex shift", () => {
  const pencil = pencilOf(cube(6, 0.3), null, { complex: true });
  for (const shift of [{ re: 2, im: 0 }, { re: 2, im: 0.5 }]) {
    const factors = factorsOf(pencil, shift.re, shift.im);
    assertStable(pencil, shift, factors, uniform(), "a cube");
    factors.close();
  }
});

Deno.test("progress rises to 1, and memory is given back wherever the steps are abandoned", () => {
  const analysis = finish(analyze(pencilOf(cube(14, 0.1)))), shares = [];
  const options = { threads: 1, onProgress: (share) => shares.push(share) };
  finish(factorize(analysis, ORIGIN, options)).close();
  assert.ok(shares.length > 2 && shares[0] < 0.5 && shares.at(-1) === 1);
  assert.deepEqual(shares, shares.toSorted((a, b) => a - b));
  for (const steps of [1, 3, shares.length + 2]) {
    let closed = 0;
    watching(Arena.prototype, "close", () => closed++, () => {
      const run = factorize(analysis, ORIGIN, { threads: 1 });
      for (let k = 0; k < steps; k++) assert.ok(!run.next().done);
      run.return();
    });
    assert.equal(closed, 1);
  }
});

Deno.test("addresses beyond 2 GiB work", { ignore: Deno.build.os === "windows" }, () => {
  for (const kind of KINDS.slice(1, 3)) {
    const pencil = pencilOf(
      randomCsr("weak diagonal on a grid", 3000, kind, uniform()),
      null,
      kind,
    );
    const skip = (_, arena) => arena.allocate(2 ** 31 - arena.top - 2 ** 18);
    const analysis = finish(analyze(pencil));
    const factors = watching(Arena, "open", skip, () => finish(factorize(analysis, ORIGIN)));
    assertStable(pencil, ORIGIN, factors, uniform(), JSON.stringify(kind));
    factors.close();
  }
});
