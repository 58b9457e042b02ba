/** Vectors as users give them, checked and copied into plain arrays. */

import type { AnyNdArray } from "../deps.ts";
import { InputError, isList, quote, reject } from "../errors.ts";

/** A real vector. An ndarray has shape [n], [n, 1] or [1, n]. */
export type RealVector = AnyNdArray | Float64Array | readonly number[];

/** A complex vector, as its two parts. */
export interface ComplexVector {
  /** The real parts. */
  re: RealVector;
  /** The imaginary parts; zero if absent. */
  im?: RealVector | null;
}

/**
 * One vector, or several: in an array, or as the columns of an ndarray such as `result.vectors`.
 */
export type Vectors = RealVector | ComplexVector | readonly (RealVector | ComplexVector)[];

/** A vector in ordinary memory. */
export interface Planes {
  re: Float64Array;
  im: Float64Array | null;
}

/** ‖x‖, free of overflow and underflow. */
export function lengthOf({ re, im }: Planes): number {
  let [unit, sum] = [0, 0];
  for (const part of im ? [re, im] : [re]) {
    for (let i = 0; i < part.length; i++) unit = Math.max(unit, Math.abs(part[i]));
  }
  for (const part of im ? [re, im] : [re]) {
    for (let i = 0; i < part.length; i++) sum += (part[i] / unit) * (part[i] / unit);
  }
  return unit === 0 ? 0 : unit * Math.sqrt(sum);
}

export function isNdArray(value: unknown): value is AnyNdArray {
  const candidate = value as AnyNdArray | null | undefined;
  return Array.isArray(candidate?.shape) && typeof candidate.get === "function";
}

export { isList };

export function hasParts(value: unknown): value is { re: unknown; im?: unknown } {
  return typeof value === "object" && value !== null && "re" in value;
}

/** Throws at the first entry that is not a finite number. */
export function requireFinite(name: string, values: ArrayLike<unknown>): void {
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) reject(`${name}[${i}]`, "a finite number", values[i]);
  }
}

function toPlane(name: string, x: unknown, n: number): Float64Array {
  if (isNdArray(x)) {
    if (x.dimension < 1 || x.dimension > 2 || x.size !== Math.max(...x.shape)) {
      throw new InputError(`${name} must be a vector, but has shape ${quote(x.shape)}`);
    }
    const line = x.dimension === 1 ? x : x.shape[0] === 1 ? x.pick(0, null) : x.pick(null, 0);
    x = Array.from({ length: line.size }, (_, i) => line.get(i));
  }
  if (!isList(x)) reject(name, "an ndarray, a Float64Array or an array of numbers", x);
  if (x.length !== n) throw new InputError(`${name} must have ${n} entries, but has ${x.length}`);
  requireFinite(name, x);
  return new Float64Array(x as ArrayLike<number>);
}

export function toPlanes(name: string, x: unknown, n: number): Planes {
  if (!hasParts(x)) return { re: toPlane(name, x, n), im: null };
  return { re: toPlane(`${name}.re`, x.re, n), im: x.im ? toPlane(`${name}.im`, x.im, n) : null };
}

function split(x: unknown, n: number): unknown[] {
  if (hasParts(x)) {
    const im = x.im ? split(x.im, n) : [];
    return split(x.re, n).map((re, j) => ({ re, im: im[j] }));
  }
  if (isNdArray(x) && x.dimension === 2 && x.shape[0] === n) {
    return Array.from({ length: x.shape[1] }, (_, j) => x.pick(null, j));
  }
  return Array.isArray(x) && typeof x[0] === "object" ? x : [x];
}

/** One or several start vectors, none of them zero. `max` is over the processes that share them. */
export function toStarts(
  name: string,
  x: unknown,
  n: number,
  max = (x: number): number => x,
): Planes[] {
  const list = split(x, n);
  return list.map((item, j) => {
    const label = list.length > 1 ? `${name}[${j}]` : name;
    const planes = toPlanes(label, item, n);
    if (!max(+(planes.re.some(Boolean) || !!planes.im?.some(Boolean)))) {
      throw new InputError(`${label} must not be the zero vector`);
    }
    return max(+!!planes.im) ? { re: planes.re, im: planes.im ?? new Float64Array(n) } : planes;
  });
}
