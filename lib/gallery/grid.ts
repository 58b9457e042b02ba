/** −Δ + V on a box, or on the part of it that a mask leaves. */

import { finite, InputError, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import { type Matrix, matrix } from "../operators/matrix.ts";
import { isList } from "../operators/vector.ts";
import { type Field, type Grid, type GridAxis, position, sampler } from "./domain.ts";
import { siteCount, spacing, unknownsOf } from "./domain.ts";
import { withDomain } from "./facts.ts";
import { MAX_ORDER } from "./stencil.ts";

/** Options of `gridLaplacian`. A list has an entry for each point of the box, x running fastest. */
export interface BoxOptions {
  /** The walls of the box along x. Default [0, 1]. */
  x?: readonly [number, number];
  /** Default [0, 1]. */
  y?: readonly [number, number];
  /** Default [0, 1]. */
  z?: readonly [number, number];
  /** True or 1 at the points that belong to the region. Only these get an unknown. */
  mask?: Field<boolean | number>;
  /** V. Default 0. */
  potential?: Field;
  /** What −Δ is multiplied by, such as ħ²/2m. Default 1. */
  coefficient?: number;
}

const NAMES = ["x", "y", "z"] as const;

function toAxes(shape: readonly number[], options: BoxOptions): GridAxis[] {
  if (!isList(shape) || shape.length < 1 || shape.length > 3) {
    reject("shape", "a list of 1 to 3 numbers of points, such as [80, 40]", shape);
  }
  const stray = NAMES.slice(shape.length).find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`${stray} is given, but shape has no ${stray} axis`);
  return Array.from(shape, (size, k) => {
    const name = NAMES[k], walls = options[name] ?? [0, 1];
    if (!isList(walls) || walls.length !== 2 || !(walls[0] < walls[1])) {
      reject(name, "[from, to], in rising order", walls);
    }
    const [from, to] = Array.from(walls, (wall) => finite(`each end of ${name}`, wall));
    return { size: integer(`shape[${k}]`, size, 1), from, to };
  });
}

function sitesWithin(grid: Grid, mask: BoxOptions["mask"]): Int32Array {
  const count = integer("the number of points", siteCount(grid), 1, MAX_ORDER);
  const all = new Int32Array(count).map((_, site) => site);
  if (mask === undefined) return all;
  const at = sampler("mask", mask, count, (site) => position(grid, site));
  const sites = all.filter((site) => {
    const inside = at(site);
    if (inside === true || inside === false || inside === 0 || inside === 1) return inside;
    reject(`mask at (${position(grid, site).join(", ")})`, "true, false, 1 or 0", inside);
  });
  if (sites.length === 0) throw new InputError("mask leaves no point of the grid");
  return sites;
}

/**
 * −Δu + Vu by central differences, with u = 0 on the walls of a box and outside the mask. `shape`
 * counts the points between the walls along 1 to 3 axes. The matrix remembers where its unknowns
 * lie, for `points` and for the option `on` of the plots.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * const ell = gallery.gridLaplacian([39, 39], { mask: (x, y) => x < 0.5 || y < 0.5 });
 * const well = gallery.gridLaplacian([200], { x: [-8, 8], potential: (x) => x * x });
 * console.log(ell.n, well.n); // 1121 200
 * ```
 */
export function gridLaplacian(shape: readonly number[], options: BoxOptions = {}): Matrix {
  noSurplus("gallery.gridLaplacian", arguments, 2);
  const known = [...NAMES, "mask", "potential", "coefficient"];
  knownKeys("the options of gridLaplacian", options, known);
  const axes = toAxes(shape, options), grid = { axes };
  const coefficient = finite("coefficient", options.coefficient ?? 1);
  const sites = sitesWithin(grid, options.mask), n = sites.length, count = siteCount(grid);
  const unknowns = unknownsOf(sites, count);
  const at = sampler("potential", options.potential ?? (() => 0), count, (k) => position(grid, k));
  const potential = Float64Array.from(sites, (site) => {
    const value = at(site);
    if (Number.isFinite(value)) return value;
    return finite(`potential at (${position(grid, site).join(", ")})`, value);
  });

  const weights = axes.map((axis) => coefficient / spacing(axis) ** 2);
  const centre = 2 * weights.reduce((a, b) => a + b);
  const indptr = new Int32Array(n + 1), indices = new Int32Array(n * (2 * axes.length + 1));
  const data = new Float64Array(indices.length);
  let nnz = 0;
  const put = (site: number, value: number): void => {
    if (unknowns[site] < 0) return;
    indices[nnz] = unknowns[site];
    data[nnz++] = value;
  };
  sites.forEach((site, row) => {
    put(site, centre + potential[row]);
    for (let k = 0, stride = 1; k < axes.length; stride *= axes[k++].size) {
      const i = Math.floor(site / stride) % axes[k].size;
      if (i > 0) put(site - stride, -weights[k]);
      if (i < axes[k].size - 1) put(site + stride, -weights[k]);
    }
    indptr[row + 1] = nnz;
  });
  const A = matrix({ n, indptr, indices: indices.subarray(0, nnz), data: data.subarray(0, nnz) }, {
    name: options.potential ? "Laplacian with a potential" : "Laplacian",
  });
  return withDomain(A, { axes, sites, potential: options.potential && potential });
}
