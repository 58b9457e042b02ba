/** Seeded random problems whose spectra are known because they were planted. */

import { type Complex, eigs, type EigsOptions, matrix, type Result, verify } from "../../mod.ts";
import { assertResiduals, countRight, range } from "./support.ts";

type Random = () => number;

export function generator(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return () => {
    state = state + 0x6d2b79f5 | 0;
    let t = Math.imul(state ^ state >>> 15, state | 1);
    t ^= t + Math.imul(t ^ t >>> 7, t | 61);
    return ((t ^ t >>> 14) >>> 0) / 2 ** 32;
  };
}

export const between = (random: Random, low: number, high: number) => low + (high - low) * random();
export const whole = (random: Random, low: number, high: number) =>
  Math.floor(between(random, low, high + 1));

/** Each reshapes an ascending positive spectrum. A value with `im` stands for a conjugate pair. */
export const KINDS: Record<string, (spectrum: Complex[], random: Random) => void> = {
  multiple(spectrum, random) {
    for (let groups = whole(random, 1, 3); groups > 0; groups--) {
      const first = whole(random, 0, 12);
      for (let c = whole(random, 1, 4); c > 0; c--) spectrum[first + c] = { ...spectrum[first] };
    }
  },
  clustered(spectrum, random) {
    const [first, width] = [whole(random, 0, 10), 10 ** between(random, -7, -2)];
    for (let c = whole(random, 2, 8); c > 0; c--) {
      spectrum[first + c] = { ...spectrum[first], re: spectrum[first].re * (1 + width * random()) };
    }
  },
  complex(spectrum, random) {
    const [share, opening] = [between(random, 0.1, 0.6), between(random, 0.1, 1.3)];
    for (const z of spectrum) {
      const angle = random() < share ? opening * random() : 0;
      [z.re, z.im] = [z.re * Math.cos(angle), z.re * Math.sin(angle)];
    }
  },
  indefinite(spectrum, random) {
    const reach = Math.round(10 ** between(random, 0.3, Math.log10(spectrum.length)));
    for (const z of spectrum.slice(0, reach)) if (random() < 0.4) z.re *= -1;
  },
  singular(spectrum, random) {
    for (let c = whole(random, 0, 3); c >= 0; c--) spectrum[c] = { re: 0, im: 0 };
  },
  outliers(spectrum, random) {
    for (const z of spectrum.slice(100, 100 + whole(random, 1, 4))) {
      z.re = (random() < 0.2 ? -1 : 1) * 10 ** between(random, 0.3, 3);
    }
  },
};

export type Rows = Map<number, number>[];

/** rows[i] ← a·rows[i] + b·rows[j] and rows[j] ← c·rows[i] + d·rows[j]. */
export function mix(rows: Rows, i: number, j: number, [a, b, c, d]: number[]): void {
  for (const k of new Set([...rows[i].keys(), ...rows[j].keys()])) {
    const [x, y] = [rows[i].get(k) ?? 0, rows[j].get(k) ?? 0];
    rows[i].set(k, a * x + b * y);
    rows[j].set(k, c * x + d * y);
  }
}

export function transposed(rows: Rows): Rows {
  const columns: Rows = rows.map(() => new Map());
  rows.forEach((row, i) => row.forEach((value, j) => columns[j].set(i, value)));
  return columns;
}

/** S·A·S⁻¹, where S pairs nearby indices at random and rotates each pair, with a shear if asked. */
function disguise(rows: Rows, random: Random, shear: number): Rows {
  const order = rows.map((_, i) => ({ i, key: i + 60 * random() })).sort((a, b) => a.key - b.key);
  const moves = range(rows.length >> 1, (p) => {
    const [angle, t] = [2 * Math.PI * random(), shear * random()];
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    return { i: order[2 * p].i, j: order[2 * p + 1].i, S: [c, s + t * c, -s, c - t * s] };
  });
  for (const { i, j, S } of moves) mix(rows, i, j, S);
  const columns = transposed(rows);
  for (const { i, j, S: [a, b, c, d] } of moves) mix(columns, i, j, [d, -c, -b, a]);
  return transposed(columns);
}

/** Problem number `seed`: too large for the dense path. */
export function planted(seed: number) {
  const random = generator(seed), twist = generator(~seed);
  const size = whole(random, 1600, 2200);
  const power = between(random, 0.5, 1.4);
  const values = range(size, (j) => ({ re: ((j + 0.3 + random()) / size) ** power, im: 0 }));
  const names = Object.keys(KINDS);
  const kinds = names.filter((_, k) => k === seed % names.length || random() < 0.2);
  // Copies are made last, so that they are copies of complex and negative values too.
  for (const kind of kinds.toReversed()) KINDS[kind](values, random);

  const unit = 10 ** between(random, -3, 3);
  const isComplex = kinds.includes("complex") && random() < 0.3;
  const spectrum: Complex[] = [];
  let real: Rows = [];
  let imaginary: Rows = [];
  for (const z of values) {
    const [re, im, i] = [unit * z.re, unit * z.im, real.length];
    spectrum.push({ re, im });
    real.push(new Map([[i, re]]));
    imaginary.push(new Map([[i, im]]));
    if (im === 0 || isComplex) continue;
    spectrum.push({ re, im: -im });
    real[i].set(i + 1, im);
    real.push(new Map([[i, -im], [i + 1, re]]));
  }
  // Coupling of neighbours by several times their gap makes a chain of them ill conditioned.
  const departure = twist() < 0.2 ? 10 ** between(twist, -1.5, 1.3) : 0;
  for (let i = 1; i < real.length && departure > 0; i++) {
    const [a, b] = [spectrum[i - 1], spectrum[i]], gap = Math.hypot(a.re - b.re, a.im - b.im);
    const isOrdinary = a.im === 0 && b.im === 0 && gap < 20 * unit / size;
    if (isOrdinary) real[i - 1].set(i, departure * gap);
  }
  const shift = twist() < 0.2 ? unit * 10 ** between(twist, -1, 4) * (twist() < 0.5 ? -1 : 1) : 0;
  const shear = random() < 0.5 ? 0 : between(random, 0.2, 1.5);
  for (const layer of [1, 2]) {
    real = disguise(real, generator(seed * 3 + layer), shear);
    if (isComplex) imaginary = disguise(imaginary, generator(seed * 3 + layer), shear);
  }
  const aim = random();
  const which = aim < 0.12 ? (["LM", "LR", "SR"] as const)[whole(random, 0, 2)] : "SM";
  const centre = which === "LM" ? 0 : shift;
  real.forEach((row, i) => row.set(i, (row.get(i) ?? 0) + centre));
  const entries = real.flatMap((row, i) => [...row].map(([j, value]) => ({ i, j, value })));
  const A = matrix({
    n: real.length,
    rows: entries.map(({ i }) => i),
    columns: entries.map(({ j }) => j),
    values: entries.map(({ value }) => value),
    imag: isComplex ? entries.map(({ i, j }) => imaginary[i].get(j) ?? 0) : null,
  });

  const options: EigsOptions = { nev: whole(random, 1, 15), seed };
  const variant = random();
  if (variant < 0.15) options.degree = whole(random, 5, 80);
  else if (variant < 0.2) options.degree = [whole(random, 3, 12), whole(random, 3, 12)];
  const offset = aim < 0.24 ? spectrum[whole(random, 0, 60)].re * between(random, 0.9, 1.1) : 0;
  Object.assign(options, which === "SM" ? { target: centre + offset } : { which });
  if (twist() < 0.25) options.tol = 10 ** between(twist, -12, -3);
  if (twist() < 0.1) options.stabilize = false;
  // Vectors that lack most eigenvectors, since the disguise mixes each index with few others.
  const partial = () => {
    const [from, share] = [whole(twist, 0, 20), twist() < 0.5 ? 0.002 : 0.5];
    return range(A.n, (i) => i === from || (i > from && twist() < share) ? twist() + 0.1 : 0);
  };
  if (twist() < 0.15) options.start = range(whole(twist, 1, 4), partial);
  if (twist() < 0.15) options.polynomialStart = partial();
  const budget = twist() < 0.2 ? Math.round(10 ** between(twist, 2, 3.7)) : null;
  const norm = spectrum.reduce((most, { re, im }) => Math.max(most, Math.hypot(re, im)), 0);
  return { A, spectrum, centre, norm, options, budget, kinds, isWellConditioned: departure <= 1 };
}

export interface Trial {
  result: Result;
  right: boolean;
  kinds: string[];
  isWellConditioned: boolean;
}

/**
 * Solves problem `seed`, checks the residuals, and tells whether the set is the wanted one. Some
 * problems are first stopped by a small budget, and then resumed in one of two ways.
 */
export async function trial(seed: number, more: EigsOptions = {}): Promise<Trial> {
  const { A, spectrum, centre, norm, options, budget, kinds, isWellConditioned } = planted(seed);
  const all = { ...options, ...more }, { degree, factorize, maxProducts, threads } = all;
  const first = budget && await eigs(A, { ...all, maxProducts: budget });
  const result =
    await (!first
      ? eigs(A, all)
      : seed % 2
      ? verify(A, first, { seed, degree, factorize, maxProducts, threads })
      : eigs(A, { ...all, start: first.vectors }));
  assertResiduals(A, result, result.status === "converged");

  // Sizes are measured from the shift, so that it does not make the check easier.
  const back = ({ re, im }: Complex) => ({ re: re - centre, im }), { request, values } = result;
  const centred = {
    values: values.map(back),
    request: { ...request, target: back(request.target) },
  };
  const within = (size: number) =>
    (isWellConditioned ? 2e-6 : 1e-3) * size + 8 * request.tol * (size + Math.abs(centre)) +
    1e-12 * (norm + Math.abs(centre));
  const right = countRight(centred as Result, spectrum, within) === options.nev;
  return { result, right, kinds, isWellConditioned };
}
