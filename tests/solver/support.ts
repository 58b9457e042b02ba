/** Independent checks of a result: the wanted set against a reference, and residuals from the entries. */

import assert from "node:assert/strict";
import { type Complex, type Matrix, readMatrix, type Result } from "../../mod.ts";
import { hasMatrices, MATRICES as FOLDER } from "../data/locate.ts";

export const haveMatrices = hasMatrices;

// deno-fmt-ignore
export const SET_A = [
  "af23560", "s1rmq4m1", "e05r0100", "wang4", "pde2961", "orsirr_1", "1138_bus",
  "add32", "rdb1250", "sherman5", "lund_a", "bfw782a", "young1c", "qc324",
];
// deno-fmt-ignore
export const SET_B = [
  "e20r0000", "memplus", "conf5_0-4x4-10", "bcspwr10", "olm1000",
  "cryg2500", "west0479", "s3rmt3m3", "bcsstk18", "mhd1280b",
];

export const asComplex = (z: number | Complex): Complex =>
  typeof z === "number" ? { re: z, im: 0 } : z;

export const range = <T>(n: number, f: (j: number) => T): T[] =>
  Array.from({ length: n }, (_, j) => f(j));

/** A public matrix, its 2-norm, and the reference eigenvalues for each `which` that has them. */
export async function publicMatrix(name: string) {
  const A = await readMatrix(new URL(`${name}.mtx.gz`, FOLDER));
  const file = JSON.parse(await Deno.readTextFile(new URL(`${name}.ref.json`, FOLDER)));
  const list = (key: string): Complex[] => file[key]?.map(([re, im]: number[]) => ({ re, im }));
  const reference = {
    SM: list("smallestMagnitude"),
    LM: list("largestMagnitude"),
    LR: list("largestReal"),
    SR: list("smallestReal"),
  };
  return { A, norm: file.norm2 as number, reference };
}

/**
 * How many of the first nev values are right. Each must match its own reference value, and be as
 * wanted as the reference value in its place, so ties may be broken either way.
 */
export function countRight(
  { values, request: { nev, which, target } }: Result,
  spectrum: readonly (number | Complex)[],
  within: (size: number) => number,
): number {
  const key = ({ re, im }: Complex) =>
    ({ SM: Math.hypot(re - target.re, im - target.im), LM: -Math.hypot(re, im), LR: -re, SR: re })[
      which
    ];
  const sorted = spectrum.map(asComplex).sort((a, b) => key(a) - key(b));
  const slack = (z: Complex) => within(Math.hypot(z.re, z.im));
  const cut = key(sorted[nev - 1]);
  const unused = sorted.filter((z) => key(z) <= cut + slack(z));
  const sure = sorted.filter((z) => key(z) < cut - 2 * slack(z));
  let matched = 0;
  for (const value of values.slice(0, nev)) {
    const gaps = unused.map((z) => Math.hypot(z.re - value.re, z.im - value.im));
    const at = gaps.indexOf(Math.min(...gaps));
    if (at >= 0 && gaps[at] <= slack(unused[at])) matched += unused.splice(at, 1).length;
  }
  return Math.min(matched, nev - sure.filter((z) => unused.includes(z)).length);
}

/** A long row's plain sum would have more rounding in it than the residual that it checks. */
function compensatedSum(terms: readonly number[]): number {
  let [sum, lost] = [0, 0];
  for (const term of terms) {
    const next = sum + term;
    lost += Math.abs(sum) > Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
  }
  return sum + lost;
}

/** ‖Ax − λx‖ and ‖x‖ for pair j, by plain loops over A's entries. */
function normsOf({ csr: { n, indptr, indices, data, imag } }: Matrix, result: Result, j: number) {
  const { re, im } = result.vectors, value = result.values[j];
  let [residual, norm] = [0, 0];
  for (let i = 0; i < n; i++) {
    const [x, y] = [re.get(i, j), im?.get(i, j) ?? 0];
    const p = [value.im * y, -value.re * x];
    const q = [-value.re * y, -value.im * x];
    for (let k = indptr[i]; k < indptr[i + 1]; k++) {
      const [u, v] = [re.get(indices[k], j), im?.get(indices[k], j) ?? 0];
      p.push(data[k] * u - (imag?.[k] ?? 0) * v);
      q.push(data[k] * v + (imag?.[k] ?? 0) * u);
    }
    residual = Math.hypot(residual, compensatedSum(p), compensatedSum(q));
    norm += x * x + y * y;
  }
  // Not an object literal, which after a long loop can meet the fault of tests/engine/fault.js.
  return Float64Array.of(residual, Math.sqrt(norm));
}

/** ‖Ax − λx‖ and ‖x‖ for each pair. */
export function recompute(A: Matrix, result: Result) {
  return result.values.map((_, j) => normsOf(A, result, j))
    .map(([residual, norm]) => ({ residual, norm }));
}

/** An upper bound on ‖A‖₂ for the rounding floor: the largest row sum. */
function rowSum({ csr: { n, indptr, data, imag } }: Matrix): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += Math.hypot(data[k], imag?.[k] ?? 0);
    largest = Math.max(largest, sum);
  }
  return largest;
}

/** The vectors have unit norm and the residuals are the true ones; if `met`, within tolerance too. */
export function assertResiduals(A: Matrix, result: Result, met = true): void {
  const { tol, atol } = result.request;
  const rounding = Number.EPSILON * rowSum(A);
  // The solver's own sums are plain ones, whose rounding grows with the length of a row.
  const longest = A.csr.indptr.reduce((most, end, i, ends) =>
    Math.max(most, end - (ends[i - 1] ?? 0))
  );
  assert.deepEqual(result.vectors.re.shape, [A.n, result.values.length]);
  recompute(A, result).forEach(({ residual, norm }, j) => {
    const { re, im } = result.values[j];
    const claimed = result.residuals[j];
    assert.ok(Math.abs(norm - 1) < 1e-12, `vector ${j} has norm ${norm}`);
    assert.ok(
      Math.abs(residual - claimed) <= 1e-6 * residual + Math.max(10, longest / 10) * rounding,
      `residual ${j} is ${residual}, reported as ${claimed}`,
    );
    const allowed = Math.max(tol * Math.hypot(re, im), atol, 100 * rounding) + 10 * rounding;
    assert.ok(!met || residual <= allowed, `residual ${j} is ${residual}, above ${allowed}`);
  });
}

/** The status, the wanted eigenvalues, and the residuals. */
export function assertSolved(
  A: Matrix,
  result: Result,
  spectrum: readonly (number | Complex)[],
  { status = "converged", relative = 1e-7, absolute = 1e-12 * rowSum(A) } = {},
): void {
  assert.equal(result.status, status, result.warnings.join(" "));
  const right = countRight(result, spectrum, (size) => relative * size + absolute);
  assert.equal(right, result.request.nev, `got ${JSON.stringify(result.values)}`);
  assertResiduals(A, result);
}
