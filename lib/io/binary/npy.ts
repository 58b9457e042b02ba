/** NumPy's .npy: a header that is a Python dictionary, then the numbers. */
import { InputError, quote } from "../../errors.ts";
import { isNumberType, splitComplex, toDoubles, viewOf } from "./binary.ts";
import { type Entries, fromDense, transposed, type Values } from "../entries.ts";
import { checkEntries, order } from "../limits.ts";
import { decode, startsWith } from "../text/text.ts";

export const NPY_MAGIC = "\x93NUMPY";

/** An array whose header has been read. */
export interface NpyArray {
  /** NumPy's description of the type, such as <f8. */
  type: string;
  shape: number[];
  byColumns: boolean;
  body: Uint8Array;
}

export function openNpy(bytes: Uint8Array): NpyArray {
  const damaged = () => new InputError("the .npy header is damaged or cut short");
  if (bytes.length < 12 || !startsWith(bytes, NPY_MAGIC)) throw damaged();
  const [start, length] = bytes[6] === 1
    ? [10, viewOf(bytes).getUint16(8, true)]
    : [12, viewOf(bytes).getUint32(8, true)];
  if (length > 2 ** 16 || start + length > bytes.length) throw damaged();
  const header = decode(bytes.subarray(start, start + length)).replaceAll('"', "'");
  const type = /'descr': *(?:'([^']*)'|\[)/.exec(header);
  const fortran = /'fortran_order': *(True|False)/.exec(header);
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header);
  if (!type || !fortran || !shape) throw damaged();
  return {
    type: type[1] ?? "records",
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    byColumns: fortran[1] === "True",
    body: bytes.subarray(start + length),
  };
}

export function countOf({ shape }: NpyArray): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** The array's numbers, in the order stored. */
export function npyValues(array: NpyArray): Values {
  const { type, body } = array, count = countOf(array);
  if (type === "|O") {
    throw new InputError(
      "the array holds pickled Python objects; save a sparse matrix with scipy.sparse.save_npz",
    );
  }
  const [, endian, kind, size] = /^([<>|=])([biufc])(\d+)$/.exec(type) ?? [];
  const code = kind === "c" ? `f${Number(size) / 2}` : `${kind === "b" ? "u" : kind}${size}`;
  if (!isNumberType(code)) {
    throw new InputError(
      `NumPy's type ${quote(type)} is not one we read; convert it with astype(float) or ` +
        "astype(complex)",
    );
  }
  checkEntries(count);
  if (body.length !== count * Number(size)) {
    throw new InputError(
      `the .npy header calls for ${count * Number(size)} bytes of data, but ${body.length} follow`,
    );
  }
  const numbers = toDoubles(body, code, endian !== ">");
  return kind === "c" ? splitComplex(numbers) : { values: numbers };
}

/** Refuses by its header alone an array that is no square matrix within the limits. */
export function checkNpy({ type, shape }: NpyArray): void {
  // Pickles get a message of their own.
  if (type !== "|O") checkEntries(order(shape) ** 2);
}

export function npyEntries(array: NpyArray): Entries {
  checkNpy(array);
  const entries = fromDense(array.shape[0], npyValues(array));
  return array.byColumns ? transposed(entries) : entries;
}
