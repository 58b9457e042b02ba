/** On every rank: the space over MPI against one process's, on the same random programs. */

import assert from "node:assert/strict";
import { complex } from "../../../lib/dense/complex.ts";
import { picked } from "../../../lib/space/mpi/rows.ts";
import { openSpace } from "../../../lib/space/wasm/open.ts";
import { gallery, matrix, mpi } from "../../../mod.ts";
import { generator } from "../../kernels/plain.ts";

const { rank, size } = mpi.world();
const random = generator(5), below = (count) => Math.floor(Math.abs(random()) * 1e6) % count;

/** Entries up to `band` from the diagonal, in no symmetric pattern, and some empty rows. */
function banded(n, band, isComplex) {
  const rows = Array.from({ length: 4 * n }, () => below(n));
  const columns = rows.map((i) => (i + n - band + below(2 * band + 1)) % n);
  return { n, rows, columns, values: rows.map(random), imag: isComplex ? rows.map(random) : null };
}

const whole = (A) => mpi.scatter(() => A);

/** Each rank gives entries of every row. */
function dealt({ n, ...lists }) {
  const mine = (list) => list && list.filter((_, k) => k % size === rank);
  return mpi.matrix({
    n,
    ...Object.fromEntries(Object.entries(lists).map(([k, x]) => [k, mine(x)])),
  });
}

/** The ranks own runs of rows in turn. */
function cyclic(A, run) {
  const owned = Int32Array.from(Array(A.n).keys()).filter((i) =>
    Math.floor(i / run) % size === rank
  );
  return mpi.matrix({ ...picked(A.csr, owned), n: A.n, owned });
}

function compare(name, pairs, isComplex) {
  const [[A, D]] = pairs, { n } = A, options = { n, complex: isComplex, vectors: 5, threads: 1 };
  for (const [one, many] of pairs) {
    for (const fact of ["n", "nnz", "complex", "symmetric"]) {
      assert.equal(many[fact], one[fact], fact);
    }
    assert.ok(Math.abs(many.magnitude / one.magnitude - 1) < 1e-14);
  }
  const one = openSpace({ ...options, matrices: pairs.map(([M]) => M.csr) });
  const many = D.backend({ ...options, matrices: pairs.flatMap(([, M]) => M.matrices) });
  const [U, V] = [one.acquire(5), many.acquire(5)];
  const own = (x) => Float64Array.from(D.owned, (i) => x[i]);
  const scalar = (unit = 1) => complex(random() / unit, isComplex ? random() / unit : 0);
  for (let round = 0; round < 8; round++) {
    U.forEach((u, j) => {
      const [re, im] = [0, 1].map(() => new Float64Array(n).map(random));
      one.write(u, re, im);
      many.write(V[j], own(re), own(im));
    });
    for (let k = 0, x = 0; k < 1 + 3 * round; k++) {
      const out = (x + 1 + below(4)) % 5, z = below(8), [M, E] = pairs[below(pairs.length)];
      const [alpha, beta, gamma] = [scalar(), scalar(M.magnitude), scalar()];
      for (const [space, W, operator] of [[one, U, M], [many, V, E]]) {
        if (z === 7) space.combine(W[out], alpha, W[x], gamma, W[k % 5]);
        else operator.emit(space, W[out], W[x], { alpha, beta, gamma, z: W[z] ?? null });
      }
      x = below(4) ? out : below(5);
    }
    U.forEach((u, j) => {
      const [re, im] = [new Float64Array(n), new Float64Array(n)], got = [own(re), own(im)];
      one.read(u, re, im);
      many.read(V[j], ...got);
      const norm = one.norm(u);
      [re, im].forEach((plane, p) =>
        assert.ok(own(plane).every((x, i) => Math.abs(x - got[p][i]) <= 1e-13 * norm), name)
      );
      assert.ok(Math.abs(many.norm(V[j]) - norm) <= 1e-13 * norm, name);
    });
  }
  assert.equal(many.counters.mvps, one.counters.mvps);
  assert.equal(many.counters.vops, one.counters.vops);
  assert.equal(many.counters.reductions, 40);

  many.randomize(V[0], 7, 3);
  const index = Float64Array.from(D.owned, (i) => Math.sin(i));
  many.write(V[1], index);
  const signature = many.inner([V[1]], [V[0]]).re.get(0, 0);
  assert.ok(Math.abs(many.norm(V[0]) ** 2 / n / (isComplex ? 2 : 1) - 1) < 6 / Math.sqrt(n));
  assert.equal(many.agree(rank), size - 1);
  assert.ok(Number.isNaN(many.agree(rank === size - 1 ? NaN : 1)));
  const { mvps, messages } = many.counters;
  if (rank === 0) console.log(JSON.stringify({ name, signature, mvps, messages }));
  one.close();
  many.close();
}

const flow = { velocity: [10, 5, 2] },
  narrow = banded(900, 3, true),
  wide = banded(900, 450, false);
const cd = gallery.convectionDiffusion(30), large = banded(20_000, 10_000, false);
compare("box", [[gallery.uniformFlow(14, flow), mpi.uniformFlow(14, flow)]], false);
compare("complex vectors", [[gallery.laplacian(50), mpi.laplacian(50)]], true);
compare("triplets", [[matrix(narrow), dealt(narrow)]], true);
compare("scattered", [[matrix(wide), await whole(wide)]], false);
compare("one layer", [[matrix(large), dealt(large)]], false);
compare("no boundary", [[gallery.integers(50), await whole(gallery.integers(50))]], false);
compare("unlike owners", [
  [cd, cyclic(cd, 100)],
  [matrix(narrow), await whole(narrow)],
  [cd, mpi.convectionDiffusion(30)],
], true);
