import assert from "node:assert/strict";
import { logError, logMinimax } from "../../lib/theory/minimax.ts";
import { convergenceRate, gallery, gapBound, gmresPolynomial } from "../../mod.ts";

const close = (a, b, tolerance) => assert.ok(Math.abs(a / b - 1) <= tolerance, `${a} ≠ ${b}`);

Deno.test("for one eigenvalue the bound is tan θ over a Chebyshev polynomial", () => {
  const spectrum = [1, 2, 50, 101], components = [2, 1, -2, 2];
  for (const dimension of [2, 3, 10, 200]) {
    const chebyshev = Math.cosh((dimension - 1) * Math.acosh(101 / 99));
    close(gapBound(spectrum, { nev: 1, components, dimension }), 1.5 / chebyshev, 1e-6);
  }
});

Deno.test("the best constant p agrees with a direct search", () => {
  for (const wanted of [[0.5, 0.2], [0.9, 0.5, -1], [0.5, 3]]) {
    const alpha = Array.from(
      { length: 401 },
      (_, i) => wanted.reduce((product, w) => product * (1 + i / 400 - w), 1),
    );
    const [low, high] = [Math.min(...alpha.map(Math.abs)), Math.max(...alpha.map(Math.abs))];
    const best = Math.exp(logMinimax(wanted, [1, 2], 0));
    if (wanted[1] < 1) close(best, (high - low) / (high + low), 1e-4);
    else assert.ok(best >= (high - low) / (high + low));
  }
});

Deno.test("q is 1 at the wanted values, and is 1 − α·p as written", () => {
  const wanted = [0.9, 0.5, 0.1], roots = [1, 1.5, 4], f = logError(wanted, roots);
  for (const w of wanted) assert.ok(Math.abs(f(w)) < 1e-13);
  const alpha = (z) => wanted.reduce((product, w) => product * (z - w), 1);
  const p = (z) =>
    roots.reduce(
      (sum, r) => sum + roots.reduce((l, s) => s === r ? l : l * (z - s) / (r - s), 1) / alpha(r),
      0,
    );
  for (const z of [1.2, 3, 9]) close(Math.exp(f(z)), Math.abs(1 - alpha(z) * p(z)), 1e-11);
});

Deno.test("the constant C₁ by hand", () => {
  // ψ(3) = 2ψ(2) − ψ(1) for a line ψ, and one shift at 5 makes q(3) = 1 − α(3)/α(5).
  const options = { nev: 2, components: [1, 4, 2], dimension: 4, shifts: [5] };
  close(gapBound([1, 2, 3], options), 2 * Math.hypot(1 / 1, 2 / 4) * (1 - 2 / 12), 1e-14);
});

Deno.test("the bound falls at the rate ρ, far below the rounding level", () => {
  const A = gallery.clustered(), spectrum = gallery.spectrum(A), components = Array(100).fill(1);
  const options = { nev: 5, polynomial: gmresPolynomial(A, { degree: 8, start: components }) };
  const [a, b] = [200, 220].map((dimension) =>
    gapBound(spectrum, { ...options, components, dimension })
  );
  assert.ok(a < 1e-20);
  close((b / a) ** (1 / 20), convergenceRate(spectrum, options).rho, 1e-3);
});

Deno.test("the bound is ∞ where the theory is silent", () => {
  const bound = (spectrum, more) =>
    gapBound(spectrum, { nev: 2, components: [1, 1, 1, 1], dimension: 4, ...more });
  assert.ok(bound([1, 2, 3, 4]) < Infinity);
  assert.equal(bound([1, 2, 3, 4], { dimension: 3 }), Infinity);
  assert.equal(bound([1, 2, 3, 4], { components: [0, 1, 1, 1] }), Infinity);
  assert.equal(bound([1, 2, 3, 4], { shifts: [1] }), Infinity);
  assert.equal(bound([1, 2, 3, 4], { shifts: [2] }), Infinity);
  assert.equal(bound([1, 1, 3, 4]), Infinity);
  assert.equal(bound([1, 2, -3, 4]), Infinity);
});
