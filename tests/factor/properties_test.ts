/** Random pencils against dense LU and dense eigenvalues. */

import assert from "node:assert/strict";
import { eigenvalues } from "../../lib/dense/eigen/schur.ts";
import { zeros } from "../../lib/dense/matrix.ts";
import { solve } from "../../lib/dense/solve.ts";
import { analyze, factorize, inertiaAt } from "../../lib/factor/mod.ts";
import { finish } from "../../lib/steps.ts";
import { uniform } from "../workloads.ts";
import {
  assertStable,
  denseOf,
  KINDS,
  largest,
  PATTERNS,
  pencilOf,
  randomCsr,
  randomVector,
  solved,
} from "./support.ts";

const ROUNDS = Number(Deno.env.get("FACTOR_ROUNDS") ?? 1);
const SIZES = [1, 2, 3, 7, 18, 61, 110];

function forAllPencils(pattern, kinds, check, scales = () => undefined) {
  for (let round = 0; round < ROUNDS; round++) {
    for (const kind of kinds) {
      for (const size of SIZES) {
        const seed = 1000 * round + size, random = uniform(seed), n = size + round % 8;
        const scale = scales(n, kind, random), A = randomCsr(pattern, n, kind, random, scale);
        const B = random() < 0.3 ? randomCsr("scattered", n, kind, random, scale) : null;
        const label = `${JSON.stringify(kind)}, n = ${n}, seed ${seed}`;
        check(pencilOf(A, B, kind), random, label);
      }
    }
  }
}

function assertAgrees(pencil, shift, factors, random, label) {
  const { n } = pencil.A, b = randomVector(pencil, random), column = zeros(n, 1, pencil.complex);
  column.re.data.set(b.re), column.im?.data.set(b.im);
  const M = denseOf(pencil, shift), exact = solve(M, column), x = solved(factors, b);
  const size = exact ? largest(exact.re.data, exact.im?.data) : Infinity;
  const condition = n * size * largest(M.re.data, M.im?.data);
  if (!(condition < 1e10)) return 0;
  const error = largest(
    ...["re", "im"].map((part) => x[part]?.map((value, i) => value - exact[part].data[i])),
  );
  assert.ok(error <= 1e-12 * condition * size, `${label}: differs by ${error / size}`);
  assert.equal(factors.nullPivots, 0, label);
  return 1;
}

for (const pattern of Object.keys(PATTERNS)) {
  Deno.test(`solves are stable and agree with dense LU: ${pattern}`, () => {
    let compared = 0;
    forAllPencils(pattern, KINDS, (pencil, random, label) => {
      const analysis = finish(analyze(pencil)), turns = pencil.complex && !pencil.hermitian;
      for (const shift of [{ re: 0, im: 0 }, { re: random() - 0.5, im: turns ? random() : 0 }]) {
        const factors = finish(factorize(analysis, shift));
        assertStable(pencil, shift, factors, random, label);
        compared += assertAgrees(pencil, shift, factors, random, label);
        factors.close();
      }
    });
    assert.ok(compared >= 20);
  });

  Deno.test(`inertia counts the eigenvalues, also at one of them: ${pattern}`, () => {
    forAllPencils(pattern, KINDS.filter((kind) => kind.hermitian), (given, random, label) => {
      const pencil = { ...given, B: null }, { n } = pencil.A, analysis = finish(analyze(pencil));
      const values = eigenvalues(denseOf(pencil, { re: 0, im: 0 }), { hermitian: true }).map((z) =>
        z.re
      );
      for (const re of [0, 2 * random() - 1, values[Math.floor(n * random())]]) {
        const shift = { re, im: 0 }, { error, ...inertia } = finish(inertiaAt(analysis, re));
        const norm = largest(values) + Math.abs(re), margin = 1e-12 * norm;
        assert.ok(error > 0 && (n < 7 || error < 1e-9), `${label}: error ${error}`);
        assert.ok(inertia.negative >= values.filter((x) => x < re - margin).length, label);
        assert.ok(inertia.positive >= values.filter((x) => x > re + margin).length, label);
        assert.equal(inertia.negative + inertia.zero + inertia.positive, n);
        const factors = finish(factorize(analysis, shift));
        assert.deepEqual(factors.inertia, inertia, label);
        assertStable(pencil, shift, factors, random, label);
        factors.close();
      }
    });
  });
}

const SCALINGS = {
  "by 1e200": () => () => 1e200,
  "by 1e-200": () => () => 1e-200,
  "row by row, over 24 decades": (n, { hermitian }, random) => {
    const d = Array.from({ length: n }, () => 10 ** (24 * random() - 12));
    return (i, j) => hermitian ? d[i] * d[j] : d[i];
  },
};

for (const [name, scales] of Object.entries(SCALINGS)) {
  Deno.test(`solves are stable on entries scaled ${name}`, () => {
    for (const pattern of ["scattered", "saddle point", "empty rows and columns"]) {
      forAllPencils(pattern, KINDS, (pencil, random, label) => {
        const shift = { re: 0, im: 0 }, factors = finish(factorize(finish(analyze(pencil)), shift));
        assertStable(pencil, shift, factors, random, `${pattern}, ${label}`);
        factors.close();
      }, scales);
    }
  });
}

Deno.test("rows and columns scaled over 40 decades give no false null pivot", () => {
  const scales = (n, _, random) => {
    const d = Array.from({ length: 2 * n }, () => 10 ** (40 * random() - 20));
    return (i, j) => d[i] * d[n + j];
  };
  forAllPencils("saddle point", KINDS.slice(0, 2), (pencil, random, label) => {
    const shift = { re: 0, im: 0 }, factors = finish(factorize(finish(analyze(pencil)), shift));
    assert.equal(factors.nullPivots, 0, label);
    assertStable(pencil, shift, factors, random, label);
    factors.close();
  }, scales);
});
