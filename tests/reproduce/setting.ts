/** The paper's problems and its way of solving them, for the tests and `deno task reproduce`. */

import { abs, type Complex, distance } from "../../lib/dense/complex.ts";
import { eigs, type EigsOptions, gallery, type Matrix, readMatrix } from "../../mod.ts";
import type { NdArray, Result } from "../../mod.ts";
import { MATRICES, readReference } from "../data/locate.ts";

export interface Problem {
  A: Matrix;
  /** The eigenvalues nearest 0, in order, well past the 15 that are wanted. */
  smallest: Complex[];
  /** The paper's rtol. */
  atol: number;
}

/** Arnoldi(50, 20) for 15 eigenvalues. */
export const SHAPE = { nev: 15, maxDim: 50, keep: 20 } as const;

const known = (A: Matrix, atol: number): Problem => ({
  A,
  smallest: gallery.spectrum(A, { count: 30 }),
  atol,
});

export const example1 = (N: number): Problem =>
  known(gallery.convectionDiffusion(N), 1e-8 * 800 * (N + 1) ** 2);
export const example4 = (): Problem => known(gallery.integers(1000), 1e-8);
export const example6 = (): Problem => known(gallery.integers(10_000), 1e-8);
export const example7 = (): Problem => known(gallery.outlier(), 1e-8 * 20_000);

export async function publicProblem(name: string): Promise<Problem> {
  const { smallestMagnitude, norm2 } = readReference(name);
  return {
    A: await readMatrix(new URL(`${name}.mtx.gz`, MATRICES)),
    smallest: smallestMagnitude.map(([re, im]: number[]) => ({ re, im })),
    atol: 1e-8 * norm2,
  };
}

/** Example 4's start vector, which all but hides the largest 100 eigenvalues from GMRES. */
export function skewed(seed: number): NdArray {
  const b = gallery.randomVector(1000, { seed });
  for (let i = 900; i < 1000; i++) b.set(i, b.get(i) / 100);
  return b;
}

/**
 * The outlier's share of the start vector sets how near π₁ comes to it. This share gives the roots
 * that Example 9 reports: about 19,700 at degree 5, and 19,991 at degree 6.
 */
export function example9Start(seed: number): NdArray {
  const b = gallery.randomVector(10_000, { seed });
  b.set(9999, 0.28);
  return b;
}

export interface Trial {
  result: Result;
  /** Whether the residuals met the tolerance. */
  met: boolean;
  /** How many of the 15 wanted eigenvalues came back. */
  right: number;
  /** The largest ‖Ax − λx‖, recomputed here. */
  residual: number;
}

/** One solve in the paper's setting: no damping, no added roots and no search unless asked for. */
export async function trial({ A, smallest, atol }: Problem, options: EigsOptions): Promise<Trial> {
  const result = await eigs(A, {
    ...SHAPE,
    tol: 0,
    atol,
    damping: false,
    stabilize: false,
    extraction: "ritz",
    verify: false,
    ...options,
  });
  return {
    result,
    met: result.status === "unverified",
    right: countRight(result.values, smallest),
    residual: Math.max(...result.values.map((_, j) => residual(A, result, j))),
  };
}

/** The paper's tolerance is loose, so a value claims the nearest free eigenvalue within 1%. */
export function countRight(values: readonly Complex[], smallest: readonly Complex[]): number {
  const edge = abs(smallest[SHAPE.nev - 1]) * (1 + 1e-9), free = [...smallest];
  const right = values.filter((value) => {
    free.sort((a, b) => distance(a, value) - distance(b, value));
    return distance(free[0], value) <= 0.01 * abs(free[0]) && abs(free.shift()!) <= edge;
  });
  return Math.min(right.length, SHAPE.nev);
}

function residual(A: Matrix, { values, vectors }: Result, j: number): number {
  const x = { re: vectors.re.pick(null, j), im: vectors.im?.pick(null, j) };
  const y = A.apply(x), { re, im } = values[j];
  let sum = 0;
  for (let i = 0; i < A.n; i++) {
    const a = x.re.get(i), b = x.im?.get(i) ?? 0;
    sum += (y.re.get(i) - re * a + im * b) ** 2 + ((y.im?.get(i) ?? 0) - re * b - im * a) ** 2;
  }
  return Math.sqrt(sum);
}
