/**
 * Kinds of input on which eigensolvers are known to fail. Each runs small, with default options and
 * with a fixed degree, and at a size that the dense path refuses, with and without a factorization.
 */

import assert from "node:assert/strict";
import { eigs, gallery, InputError, matrix, operator, scale } from "../../mod.ts";
import { assertResiduals, assertSolved, range } from "./support.ts";

const LARGE = 1600;

function fromEntries(n, entries) {
  const [rows, columns, values] = [0, 1, 2].map((k) => entries.map((entry) => entry[k]));
  return matrix({ n, rows, columns, values });
}

const band = (n, [below, middle, above], offset = 0) =>
  range(n, (i) => [[i, i, middle], ...(i > 0 ? [[i, i - 1, below], [i - 1, i, above]] : [])])
    .flat().map(([i, j, value]) => [i + offset, j + offset, value]);
const path = (n, offset = 0) => [
  ...band(n, [-1, 2, -1], offset),
  [offset, offset, -1],
  [offset + n - 1, offset + n - 1, -1],
];
const T = (n) => fromEntries(n, band(n, [-1, 2, -1]));
const t = (n) => range(n, (j) => 4 * Math.sin((j + 1) * Math.PI / (2 * n + 2)) ** 2);
const p = (n) => range(n, (j) => 4 * Math.sin(j * Math.PI / (2 * n)) ** 2);
const diagonalOf = (values, offset = 0) => values.map((v, i) => [i + offset, i + offset, v]);

function assertOrthonormal({ vectors: { re, im } }) {
  assert.equal(im, null);
  const [n, k] = re.shape;
  for (let a = 0; a < k; a++) {
    for (let b = 0; b <= a; b++) {
      const dot = range(n, (i) => re.get(i, a) * re.get(i, b)).reduce((x, y) => x + y);
      assert.ok(Math.abs(dot - (a === b ? 1 : 0)) < 1e-12, `columns ${a} and ${b}: ${dot}`);
    }
  }
}

const WAYS = [
  ["default", 0, {}],
  ["degree 20", 0, { degree: 20 }],
  ["large", 1, {}],
  ["large, by the polynomial", 1, { factorize: false }],
  ["large, factorized", 1, { factorize: true }],
];

/** `build(large)` gives the matrix, its spectrum and the options. */
function hardCase(name, build, check = (A, result, spectrum) => assertSolved(A, result, spectrum)) {
  for (const [way, large, more] of WAYS) {
    Deno.test(`${name} (${way})`, async () => {
      const { A, spectrum, options } = build(large);
      const result = await eigs(A, {
        ...more,
        ...options,
        ...more.factorize && { degree: "auto" },
      });
      if (more.degree || more.factorize === false) assert.equal(result.method, "arnoldi");
      check(A, result, spectrum, more);
    });
  }
}

function solvedWithOrthonormalVectors(A, result, spectrum) {
  assertSolved(A, result, spectrum);
  assertOrthonormal(result);
}

const diagonalCase = (values, options) => ({
  A: gallery.diagonal(values),
  spectrum: values,
  options,
});

hardCase("multiple eigenvalues", (large) => {
  const N = large ? 40 : 20;
  const entries = band(N, [-1, 2, -1]).flatMap(([i, j, value]) =>
    range(N, (k) => [[i * N + k, j * N + k, value], [k * N + i, k * N + j, value]]).flat()
  );
  const spectrum = t(N).flatMap((a) => t(N).map((b) => a + b));
  return { A: fromEntries(N * N, entries), spectrum, options: { nev: 6 } };
}, solvedWithOrthonormalVectors);

hardCase("triple eigenvalues have orthonormal vectors", (large) => {
  const n = large ? 550 : 100;
  const A = fromEntries(3 * n, range(3, (k) => band(n, [-1, 2, -1], k * n)).flat());
  return { A, spectrum: range(3, () => t(n)).flat(), options: { nev: 6 } };
}, solvedWithOrthonormalVectors);

hardCase(
  "tight cluster",
  (large) =>
    diagonalCase([1, 2, 2 + 1e-7, 2 + 2e-7, ...range(large ? LARGE : 200, (j) => j + 3)], {
      nev: 4,
    }),
  (A, result, spectrum) => assertSolved(A, result, spectrum, { relative: 1e-9 }),
);

hardCase("disconnected graph", (large) => {
  const [a, b, c] = large ? [400, 550, 650] : [30, 40, 50];
  const A = fromEntries(a + b + c, [...path(a), ...path(b, a), ...path(c, a + b)]);
  return { A, spectrum: [...p(a), ...p(b), ...p(c)], options: { nev: 4 } };
}, solvedWithOrthonormalVectors);

hardCase("singular and slow", (large) => {
  const n = large ? 3000 : 2000;
  return { A: fromEntries(n, path(n)), spectrum: p(n), options: {} };
});

hardCase("a root at zero", (large) => {
  const copies = large ? 140 : 1;
  const A = fromEntries(12 * copies, range(copies, (k) => path(12, 12 * k)).flat());
  return { A, spectrum: range(copies, () => p(12)).flat(), options: { degree: 25 } };
});

hardCase(
  "the zero matrix",
  (large) => diagonalCase(range(large ? LARGE : 200, () => 0), {}),
  solvedWithOrthonormalVectors,
);

Deno.test("a multiple of I, over many seeds", async () => {
  for (let seed = 0; seed < 30; seed++) {
    const { A, spectrum } = diagonalCase(range([10, 200, LARGE][seed % 3], () => 7), {});
    const result = await eigs(A, { seed, degree: seed % 2 ? "auto" : 10 });
    solvedWithOrthonormalVectors(A, result, spectrum);
  }
});

hardCase("low rank", (large) => {
  const n = large ? LARGE : 40;
  const entries = range(40, (i) => range(40, (j) => [i, j, (i + 1) * (j + 1)])).flat();
  const spectrum = range(n, (j) => j === 0 ? 22140 : 0);
  return { A: fromEntries(n, entries), spectrum, options: { which: "LM", nev: 3 } };
});

Deno.test("nev = n, and n = 1", async () => {
  for (const degree of ["auto", 0, 3, 20, [3, 4]]) {
    const root = Math.sqrt(3);
    assertSolved(T(5), await eigs(T(5), { nev: 5, degree }), [2 - root, 1, 2, 3, 2 + root]);
    assertSolved(matrix([[-4]]), await eigs([[-4]], { degree }), [-4]);
  }
});

hardCase("a start that is an eigenvector", (large) => {
  const n = large ? LARGE : 100;
  const ones = range(n, () => 1);
  return {
    A: fromEntries(n, path(n)),
    spectrum: p(n),
    options: { nev: 3, start: ones, polynomialStart: ones },
  };
});

hardCase("a start that lacks the wanted eigenvectors", (large) => {
  const n = large ? LARGE : 200;
  return diagonalCase(range(n, (j) => j + 1), { nev: 3, start: range(n, (j) => j < 3 ? 0 : 1) });
});

hardCase("a pair at the cut", (large) => {
  const tail = range(large ? LARGE : 200, (j) => j + 5);
  const entries = [...diagonalOf([1, 2, 3, 3, ...tail]), [2, 3, 1], [3, 2, -1]];
  const spectrum = [1, 2, { re: 3, im: 1 }, { re: 3, im: -1 }, ...tail];
  return { A: fromEntries(tail.length + 4, entries), spectrum, options: { nev: 3 } };
}, (A, result, spectrum) => {
  assertSolved(A, result, spectrum);
  assert.deepEqual(result.values.map(({ im }) => Math.round(im)), [0, 0, 1, -1]);
});

hardCase(
  "equal moduli: the larger real part comes first",
  (large) =>
    diagonalCase(range(large ? LARGE : 200, (j) => ((j >> 1) + 1) * (j % 2 ? 1 : -1)), { nev: 5 }),
  (A, result, spectrum) => {
    assertSolved(A, result, spectrum);
    assert.deepEqual(result.values.map(({ re }) => Math.round(re)), [1, -1, 2, -2, 3]);
  },
);

Deno.test("GMRES stagnates on a cyclic shift", async () => {
  const A = fromEntries(64, range(64, (i) => [(i + 1) % 64, i, 1]));
  const spectrum = range(
    64,
    (j) => ({ re: Math.cos(j * Math.PI / 32), im: Math.sin(j * Math.PI / 32) }),
  );
  const polynomialStart = range(64, (i) => i === 0 ? 1 : 0);
  for (const degree of ["auto", 10, 20, [4, 4]]) {
    assertSolved(A, await eigs(A, { nev: 2, degree, polynomialStart }), spectrum);
  }
});

hardCase(
  "nearest is not leftmost",
  (large) => diagonalCase(range(large ? LARGE : 500, (j) => j + 1 - 10.3), { nev: 2 }),
);

for (const size of [1e200, 1e-200]) {
  hardCase(`scale ${size}`, (large) => {
    const n = large ? LARGE : 100;
    const A = fromEntries(n, band(n, [-size, 2 * size, -size]));
    return { A, spectrum: t(n).map((x) => size * x), options: {} };
  });

  Deno.test(`scale ${size}, not symmetric and composed`, async () => {
    const A = gallery.uniformFlow(20, { dimensions: 2 });
    const [plain, scaled] = [await eigs(A), await eigs(scale(A, size), { degree: 10 })];
    assert.equal(scaled.status, "converged");
    plain.values.forEach(({ re }, j) =>
      assert.ok(Math.abs(scaled.values[j].re / size / re - 1) < 1e-6)
    );
  });
}

for (const degree of [50, "auto"]) {
  hardCase(
    `an outlier, at degree ${degree}`,
    (large) =>
      diagonalCase(
        [...range(large ? LARGE : 999, (j) => j + 1), 1e9],
        large || degree === 50 ? { degree } : {},
      ),
    (A, result, spectrum) => assertSolved(A, result, spectrum, { absolute: 1e-7 }),
  );
}

hardCase("a Jordan block", (large) => {
  const values = [1, 1, 1, ...range(large ? LARGE : 200, (j) => j + 2)];
  const A = fromEntries(values.length, [...diagonalOf(values), [0, 1, 1], [1, 2, 1]]);
  return { A, spectrum: values, options: { nev: 3 } };
}, (A, result, spectrum) => {
  assertSolved(A, result, spectrum, { absolute: Math.cbrt(1e-8) });
  assert.match(result.warnings.join(), /ill conditioned/);
});

for (const nev of [1, 6]) {
  hardCase(`far from normal, nev ${nev}`, (large) => {
    const n = large ? LARGE : 100;
    const spectrum = range(n, (j) => 2 - Math.sqrt(3) * Math.cos((j + 1) * Math.PI / (n + 1)));
    return { A: fromEntries(n, band(n, [-1.5, 2, -0.5])), spectrum, options: { nev } };
  }, (A, result, spectrum, { degree, factorize }) => {
    assert.match(result.warnings.join(), /ill conditioned/);
    // Only the structure can fix these values, and the polynomial alone leaves that aside.
    if (!degree && factorize !== false) return assertSolved(A, result, spectrum);
    assert.equal(result.status, "unverified");
    assertResiduals(A, result);
  });
}

Deno.test("copies of an eigenvalue far beyond the longest row", async () => {
  const size = 300;
  const blocks = range(3 * size, (i) => range(size, (j) => [i, i - i % size + j, 1])).flat();
  const A = fromEntries(LARGE, [...blocks, ...diagonalOf([2, 3], 3 * size)]);
  for (const which of ["LM", "LR"]) {
    assertSolved(A, await eigs(A, { nev: 3, which }), [size, size, size, 3, 2]);
  }
});

Deno.test("a penalty that swamps the wanted eigenvalues is not called converged", async () => {
  for (const n of [300, LARGE]) {
    const A = fromEntries(n, [...band(n, [-1, 2, -1]), [0, 0, 1e30], [n - 1, n - 1, 1e30]]);
    const aims = [
      { nev: 3 },
      { nev: 4, which: "LM" },
      ...n < LARGE ? [{ interval: [1, 1.2] }] : [],
    ];
    for (const aim of aims) {
      const result = await eigs(A, aim);
      assert.equal(result.status, "unverified");
      assert.match(result.warnings[0], /huge entries/);
    }
  }
});

hardCase("copies just inside the cut", (large) => {
  const near = 100 * (1 + 5e-7);
  const tail = range(large ? LARGE : 200, (j) => 101 + j);
  return diagonalCase([1, 100, 100, 100, near, near, near, ...tail], { nev: 4 });
}, (A, result, spectrum) => assertSolved(A, result, spectrum, { relative: 1e-8 }));

/** Solved within a budget that a solver which chases its own tail would overrun. */
function promptCase(name, A, spectrum, options, relative = 1e-7) {
  Deno.test(name, async () => {
    assertSolved(A, await eigs(A, { maxProducts: 20_000, ...options }), spectrum, { relative });
  });
}

promptCase(
  "a loose tolerance in a dense cluster",
  T(LARGE),
  t(LARGE),
  { which: "LM", tol: 1e-3 },
  4e-3,
);

promptCase(
  "the largest moduli of a skew-symmetric matrix",
  fromEntries(
    LARGE,
    range(LARGE / 2, (j) => [[2 * j, 2 * j + 1, j + 1], [2 * j + 1, 2 * j, -j - 1]]).flat(),
  ),
  range(LARGE / 2, (j) => [{ re: 0, im: j + 1 }, { re: 0, im: -j - 1 }]).flat(),
  { which: "LM" },
);

for (const degree of ["auto", 20]) {
  promptCase(
    `the largest moduli at both ends, degree ${degree}`,
    fromEntries(LARGE, band(LARGE, [1, 0, 1])),
    t(LARGE).map((x) => x - 2),
    { which: "LM", degree },
  );
}

promptCase(
  "a tie at the cut with hundreds of copies",
  gallery.diagonal(range(LARGE, (j) => [1, -1, 2, 3][j % 4])),
  range(LARGE, (j) => [1, -1, 2, 3][j % 4]),
  { nev: 3 },
);

Deno.test("a budget is kept, and the residuals are true", async () => {
  const A = T(5000);
  for (const degree of ["auto", 0, 20, 100, [10, 10]]) {
    const result = await eigs(A, { maxProducts: 50, degree });
    assert.equal(result.status, "exhausted");
    assert.ok(result.work.mvps <= 50, `${result.work.mvps} products`);
    assert.equal(result.values.filter(({ re }) => re > 0 && re < 4).length, 6);
    assertResiduals(A, result, false);
  }
});

hardCase("an impossible tolerance", (large) => {
  const n = large ? LARGE : 300;
  return { A: T(n), spectrum: t(n), options: { tol: 1e-300 } };
}, (A, result, spectrum) => {
  assertSolved(A, result, spectrum, { relative: 0, absolute: 1e-14 });
  assert.match(result.warnings.join(), /rounding.*floor/);
});

Deno.test("NaN and ∞ get an error that says where", async () => {
  const where = (pattern) => (error) => error instanceof InputError && pattern.test(error.message);
  for (const bad of [NaN, Infinity]) {
    await assert.rejects(eigs([[1, 0], [bad, 1]]), where(/row 1, column 0/));
    const start = range(300, (i) => i === 7 ? bad : 1);
    await assert.rejects(eigs(T(300), { start }), where(/start\[7\]/));
    await assert.rejects(eigs(T(300), { polynomialStart: start }), where(/polynomialStart\[7\]/));
    for (const good of [0, 100]) {
      let calls = 0;
      const apply = (x, out) =>
        x.forEach((v, i) => out[i] = i === 5 && calls++ >= good ? bad : (i + 1) * v);
      await assert.rejects(eigs(operator({ n: 2000, apply })), where(/out\[5\]/));
      assert.equal(calls, good + 1);
    }
  }
});

Deno.test("the same call gives the same bits, on any number of threads", async () => {
  const A = gallery.convectionDiffusion(120);
  const run = async (threads) => {
    const { values, vectors, residuals, work: { mvps, vops } } = await eigs(A, { threads, nev: 3 });
    return { values, vectors: vectors.re.data, residuals, mvps, vops };
  };
  const first = await run(1);
  for (const threads of [1, 2, undefined]) assert.deepEqual(await run(threads), first);
});
