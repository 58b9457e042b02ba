/** The check of an answer against the reference and the matrices' entries. All solvers get the same. */

import { abs, complex, distance, ZERO } from "../../lib/dense/complex.ts";
import type { Complex, Csr, Result } from "../../mod.ts";
import { countRight } from "../solver/support.ts";
import { uniform } from "../workloads.ts";
import type { Instance } from "./problems.ts";
import type { Columns } from "./protocol.ts";

export const TOL = 1e-8;

export type Solved = Instance & { reference: Complex[] };

export interface Check {
  /** How many of the reference's most wanted values came back, and out of how many. */
  right: number;
  of: number;
  /** Whether as many values came back as were asked for. */
  complete: boolean;
  /** The largest ‖Ax − λBx‖ / (max(|λ|, 10⁻⁸‖A‖/‖B‖)·‖Bx‖), recomputed; null without vectors. */
  residual: number | null;
  /** Whether every residual is within what `eigs` promises. */
  accurate: boolean;
  /** For a Hermitian A and no B, an estimate of the longest row of XᴴX − I. */
  overlap: number | null;
}

export function check(problem: Solved, values: Complex[], vectors: Columns | null): Check {
  const { A, B, options, reference } = problem, tol = options.tol as number ?? TOL;
  const normA = problem.norm ?? largestRowSum(A.csr), normB = B ? largestRowSum(B.csr) : 1;
  const asked = options.nev as number ?? reference.length, of = Math.min(asked, reference.length);
  const { which = "SM", target: given = ZERO } = options as {
    which?: string;
    target?: Complex | number;
  };
  const target = typeof given === "number" ? complex(given) : given;
  const key = (z: Complex) =>
    ({ SM: distance(z, target), LM: -abs(z), LR: -z.re, SR: z.re })[which]!;
  const ranked = {
    values: values.toSorted((a, b) => key(a) - key(b)),
    request: { nev: of, which, target },
  };
  const within = (size: number) => Math.max(1e-5, tol) * size + 1e-12 * normA / normB;
  const counts = {
    right: countRight(ranked as Result, reference, within),
    of,
    complete: options.interval ? values.length === asked : values.length >= asked,
  };
  if (!vectors) return { ...counts, residual: null, accurate: false, overlap: null };
  let residual = 0, accurate = true;
  values.forEach((λ, j) => {
    const x = column(vectors, A.n, j), Bx = B ? times(B.csr, x) : x;
    const gap = norm(addMultiple(times(A.csr, x), complex(-λ.re, -λ.im), Bx));
    const rounding = 110 * Number.EPSILON * (normA + (B ? abs(λ) * normB : 0)) * norm(x);
    // A vector of zeros would meet any tolerance.
    accurate &&= norm(x) > 0 && gap <= Math.max(1.001 * tol * abs(λ) * norm(Bx), rounding);
    residual = Math.max(residual, gap && gap / (Math.max(abs(λ), 1e-8 * normA / normB) * norm(Bx)));
  });
  return {
    ...counts,
    residual,
    accurate,
    overlap: A.symmetric && !B ? overlapOf(vectors, A.n) : null,
  };
}

function largestRowSum({ n, indptr, data, imag }: Csr): number {
  let largest = 0;
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let k = indptr[i]; k < indptr[i + 1]; k++) sum += abs(complex(data[k], imag?.[k]));
    largest = Math.max(largest, sum);
  }
  return largest;
}

const column = ({ re, im }: Columns, n: number, j: number): Columns => ({
  re: re.subarray(j * n, (j + 1) * n),
  im: im && im.subarray(j * n, (j + 1) * n),
});

function dot(x: Float64Array | null, y: Float64Array | null): number {
  let sum = 0;
  if (x && y) { for (let i = 0; i < x.length; i++) sum += x[i] * y[i]; }
  return sum;
}

const norm = ({ re, im }: Columns): number => Math.sqrt(dot(re, re) + dot(im, im));

/** y + cx, in y's place. */
function addMultiple(y: Columns, c: Complex, x: Columns): Columns {
  const add = (part: "re" | "im", factor: number, v: Float64Array | null) => {
    if (!v || factor === 0) return;
    const out = y[part] ??= new Float64Array(v.length);
    for (let i = 0; i < v.length; i++) out[i] += factor * v[i];
  };
  add("re", c.re, x.re), add("re", -c.im, x.im), add("im", c.re, x.im), add("im", c.im, x.re);
  return y;
}

function times({ n, indptr, indices, data, imag }: Csr, x: Columns): Columns {
  const product = (a: Float64Array, v: Float64Array) => {
    const out = new Float64Array(n);
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let k = indptr[i], end = indptr[i + 1]; k < end; k++) sum += a[k] * v[indices[k]];
      out[i] = sum;
    }
    return out;
  };
  const by = (a: Float64Array) => ({ re: product(a, x.re), im: x.im && product(a, x.im) });
  return imag ? addMultiple(by(data), complex(0, 1), by(imag)) : by(data);
}

/**
 * With random signs z, an entry of (XᴴX − I)z is as large as any in its row at least half the time,
 * and it costs two passes over X where XᴴX would cost one for each vector.
 */
function overlapOf(X: Columns, n: number): number {
  const u = uniform(), vectors = Array.from({ length: X.re.length / n }, (_, j) => column(X, n, j));
  let largest = 0;
  for (let probe = 0; probe < 4; probe++) {
    const z = vectors.map(() => u() < 0.5 ? -1 : 1),
      y: Columns = { re: new Float64Array(n), im: null };
    vectors.forEach((x, j) => addMultiple(y, complex(z[j]), x));
    vectors.forEach(({ re, im }, j) => {
      const entry = complex(dot(re, y.re) + dot(im, y.im) - z[j], dot(re, y.im) - dot(im, y.re));
      largest = Math.max(largest, abs(entry));
    });
  }
  return largest;
}
