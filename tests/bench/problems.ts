/** The matrices of the benchmark, each with a reference that owes nothing to our solver. */

import { type Complex, gallery, type Matrix, matrix } from "../../mod.ts";
import { publicMatrix } from "../solver/support.ts";

export const NEV = 15;

export interface Problem {
  name: string;
  /** Without a `reference`, shift-invert at full precision supplies one. */
  load(): Promise<{ A: Matrix; norm: number; reference?: Complex[] }>;
}

function built(name: string, build: () => Matrix): Problem {
  return {
    name,
    load() {
      const A = build();
      const reference = gallery.grid(A) ? gallery.spectrum(A, { count: 2 * NEV }) : undefined;
      // For these stencils, twice the longest row is just above ‖A‖₂.
      return Promise.resolve({ A, norm: 2 * A.magnitude, reference });
    },
  };
}

export const square = (N: number): Problem => built(`cd${N}`, () => gallery.convectionDiffusion(N));

export const cube = (N: number): Problem =>
  built(`cube${N}`, () => gallery.uniformFlow(N, { velocity: [10, 5, 2] }));

export const fromFile = (name: string): Problem => ({
  name,
  async load() {
    const { A, norm, reference } = await publicMatrix(name);
    return { A, norm, reference: reference.SM };
  },
});

/**
 * −∇·(a∇u) + 10uₓ + 5u_y on the unit square, where a = 300^((1 + sin 2πx · cos 3πy)/2) runs from
 * 1 to 300, with the unknowns in random order, so that no stencil or band is there to be seen.
 */
export const shuffled = (N: number): Problem =>
  built(`shuffled${N}`, () => {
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
