import assert from "node:assert/strict";
import { arnoldi, checkDamping, dampingHeuristic, eigs, gallery, verify } from "../../mod.ts";
import { gmresPolynomial, matrix, operator, polyPreconditioned } from "../../mod.ts";
import type {
  ArnoldiCycle,
  ArnoldiOptions,
  CheckOptions,
  EigsOptions,
  Result,
  Work,
} from "../../mod.ts";
import { assertPairs, list, near, range, reals } from "./support.ts";

const n = 1000, A = gallery.integers(n), ones = range(n, () => 1);

const apply = (x: Float64Array, out: Float64Array) => x.forEach((v, i) => out[i] = (i + 1) * v);

function assertWork({ mvps, dots, vops, cost, cycles, seconds }: Work): void {
  assert.ok([mvps, dots, vops].every((count) => Number.isInteger(count) && count > 0));
  assert.ok(vops >= dots && cost >= mvps + vops && cycles >= 0 && seconds >= 0);
}

Deno.test("release: eigs finds what is asked for", async () => {
  const cases: [EigsOptions | undefined, number[]][] = [
    [undefined, range(6)],
    [{ nev: 2, which: "LM", degree: "auto", damping: "auto", extraction: "auto" }, [n, n - 1]],
    [{ nev: 2, which: "LR", degree: 0, extraction: "ritz" }, [n, n - 1]],
    [{ nev: 2, which: "SR", maxProducts: Infinity }, [1, 2]],
    [{ nev: 2, which: "SM", target: 10.2 }, [10, 11]],
    [{ nev: 2, target: { re: 3.9, im: 0.5 }, degree: 10 }, [4, 3]],
    [{ nev: 2, degree: [4, 5], damping: [false, { power: 1 }], stabilize: [true, false] }, [1, 2]],
    [{ nev: 2, degree: 8, damping: { power: 1, alpha: 2 }, extraction: "harmonic" }, [1, 2]],
    [{ nev: 2, degree: 8, start: { re: ones }, polynomialStart: [ones, range(n)] }, [1, 2]],
  ];
  for (const [options, expected] of cases) {
    const result: Result = await eigs(A, options);
    assert.equal(result.status, "converged", JSON.stringify(options));
    assertPairs(A, result, expected);
  }
});

Deno.test("release: eigs takes rows, a function, and a conjugate pair at the cut", async () => {
  const rows = [[1, -2, 0], [2, 1, 0], [0, 0, 5]], small = await eigs(rows, { nev: 1 });
  assertPairs(matrix(rows), small, [1, 1]);
  near(small.values.map(({ im }) => im), [2, -2]);
  assert.deepEqual([small.status, small.method, small.history.attempts], [
    "converged",
    "dense",
    [],
  ]);
  assert.equal(matrix((await eigs(rows)).vectors).n, 3);

  let calls = 0;
  const F = operator({
    n,
    apply: (x, out) => (calls++, apply(x, out)),
  });
  const result = await eigs(F, { nev: 2 });
  assert.equal(result.work.mvps, calls);
  assertPairs(A, result, [1, 2]);
  await assert.rejects(eigs(A, { nev: 0 }), { name: "InputError" });
});

Deno.test("release: every field of a result", async () => {
  const seen: ArnoldiCycle[] = [];
  const options: EigsOptions = {
    ...{ nev: 3, degree: 6, damping: false, stabilize: true, verify: true, extraction: "ritz" },
    ...{ tol: 1e-9, atol: 2.5e-9, maxDim: 20, keep: 8, seed: 5, threads: 1, maxProducts: 1e5 },
  };
  // Only a search can confirm the eigenvalues of a function.
  const F = operator({ n, symmetric: true, apply });
  const result = await eigs(F, { ...options, onCycle: (cycle) => seen.push(cycle) });
  const { status, method, warnings, request, work, history, verification } = result;
  assertPairs(A, result, [1, 2, 3]);
  assert.deepEqual([status, method, warnings, result.vectors.im], [
    "converged",
    "arnoldi",
    [],
    null,
  ]);
  const { nev, which, target, tol, atol } = request;
  assert.deepEqual([nev, which, target, tol, atol], [3, "SM", { re: 0, im: 0 }, 1e-9, 2.5e-9]);
  near(result.tolerances.map((t) => 1e9 * t), [2.5, 2.5, 3]);
  near(result.conditions, [1, 1, 1]);
  assertWork(work);
  assert.deepEqual((await eigs(F, { ...options, threads: 2 })).values, result.values);

  const [{ degree, damping, addedRoots, extraction, maxDim, reason, polynomial, mvps }] =
    history.attempts;
  assert.deepEqual([degree, damping, addedRoots, extraction, maxDim], [6, false, 0, "ritz", 20]);
  assert.ok(reason.length > 0 && polynomial?.degree === 6 && mvps < work.mvps);
  assert.deepEqual([history.cycles.length, seen.length], [work.cycles, work.cycles]);
  history.cycles.forEach(({ cycle, attempt, purpose, mvps, locked, residuals }, k) => {
    assert.deepEqual([cycle, purpose, locked], [k + 1, seen[k].purpose, seen[k].locked]);
    assert.ok(attempt in history.attempts && mvps <= work.mvps && residuals.every((r) => r >= 0));
  });
  assert.deepEqual([seen[0].purpose, seen.at(-1)!.purpose], ["converge", "verify"]);

  const { confirmed, reason: verdict, edge, needed, searches } = verification!;
  const { attempt, outcome, found, evidence, image, ritz } = searches.at(-1)!;
  assert.deepEqual([confirmed, outcome, found], [true, "clear", []]);
  near([edge!.re], [3]);
  assert.ok(verdict.length > 0 && attempt in history.attempts && image.length * ritz.length > 0);
  assert.ok(evidence.at(-1)!.log10Growth >= needed && evidence.at(-1)!.mvps <= work.mvps);
});

Deno.test("release: a solve that is cut short, and verify", async () => {
  const short = await eigs(A, { degree: 5, maxProducts: 100 });
  assert.ok(short.status === "exhausted" && short.work.mvps <= 100 && short.warnings.length > 0);
  assert.equal((await eigs(A, { signal: AbortSignal.abort() })).status, "aborted");

  const start = [0, 2].map((j) => range(n, (i) => +(i === j)));
  const quick = await eigs(A, { nev: 2, degree: 5, start, verify: false });
  assert.deepEqual([quick.status, quick.verification], ["unverified", null]);
  let cycles = 0;
  const full = await verify(A, quick, {
    ...{ degree: 5, maxDim: 20, keep: 8, seed: 2, maxProducts: 1e5, threads: 1 },
    signal: new AbortController().signal,
    onCycle: () => cycles++,
  });
  assertPairs(A, full, [1, 2]);
  assert.deepEqual([full.status, full.work.cycles], ["converged", cycles]);
  assertPairs(A, await eigs(A, { nev: 2, start: full.vectors }), [1, 2]);
});

const shared: CheckOptions = {
  ...{ nev: 3, maxDim: 20, keep: 8, start: ones, seed: 2, threads: 1 },
  ...{ tol: 1e-9, atol: 0, extraction: "ritz" },
};

Deno.test("release: Arnoldi by hand", () => {
  const p = gmresPolynomial(A, { degree: 6 });
  let ended = 0;
  const options: ArnoldiOptions = { ...shared, which: "SM", target: 0, maxProducts: 1e5 };
  const run = arnoldi(polyPreconditioned(A, p), { ...options, onCycle: () => ended++ });
  run.step();
  const { cycle, dimension, maxDim, H, ritz, locked, nev, polynomial, work } = run.step();
  assert.deepEqual([cycle, dimension, maxDim, locked, nev, polynomial], [1, 2, 20, 0, 3, p]);
  assert.deepEqual([H.re.shape, ritz.length, run.state.dimension, run.done], [[3, 2], 2, 2, false]);
  assertWork(work);
  const V = run.basis().re;
  assert.deepEqual(V.shape, [n, 2]);
  near(list(V.pick(null, 0)).map(Math.abs), ones.map(() => n ** -0.5));
  assert.equal(run.result().status, "aborted");

  const first: ArnoldiCycle = run.cycle();
  assert.deepEqual([first.cycle, first.purpose, first.H.re.shape], [1, "converge", [21, 20]]);
  const [{ value, arnoldiResidual, estimate, residual, state }] = first.ritz;
  assert.deepEqual([state, first.ritz.at(-1)!.state], ["wanted", "discarded"]);
  assert.ok(value.re < 1 && arnoldiResidual > 0 && estimate!.re > 1 && residual! > 0);
  const rest: ArnoldiCycle[] = [...run];
  assert.deepEqual([run.done, rest.at(-1)!.locked, ended], [true, 3, rest.length + 1]);
  assert.equal(run.result().status, "unverified");
  assertPairs(A, run.result(), [1, 2, 3]);
  assert.equal(arnoldi([[1, 2], [3, 4]]).step().polynomial, null);
});

Deno.test("release: the damping check and its heuristic", () => {
  const p = gmresPolynomial(A, { degree: 4 });
  const check = checkDamping(polyPreconditioned(A, p), shared);
  assert.deepEqual([check.passed, check.violations, check.nev, check.polynomial], [true, [], 3, p]);
  assert.deepEqual([check.ritzValues.length, check.quotients.length], [8, 8]);
  assert.deepEqual(reals(check.quotients), reals(check.quotients).toSorted((a, b) => a - b));
  assert.ok(check.advice.length > 0);
  assertWork(check.work);

  const own = { degree: 4, target: 0, polynomialStart: ones, stabilize: true };
  const { passed, operator: P, attempts } = dampingHeuristic(A, { ...shared, ...own });
  assert.deepEqual([passed, P.base, P.products], [true, A, 4]);
  assert.deepEqual(attempts.map((a) => [a.degree, a.damping, a.check.passed]), [[4, false, true]]);
});
