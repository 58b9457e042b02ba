import assert from "node:assert/strict";
import { complex, ONE, ZERO } from "../../lib/dense/complex.ts";
import { Arena } from "../../lib/space/wasm/arena.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { JOB, OPEN_TASKS, TRAPEZOIDS, UNFINISHED } from "../../lib/space/wasm/format.ts";
import { openSpace } from "../../lib/space/wasm/open.ts";
import { ring, startWorker, summon, workerCount } from "../../lib/space/wasm/workers.ts";
import { assertClose, fill, fromRows, generator, get, grid, product, shuffled } from "./plain.ts";

const random = generator(3);
const strict = { sanitizeOps: true, sanitizeResources: true };

/** Opens a job that doubles a vector, as if the main thread had then been interrupted. */
function leaveToWorker(thread: number): void {
  const arena = Arena.open(0), posting = { arena, id: 0, sent: 0 };
  while (workerCount() < thread) startWorker();
  while (summon(posting, thread + 1), !(posting.sent >> thread)) Atomics.wait(arena.i32, 0, 0, 1);
  // A memory that can grow does so under the worker's feet.
  const x = arena.allocate(2 * arena.bytes), last = arena.top - 64;
  arena.f64[last / 8] = 21;
  arena.kernels.configure(arena.top - x, 0, 4096, 0);
  arena.kernels.enqueue(0, 0, 0, x, x, 0, 2, 0, 0, 0, 0, 0);
  arena.kernels.planSweep(TRAPEZOIDS, 3, 0, 1);
  arena.i32.set([thread + 1, arena.f64.byteLength / 2 ** 16], JOB / 4 + 2); // its threads and pages
  Atomics.store(arena.i32, UNFINISHED / 4, 3);
  Atomics.store(arena.i32, OPEN_TASKS / 4, 0b111);
  while (Atomics.load(arena.i32, UNFINISHED / 4) > 0) summon(posting, thread + 1), ring();
  assert.equal(arena.f64[last / 8], 42);
}

Deno.test("workers join, and finish a job alone, while the event loop stands still", strict, () => {
  for (const thread of [1, 2]) leaveToWorker(thread);
});

/** A short Arnoldi run with a restart. Returns every number that came of it. */
function arnoldi(A: Csr, isComplex: boolean, threads: number) {
  const space = openSpace({ n: A.n, complex: isComplex, matrices: [A], vectors: 8, threads });
  const V = space.acquire(1), [t] = space.acquire(1), results = [];
  const beta = complex(-0.1, isComplex ? 0.05 : 0);
  space.randomize(V[0], 1, 1);
  space.orthonormalize([], V[0]);
  for (const pairs of [1, 2, 3, 5, 8, 19]) {
    const [w] = space.acquire(1);
    space.combine(w, ONE, V.at(-1)!);
    for (let k = 0; k < pairs; k++) {
      space.multiply(t, A, w, { alpha: complex(0.3), beta, gamma: ZERO, z: null });
      space.multiply(w, A, t, { alpha: ZERO, beta, gamma: ONE, z: w });
    }
    results.push(space.orthonormalize(V, w));
    V.push(w);
  }
  const G = space.inner(V, V.slice(0, 3));
  space.transform(V.slice(0, 3), V, G);
  const vectors = V.map((v) => get(space, v));
  space.close();
  return { results, G, vectors };
}

const LARGE: Record<string, Csr> = {
  "constant grid": grid([210, 301], (_, k) => Math.cos(k)),
  "varying cube": grid([30, 31, 32], random),
  "shuffled grid": shuffled(grid([150, 151], random), random),
  "ring": fromRows(30001, (i) => [-900, -1, 0, 2].map((d) => [(i + d + 30001) % 30001, random()])),
  "arrow": fromRows(20000, (i) => [[0, random()], [i - 1, random()], [i, random()]]),
};

for (const [name, A] of Object.entries(LARGE)) {
  Deno.test(`the bits do not depend on the threads: ${name}`, strict, () => {
    for (const isComplex of [false, true]) {
      const alone = arnoldi(A, isComplex, 1);
      for (const threads of [2, 3]) assert.deepEqual(arnoldi(A, isComplex, threads), alone);
    }
  });
}

Deno.test("long chains in two spaces at once match plain loops", strict, () => {
  const runs = [LARGE["varying cube"], LARGE["ring"]].map((A) => {
    const space = openSpace({ n: A.n, complex: false, matrices: [A], vectors: 2, threads: 2 });
    const [V, [x]] = fill(space, 2, random);
    return { A, space, V, x };
  });
  const blend = { alpha: ONE, beta: complex(0.01), gamma: ZERO, z: null };
  for (let k = 0; k < 300; k++) {
    for (const run of runs) {
      run.space.multiply(run.V[1 - k % 2], run.A, run.V[k % 2], blend);
      run.x = product(run.A, run.x, blend, null);
      if (k < 40 && k % 8 === 0) run.space.norm(run.V[0]);
    }
  }
  for (const { space, V, x } of runs) assertClose(get(space, V[0]), x);
});
