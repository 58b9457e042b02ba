/** Where the unknowns of a problem lie in space, so that its vectors can be drawn there. */

import { InputError, integer, reject } from "../errors.ts";
import { isList, requireFinite } from "../operators/vector.ts";

/** Numbers on a line, or lists of 1 to 3 coordinates. */
export type Points = ArrayLike<number> | readonly ArrayLike<number>[];

/** Triples of vertices counted from 0, or all of them in one flat list. */
export type Triangles = ArrayLike<number> | readonly ArrayLike<number>[];

/** `size` evenly spaced points strictly between two walls. */
export interface GridAxis {
  size: number;
  from: number;
  to: number;
}

/** The sites are the points of a grid, with x running fastest. */
export interface Grid {
  axes: readonly GridAxis[];
}

/** The sites are listed, with an array for each coordinate, and triangles may join them. */
export interface Cloud {
  coordinates: readonly Float64Array[];
  triangles: Int32Array | null;
}

export type Domain = (Grid | Cloud) & {
  /** The site of each unknown, if some sites have none. */
  sites?: Int32Array;
  /** At each unknown. */
  potential?: Float64Array;
};

export const spacing = ({ size, from, to }: GridAxis): number => (to - from) / (size + 1);

export const siteCount = (domain: Domain): number =>
  "axes" in domain
    ? domain.axes.reduce((count, { size }) => count * size, 1)
    : domain.coordinates[0].length;

export const unknownCount = (domain: Domain): number => domain.sites?.length ?? siteCount(domain);

/** The coordinates of a site. */
export function position(domain: Domain, site: number): number[] {
  if (!("axes" in domain)) return domain.coordinates.map((axis) => axis[site]);
  return domain.axes.map((axis) => {
    const i = site % axis.size;
    site = (site - i) / axis.size;
    return axis.from + (i + 1) * spacing(axis);
  });
}

/** The coordinates of each unknown. */
export const positions = (domain: Domain): number[][] =>
  Array.from({ length: unknownCount(domain) }, (_, i) => position(domain, domain.sites?.[i] ?? i));

/** For each site its unknown, or −1. */
export function unknownsOf(sites: Int32Array, count: number): Int32Array {
  const unknowns = new Int32Array(count).fill(-1);
  sites.forEach((site, i) => unknowns[site] = i);
  return unknowns;
}

export function toCoordinates(points: unknown): Float64Array[] {
  if (!isList(points) || points.length === 0) reject("points", "a list, not empty", points);
  if (!isList(points[0])) {
    requireFinite("points", points);
    return [Float64Array.from(points as ArrayLike<number>)];
  }
  const length = integer("the number of coordinates of points[0]", points[0].length, 1, 3);
  const coordinates = Array.from({ length }, () => new Float64Array(points.length));
  for (let i = 0; i < points.length; i++) {
    const point = points[i];
    if (!isList(point) || point.length !== length) {
      reject(`points[${i}]`, `a list of ${length} coordinates, like the first`, point);
    }
    requireFinite(`points[${i}]`, point);
    coordinates.forEach((axis, k) => axis[i] = point[k] as number);
  }
  return coordinates;
}

function toTriangles(triangles: unknown, vertices: number): Int32Array {
  if (!isList(triangles) || triangles.length === 0) {
    reject("triangles", "a list, not empty", triangles);
  }
  const flat = !isList(triangles[0])
    ? triangles
    : Array.from(triangles).flatMap((corners, t) =>
      isList(corners) && corners.length === 3
        ? Array.from(corners)
        : reject(`triangles[${t}]`, "a list of 3 vertices", corners)
    );
  if (flat.length % 3 !== 0) {
    throw new InputError(`a flat list of triangles has 3 vertices each, but has ${flat.length}`);
  }
  return Int32Array.from(flat, (vertex, k) => {
    const name = `each vertex of triangle ${Math.floor(k / 3)}, counted from 0,`;
    return integer(name, vertex, 0, vertices - 1);
  });
}

export function toCloud(points: unknown, triangles: unknown): Cloud {
  const coordinates = toCoordinates(points);
  if (triangles === undefined) return { coordinates, triangles: null };
  if (coordinates.length === 1) reject("each point of a mesh", "[x, y] or [x, y, z]", points);
  return { coordinates, triangles: toTriangles(triangles, coordinates[0].length) };
}

/** A quantity at each of some places: a function of x, y and z, or a list. */
export type Field<T = number> = ((...coordinates: number[]) => T) | ArrayLike<T>;

/** The field's value at the k-th of `count` places. */
export function sampler<T>(
  name: string,
  field: Field<T>,
  count: number,
  place: (k: number) => number[],
): (k: number) => T {
  if (typeof field === "function") return (k) => field(...place(k));
  if (isList(field) && field.length === count) return (k) => field[k];
  reject(name, `a function of the coordinates, or a list of ${count} values`, field);
}
