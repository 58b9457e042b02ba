/** Seeded random pairs and intervals whose spectra are known because they were planted. */

import { eigs } from "../../mod.ts";
import { assertPairs, fromEntries, isRight } from "./pencils.ts";
import {
  between,
  generator,
  KINDS,
  mix,
  type Rows,
  transposed,
  type Trial,
  whole,
} from "./planted.ts";
import { range } from "./support.ts";

/** The same two layers of 2 × 2 mixings on the rows of both matrices. */
export function scrambled(pair: Rows[], seed: number): Rows[] {
  const random = generator(seed);
  for (let layer = 0; layer < 2; layer++) {
    const order = range(pair[0].length, (i) => ({ i, key: random() })).sort((a, b) =>
      a.key - b.key
    );
    for (let p = 0; p + 1 < order.length; p += 2) {
      const [angle, stretch] = [2 * Math.PI * random(), between(random, 0.7, 1.4)];
      const [c, s] = [Math.cos(angle), Math.sin(angle)];
      for (const rows of pair) {
        mix(rows, order[p].i, order[p + 1].i, [stretch * c, stretch * s, -s, c]);
      }
    }
  }
  return pair.map(transposed);
}

/** (X·diag(λb)·Y, X·diag(b)·Y), with Y = Xᵀ unless it is to be nonsymmetric. */
function plantedPair(seed: number, mayBeGeneral: boolean) {
  const random = generator(seed + 2 ** 20),
    n = whole(random, 150, 700),
    power = between(random, 0.5, 1.4);
  const values = range(n, (j) => ({ re: ((j + 0.3 + random()) / n) ** power, im: 0 }));
  const kinds = ["outliers", "singular", "indefinite", "clustered", "multiple"].filter(() =>
    random() < 0.35
  );
  for (const kind of kinds) KINDS[kind](values, random);
  const has = (kind: string, share: number) => random() < share && kinds.push(kind) > 0;
  const isSingular = has("singular B", 0.3),
    isIndefinite = mayBeGeneral && has("indefinite B", 0.25);
  const isGeneral = mayBeGeneral && has("nonsymmetric", 0.2), isScaled = has("scaled", 0.3);
  const [unitA, unitB] = range(2, () => isScaled ? 10 ** (20 * whole(random, -1, 1)) : 1);
  const masses = values.map((_, j) =>
    (isSingular && j > 20 && random() < 0.3 ? 0 : 1) * (isIndefinite && random() < 0.4 ? -1 : 1)
  );
  const diagonals = [
    values.map(({ re }, j) => unitA * (masses[j] ? re * masses[j] : 1)),
    masses.map((b) => unitB * b),
  ];
  const rows = diagonals.map((list) => list.map((x, i) => new Map([[i, x]])));
  const [A, B] = scrambled(scrambled(rows, 2 * seed), 2 * seed + +isGeneral).map((M) =>
    // The mean with the transpose takes the rounding out of a symmetric matrix.
    fromEntries(
      n,
      M.flatMap((row, i) =>
        [...row].map(([j, x]) => [i, j, isGeneral ? x : (x + M[j].get(i)!) / 2])
      ),
    )
  );
  const spectrum = values.filter((_, j) => masses[j]).map(({ re }) => re * unitA / unitB).sort((
    a,
    b,
  ) => a - b);
  const definite = !isGeneral && !isIndefinite, norm = Math.max(-spectrum[0], spectrum.at(-1)!);
  const factorize = random() < 0.3
    ? true
    : !isSingular && !isIndefinite && !isGeneral && random() < 0.2
    ? false
    : "auto";
  return {
    A,
    B,
    spectrum,
    kinds,
    definite,
    norm,
    random,
    factorize,
    hasEnds: definite || !isSingular,
  };
}

async function solved(
  { A, B, spectrum, kinds, definite, norm, factorize },
  options,
): Promise<Trial> {
  const result = await eigs(A, { B: B ?? undefined, factorize, threads: 1, ...options });
  if (result.status === "converged") assertPairs(A, B, result, { definite });
  const right = isRight(result, spectrum, (size) => 2e-6 * size + 1e-11 * norm);
  return { result, right, kinds, isWellConditioned: true };
}

export function pairTrial(seed: number): Promise<Trial> {
  const pair = plantedPair(seed, true), { random, spectrum } = pair, aim = random();
  const target = spectrum[whole(random, 0, 60)] * (random() < 0.3 ? 1 : between(random, 0.9, 1.1));
  const more = aim < 0.25 && pair.hasEnds
    ? { which: ["LM", "LR", "SR"][whole(random, 0, 2)] }
    : aim < 0.5 && pair.factorize !== false
    ? { target }
    : {};
  return solved(pair, { nev: whole(random, 1, 15), seed, ...more });
}

/** Ends lie on eigenvalues, or in gaps that are wide enough to leave no doubt. */
export function intervalTrial(seed: number): Promise<Trial> {
  const pair = plantedPair(seed + 2 ** 21, false), { random, spectrum, norm } = pair;
  const isApart = (j: number) =>
    spectrum[j + 1] - spectrum[j] > 1e-6 * Math.abs(spectrum[j]) + 1e-9 * norm;
  const gaps = range(spectrum.length - 1, (j) => j).filter(isApart);
  const first = random() < 0.6 ? whole(random, 0, 6) : whole(random, 0, gaps.length - 1);
  const last = Math.min(gaps.length - 1, first + Math.floor(10 ** between(random, 0, 2.2)) - 1);
  const inGap = (j: number, share: number) => spectrum[j] + share * (spectrum[j + 1] - spectrum[j]);
  const isOn = last > first && random() < 0.3;
  const interval = [inGap(gaps[first], isOn ? 1 : 0.3), inGap(gaps[last], isOn ? 0 : 0.6)];
  if (isOn) [interval[0], interval[1]] = [spectrum[gaps[first] + 1], spectrum[gaps[last]]];
  return solved(pair, { interval, seed });
}
