/** On every rank: the solves that are named, each checked against a closed form. */

import assert from "node:assert/strict";
import { withMetric } from "../../../lib/problem/pencil/metric.ts";
import {
  arnoldi,
  eigs,
  gallery,
  matrix,
  mpi,
  product,
  scale,
  shift,
  sum,
  verify,
} from "../../../mod.ts";

const { rank, size } = mpi.world();
const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);

/** `whole` is A in one process. Every rank must hold the same values, to the last bit. */
function check(A, whole, result, expected, B?) {
  assert.equal(result.status, "converged");
  assert.equal(result.values.length, expected.length);
  const left = [...expected];
  for (const value of result.values) {
    const k = left.findIndex((z) => distance(z, value) < 1e-6 * Math.hypot(z.re, z.im));
    assert.ok(k >= 0, `${JSON.stringify(value)} is not among ${JSON.stringify(left)}`);
    left.splice(k, 1);
  }
  const { seconds: _, ...work } = result.work;
  console.log(JSON.stringify({ rank, case: current, values: result.values, work }));
  const gathered = mpi.gather(A, result);
  assert.equal(gathered === null, rank > 0);
  gathered?.values.forEach(({ re: a, im: b }, j) => {
    const x = { re: gathered.vectors.re.pick(null, j), im: gathered.vectors.im?.pick(null, j) };
    const y = whole.apply(x), z = B?.apply(x) ?? x, at = (plane, i) => plane?.get(i) ?? 0;
    let residual = 0, length = 0;
    for (let i = 0; i < whole.n; i++) {
      const [u, v] = [at(z.re, i), at(z.im, i)];
      residual += (at(y.re, i) - a * u + b * v) ** 2 + (at(y.im, i) - a * v - b * u) ** 2;
      length += u * u + v * v;
    }
    assert.ok(length > 0 && Math.sqrt(residual / length) <= 1.01e-8 * Math.hypot(a, b));
  });
}

/** The rows from `from` up to `to` of the tridiagonal Toeplitz matrix with these three entries. */
function toeplitz(n, entries, from = 0, to = n) {
  const part = { n, indptr: [0], indices: [], data: [], imag: [] };
  for (let i = from; i < to; i++) {
    entries.forEach(([re, im = 0], k) => {
      if (i + k < 1 || i + k > n) return;
      part.indices.push(i + k - 1), part.data.push(re), part.imag.push(im);
    });
    part.indptr.push(part.data.length);
  }
  return part;
}
const ownRows = (n, entries) =>
  mpi.matrix(toeplitz(n, entries, Math.floor(rank * n / size), Math.floor((rank + 1) * n / size)));
const cosines = (n, count) =>
  Array.from({ length: count }, (_, j) => Math.cos(Math.PI * (j + 1) / (n + 1)));

const cd = gallery.convectionDiffusion(20), cube = gallery.laplacian(8, { dimensions: 3 });
const first = (A, count) => gallery.spectrum(A, { count });

const CASES = {
  async real() {
    const A = await mpi.scatter(() => cd);
    check(A, cd, await eigs(A, { nev: 5 }), first(cd, 5));
  },
  async complex() {
    const entries = [[-0.6, 0.8], [2.1, 0.05], [-0.6, -0.8]], A = ownRows(120, entries);
    const expected = cosines(120, 4).map((c) => ({ re: 2.1 - 2 * c, im: 0.05 }));
    check(A, matrix(toeplitz(120, entries)), await eigs(A, { nev: 4 }), expected);
  },
  async multiple() {
    const A = mpi.laplacian(8, { dimensions: 3 });
    check(A, cube, await eigs(A, { nev: 7 }), first(A, 7));
  },
  async double() {
    const A = mpi.convectionDiffusion(20);
    check(A, cd, await eigs(A, { nev: 4, degree: [5, 4] }), first(cd, 4));
  },
  async verify() {
    const A = mpi.laplacian(8, { dimensions: 3 });
    // This start is zero on all ranks but one.
    const start = Float64Array.from(A.owned, (i) => +(i === 0));
    const quick = await eigs(A, { nev: 4, degree: 0, verify: false, start });
    check(A, cube, await verify(A, quick), first(A, 4));
  },
  async algebra() {
    const A = mpi.convectionDiffusion(20),
      C = shift(sum(A, scale(await mpi.scatter(() => cd), 2)), -7);
    const expected = first(cd, 3).map(({ re, im }) => ({ re: 3 * re + 7, im }));
    check(C, shift(scale(cd, 3), -7), await eigs(C, { nev: 3 }), expected);
  },
  async tiny() {
    const entries = [[-1], [2], [-1]], A = ownRows(3, entries);
    const expected = cosines(3, 3).map((c) => ({ re: 2 - 2 * c, im: 0 }));
    check(A, matrix(toeplitz(3, entries)), await eigs(A), expected);
  },
  async interval() {
    const A = mpi.laplacian(8, { dimensions: 3 }), all = first(A, 20);
    const interval = [all[0].re + 1, all[10].re + 1];
    check(A, cube, await eigs(A, { interval }), all.slice(1, 11));
    const none = await eigs(A, { interval: [1, 2] });
    assert.deepEqual([none.status, none.values], ["converged", []]);
    assert.equal(mpi.gather(A, none)?.vectors.re.size ?? 0, 0);
  },
  /** Linear finite elements, with the unknowns in units that differ by 10⁴. */
  async pair() {
    const n = 60, unit = (i) => 10 ** (2 * Math.sin(i));
    const [K, M] = [[[-1], [2], [-1]], [[1], [4], [1]]].map((entries) => {
      const { indptr, indices, data } = toeplitz(n, entries);
      const rowOf = (k) => indptr.findLastIndex((start) => start <= k);
      const scaled = data.map((x, k) => x * (unit(rowOf(k)) * unit(indices[k])));
      return matrix({ n, indptr, indices, data: scaled });
    });
    const A = await mpi.scatter(() => K), B = await mpi.scatter(() => M);
    const expected = cosines(n, 4).map((c) => ({ re: (1 - c) / (2 + c), im: 0 }));
    check(A, K, await eigs(A, { B, nev: 4 }), expected, M);
  },
  /** A diagonal B with other owners than A's, and so wide a range that no polynomial inverts it. */
  async lumped() {
    const n = 60, rows = [...Array(n).keys()], root = rows.map((i) => 10 ** (2 * Math.sin(i)));
    const D = gallery.diagonal(root), T = matrix(toeplitz(n, [[-1], [2], [-1]]));
    const { indptr, indices, data } = T.csr, rowOf = (k) => indptr.findLastIndex((at) => at <= k);
    const K = matrix({
      n,
      indptr,
      indices,
      data: data.map((x, k) => x * (root[rowOf(k)] * root[indices[k]])),
    });
    const owned = rows.filter((i) => i % size === rank);
    const B = mpi.matrix({
      n,
      owned,
      indptr: [...Array(owned.length + 1).keys()],
      indices: owned,
      data: owned.map((i) => root[i] ** 2),
    });
    const A = await mpi.scatter(() => K);
    const expected = cosines(n, 3).map((c) => ({ re: 2 - 2 * c, im: 0 }));
    check(A, K, await eigs(A, { B, nev: 3 }), expected, product(D, D));
  },
  async schur() {
    const A = mpi.convectionDiffusion(20), result = await eigs(A, { nev: 3, schur: true });
    check(A, cd, result, first(cd, 3));
    const { Q, T } = mpi.gather(A, result)?.schur ?? {};
    const q = Q?.re.pick(null, 0), y = q && cd.apply(q), value = T?.re.get(0, 0);
    for (let i = 0; q && i < cd.n; i++) {
      assert.ok(Math.abs(y.get(i) - value * q.get(i)) < 1e-8 * value);
    }
  },
  /** The second mode has two largest entries of opposite sign, on different ranks. */
  async signs() {
    const A = mpi.laplacian(40, { dimensions: 1 }), result = await eigs(A, { nev: 4 });
    const alone = await eigs(gallery.laplacian(40, { dimensions: 1 }), { nev: 4 });
    for (let j = 0; j < 4; j++) {
      result.vector(j).forEach((x, k) =>
        assert.ok(Math.abs(x - alone.vector(j)[A.owned[k]]) < 1e-6)
      );
    }
  },
  reductions() {
    const L = mpi.laplacian(30), { n, matrices } = L;
    const space = withMetric(L.backend({ n, matrices, complex: false, vectors: 4 }), L, null);
    space.acquire(4).forEach((v, j, V) => {
      space.randomize(v, 1, j);
      const before = space.counters.reductions;
      space.orthonormalize(V.slice(0, j), v);
      assert.equal(space.counters.reductions - before, j > 0 ? 2 : 1);
    });
    for (const A of [L, mpi.convectionDiffusion(30)]) {
      const run = arnoldi(A, { nev: 4, maxDim: 20 });
      let before = run.step();
      for (let k = 0; k < 50; k++) {
        const now = run.step(), taken = now.work.reductions - before.work.reductions;
        const isPlainStep = now.cycle === before.cycle && now.dimension < now.maxDim;
        if (isPlainStep) assert.ok(taken >= 1 && taken <= 2, `${taken} reductions in a step`);
        assert.equal(now.work.messages > before.work.messages, size > 1);
        before = now;
      }
    }
  },
  async stops() {
    const A = mpi.convectionDiffusion(60), controller = new AbortController();
    const onCycle = () => rank === size - 1 && controller.abort();
    const aborted = await eigs(A, { degree: 0, signal: controller.signal, onCycle });
    assert.equal(aborted.status, "aborted");
    const exhausted = await eigs(A, { maxProducts: 300 });
    assert.equal(exhausted.status, "exhausted");
    assert.ok(exhausted.work.mvps <= 300);
    console.log(
      JSON.stringify({ rank, case: current, values: aborted.values, work: aborted.work.mvps }),
    );
  },
};

let current;
for (current of Deno.args) await CASES[current]();
