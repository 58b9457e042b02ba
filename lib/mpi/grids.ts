/** The gallery's grids, of which each rank builds one box. */

import { noSurplus } from "../errors.ts";
import {
  convectionDiffusionScheme,
  type FlowOptions,
  type GridOptions,
  laplacianScheme,
  type Scheme,
  uniformFlowScheme,
} from "../gallery/differences.ts";
import { withFacts } from "../gallery/facts.ts";
import { type Box, stencil } from "../gallery/stencil.ts";
import { join } from "../space/mpi/session.ts";
import { DistributedMatrix } from "./distributed.ts";

/** Halves the ranks and the longest side in turn. A tie keeps the grid lines along x whole. */
export function boxOf(N: number, dimensions: number, rank: number, size: number): Box {
  const from = Array(dimensions).fill(0), to = Array(dimensions).fill(N);
  while (size > 1) {
    const sides = to.map((end, axis) => end - from[axis]);
    const axis = sides.lastIndexOf(Math.max(...sides)), left = Math.ceil(size / 2);
    const cut = from[axis] + Math.round(sides[axis] * left / size);
    if (rank < left) to[axis] = cut, size = left;
    else from[axis] = cut, rank -= left, size -= left;
  }
  return { from, to };
}

/** The ascending indices of a box's points. */
function pointsOf(N: number, { from, to }: Box): Int32Array {
  return from.reduce<Int32Array>((inner, first, axis) => {
    const points = new Int32Array(inner.length * (to[axis] - first)), stride = N ** axis;
    for (let c = first, k = 0; c < to[axis]; c++) {
      for (let i = 0; i < inner.length; i++) points[k++] = inner[i] + c * stride;
    }
    return points;
  }, Int32Array.of(0));
}

function built(describe: () => Scheme): DistributedMatrix {
  const { world } = join();
  const { name, N, velocity, weight, eigenvalues } = world.together(describe);
  [N, ...velocity].forEach((x) => world.note(x));
  const box = boxOf(N, velocity.length, world.rank, world.size);
  const [owned, rows] = world.together(() =>
    [pointsOf(N, box), stencil(N, velocity, weight, box)] as const
  );
  const A = new DistributedMatrix(N ** velocity.length, owned, rows, name);
  return withFacts(A, { grid: velocity.map(() => N), eigenvalues });
}

/**
 * `gallery.convectionDiffusion`, of which each rank builds its own rows.
 *
 * @example
 * ```ts ignore
 * import { mpi } from "../../mod.ts";
 *
 * console.log(mpi.convectionDiffusion(800).owned.length); // 160000 on each of 4 ranks
 * ```
 */
export function convectionDiffusion(N: number): DistributedMatrix {
  noSurplus("mpi.convectionDiffusion", arguments, 1);
  return built(() => convectionDiffusionScheme(N));
}

/**
 * `gallery.laplacian`, of which each rank builds its own rows.
 *
 * @example
 * ```ts ignore
 * import { gallery, mpi } from "../../mod.ts";
 *
 * console.log(gallery.spectrum(mpi.laplacian(200, { dimensions: 3 }), { count: 4 }));
 * ```
 */
export function laplacian(N: number, options: GridOptions = {}): DistributedMatrix {
  noSurplus("mpi.laplacian", arguments, 2);
  return built(() => laplacianScheme(N, options));
}

/**
 * `gallery.uniformFlow`, of which each rank builds its own rows.
 *
 * @example
 * ```ts ignore
 * import { eigs, mpi } from "../../mod.ts";
 *
 * const result = await eigs(mpi.uniformFlow(100, { velocity: [10, 5, 2] }), { nev: 15 });
 * ```
 */
export function uniformFlow(N: number, options: FlowOptions = {}): DistributedMatrix {
  noSurplus("mpi.uniformFlow", arguments, 2);
  return built(() => uniformFlowScheme(N, options));
}
