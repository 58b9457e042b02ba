/** Linear finite elements on triangles. */

import { InputError, integer, knownKeys, noSurplus, reject } from "../errors.ts";
import { type Matrix, matrix } from "../operators/matrix.ts";
import { isList } from "../operators/vector.ts";
import { type Points, position, siteCount, toCloud, type Triangles } from "./domain.ts";
import { unknownsOf } from "./domain.ts";
import { withDomain } from "./facts.ts";

/** Triangles in the plane, or on a surface in space. */
export interface Mesh {
  /** Each vertex, as [x, y] or [x, y, z]. */
  points: Points;
  /** The vertices of each triangle, in either sense of rotation. */
  triangles: Triangles;
}

/** Options of `finiteElements`. */
export interface MeshOptions {
  /** The vertices at which u = 0. Default `"boundary"`; `[]` leaves every edge free. */
  fixed?: "boundary" | ArrayLike<number>;
}

/** The edges that belong to one triangle only. */
export function boundaryEdges(triangles: Int32Array, vertices: number): number[][] {
  const edges = Float64Array.from(triangles, (a, k) => {
    const b = triangles[k % 3 === 2 ? k - 2 : k + 1];
    return Math.min(a, b) * vertices + Math.max(a, b);
  }).sort();
  return [...edges.filter((edge, k) => edge !== edges[k - 1] && edge !== edges[k + 1])]
    .map((edge) => [Math.floor(edge / vertices), edge % vertices]);
}

/** The vertices that lie in a triangle and are not fixed. */
function freeVertices(triangles: Int32Array, vertices: number, fixed: unknown): Int32Array {
  const isFree = new Uint8Array(vertices);
  for (const vertex of triangles) isFree[vertex] = 1;
  if (fixed === "boundary") fixed = boundaryEdges(triangles, vertices).flat();
  if (!isList(fixed)) reject("fixed", '"boundary" or a list of vertices', fixed);
  for (const vertex of Array.from(fixed)) {
    isFree[integer("each of fixed", vertex, 0, vertices - 1)] = 0;
  }
  const free = new Int32Array(vertices).map((_, k) => k).filter((k) => isFree[k]);
  if (free.length === 0) throw new InputError("every vertex of the mesh is fixed");
  return free;
}

const dot = (a: number[], b: number[]): number => a.reduce((sum, x, k) => sum + x * b[k], 0);

function areaBetween([a, b, c = 0]: number[], [d, e, f = 0]: number[]): number {
  return Math.hypot(b * f - c * e, c * d - a * f, a * e - b * d) / 2;
}

/**
 * The stiffness matrix K and the mass matrix M of −Δu = λu on a mesh, for `eigs(K, { B: M })`. The
 * unknowns are the free vertices, in their order. Both matrices remember the mesh, for `points` and
 * for the option `on` of the plots.
 *
 * @example
 * ```ts
 * import { gallery } from "../../mod.ts";
 *
 * const points = [[0, 0], [1, 0], [1, 1], [0, 1], [0.5, 0.5]];
 * const triangles = [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]];
 * const { K, M } = gallery.finiteElements({ points, triangles });
 * console.log(K.n, M.symmetric); // 1 true
 * ```
 */
export function finiteElements(mesh: Mesh, options: MeshOptions = {}): { K: Matrix; M: Matrix } {
  noSurplus("gallery.finiteElements", arguments, 2);
  knownKeys("the mesh", mesh, ["points", "triangles"]);
  knownKeys("the options of finiteElements", options, ["fixed"]);
  const cloud = toCloud(mesh.points, mesh.triangles ?? null), triangles = cloud.triangles!;
  const sites = freeVertices(triangles, siteCount(cloud), options.fixed ?? "boundary");
  const unknowns = unknownsOf(sites, siteCount(cloud));

  const rows: number[] = [], columns: number[] = [], stiffness: number[] = [], mass: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    const corners = [...triangles.subarray(t, t + 3)];
    const at = corners.map((vertex) => position(cloud, vertex));
    // The gradient of a corner's hat function is the opposite side, turned, over twice the area.
    const sides = at.map((_, k) => at[(k + 2) % 3].map((x, axis) => x - at[(k + 1) % 3][axis]));
    const area = areaBetween(sides[0], sides[1]);
    if (area <= Number.EPSILON * Math.max(...sides.map((side) => dot(side, side)))) {
      throw new InputError(`triangle ${t / 3}, with vertices ${corners.join(", ")}, has no area`);
    }
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b < 3; b++) {
        const i = unknowns[corners[a]], j = unknowns[corners[b]];
        if (i < 0 || j < 0) continue;
        rows.push(i);
        columns.push(j);
        stiffness.push(dot(sides[a], sides[b]) / (4 * area));
        mass.push(area / (a === b ? 6 : 12));
      }
    }
  }
  const assemble = (values: number[], name: string): Matrix =>
    withDomain(matrix({ n: sites.length, rows, columns, values }, { name }), { ...cloud, sites });
  return { K: assemble(stiffness, "stiffness"), M: assemble(mass, "mass") };
}
