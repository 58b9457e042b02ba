/**
 * The approximation problem in the bounds: make q = 1 − α·p small, where α vanishes at the wanted
 * values. Formed as written, q would drown in rounding long before it outweighs the bounds'
 * constant. So it is held by the points at which p interpolates 1/α: q = Φ·h, where Φ has those
 * points for roots and h interpolates 1/Φ at the wanted values. No term of that cancels another.
 */

import type { Interval } from "./spectrum.ts";

/** z ↦ log |q(z)|. The first of `wanted` should be the nearest to the roots. */
export function logError(
  wanted: readonly number[],
  roots: readonly number[],
): (z: number) => number {
  // The divided differences of Φ(wanted[0])/Φ, by Leibniz's rule, one root at a time.
  const differences = wanted.map((_, j): number => j === 0 ? 1 : 0);
  for (const root of roots) {
    for (let j = 1; j < wanted.length; j++) {
      differences[j] = (differences[j] * (wanted[0] - root) - differences[j - 1]) /
        (wanted[j] - root);
    }
  }
  return (z) => {
    let log = 0, value = differences.reduceRight((h, d, j) => h * (z - wanted[j]) + d);
    for (const root of roots) {
      value = Math.abs(value * (z - root) / (wanted[0] - root));
      if (value < 1e-100 || value > 1e100) [log, value] = [log + Math.log(value), 1];
    }
    return log + Math.log(Math.abs(value));
  };
}

/** Where f, which rises and then falls, is largest in [a, b]; by golden section. */
function peak(f: (z: number) => number, a: number, b: number): number {
  const ends = [a, b], ratio = (3 - Math.sqrt(5)) / 2;
  let x = a + ratio * (b - a), best = f(x);
  for (let i = 0; i < 20; i++) {
    const y = x + ratio * (b - x), value = f(y);
    if (value > best) [a, x, best] = [x, y, value];
    else [a, b] = [y, a];
  }
  return ends.find((end) => f(end) >= best) ?? x;
}

/** ∏(z − above)/∏(z − below), leaving out a zero factor. Interlacing points keep it in range. */
function quotient(z: number, above: readonly number[], below: readonly number[]): number {
  let value = 1;
  for (let i = 0; i < above.length || i < below.length; i++) {
    value *= (z - (above[i] ?? z) || 1) / (z - (below[i] ?? z) || 1);
  }
  return value;
}

/**
 * The log of min max |q| on `interval`, over p of the given degree. The best q has peaks of equal
 * height, so Newton's method moves the roots to level them (Maehly's method). The highest peak of
 * any q is at least the minimum, so the answer errs upwards.
 */
export function logMinimax(wanted: readonly number[], interval: Interval, degree: number): number {
  const [low, high] = interval, count = degree + 1;
  if (low === high) return -Infinity;
  let roots = Array.from(
    { length: count },
    (_, i) => low + (high - low) * Math.sin(Math.PI * (2 * i + 1) / (4 * count)) ** 2,
  );
  let best = Infinity;
  for (let sweep = 0; sweep < 100; sweep++) {
    const f = logError(wanted, roots), fences = [low, ...roots, high];
    const peaks = fences.slice(1).map((b, i) => peak(f, fences[i], b));
    const heights = peaks.map(f), highest = Math.max(...heights);
    if (highest < best) best = highest;
    if (!(highest - Math.min(...heights) > 1e-4)) break;
    // Σ moveₗ/(peakᵢ − rootₗ) + constant = heightᵢ is a rational interpolation problem.
    const weights = peaks.map((x, i) => (heights[i] - highest) * quotient(x, roots, peaks));
    const moves = roots.map((r) =>
      quotient(r, peaks, roots) * weights.reduce((sum, w, i) => sum + w / (r - peaks[i]), 0)
    );
    // No two neighbours may close more than half the distance between them.
    const closing = peaks.map((_, i) =>
      2 * ((moves[i - 1] ?? 0) - (moves[i] ?? 0)) / (fences[i + 1] - fences[i])
    );
    const step = 1 / Math.max(1, ...closing);
    roots = roots.map((r, l) => r + step * moves[l]);
  }
  return best;
}
