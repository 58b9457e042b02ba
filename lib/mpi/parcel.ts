/** Options, matrices and results as files, so that they arrive in another process as they left. */

import { deserialize, serialize } from "node:v8";
import { ndarray } from "../deps.ts";
import { Matrix } from "../operators/matrix.ts";
import { isNdArray } from "../operators/vector.ts";
import { DoublePolynomial, Polynomial } from "../polynomial/polynomial.ts";
import { Result, Verification } from "../solver/records.ts";

// deno-lint-ignore no-explicit-any
type Loose = any;

/** Each class that travels, with the arguments that make an instance again. */
const CLASSES: [new (...args: Loose[]) => object, (value: Loose) => unknown[]][] = [
  [Matrix, ({ csr, name }) => [csr, { name }]],
  [Polynomial, ({ factors, target, notes }) => [factors, target, notes]],
  [DoublePolynomial, ({ inner, outer }) => [inner, outer]],
  [Result, (fields) => [{ ...fields }]],
  [Verification, (fields) => [{ ...fields }]],
];
const NDARRAY = -1;

function mapped(value: unknown, each: (part: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(each);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, each(part)]));
}

function packed(value: Loose): unknown {
  if (isNdArray(value)) {
    return { $class: NDARRAY, args: [value.data, value.shape, value.stride, value.offset] };
  }
  const $class = CLASSES.findIndex(([kind]) => value instanceof kind);
  return $class < 0 ? mapped(value, packed) : { $class, args: packed(CLASSES[$class][1](value)) };
}

function unpacked(value: Loose): unknown {
  // The arrays that come out of `deserialize` share the file's buffer.
  if (ArrayBuffer.isView(value)) return (value as Uint8Array).slice();
  if (value?.$class === undefined) return mapped(value, unpacked);
  const args: Loose[] = value.args.map(unpacked);
  return value.$class === NDARRAY
    ? ndarray(args[0], args[1], args[2], args[3])
    : new CLASSES[value.$class][0](...args);
}

/** A reader never sees half of it. */
export function save(path: string, value: unknown): void {
  Deno.writeFileSync(`${path}.part`, serialize(packed(value)));
  Deno.renameSync(`${path}.part`, path);
}

/** Undefined if there is no such file. */
export function load<T>(path: string): T | undefined {
  try {
    return unpacked(deserialize(Deno.readFileSync(path))) as T;
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
  }
}
