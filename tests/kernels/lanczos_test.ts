import assert from "node:assert/strict";
import { frobenius, shifted } from "../../lib/dense/algebra.ts";
import { complex, ONE, ZERO } from "../../lib/dense/complex.ts";
import { lanczos } from "../../lib/krylov/lanczos.ts";
import { openSpace } from "../../lib/space/wasm/open.ts";
import { fromRows } from "./plain.ts";

const n = 6000, STEPS = 50, PLAIN = { alpha: ZERO, beta: ONE, gamma: ZERO, z: null };

const SPECTRA: Record<string, (t: number, i: number) => number> = {
  even: (t) => t,
  outliers: (t, i) => i < 5 ? 3 ** (i + 1) : t,
  inverted: (t) => 1 / (t + 1e-9),
  graded: (t) => 0.99 ** (t * n),
  shifted: (t) => 1e4 + t,
  clustered: (t, i) => i % 7 + 1e-9 * t,
  huge: (t, i) => 1e200 * (i ? t : 2),
  tiny: (t, i) => 1e-200 * (i ? t : 2),
};

/** Hermitian 2 × 2 blocks with the eigenvalues d(i) and d(i + 1). */
const withSpectrum = (d: (i: number) => number, isComplex: boolean) =>
  fromRows(n, (i) => {
    const a = d(i & ~1) / 2, b = d(i | 1) / 2, sign = i & 1 ? 1 : -1;
    return [[i, a + b], isComplex ? [i ^ 1, 0.6 * (a - b), sign * 0.8 * (a - b)] : [i ^ 1, a - b]];
  }, isComplex);

/** `count` interleaved runs, each deflated against three vectors that are far from invariant. */
function run(name: string, isComplex: boolean, level = 0, count = 1) {
  const A = withSpectrum((i) => SPECTRA[name](i / n, i), isComplex);
  const space = openSpace({ n, complex: isComplex, matrices: [A], vectors: STEPS, threads: 1 });
  const runs = Array.from({ length: count }, (_, seed) => {
    const V = space.acquire(4);
    V.forEach((v, j) => (space.randomize(v, seed, j), space.orthonormalize(V.slice(0, j), v)));
    return { V, step: lanczos(space, () => level) };
  });
  let dots = 0, error = 0;
  for (let j = 0; j < STEPS; j++) {
    for (const { V, step } of runs) {
      const [w, r] = space.acquire(2);
      for (const out of [w, r]) space.multiply(out, A, V.at(-1)!, PLAIN);
      const size = space.norm(r), before = space.counters.dots, { h, norm } = step(V, w);
      dots += space.counters.dots - before;
      space.subtract([r], V, h);
      space.combine(r, ONE, r, complex(-norm), w);
      error = Math.max(error, space.norm(r) / size);
      V.push(w);
      space.release([r]);
    }
  }
  const loss = Math.max(...runs.map(({ V }) => frobenius(shifted(space.inner(V, V), ONE))));
  space.close();
  return { dots, error, loss };
}

for (const isComplex of [false, true]) {
  Deno.test(`Lanczos stays orthonormal and exact (${isComplex ? "complex" : "real"})`, () => {
    for (const name in SPECTRA) {
      const { error, loss } = run(name, isComplex);
      assert.ok(error < 2e-15 && loss < 1e-13, `${name}: error ${error}, loss ${loss}`);
    }
  });
}

Deno.test("Lanczos spares passes over the basis, and more at a higher level", () => {
  const full = STEPS * (STEPS + 7) / 2;
  const strict = run("even", false), loose = run("even", false, 1e-11);
  assert.ok(strict.dots < full && loose.dots < full / 2, `${strict.dots}, ${loose.dots}`);
  const { error, loss } = run("outliers", false, 1e-11);
  assert.ok(error < 2e-15 && loss < 1e-9);
});

Deno.test("two Lanczos runs can take turns in one space", () => {
  const { error, loss } = run("outliers", false, 0, 2);
  assert.ok(error < 2e-15 && loss < 1e-13);
});

Deno.test("Lanczos reports an invariant subspace, and a vector that is not finite", () => {
  const A = withSpectrum((i) => i % 5, false);
  const space = openSpace({ n, complex: false, matrices: [A], vectors: 7 });
  for (const last of [1, NaN]) {
    const V = space.acquire(6), step = lanczos(space);
    space.write(V[0], new Float64Array(n).map((_, i) => i < 10 ? i + 1 : 0));
    space.orthonormalize([], V[0]);
    const norms = [1, 2, 3, 4, 5].map((j) => {
      space.multiply(V[j], A, V[j - 1], { ...PLAIN, beta: complex(j < 5 ? 1 : last) });
      return step(V.slice(0, j), V[j]).norm;
    });
    assert.ok(norms.slice(0, 4).every((norm) => norm > 0.01));
    assert.deepEqual(norms[4], last === 1 ? 0 : NaN);
  }
});
