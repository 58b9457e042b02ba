import assert from "node:assert/strict";
import { arnoldi, containmentGap, gallery, gapHistory, gmresPolynomial } from "../../mod.ts";
import { InputError, matrix, operator, polyPreconditioned, shift } from "../../mod.ts";

/** The bounds are for exact arithmetic, and locking holds a vector at about this error. */
const ROUNDING = 1e-10;

const preconditioned = (A, degree, start) =>
  degree === 0 ? A : polyPreconditioned(A, gmresPolynomial(A, { degree, start }));

const tridiagonal = matrix(
  Array.from(
    { length: 70 },
    (_, i) => Array.from({ length: 70 }, (_, j) => i === j ? i + 2 : Math.abs(i - j) === 1 ? 1 : 0),
  ),
);

function checkBound(history) {
  for (const { step, gap, bound } of history) {
    assert.ok(gap <= (bound ?? 1) + ROUNDING, `step ${step}: ${gap} > ${bound}`);
  }
}

for (const restarts of [false, true]) {
  Deno.test(`the bound holds ${restarts ? "with" : "without"} restarts, and says something`, () => {
    for (const A of [gallery.integers(100), tridiagonal]) {
      for (const [seed, nev, degree] of [[1, 1, 0], [2, 1, 4], [3, 2, 3], [4, 3, 5], [5, 2, 6]]) {
        const maxDim = restarts ? 2 * nev + 2 + seed % 2 : undefined;
        const history = gapHistory(preconditioned(A, degree), { nev, maxDim, seed, steps: 150 });
        checkBound(history);
        const telling = history.some(({ gap, bound }) => gap > ROUNDING && (bound ?? 1) < 0.5);
        assert.ok(telling, `seed ${seed}`);
      }
    }
  });
}

Deno.test("for one eigenvalue and an even spectrum the bound is nearly attained", () => {
  const start = Array(400).fill(1);
  const { gap, bound } = gapHistory(gallery.integers(400), { nev: 1, start, steps: 50 }).at(-1);
  assert.ok(gap < bound && bound < 10 * gap, `${gap}, ${bound}`);
});

Deno.test("the gap is that of the stepper's basis", () => {
  const A = gallery.diagonal([5, 0, 3, -1, 4, 2, 7]), start = gallery.randomVector(7);
  const run = arnoldi(A, { nev: 2, start });
  const wanted = [[0, 1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0, 0]];
  const history = gapHistory(A, { nev: 2, start, steps: 6 });
  assert.deepEqual(history.map(({ products }) => products), [1, 2, 3, 4, 5, 6]);
  for (const { gap } of history) {
    run.step();
    assert.ok(Math.abs(gap - containmentGap(wanted, run.basis())) < 1e-13);
  }
});

Deno.test("Figure 3.1: a polynomial saves steps, and with restarts it saves products too", () => {
  const A = gallery.clustered(), ones = Array(100).fill(1);
  const reach = (degree, maxDim) => {
    const options = { nev: 5, maxDim, start: ones, steps: maxDim ? 2500 : 100 };
    const history = gapHistory(preconditioned(A, degree, ones), options);
    checkBound(history);
    return history.find(({ gap }) => gap < 1e-6);
  };
  const [plain, eight] = [reach(0), reach(8)];
  assert.ok(eight.step < plain.step && eight.products > plain.products);
  assert.ok(reach(8, 10).products < reach(0, 10).products);
});

Deno.test("Hermitian, shifted and matrix-free operators", () => {
  const n = 40, places = Array.from({ length: n }, (_, i) => i), next = places.slice(1);
  const before = places.slice(0, -1);
  const H = matrix({
    n,
    rows: [...places, ...before, ...next],
    columns: [...places, ...next, ...before],
    values: [...places.map((i) => i + 2), ...Array(2 * n - 2).fill(0)],
    imag: [...Array(n).fill(0), ...Array(n - 1).fill(1), ...Array(n - 1).fill(-1)],
  });
  const apply = (x, out) => x.forEach((value, i) => out[i] = (n - i) * value);
  for (const A of [H, shift(H, -3), operator({ n, apply, symmetric: true })]) {
    const history = gapHistory(preconditioned(A, 3), { nev: 2 });
    checkBound(history);
    assert.ok(history.at(-1).gap < ROUNDING && history.at(-1).bound < 1e-2);
  }
});

Deno.test("bad input to gapHistory is named", () => {
  const A = gallery.integers(9);
  for (
    const [call, message] of [
      [() => gapHistory(gallery.convectionDiffusion(4), { nev: 1 }), /must be symmetric/],
      [() => gapHistory(gallery.laplacian(40), { nev: 1 }), /at most 1000/],
      [() => gapHistory(null, { nev: 1 }), /P must be an operator/],
      [() => gapHistory(A, {}), /nev must be/],
      [() => gapHistory(A, { nev: 1, steps: 0 }), /steps must be/],
      [() => gapHistory(A, { nev: 1, start: [1] }), /start must have 9/],
    ]
  ) assert.throws(call, (error) => error instanceof InputError && message.test(error.message));
});
