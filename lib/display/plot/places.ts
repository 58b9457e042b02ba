/** The arguments that say which vectors to draw, and where their entries lie. */

import { InputError, integer, knownKeys, reject } from "../../errors.ts";
import { type Domain, type Points, toCloud, type Triangles } from "../../gallery/domain.ts";
import { unknownCount } from "../../gallery/domain.ts";
import { domainOf } from "../../gallery/facts.ts";
import { Operator } from "../../operators/operator.ts";
import { hasParts, isList, isNdArray, type Planes, toPlanes } from "../../operators/vector.ts";
import { Result } from "../../solver/records.ts";
import { scalar } from "../format.ts";
import { requireList } from "./inputs.ts";

/**
 * Where a vector's entries lie: a gallery matrix on a grid or a mesh, or a point for each entry,
 * which triangles may join.
 */
export type Place = Operator | { points: Points; triangles?: Triangles };

export function toDomain(on: Place, n: number): Domain {
  const rule = "a gallery matrix on a grid or a mesh, or { points, triangles? }";
  if (!(on instanceof Operator)) {
    if (typeof on !== "object" || on === null || !("points" in on)) reject("on", rule, on);
    knownKeys("on", on, ["points", "triangles"]);
  }
  const domain = on instanceof Operator
    ? domainOf(on) ?? reject("on", rule, on)
    : toCloud(on.points, on.triangles);
  if (unknownCount(domain) === n) return domain;
  const hint = on instanceof Operator || !on.triangles
    ? ""
    : "; if some vertices are fixed, give the matrix from gallery.finiteElements";
  throw new InputError(
    `on has ${unknownCount(domain)} points, but the vector has ${n} entries${hint}`,
  );
}

export function requireResult(name: string, result: unknown): Result {
  if (!(result instanceof Result)) reject(name, "a result of eigs or arnoldi", result);
  if (result.values.length === 0) throw new InputError("the result has no eigenvalues to draw");
  return result;
}

/** The places in `result.values` that `index` names. */
export const toIndices = (name: string, index: number | readonly number[], result: Result) =>
  requireList(name, [index].flat()).map((j) => integer(name, j, 0, result.values.length - 1));

/** Column j, with no imaginary part if that is zero. */
export function columnOf({ vectors }: Result, j: number): Planes {
  const [re, im] = [vectors.re, vectors.im].map((plane) =>
    plane && new Float64Array(plane.shape[0]).map((_, i) => plane.get(i, j))
  );
  return { re: re!, im: im?.some(Boolean) ? im : null };
}

export const valueName = ({ values }: Result, j: number): string =>
  `λ = ${scalar(values[j], values[j].im === 0 ? 6 : 4)}`;

/** A vector of any length. */
export function toVector(name: string, x: unknown, rule: string): Planes {
  const re = hasParts(x) ? x.re : x;
  const n = isNdArray(re) ? re.size : isList(re) ? re.length : 0;
  return n > 0 ? toPlanes(name, x, n) : reject(name, rule, x);
}
