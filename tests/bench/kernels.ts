// Times the kernels beside a plain CSR loop in JavaScript.
//
//   deno run -A tests/bench/kernels.ts [NAME | FILE]...
//
// A NAME is one of the generated matrices below; by default all of them run.

import { complex, ONE, ZERO } from "../../lib/dense/complex.ts";
import { view } from "../../lib/dense/matrix.ts";
import { readMatrix } from "../../lib/io/read.ts";
import { matrix } from "../../lib/operators/matrix.ts";
import type { Csr } from "../../lib/space/csr.ts";
import { openSpace } from "../../lib/space/wasm/open.ts";
import { generator, grid, shuffled } from "../kernels/plain.ts";
import { productsOnly } from "../workloads.ts";
import { identity } from "../dense/identity.ts";

const random = generator(1);
const halves = (N: number) => grid([N, N], (i, k) => (i < N * N / 2 ? 1 : 100) * Math.cos(k));

const GENERATED: Record<string, () => Csr> = {
  "grid200": () => halves(200),
  "grid400": () => halves(400),
  "grid800": () => halves(800),
  "cube40": () => grid([40, 40, 40], (_, k) => Math.cos(k)),
  "shuffled200": () => shuffled(grid([200, 200], random), random),
  "shuffled400": () => shuffled(grid([400, 400], random), random),
  "spins": () => matrix(productsOnly.ground.build()).csr,
  "graph": () => matrix(productsOnly.social.build()).csr,
  "dense": () => matrix(productsOnly.kernel.build()).csr,
};
const DEGREE = 100, BASIS = 40;

/** The median time of `action` in microseconds, over a quarter of a second. */
function time(action: () => void): number {
  const times = [];
  for (const end = performance.now() + 250; performance.now() < end || times.length < 3;) {
    const start = performance.now();
    action();
    times.push(1000 * (performance.now() - start));
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

function timePlain({ n, indptr, indices, data }: Csr): number {
  const x = new Float64Array(n).fill(1), y = new Float64Array(n);
  return time(() => {
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) sum += data[k] * x[indices[k]];
      y[i] = x[i] - 1e-9 * sum;
    }
  });
}

function timeKernels(A: Csr, threads: number) {
  const start = performance.now(), isComplex = A.imag !== null;
  const space = openSpace({ n: A.n, complex: isComplex, matrices: [A], vectors: 45, threads });
  const open = 1000 * (performance.now() - start);
  const [x, y] = space.acquire(2), V = space.acquire(BASIS);
  V.forEach((v, j) => {
    space.randomize(v, 1, j);
    space.orthonormalize(V.slice(0, j), v);
  });
  space.randomize(x, 2, 0);
  const beta = complex(-1e-15, isComplex ? 1e-15 : 0),
    blend = { alpha: ONE, beta, gamma: ZERO, z: null };
  const product = time(() => {
    for (let k = 0; k < DEGREE; k += 2) {
      space.multiply(y, A, x, blend);
      space.multiply(x, A, y, blend);
    }
    space.norm(x);
  }) / DEGREE;
  const orthonormalize = time(() => {
    space.combine(y, ONE, x, complex(Math.sqrt(A.n)), V[0]);
    space.orthonormalize(V, y);
  });
  const Z = view(identity(BASIS), 0, BASIS, 0, BASIS / 2);
  const transform = time(() => space.transform(V.slice(0, BASIS / 2), V, Z));
  space.close();
  return { open, product, orthonormalize, transform };
}

const row = (name: string, cells: (string | number)[]) =>
  console.log(
    name.padEnd(16) +
      cells.map((c) => (typeof c === "string" ? c : c.toFixed(c < 100 ? 1 : 0)).padStart(10)).join(
        "",
      ),
  );

console.log(`Microseconds on 1 and 2 threads; a basis has ${BASIS} vectors.`);
row("", ["n", "open", "plain", "product 1", "2", "plain/1", "orth. 1", "2", "restart 1", "2"]);
for (const name of Deno.args.length ? Deno.args : Object.keys(GENERATED)) {
  const A = GENERATED[name]?.() ?? (await readMatrix(name)).csr;
  const plain = timePlain(A), one = timeKernels(A, 1), two = timeKernels(A, 2);
  row(name.replace(/.*\/|\..*/g, ""), [
    String(A.n),
    one.open,
    A.imag ? "-" : plain,
    one.product,
    two.product,
    A.imag ? "-" : plain / one.product,
    one.orthonormalize,
    two.orthonormalize,
    one.transform,
    two.transform,
  ]);
}
