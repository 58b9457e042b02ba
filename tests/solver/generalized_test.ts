/** Ax = λBx. */

import assert from "node:assert/strict";
import {
  arnoldi,
  eigs,
  gallery,
  operator,
  readMatrix,
  scale,
  shiftInvert,
  verify,
} from "../../mod.ts";
import { hasPairs, PAIRS } from "../data/locate.ts";
import {
  assertPairs,
  assertPairSolved,
  band,
  elements,
  fromEntries,
  massless,
  times,
} from "./pencils.ts";
import { range } from "./support.ts";

const plate = elements(24, 2);
const free = (M, symmetric = true) =>
  operator({ n: M.n, symmetric, apply: (x, out) => out.set(M.apply(x).data) });
const scaled = ({ csr: { n, indptr, indices, data } }, c) =>
  fromEntries(
    n,
    range(n, (i) =>
      range(indptr[i + 1] - indptr[i], (k) => [i, indices[indptr[i] + k], c * data[indptr[i] + k]]))
      .flat(),
  );

for (const factorize of ["auto", true, false]) {
  Deno.test(`linear elements, every which, factorize ${factorize}`, async () => {
    for (const more of [{}, { which: "LM" }, { which: "LR" }, { which: "SR" }, { target: 0.3 }]) {
      const result = await eigs(plate.A, { B: plate.B, nev: 5, factorize, ...more });
      assertPairSolved(plate, result);
      if (factorize !== "auto") assert.equal(result.work.solves > 0, factorize);
    }
  });

  Deno.test(`a negative B, factorize ${factorize}`, async () => {
    const pair = { A: plate.A, B: scaled(plate.B, -1), spectrum: plate.spectrum.map((x) => -x) };
    for (const which of ["SM", "LM", "LR"]) {
      const result = await eigs(pair.A, { B: pair.B, nev: 3, factorize, which });
      assertPairSolved(pair, result, { definite: false });
    }
  });

  Deno.test(`a lumped mass over eight decades, factorize ${factorize}`, async () => {
    const n = 400, d = range(n, (i) => 10 ** (2 * Math.sin(i)));
    const A = fromEntries(n, band(n, [-1, 2, -1]).map(([i, j, a]) => [i, j, d[i] * a * d[j]]));
    const B = gallery.diagonal(d.map((x) => x * x));
    const spectrum = range(n, (j) => 4 * Math.sin((j + 1) * Math.PI / (2 * n + 2)) ** 2);
    assertPairSolved({ A, B, spectrum }, await eigs(A, { B, nev: 4, factorize }));
  });
}

Deno.test("matrix-free and composed pairs need no factorization", async () => {
  const cube = elements(12, 2), { A, B } = cube;
  assertPairSolved(cube, await eigs(free(A), { B: free(B), nev: 4 }));
  assertPairSolved(cube, await eigs(scale(A, 1), { B: scale(B, 1), nev: 4, degree: 5 }));
  const unknown = await eigs(free(A, false), { B: free(B, false), nev: 1 });
  assertPairSolved(cube, unknown, { definite: false });
});

Deno.test("massless nodes leak no infinite or spurious value", async () => {
  for (const m of [3, 40, 700]) {
    const pair = massless(m);
    for (const more of [{}, { which: "LM" }, { which: "SR" }, { target: 1 }]) {
      assertPairSolved(pair, await eigs(pair.A, { B: pair.B, nev: Math.min(m, 6), ...more }));
    }
  }
  const all = massless(40);
  assertPairSolved(all, await eigs(all.A, { B: all.B, nev: 40 }));
});

Deno.test("constraints put Jordan blocks at infinity, and rigid motions zeros", async () => {
  // A free chain whose nodes are tied in pairs by multipliers: a free chain of double masses.
  const m = 150, n = 2 * m;
  const ties = range(m, (j) => [[n + j, 2 * j, 1], [n + j, 2 * j + 1, -1]]).flat();
  const stiffness = [...band(n, [-1, 2, -1]), [0, 0, -1], [n - 1, n - 1, -1]];
  const A = fromEntries(n + m, [...stiffness, ...ties, ...ties.map(([i, j, a]) => [j, i, a])]);
  const B = fromEntries(n + m, range(n, (i) => [i, i, 1]));
  const spectrum = range(m, (j) => 2 * Math.sin(j * Math.PI / (2 * m)) ** 2);
  for (const which of ["SM", "SR", "LM"]) {
    assertPairSolved({ A, B, spectrum }, await eigs(A, { B, nev: 5, which }));
  }
  await assert.rejects(
    eigs(A, { B, nev: m + 1 }),
    /only 150 of this pair's eigenvalues are finite/,
  );
});

Deno.test("a pair that is not symmetric, with a singular B", async () => {
  for (const n of [30, 900]) {
    const A = fromEntries(
      n,
      range(n, (i) => [[i, i, i + 1], ...i > 0 ? [[i - 1, i, 0.2]] : []]).flat(),
    );
    const B = fromEntries(n, range(n, (i) => [i, i, i % 3 ? i % 2 ? 1 : -1 : 0]));
    const spectrum = range(n, (i) => i % 3 ? (i + 1) * (i % 2 ? 1 : -1) : null).filter(Boolean);
    for (const more of [{}, { target: { re: 9, im: 2 } }, ...n < 100 ? [{ which: "LR" }] : []]) {
      assertPairSolved({ A, B, spectrum }, await eigs(A, { B, nev: 4, ...more }), {
        definite: false,
      });
    }
    const few = fromEntries(n, [[1, 1, 1], [2, 2, -1]]);
    await assert.rejects(
      eigs(A, { B: few, nev: 3 }),
      /only 2 of this pair's eigenvalues are finite/,
    );
  }
});

Deno.test("a pair that cannot be solved is refused with the cause", async () => {
  const { A, B } = massless(30);
  const hollow = fromEntries(A.n, band(A.n - 1, [-1, 2, -1])),
    skew = fromEntries(A.n, band(A.n - 1, [-1, 2, -2]));
  await assert.rejects(eigs(hollow, { B }), /pencil is singular/);
  await assert.rejects(eigs(skew, { B }), /pencil is singular/);
  await assert.rejects(eigs(A, { B, nev: 31 }), /only 30 .* finite/);
  await assert.rejects(eigs(A, { B, factorize: false }), /needs a factorization/);
  await assert.rejects(eigs(A, { B: fromEntries(A.n, []) }), /B is zero/);
  await assert.rejects(eigs(A, { B: plate.B }), /same size/);
  await assert.rejects(eigs(free(A), { factorize: true }), /only stored matrices/);
  await assert.rejects(eigs(A, { factorize: true, degree: 5 }), /fixed degree/);
});

Deno.test("verify and the stepper take a pair", async () => {
  const { A, B } = plate, run = arnoldi(shiftInvert(A, 0, { B }), { nev: 6 });
  for await (const cycle of run) assert.equal(cycle.transform, "shift-invert");
  assert.equal(run.result().status, "unverified");
  assertPairs(A, B, run.result());
  assertPairSolved(plate, await verify(A, run.result(), { B }));
  await assert.rejects(verify(A, run.result()), /needs the option B/);
});

Deno.test("the partial Schur form has A·Q = B·Q·T", async () => {
  const flow = gallery.uniformFlow(24, { dimensions: 2, velocity: 60 });
  for (
    const [A, B] of [[flow], [flow, plate.B], [plate.A, plate.B], [
      gallery.uniformFlow(5, { dimensions: 2 }),
    ]]
  ) {
    const { schur: { Q, T }, values } = await eigs(A, { B, nev: 4, schur: true });
    const k = values.length,
      zero = new Float64Array(A.n),
      size = Math.hypot(values[k - 1].re, values[k - 1].im);
    const columns = range(k, (j) => [Q.re.data.slice(j * A.n, (j + 1) * A.n), zero]);
    const images = columns.map((q) => times(B, q)[0]);
    assert.deepEqual(T.re.shape, [k, k]);
    columns.forEach((q, j) => {
      const r = times(A, q)[0].map((y, i) =>
        y - images.reduce((sum, b, l) => sum + b[i] * T.re.get(l, j), 0)
      );
      assert.ok(Math.hypot(...r) < 1e-7 * size);
      for (let i = j + 2; i < k; i++) assert.ok(T.re.get(i, j) === 0);
    });
    const trace = range(k, (j) => T.re.get(j, j) - values[j].re).reduce((a, b) => a + b);
    assert.ok(Math.abs(trace) < 1e-10 * size);
  }
});

for (
  const [name, definite] of Object.entries({ nm1: true, lund: true, bfw782: false, mhd1280: false })
) {
  Deno.test(`the public pair ${name}`, { ignore: !hasPairs }, async () => {
    const [A, B] = await Promise.all(
      ["A", "B"].map((part) => readMatrix(new URL(`${name}.${part}.mtx.gz`, PAIRS))),
    );
    const file = JSON.parse(await Deno.readTextFile(new URL(`${name}.ref.json`, PAIRS)));
    const [target, ...spectrum] = [file.target, ...file.nearest].map(([re, im]) => ({ re, im }));
    const check = { definite, relative: 1e-5, absolute: 1e-12 * file.normA / file.normB };
    assertPairSolved({ A, B, spectrum }, await eigs(A, { B, target, nev: 15 }), check);
    if (!file.interval) return;
    const result = await eigs(A, { B, interval: file.interval });
    assertPairSolved({ A, B, spectrum: file.inInterval }, result, check);
  });
}

Deno.test("scaled rows and columns change no eigenvalue", async () => {
  const n = 150, { spectrum } = elements(n, 1), d = (i) => i < n / 2 ? 1 : 2 ** -50;
  for (const [left, right] of [[d, () => 1], [() => 1, d], [d, d]]) {
    const [A, B] = [[-1, 2, -1], [1 / 6, 4 / 6, 1 / 6]].map((stencil) =>
      fromEntries(n, band(n, stencil).map(([i, j, a]) => [i, j, left(i) * a * right(j)]))
    );
    for (const which of ["SM", "LM"]) {
      const result = await eigs(A, { B, nev: 4, which, factorize: true });
      assertPairSolved({ A, B, spectrum }, result, {
        definite: left === right,
        absolute: 0,
        relative: 1e-9,
      });
    }
  }
});

Deno.test("a penalty that fixes a boundary is scaled away in a pair", async () => {
  const n = 400, { spectrum } = elements(n - 2, 1), { B } = elements(n, 1);
  const A = fromEntries(n, [...band(n, [-1, 2, -1]), [0, 0, 1e30], [n - 1, n - 1, 1e30]]);
  assertPairSolved({ A, B, spectrum }, await eigs(A, { B }), { absolute: 0 });
});

Deno.test("a finite eigenvalue far beyond the rest is not taken for infinite", async () => {
  const n = 120, A = fromEntries(n, [...band(n, [-1, 2, -1]), [0, 0, 2 ** -27 - 2]]);
  const B = fromEntries(n, range(n, (i) => [i, i, i % 3 ? 1 : 0]));
  const { values } = await eigs(A, { B, nev: 1, which: "SR" });
  assert.ok(Math.abs(values[0].re / 2 ** 27 + 1) < 1e-6, `got ${values[0].re}`);
});

Deno.test("a stiff beam, written as a first-order system in either usual way", async () => {
  // Hermite elements on a unit length, clamped at one end. The frequencies are β²·√EI.
  for (const [count, EI] of [[40, 1e4], [100, 1e6], [150, 1e6]]) {
    const h = 1 / count, N = 2 * count, lengths = [1, h, 1, h];
    const assembled = (element, c) =>
      range(
        count,
        (e) =>
          element.flatMap((row, a) =>
            row.map((x, b) => [2 * e + a - 2, 2 * e + b - 2, c * x * lengths[a] * lengths[b]])
          ),
      ).flat().filter(([i, j]) => i >= 0 && j >= 0);
    const K = assembled(
      [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]],
      -EI / h ** 3,
    );
    const M = assembled([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [
      -13,
      -3,
      -22,
      4,
    ]], h / 420);
    const at = (block, row, column) => block.map(([i, j, x]) => [i + row, j + column, x]);
    const spectrum = [1.8751040687, 4.694091133, 7.8547574382, 10.9955407349].flatMap((beta) =>
      [1, -1].map((sign) => ({ re: 0, im: sign * beta ** 2 * Math.sqrt(EI) }))
    );
    for (const top of [range(N, (i) => [i, i, 1]), M]) {
      const A = fromEntries(2 * N, [...at(top, 0, N), ...at(K, N, 0)]);
      const B = fromEntries(2 * N, [...top, ...at(M, N, N)]);
      const options = { definite: false, relative: 1e-5, absolute: 0 };
      assertPairSolved({ A, B, spectrum }, await eigs(A, { B, nev: 8 }), options);
    }
  }
});

Deno.test("light masses between heavy ones: the low modes, and an interval that holds both kinds", async () => {
  for (const [m, light] of [[20, 1e-9], [20, 1e-13], [100, 1e-10]]) {
    const n = 2 * m + 1, A = fromEntries(n, band(n, [-1, 2, -1]));
    const B = fromEntries(n, range(n, (i) => [i, i, i % 2 ? 1 : light]));
    // (2 − λ)(2 − light·λ) = 4cos²θ, and one mode in which the heavy masses rest.
    const spectrum = range(m, (j) => 4 * Math.sin((j + 1) * Math.PI / (n + 1)) ** 2).flatMap(
      (s) => {
        const half = 1 + light + Math.sqrt((1 + light) ** 2 - light * s);
        return [s / half, half / light];
      },
    ).concat(2 / light);
    for (const more of [{ nev: 6 }, { nev: m }, { interval: [0, 3 / light] }]) {
      assertPairSolved({ A, B, spectrum }, await eigs(A, { B, ...more }));
    }
  }
});
