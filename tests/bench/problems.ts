/** The problems of the benchmark, each with a reference that owes nothing to our solver. */

import { complex } from "../../lib/dense/complex.ts";
import { type Complex, gallery, type Matrix, matrix, readMatrix } from "../../mod.ts";
import { PAIRS } from "../data/locate.ts";
import { publicMatrix } from "../solver/support.ts";
import { entries, factorable, grid, laplacian, productsOnly, uniform } from "../workloads.ts";
import type { Form } from "./protocol.ts";

/** How many eigenvalues are sought, unless a problem says otherwise. */
const NEV = 15;

type Options = Record<string, unknown>;

export interface Instance {
  A: Matrix;
  B?: Matrix;
  as?: Form;
  /** What is asked of `eigs`. */
  options: Options;
  /** The most wanted eigenvalues, or a call to SciPy or LAPACK that finds them. */
  reference: Complex[] | string;
  /** ‖A‖₂, where it is known. */
  norm?: number;
}

export interface Problem {
  name: string;
  /** Whether it needs the public data. */
  isPublic?: boolean;
  load(): Instance | Promise<Instance>;
}

const toComplex = (z: number | number[]): Complex =>
  Array.isArray(z) ? complex(z[0], z[1]) : complex(z);

const computed = (
  name: string,
  options: Options,
  reference: string,
  build: () => Matrix,
): Problem => ({
  name,
  load: () => ({ A: build(), options, reference }),
});

const fromGallery = (name: string, build: () => Matrix): Problem => ({
  name,
  load() {
    const A = build();
    return { A, options: { nev: NEV }, reference: gallery.spectrum(A, { count: 2 * NEV }) };
  },
});

export const square = (N: number): Problem =>
  fromGallery(`cd${N}`, () => gallery.convectionDiffusion(N));

export const cube = (N: number): Problem =>
  fromGallery(`cube${N}`, () => gallery.uniformFlow(N, { velocity: [10, 5, 2] }));

export const fromFile = (name: string): Problem => ({
  name,
  isPublic: true,
  async load() {
    const { A, norm, reference } = await publicMatrix(name);
    return { A, norm, options: { nev: NEV }, reference: reference.SM };
  },
});

/** A public pair: the eigenvalues nearest its target, or else all in its interval. */
export const pair = (name: string, byInterval = false): Problem => ({
  name: `${name}${byInterval ? "Interval" : "Pair"}`,
  isPublic: true,
  async load() {
    const read = (part: string) => readMatrix(new URL(`${name}.${part}.mtx.gz`, PAIRS));
    const file = JSON.parse(await Deno.readTextFile(new URL(`${name}.ref.json`, PAIRS)));
    const target = file.target[1] ? toComplex(file.target) : file.target[0];
    return {
      A: await read("A"),
      B: await read("B"),
      options: byInterval ? { interval: file.interval } : { nev: NEV, target },
      reference: (byInterval ? file.inInterval : file.nearest).map(toComplex),
    };
  },
});

export const WORKLOADS = { ...factorable, ...productsOnly };

export const workload = (name: string): Problem => ({
  name,
  load() {
    const { build, as, options, expected } = WORKLOADS[name];
    return { A: matrix(build()), as: as as Form, options, reference: expected.map(toComplex) };
  },
});

/** The least `count` of all sums of one of `values` for each dimension. */
function sums(values: number[], dimensions: number, count: number): Complex[] {
  let all = [0];
  for (let d = 0; d < dimensions; d++) {
    all = all.flatMap((x) => values.map((y) => x + y)).sort((x, y) => x - y).slice(0, count);
  }
  return all.map(toComplex);
}

/** The lowest modes of the graph of a 200 × 200 grid. With 200 of them it is the workload `many`. */
export const modes = (name: string, nev: number): Problem => ({
  name,
  load() {
    const path = Array.from({ length: 200 }, (_, j) => 4 * Math.sin(j * Math.PI / 400) ** 2);
    const A = matrix(laplacian(40000, grid(200, 200)));
    return { A, options: { nev }, reference: sums(path, 2, nev + 10) };
  },
});

/** Stiffness and mass of products of linear elements, with N inner nodes along each side. */
export const elements = (N: number, dimensions: 2 | 3): Problem => ({
  name: `${dimensions === 2 ? "plate" : "block"}${N}`,
  load() {
    const n = N ** dimensions;
    // Both entries are built up an axis at a time, as (K, M) ← (K⊗m + M⊗k, M⊗m), with m six times
    // too large so that what should cancel does.
    const assembled = (part: "K" | "M") =>
      matrix(entries(n, (add) => {
        const extend = (i: number, j: number, stride: number, K: number, M: number): void => {
          if (stride === n) {
            return add(i, j, part === "K" ? 6 * K / 6 ** dimensions : M / 6 ** dimensions);
          }
          const at = Math.floor(i / stride) % N;
          for (let d = at > 0 ? -1 : 0; d <= (at < N - 1 ? 1 : 0); d++) {
            const k = d ? -1 : 2, m = d ? 1 : 4;
            extend(i, j + d * stride, stride * N, K * m + M * k, M * m);
          }
        };
        for (let i = 0; i < n; i++) {
          extend(i, i, 1, 0, 1);
        }
      }));
    const line = Array.from({ length: N }, (_, j) => Math.cos((j + 1) * Math.PI / (N + 1)))
      .map((c) => 6 * (1 - c) / (2 + c));
    const reference = sums(line, dimensions, 2 * NEV);
    return { A: assembled("K"), B: assembled("M"), options: { nev: NEV }, reference };
  },
});

/** Every eigenvalue of a full random matrix. */
export const full = (n: number, symmetric: boolean): Problem =>
  computed(
    `${symmetric ? "symmetric" : "general"}${n}`,
    { nev: n },
    symmetric ? "np.linalg.eigvalsh(M)" : "np.linalg.eigvals(M)",
    () => {
      const u = uniform(),
        rows = Array.from({ length: n }, () => Array.from({ length: n }, () => u() - 0.5));
      return matrix(symmetric ? rows.map((row, i) => row.map((a, j) => a + rows[j][i])) : rows);
    },
  );

/**
 * −∇·(a∇u) + 10uₓ + 5u_y on the unit square, where a = 300^((1 + sin 2πx · cos 3πy)/2) runs from
 * 1 to 300, with the unknowns in random order, so that no stencil or band is there to be seen.
 */
export const shuffled = (N: number): Problem =>
  computed(`shuffled${N}`, { nev: NEV }, "eigs(A, 30, sigma=0)", () => {
    const n = N * N, h = 1 / (N + 1), keys = gallery.randomVector(n).data;
    const place = Array.from(keys.keys()).sort((p, q) => keys[p] - keys[q]);
    const a = (i: number, j: number) =>
      300 ** ((1 + Math.sin(2 * Math.PI * (i + 1) * h) * Math.cos(3 * Math.PI * (j + 1) * h)) / 2);
    const rows: number[] = [], columns: number[] = [], values: number[] = [];
    for (let point = 0; point < n; point++) {
      const i = point % N, j = Math.floor(point / N);
      const add = (k: number, l: number, value: number) => {
        if (Math.min(k, l) < 0 || Math.max(k, l) >= N) return;
        rows.push(place[point]), columns.push(place[k + N * l]), values.push(value);
      };
      for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
        const diffusion = a(i + dx / 2, j + dy / 2) / h ** 2;
        add(i, j, diffusion);
        add(i + dx, j + dy, (10 * dx + 5 * dy) / (2 * h) - diffusion);
      }
    }
    return matrix({ n, rows, columns, values });
  });
