import assert from "node:assert/strict";
import {
  doublePreconditioned,
  gallery,
  gmresPolynomial,
  matrix,
  polyPreconditioned,
  stabilize,
  tau,
} from "../../mod.ts";
import { range } from "../solver/support.ts";

const values = range(300, (j) => j + 1);
const D = gallery.diagonal(values);
const b = range(300, (j) => Math.sin(j * j + 1));
const c = range(300, (j) => Math.cos(3 * j));
const total = (list) => list.reduce((s, t) => s + t, 0);
const unit = (v) => v.map((x) => x / Math.hypot(...v));

/** The normal equations of GMRES for a diagonal matrix: Σ weight·conj(λ)^k·π(λ) = 0, k = 1…d. */
function assertMinimal(p, spectrum, weights) {
  const size = Math.max(...spectrum.map(({ re, im }) => Math.hypot(re, im)));
  for (let k = 1; k <= p.degree; k++) {
    const terms = spectrum.map((z, j) => {
      const { re, im } = p.evaluate(z);
      const [x, y] = [z.re - p.target.re, z.im - p.target.im];
      const [r, angle] = [weights[j] * (Math.hypot(x, y) / size) ** k, -k * Math.atan2(y, x)];
      return [
        r * (re * Math.cos(angle) - im * Math.sin(angle)),
        r * (re * Math.sin(angle) + im * Math.cos(angle)),
      ];
    });
    const scale = total(terms.map((term) => Math.hypot(...term)));
    for (const part of [0, 1]) {
      assert.ok(Math.abs(total(terms.map((term) => term[part]))) < 1e-8 * scale);
    }
  }
}

const real = values.map((re) => ({ re, im: 0 }));

Deno.test("the polynomial is the one that GMRES minimizes, for each kind of start", () => {
  const cases = [
    [{ start: b }, (j) => b[j] ** 2],
    [{ start: [b, c] }, (j) => unit(b)[j] ** 2 + unit(c)[j] ** 2],
    [{ start: b, damping: { power: 2 } }, (j) => (values[j] ** 2 * b[j]) ** 2],
    [{ start: b, damping: { alpha: 40 } }, (j) => ((values[j] + 40) * b[j]) ** 2],
    [{ start: b, target: 50.5 }, (j) => b[j] ** 2],
    [{ start: b, target: { re: 50, im: 20 } }, (j) => b[j] ** 2],
  ];
  for (const [options, weight] of cases) {
    const p = gmresPolynomial(D, { degree: 8, ...options });
    assert.equal(p.degree, 8);
    assert.deepEqual(p.evaluate(options.target ?? 0), { re: 1, im: 0 });
    assertMinimal(p, real, range(300, weight));
  }
});

const spiral = range(150, (j) => ({ re: j + 1, im: 30 * Math.sin(j) }));
const rotations = matrix({
  n: 300,
  rows: range(150, (j) => [2 * j, 2 * j, 2 * j + 1, 2 * j + 1]).flat(),
  columns: range(150, (j) => [2 * j, 2 * j + 1, 2 * j, 2 * j + 1]).flat(),
  values: spiral.flatMap(({ re, im }) => [re, -im, im, re]),
});

Deno.test("conjugate roots stay together, and are applied in real arithmetic", () => {
  const p = gmresPolynomial(rotations, { degree: 15 });
  assert.ok(!p.complex && p.roots.some(({ im }) => im > 0));
  p.roots.forEach(({ re, im }, i) => im > 0 && assert.deepEqual(p.roots[i + 1], { re, im: -im }));
  // Each block multiplies b[2j] + i·b[2j+1] by its eigenvalue.
  const y = polyPreconditioned(rotations, p).apply(b);
  spiral.forEach((z, j) => {
    const { re, im } = p.evaluate(z);
    assert.ok(Math.abs(y.get(2 * j) - (re * b[2 * j] - im * b[2 * j + 1])) < 1e-12);
  });
});

Deno.test("roots are in Leja order, even where products of distances overflow", () => {
  const { roots } = gmresPolynomial(gallery.diagonal(values.map((x) => 1e30 * x)), { degree: 40 });
  const x = roots.map(({ re }) => re);
  assert.equal(x[0], Math.max(...x));
  for (let i = 1; i < x.length; i++) {
    const merits = x.slice(i).map((y) =>
      total(x.slice(0, i).map((z) => Math.log(Math.abs(y - z))))
    );
    assert.ok(merits[0] >= Math.max(...merits) - 1e-9);
  }
  assert.throws(() => roots.push(roots[0]), TypeError);
});

Deno.test("pof is the product of the other factors, and sets the number and place of added roots", () => {
  const p = gmresPolynomial(gallery.diagonal([...values, 5000]), { degree: 35 });
  const x = p.roots.map(({ re }) => re);
  const logs = x.map((y, j) =>
    total(x.map((z, i) => i === j ? 0 : Math.log10(Math.abs(1 - y / z))))
  );
  logs.forEach((log, j) => assert.ok(Math.abs(p.log10Pof[j] - log) < 1e-9));

  const q = stabilize(p);
  const copies = Math.ceil((logs[0] - 4) / 14);
  assert.ok(copies >= 3 && logs.slice(1).every((log) => log < 4));
  const places = q.roots.flatMap(({ re }, i) => re === x[0] ? [i] : []);
  assert.deepEqual([places.length, places.at(-1)], [1 + copies, q.degree - 1]);
  const gaps = places.slice(1).map((place, i) => place - places[i]);
  assert.ok(Math.max(...gaps) - Math.min(...gaps) <= 1);
  assert.deepEqual(q.roots.filter((_, i) => !q.added[i]), p.roots);
  assert.deepEqual(stabilize(q).roots, q.roots);
});

Deno.test("the double polynomial is π₂(1 − π₁), from degrees or from its parts", () => {
  const inner = gmresPolynomial(D, { degree: 4 });
  const outer = gmresPolynomial(tau(D, inner), { degree: 5 });
  const built = [
    doublePreconditioned(D, { polynomials: [inner, outer] }),
    polyPreconditioned(tau(D, inner), outer),
  ];
  for (const P of built) {
    assert.deepEqual([P.base, P.polynomial.degree], [D, 20]);
    const y = P.apply(b);
    values.forEach((z, j) => {
      const expected = outer.evaluate(1 - inner.evaluate(z).re).re;
      assert.ok(Math.abs(y.get(j) - expected * b[j]) < 1e-11);
    });
  }
  const { polynomial } = doublePreconditioned(D, {
    degrees: [4, 5],
    start: b,
    damping: [false, {}],
  });
  const taus = values.map((z) => ({ re: 1 - polynomial.inner.evaluate(z).re, im: 0 }));
  assertMinimal(polynomial.inner, real, b.map((x) => x * x));
  assertMinimal(polynomial.outer, taus, b.map((x, j) => (taus[j].re * x) ** 2));
});

Deno.test("GMRES that ends early, stagnates or meets a zero eigenvalue gives finite roots and a note", () => {
  const sorted = (p) => p.roots.map(({ re }) => +re.toFixed(9)).sort();
  const few = gmresPolynomial(gallery.diagonal(range(90, (j) => 1 + j % 3)), { degree: 10 });
  assert.deepEqual(sorted(few), [1, 2, 3]);
  assert.match(few.notes.join(), /ended after 3/);
  const singular = gmresPolynomial(gallery.diagonal(range(90, (j) => j % 3)), { degree: 10 });
  assert.deepEqual(sorted(singular), [1, 2]);

  const n = 64;
  const cyclic = matrix({
    n,
    rows: range(n, (i) => (i + 1) % n),
    columns: range(n, (i) => i),
    values: range(n, () => 1),
  });
  const p = gmresPolynomial(cyclic, { degree: 10, start: range(n, (i) => i === 0 ? 1 : 0) });
  assert.ok(p.degree === 10 && p.roots.every(({ re, im }) => Number.isFinite(re + im)));
  assert.match(p.notes.join(), /no progress/);
});

Deno.test("bad options are refused", () => {
  assert.throws(() => gmresPolynomial(D, {}), /degree must be/);
  assert.throws(
    () => gmresPolynomial(D, { degree: 3, start: [b, [1]] }),
    /start\[1\] must have 300/,
  );
  assert.throws(() => doublePreconditioned(D, { degrees: 6 }), /degrees must be a pair/);
  assert.throws(() => polyPreconditioned(D, [1, 2]), /polynomial/);
});
