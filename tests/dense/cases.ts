/** Seeded matrices of the kinds that break dense eigensolvers. */
// deno-lint-ignore-file no-import-prefix

import fc from "npm:fast-check@4.11.0";
import { adjoint, multiply, scaled } from "../../lib/dense/algebra.ts";
import { type Dense, zeros } from "../../lib/dense/matrix.ts";
import { largest, pack } from "../../lib/dense/packed.ts";
import { thinQr } from "../../lib/dense/qr.ts";

export type Random = () => number;
type Entries = (i: number, j: number) => number;

/** Uniform on (−1, 1). */
export function generator(seed: number): Random {
  return () => {
    let x = seed = seed + 0x9e3779b9 | 0;
    x = Math.imul(x ^ x >>> 16, 0x85ebca6b);
    x = Math.imul(x ^ x >>> 13, 0xc2b2ae35);
    return ((x ^ x >>> 16) + 0.5) / 2 ** 31;
  };
}

export function build(rows: number, columns: number, re: Entries, im?: Entries): Dense {
  const A = zeros(rows, columns, im !== undefined);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      A.re.set(i, j, re(i, j));
      A.im?.set(i, j, im!(i, j));
    }
  }
  return A;
}

export const fromRows = (rows: number[][]) =>
  build(rows.length, rows[0].length, (i, j) => rows[i][j]);

export const randomMatrix = (rows: number, columns: number, isComplex: boolean, r: Random) =>
  build(rows, columns, r, isComplex ? r : undefined);

/** Q·A·Qᴴ for a random unitary Q. */
export function disguise(A: Dense, r: Random): Dense {
  const n = A.re.shape[0], { Q } = thinQr(randomMatrix(n, n, A.im !== null, r));
  return multiply(multiply(Q, A), adjoint(Q));
}

/** The same matrix, stored by rows and backwards in the middle of a larger array of NaN. */
export function strided(A: Dense): Dense {
  const [m, n] = A.re.shape;
  const scatter = (plane: Dense["re"]) => {
    const host = zeros(2 * n + 3, m + 2).re;
    host.data.fill(NaN);
    const out = host.transpose(1, 0).lo(1, 2).step(-1, 2).hi(m, n);
    for (let j = 0; j < n; j++) for (let i = 0; i < m; i++) out.set(i, j, plane.get(i, j));
    return out;
  };
  return { re: scatter(A.re), im: A.im && scatter(A.im) };
}

const decades = (r: Random, most: number) => 10 ** (-most * Math.abs(r()));

/** The ratio of neighbouring rows: up to 100, if n of them stay within the range of doubles. */
const grading = (n: number, r: Random) => 10 ** (Math.min(2, 250 / n) * r());

/** Copies of the pair 1 ± i·omega down the diagonal. */
const pairs = (omega: number, above: Entries): Entries => (i, j) =>
  i === j ? 1 : i >> 1 === j >> 1 ? (j - i) * omega : i < j ? above(i, j) : 0;

const FAMILIES: Record<string, (n: number, r: Random) => Entries> = {
  random: (_, r) => r,
  zero: () => () => 0,
  ones: () => () => 1,
  signs: (_, r) => () => Math.round(r()),
  sparse: (_, r) => () => Math.round(0.6 * r()),
  hessenberg: (_, r) => (i, j) => i > j + 1 ? 0 : Math.round(r()),
  repeated: (_, r) => (i, j) => i === j ? Math.round(r()) : 0,
  nearIdentity: (_, r, size = decades(r, 20)) => (i, j) => +(i === j) + size * r(),
  jordan: (_, r) => (i, j) => i === j ? 2 : j === i + 1 ? +(r() > -0.6) : 0,
  lowerShift: () => (i, j) => +(i === j + 1),
  nilpotent: (_, r) => (i, j) => i < j ? r() : 0,
  clustered: (_, r, gap = decades(r, 18)) => (i, j) => i < j ? r() : i === j ? 1 + gap * r() : 0,
  cyclic: (n) => (i, j) => +(i === (j + 1) % n),
  weightedCycle: (n, r) => (i, j) => i === (j + 1) % n ? decades(r, 60) : 0,
  companion: (_, r) => (i, j) => i === 0 ? r() / decades(r, 12) : +(i === j + 1),
  graded: (n, r, ratio = grading(n, r)) => (i, j) => r() * ratio ** ((i + j) / 2),
  unbalanced: (n, r, ratio = grading(n, r)) => (i, j) => r() * ratio ** (i - j),
  wild: (_, r) => () => Math.round(r()) * decades(r, 320),
  hollowTridiagonal: (_, r) => (i, j) => Math.abs(i - j) === 1 ? r() * decades(r, 40) : 0,
  skew: (n, r, e = Array.from({ length: n }, () => decades(r, 12))) => (i, j) =>
    Math.abs(i - j) === 1 ? (i - j) * e[Math.min(i, j)] : 0,
  wilkinson: (n) => (i, j) => i === j ? Math.abs(i - (n - 1) / 2) : +(Math.abs(i - j) === 1),
  grcar: () => (i, j) => i === j + 1 ? -1 : +(j >= i && j <= i + 3),
  frank: (n) => (i, j) => i > j + 1 ? 0 : n - Math.max(i, j),
  // Weakly coupled exchanges, on which Francis's shifts stall (Day, 1996).
  exchanges: (n, r, eta = decades(r, 16)) => (i, j) =>
    i === (j ^ 1) ? 1 : i === (j + 1) % n ? eta : j === i + 1 ? -eta : 0,
  repeatedPairs: (_, r) => pairs(decades(r, 18), () => 0),
  defectivePairs: (_, r) => pairs(decades(r, 18), r),
  lopsidedPairs: (_, r, size = decades(r, 12)) => (i, j) =>
    i === j ? size * r() : i < j ? Math.abs(r()) : i === j + 1 && i % 2 ? -decades(r, 24) : 0,
};

const seeds = fc.noShrink(fc.noBias(fc.integer()));
const scales = fc.constantFrom(1, 1, 1e200, 1e-200);

/** Runs `check` on matrices of every family: real and complex, plain and disguised, at any scale. */
export function forAllMatrices(
  check: (A: Dense, r: Random) => void,
  numRuns = 1500,
  seed = 1,
  maxSize = 16,
  minSize = 0,
) {
  const recipes = fc.record({
    family: fc.constantFrom(...Object.keys(FAMILIES)),
    n: fc.integer({ min: minSize, max: maxSize }),
    field: fc.constantFrom("real", "real", "real in complex storage", "complex"),
    disguised: fc.boolean(),
    scale: scales,
    seed: seeds,
  });
  const property = fc.property(recipes, ({ family, n, field, disguised, scale, seed }) => {
    const r = generator(seed), make = () => FAMILIES[family](n, r);
    const A = build(
      n,
      n,
      make(),
      field === "real" ? undefined : field === "complex" ? make() : () => 0,
    );
    // Entries too near underflow to have sixteen digits cannot be reproduced to sixteen digits.
    const size = Math.max(1e-300, largest(pack(A)));
    const unit = scaled(A, 2 ** -Math.round(Math.log2(size)));
    check(strided(scaled(disguised ? disguise(unit, r) : unit, scale)), r);
  });
  fc.assert(property, { numRuns, seed, unbiased: true });
}

/** Runs `check` on shapes from 0 to 9 a side, for two operands that are each real or complex. */
export function forAllShapes(
  check: (
    shape: { m: number; k: number; n: number; first: boolean; second: boolean; scale: number },
    r: Random,
  ) => void,
) {
  const side = fc.integer({ min: 0, max: 9 });
  const shapes = fc.record({
    m: side,
    k: side,
    n: side,
    first: fc.boolean(),
    second: fc.boolean(),
    scale: scales,
  });
  fc.assert(fc.property(shapes, seeds, (shape, seed) => check(shape, generator(seed))), {
    numRuns: 400,
    seed: 1,
  });
}
