import assert from "node:assert/strict";
import { containmentGap, convergenceRate, doublePreconditioned, gallery } from "../../mod.ts";
import { gapBound, gapRatio, gmresPolynomial, InputError } from "../../mod.ts";

const near = (a, b, tolerance = 1e-14) => assert.ok(Math.abs(a - b) <= tolerance, `${a} ≠ ${b}`);

Deno.test("the gap is the sine of the largest angle, from any basis", () => {
  const plane = [[1, 0, 0, 0], [5, 1e-3, 0, 0]];
  near(containmentGap([3, 0, 4, 0], plane), 0.8);
  near(containmentGap([[3, 0, 4, 0], [0, 12, 0, 5]], plane), 0.8);
  near(containmentGap([2, 7, 0, 0], plane), 0);
  assert.equal(containmentGap(plane, [1, 0, 0, 0]), 1);
  near(containmentGap([1, 0, 1e-12, 0], plane), 1e-12, 1e-15);
});

Deno.test("the gap takes complex vectors and ndarrays", () => {
  const u = { re: [1, 0], im: [0, 1] };
  near(containmentGap(u, { re: [0, -1], im: [1, 0] }), 0);
  near(containmentGap(u, { re: [1, 0], im: [0, -1] }), 1);
  near(containmentGap(u, [1, 0]), Math.SQRT1_2);
  near(containmentGap(gallery.randomVector(9), gallery.randomVector(9).data), 0);
});

Deno.test("the rate by hand, for a spectrum in any order and of either sign", () => {
  assert.deepEqual(convergenceRate([11, 1, 3, 2], { nev: 2 }), {
    wanted: [1, 2],
    unwanted: [3, 11],
    K: 9,
    rho: 0.5,
    rhoPerProduct: 0.5,
  });
  assert.equal(convergenceRate(Float64Array.of(-11, -1, -3, -2), { nev: 2 }).rho, 0.5);
  assert.equal(convergenceRate([-5, 1, 5], { nev: 1 }).rho, 1);
  assert.equal(convergenceRate([1, 2, 2], { nev: 1 }).rho, 0);
});

Deno.test("the wanted eigenvalues are those nearest the polynomial's target", () => {
  const A = gallery.integers(200), spectrum = gallery.spectrum(A);
  const polynomial = gmresPolynomial(A, { degree: 6, target: 201 });
  const { wanted, rho, rhoPerProduct } = convergenceRate(spectrum, { nev: 2, polynomial });
  assert.deepEqual(wanted, [polynomial.evaluate(199).re, polynomial.evaluate(200).re]);
  near(rhoPerProduct ** 6, rho);
});

Deno.test("a second level of polynomial widens the gap again", () => {
  const A = gallery.integers(5000), spectrum = gallery.spectrum(A);
  const double = doublePreconditioned(A, { degrees: [4, 4] }).polynomial;
  const [plain, once, twice] = [null, double.inner, double]
    .map((polynomial) => gapRatio(spectrum, { nev: 3, keep: 5, polynomial }));
  near(plain, (6 - 3) / (5000 - 6));
  assert.ok(once > 5 * plain && twice > 5 * once);
});

Deno.test("bad input is named", () => {
  const bound = (more) => gapBound([1, 2], { nev: 1, components: [1, 1], dimension: 2, ...more });
  for (
    const [call, message] of [
      [() => containmentGap([1, 0], [1, 0, 0]), /V must have 2 entries/],
      [() => containmentGap([1, 0], [[1, 2], [2, 4]]), /V\[1\] depends/],
      [() => containmentGap([1, 0], [[1, 2], [2, 5], [0, 1]]), /V\[2\] depends/],
      [() => containmentGap([0, 0], [1, 0]), /U must not be the zero/],
      [() => containmentGap("u", [1, 0]), /U must be/],
      [() => convergenceRate(gallery.clustered(), { nev: 1 }), /spectrum must be/],
      [() => convergenceRate([1, 2], { nev: 2 }), /nev must be/],
      [() => convergenceRate([1, NaN], { nev: 1 }), /spectrum\[1\]/],
      [() => convergenceRate([1, { re: 2, im: 1 }], { nev: 1 }), /must be real/],
      [() => convergenceRate([1, 2], { nev: 1, polynomial: 3 }), /polynomial must be/],
      [() => gapRatio([1, 2, 3], { nev: 2, keep: 1 }), /keep must be/],
      [() => gapRatio([1, 2, 3], { nev: 1, k: 2 }), /unknown key/],
      [() => bound({ components: [1] }), /components must have 2/],
      [() => bound({ shifts: [NaN] }), /shifts\[0\]/],
      [() => bound({ dimension: 0 }), /dimension must be/],
    ]
  ) assert.throws(call, (error) => error instanceof InputError && message.test(error.message));
});
