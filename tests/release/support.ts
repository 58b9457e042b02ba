import assert from "node:assert/strict";
import type { Complex, NdArray, Operator, Result } from "../../mod.ts";

export const range = (n: number, f: (j: number) => number = (j) => j + 1): number[] =>
  Array.from({ length: n }, (_, j) => f(j));

export const list = (x: NdArray): number[] => range(x.size, (i) => x.get(i));

export const reals = (values: readonly Complex[]): number[] => values.map(({ re }) => re);

export function near(actual: readonly number[], expected: readonly number[], within = 1e-7): void {
  const isNear = (x: number, j: number) =>
    Math.abs(x - expected[j]) <= within * (1 + Math.abs(expected[j]));
  assert.ok(actual.length === expected.length && actual.every(isNear), `${actual} ≠ ${expected}`);
}

/** The result has these real parts, unit vectors, and true residuals within their tolerances. */
export function assertPairs(A: Operator, result: Result, expected: readonly number[]): void {
  const { values, vectors, residuals, tolerances } = result;
  near(reals(values), expected, 1e-6);
  assert.deepEqual(vectors.re.shape, [A.n, values.length]);
  values.forEach(({ re, im }, j) => {
    const x = list(vectors.re.pick(null, j));
    const y = vectors.im ? list(vectors.im.pick(null, j)) : x.map(() => 0);
    const Ax = A.apply({ re: x, im: y });
    const residual = Math.hypot(
      ...x.map((_, i) => Ax.re.get(i) - re * x[i] + im * y[i]),
      ...x.map((_, i) => Ax.im!.get(i) - re * y[i] - im * x[i]),
    );
    near([Math.hypot(...x, ...y), residuals[j]], [1, residual], 1e-10);
    assert.ok(residuals[j] <= tolerances[j]);
  });
}

export function testInFolder(name: string, test: (folder: string) => Promise<void>): void {
  Deno.test(name, async () => {
    const folder = await Deno.makeTempDir();
    try {
      await test(folder);
    } finally {
      await Deno.remove(folder, { recursive: true });
    }
  });
}
