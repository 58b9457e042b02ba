import assert from "node:assert/strict";
import { eigs, gallery, matrix, operator, scale, shift, sum } from "../../mod.ts";
import { assertSolved, range } from "../solver/support.ts";

/** The same operator as a complex function, and a count of its calls. */
function asFunction(A, symmetric = false) {
  const count = { calls: 0 };
  const apply = (x, out) => {
    const y = A.apply(x);
    out.re.set(y.re.data);
    out.im.set(y.im.data);
    count.calls++;
  };
  return [operator({ n: A.n, complex: true, symmetric, apply }), count];
}

/** A ring of n sites with a phase φ on each link, plus c·I: its eigenvalues are c − 2cos(2πj/n + φ). */
function ring(n, phi, c) {
  const [here, next] = [range(n, (j) => j), range(n, (j) => (j + 1) % n)];
  const each = (...values) => values.flatMap((value) => range(n, () => value));
  const A = matrix({
    n,
    rows: [...here, ...next, ...here],
    columns: [...next, ...here, ...here],
    values: each(-Math.cos(phi), -Math.cos(phi), c.re),
    imag: each(-Math.sin(phi), Math.sin(phi), c.im),
  });
  const value = (j) => ({ re: c.re - 2 * Math.cos(2 * Math.PI * j / n + phi), im: c.im });
  return [A, range(n, value)];
}

Deno.test("a complex function is solved, Hermitian or not, and each call counts once", async () => {
  for (const im of [0, 0.01]) {
    const [A, spectrum] = ring(300, 0.003, { re: 2.01, im });
    const [F, count] = asFunction(A, im === 0);
    const result = await eigs(F, { nev: 3 });
    assertSolved(A, result, spectrum);
    assert.equal(result.work.mvps, count.calls);
    if (im === 0) assert.ok(result.values.every((value) => value.im === 0));
  }
});

Deno.test("a complex function composes, and takes a vector with no imaginary part", () => {
  const [A] = ring(5, 0.3, { re: 1, im: 2 }), [F] = asFunction(A);
  const x = { re: [1, 2, 3, 4, 5] };
  assert.deepEqual(F.apply(x), A.apply(x));
  const [zero, y] = [sum(shift(F, 2), scale(A, -1)), gallery.diagonal([-2, -2, -2, -2, -2])]
    .map((M) => M.apply(x));
  for (let i = 0; i < 5; i++) {
    assert.ok(Math.hypot(zero.re.get(i) - y.re.get(i), zero.im.get(i)) < 1e-14);
  }
  assert.throws(() => F.apply(x.re), /this operator is complex/);
});

Deno.test("a complex function that is misused is refused", async () => {
  const cases = [
    [(x) => ({ re: x.re, im: x.im }), /returned a vector instead/],
    [(x, out) => void (out.re = x.re), /write into the arrays out.re and out.im/],
    [(_, out) => void (out[0] = 1), /write into the arrays out.re and out.im/],
    [(_, out) => void (out.im[1] = NaN), /out.im\[1\] must be a finite number/],
    [() => Promise.resolve(), /returned a promise/],
  ];
  for (const [apply, message] of cases) {
    const F = operator({ n: 2, complex: true, apply });
    assert.throws(() => F.apply({ re: [1, 2] }), { name: "InputError", message });
  }
  assert.throws(() => operator({ n: 2, complex: 1, apply() {} }), /complex must be one of/);
  const [notHermitian] = asFunction(ring(300, 0, { re: 3, im: 1 })[0], true);
  await assert.rejects(eigs(notHermitian), /declared (symmetric|Hermitian)/);
});

Deno.test("a real function with a complex target keeps to maxProducts", async () => {
  const A = gallery.convectionDiffusion(30);
  for (const [degree, maxProducts] of [["auto", 150], ["auto", 600], [0, 300], [20, 500]]) {
    let calls = 0;
    const F = operator({ n: A.n, apply: (x, out) => (calls++, out.set(A.apply(x).data)) });
    const { status, work } = await eigs(F, {
      nev: 4,
      target: { re: 1, im: 1 },
      degree,
      maxProducts,
    });
    assert.deepEqual([status, work.mvps], ["exhausted", calls]);
    assert.ok(calls > maxProducts / 2 && calls <= maxProducts, `${calls} of ${maxProducts}`);
  }
});
