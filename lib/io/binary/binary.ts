/** Arrays of binary numbers, as NumPy and MATLAB store them. */
import type { Values } from "../entries.ts";
import { checkEntries } from "../limits.ts";

/** By NumPy's codes: the kind, then the size in bytes. */
const ARRAYS = {
  i1: Int8Array,
  u1: Uint8Array,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  f2: Float16Array,
  f4: Float32Array,
  f8: Float64Array,
};

export type NumberType = keyof typeof ARRAYS;

export function isNumberType(code: string): code is NumberType {
  return Object.hasOwn(ARRAYS, code);
}

/** As many numbers of `type` as `bytes` holds, as doubles. */
export function toDoubles(bytes: Uint8Array, type: NumberType, little: boolean): Float64Array {
  const size = Number(type[1]), count = Math.floor(bytes.length / size);
  checkEntries(count);
  // A copy is aligned. Deno runs on little-endian machines only.
  const copy = new Uint8Array(bytes.subarray(0, count * size));
  for (let at = 0; !little && at < copy.length; at += size) {
    for (let i = at, j = at + size - 1; i < j; i++, j--) {
      const byte = copy[i];
      copy[i] = copy[j], copy[j] = byte;
    }
  }
  const array = new ARRAYS[type](copy.buffer);
  if (array instanceof Float64Array) return array;
  const doubles = new Float64Array(count);
  for (let k = 0; k < count; k++) doubles[k] = Number(array[k]);
  return doubles;
}

/** From real and imaginary parts in turn. */
export function splitComplex(pairs: Float64Array): Values {
  const values = new Float64Array(pairs.length / 2), imag = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) values[k] = pairs[2 * k], imag[k] = pairs[2 * k + 1];
  return { values, imag };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
