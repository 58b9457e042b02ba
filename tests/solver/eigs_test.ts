import assert from "node:assert/strict";
import {
  eigs,
  gallery,
  InputError,
  matrix,
  operator,
  product,
  scale,
  shift,
  sum,
  verify,
} from "../../mod.ts";
import { assertResiduals, assertSolved, countRight, range } from "./support.ts";

const grid = gallery.laplacian(45, { dimensions: 2 });
const flow = gallery.uniformFlow(45, { dimensions: 2 });
const integers = range(2000, (j) => j + 1);

/** What `run` writes to standard error through console.warn. */
async function warningsOf(run) {
  const [original, heard] = [console.warn, []];
  console.warn = (text) => heard.push(text);
  try {
    await run();
  } finally {
    console.warn = original;
  }
  return heard;
}

for (const [name, A] of Object.entries({ symmetric: grid, nonsymmetric: flow })) {
  for (const degree of ["auto", 0, 15, [4, 5]]) {
    Deno.test(`every which, ${name}, degree ${degree}`, async () => {
      for (const which of ["SM", "LM", "LR", "SR"]) {
        assertSolved(A, await eigs(A, { which, degree, nev: 5 }), gallery.spectrum(A));
      }
    });
  }

  Deno.test(`real and complex targets, ${name}`, async () => {
    for (const target of [700, -5000, { re: 300, im: 150 }]) {
      assertSolved(A, await eigs(A, { target, nev: 5 }), gallery.spectrum(A));
    }
  });

  Deno.test(`harmonic extraction, ${name}`, async () => {
    for (const degree of [0, 10]) {
      const result = await eigs(A, {
        target: 300,
        nev: 4,
        degree,
        tol: 1e-11,
        extraction: "harmonic",
      });
      assertSolved(A, result, gallery.spectrum(A));
      assert.equal(result.history.attempts[0].extraction, "harmonic");
    }
  });
}

Deno.test("a complex target parts a conjugate pair", async () => {
  const spectrum = range(900, (j) => [1, -1].map((sign) => ({ re: j + 1, im: sign * 3 }))).flat();
  const A = matrix({
    n: 1800,
    rows: range(900, (j) => [2 * j, 2 * j, 2 * j + 1, 2 * j + 1]).flat(),
    columns: range(900, (j) => [2 * j, 2 * j + 1, 2 * j, 2 * j + 1]).flat(),
    values: range(900, (j) => [j + 1, 3, -3, j + 1]).flat(),
  });
  const result = await eigs(A, { target: { re: 2.2, im: -2.5 }, nev: 3 });
  assertSolved(A, result, spectrum);
  assert.deepEqual(result.values.map(({ re, im }) => [re, im].map(Math.round)), [[2, -3], [3, -3], [
    1,
    -3,
  ]]);
});

Deno.test("a Hermitian matrix has real eigenvalues and orthonormal vectors", async () => {
  // A ring with a magnetic flux.
  const [n, phase] = [1700, 0.3 * 2 * Math.PI / 1700];
  const A = matrix({
    n,
    rows: range(n, (i) => [i, i, (i + 1) % n]).flat(),
    columns: range(n, (i) => [i, (i + 1) % n, i]).flat(),
    values: range(n, () => [2, -Math.cos(phase), -Math.cos(phase)]).flat(),
    imag: range(n, () => [0, -Math.sin(phase), Math.sin(phase)]).flat(),
  });
  const result = await eigs(A, { nev: 4 });
  assertSolved(A, result, range(n, (j) => 4 * Math.sin(Math.PI * j / n + phase / 2) ** 2));
  assert.ok(result.values.every(({ im }) => im === 0));
  const { re, im } = result.vectors;
  const dot = range(n, (i) => re.get(i, 0) * re.get(i, 1) + im.get(i, 0) * im.get(i, 1));
  assert.ok(Math.abs(dot.reduce((a, b) => a + b)) < 1e-12);
});

Deno.test("a wanted end far from the target moves the normalization point", async () => {
  const values = range(3000, (j) => 1 + (j / 3000) ** 2);
  const A = gallery.diagonal(values);
  const result = await eigs(A, { nev: 4, factorize: false });
  assertSolved(A, result, values, { relative: 1e-9 });
  assert.ok(result.history.attempts.at(-1).polynomial.target.re > 0.9);
});

Deno.test("an end of the spectrum that is tiny beside the norm", async () => {
  const values = [...range(1800, (j) => (j + 1) / 100), 4000, 11000];
  const A = gallery.diagonal(values);
  for (let seed = 0; seed < 6; seed++) {
    assertSolved(A, await eigs(A, { which: "SR", degree: [12, 6], seed }), values);
  }
});

Deno.test("a hard problem gets a double polynomial, and the history says why", async () => {
  const A = gallery.laplacian(6000, { dimensions: 1 });
  const result = await eigs(A, { nev: 3, factorize: false });
  assertSolved(A, result, gallery.spectrum(A));
  const { degree, reason } = result.history.attempts.at(-1);
  assert.equal(degree.length, 2);
  assert.match(reason, /Chebyshev/);
  assert.equal(result.history.cycles.length, result.work.cycles);
});

Deno.test("composed operators are solved like the matrices that they stand for", async () => {
  const [D, twice] = [1, 2].map((c) => gallery.diagonal(integers.map((x) => c * x)));
  const cases = [
    [shift(sum(D, scale(twice, 0.5)), 0.5), (x) => 2 * x - 0.5],
    [product(shift(D, -100), twice), (x) => (x + 100) * 2 * x],
  ];
  for (const [A, f] of cases) {
    assertSolved(gallery.diagonal(integers.map(f)), await eigs(A), integers.map(f));
  }
});

Deno.test("a matrix-free operator's calls are the products counted", async () => {
  for (const symmetric of [true, false]) {
    let calls = 0;
    const apply = (x, out) => {
      calls++;
      out.set(grid.apply(x).data);
    };
    const result = await eigs(operator({ n: grid.n, apply, symmetric, cost: 7 }));
    assertSolved(grid, result, gallery.spectrum(grid));
    const { mvps, vops, dots, cost } = result.work;
    assert.equal(mvps, calls);
    assert.equal(cost, 7 * mvps + vops);
    assert.ok(dots > 0 && dots < vops);
  }
});

Deno.test("a false claim of symmetry is refused", async () => {
  const A = operator({
    n: flow.n,
    symmetric: true,
    apply: (x, out) => out.set(flow.apply(x).data),
  });
  await assert.rejects(eigs(A), /declared symmetric/);
});

Deno.test("small problems are solved densely, in automatic mode only", async () => {
  const A = gallery.uniformFlow(8, { dimensions: 2, velocity: 3 });
  for (const [degree, method] of [["auto", "dense"], [5, "arnoldi"], [0, "arnoldi"]]) {
    const result = await eigs(A, { degree });
    assertSolved(A, result, gallery.spectrum(A));
    assert.equal(result.method, method);
  }
});

Deno.test("verify recovers what a polynomial hid, and says so", async () => {
  const values = range(10_000, (j) => j + 1);
  const A = gallery.diagonal(values);
  const hasty = await eigs(A, {
    nev: 15,
    degree: 60,
    damping: false,
    verify: false,
    maxDim: 50,
    keep: 20,
  });
  assert.equal(hasty.status, "unverified");
  assert.equal(hasty.verification, null);
  const right = countRight(hasty, values, () => 1e-6);
  assert.ok(right < 15);
  const checked = await verify(A, hasty, { factorize: false });
  assertSolved(A, checked, values);
  assert.match(checked.verification.reason, new RegExp(`lacked ${15 - right} `));
  const last = checked.verification.searches.at(-1);
  assert.ok(last.evidence.at(-1).log10Growth >= checked.verification.needed);
});

Deno.test("verify refuses the result of a matrix of another order", async () => {
  const result = await eigs(gallery.laplacian(12), { nev: 2 });
  await assert.rejects(verify(gallery.laplacian(13), result), {
    name: "InputError",
    message: "the result belongs to a matrix of order 144, but A has order 169",
  });
});

Deno.test("a warm start costs less, and is not taken on trust", async () => {
  for (const nev of [1, 8]) {
    const cold = await eigs(flow, { nev });
    const warm = await eigs(flow, { nev, start: cold.vectors });
    assertSolved(flow, warm, gallery.spectrum(flow));
    assert.ok(warm.work.mvps < cold.work.mvps);
  }
  const wrongEnd = await eigs(flow, { nev: 8, which: "LM" });
  assertSolved(flow, await eigs(flow, { nev: 8, start: wrongEnd.vectors }), gallery.spectrum(flow));
});

Deno.test("an abort and a budget return what has converged", async () => {
  const A = gallery.diagonal(integers);
  const controller = new AbortController();
  let spent = 0;
  const onCycle = ({ locked, work }) => {
    if (locked >= 3 && !spent) spent = work.mvps;
    if (spent) controller.abort();
  };
  const options = { nev: 15, degree: 3 };
  const aborted = await eigs(A, { ...options, onCycle, signal: controller.signal });
  const exhausted = await eigs(A, { ...options, maxProducts: spent + 50 });
  assert.deepEqual([aborted.status, exhausted.status], ["aborted", "exhausted"]);
  assert.ok(exhausted.work.mvps <= spent + 50);
  for (const result of [aborted, exhausted]) {
    assertResiduals(A, result, false);
    assert.equal(result.values.length, 15);
    for (const j of [0, 1, 2]) {
      assert.ok(
        Math.abs(result.values[j].re - j - 1) < 1e-8 && result.residuals[j] <= result.tolerances[j],
      );
    }
  }
  assert.equal((await eigs(A, { signal: AbortSignal.abort() })).status, "aborted");
});

Deno.test("only an outcome that was not asked for is written to standard error", async () => {
  const quiet = await warningsOf(async () => {
    await eigs(grid, { verify: false });
    await eigs(grid, { maxProducts: 100 });
    await eigs(grid, { signal: AbortSignal.abort() });
  });
  assert.deepEqual(quiet, []);
  const unstable = { degree: 25, stabilize: false, damping: false, verify: false };
  const [heard] = await warningsOf(() => eigs(gallery.outlier(), unstable));
  assert.match(heard, /stalled.*stabilize/);
});

Deno.test("eigenvalues lost in the rounding of a huge norm come with a warning", async () => {
  const result = await eigs(gallery.diagonal([...integers, 1e20]));
  assert.equal(result.status, "unverified");
  assert.match(result.warnings.join(), /huge entries.*rounding hides/);
});

Deno.test("senseless options are refused by name", async () => {
  const cases = [
    [{ nev: 0 }, /nev must be .* from 1 to 2025, but is 0/],
    [{ nev: 2026 }, /nev/],
    [{ nev: 1.5 }, /nev/],
    [{ which: "sm" }, /which must be one of/],
    [{ which: "LM", target: 3 }, /target/],
    [{ target: "3" }, /target/],
    [{ target: { re: 1 } }, /target/],
    [{ degree: -1 }, /degree/],
    [{ degree: "high" }, /degree/],
    [{ degree: [3] }, /degree/],
    [{ degree: [3, 0] }, /degree\[1\]/],
    [{ tol: -1 }, /tol/],
    [{ atol: NaN }, /atol/],
    [{ maxDim: 6 }, /maxDim must be .* at least 8/],
    [{ keep: 3 }, /keep/],
    [{ keep: 30, maxDim: 30 }, /maxDim/],
    [{ damping: true }, /damping/],
    [{ damping: { power: -1 } }, /damping.power/],
    [{ damping: { alpa: 1 } }, /alpa/],
    [{ stabilize: "yes" }, /stabilize/],
    [{ extraction: "refined" }, /extraction/],
    [{ verify: 1 }, /verify/],
    [{ start: [1, 2] }, /start must have 2025 entries, but has 2/],
    [{ start: new Float64Array(2025) }, /zero vector/],
    [{ seed: 0.5 }, /seed/],
    [{ maxProducts: 0 }, /maxProducts/],
    [{ threads: 0 }, /threads/],
    [{ signal: {} }, /signal/],
    [{ onCycle: 3 }, /onCycle/],
    [{ k: 4 }, /unknown key "k"/],
    [4, /options of eigs must be an object/],
  ];
  for (const [options, pattern] of cases) {
    await assert.rejects(
      eigs(grid, options),
      (e) => e instanceof InputError && pattern.test(e.message),
    );
  }
  await assert.rejects(eigs([[1, 2, 3], [4, 5, 6]]), /square/);
});
