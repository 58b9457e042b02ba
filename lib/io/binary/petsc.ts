/**
 * What PETSc's `MatView` writes to a binary viewer: objects one after another, big-endian. A matrix
 * is its class, its shape and its count, then each row's length, the columns and the values.
 */
import { InputError } from "../../errors.ts";
import { type Entries, fromCompressed, fromDense } from "../entries.ts";
import { order } from "../limits.ts";
import { chooseVariable } from "../names.ts";
import type { Parsed } from "../parsed.ts";
import { startsWith } from "../text/text.ts";
import { splitComplex, toDoubles } from "./binary.ts";

// The classes of objects, and the count that marks a dense matrix.
const VECTOR = 1211214, MATRIX = 1211216, INDEX_SET = 1211218, DENSE = -1;
/** The bytes of a scalar. */
const SINGLE = 4, REAL = 8, COMPLEX = 16;

/** A matrix, named by its place among the file's matrices. */
interface Stored {
  name: string;
  shape: [number, number];
  dense: boolean;
  integers: Uint8Array;
  scalars: Uint8Array;
}

/** The bytes of an integer: 8 where PETSc was built with 64-bit indices. */
function integerSize(bytes: Uint8Array): number | undefined {
  const size = startsWith(bytes, "\0\0\0\0") ? 8 : 4;
  const known = startsWith(bytes, "\0\x12\x7b", size - 4) &&
    [VECTOR, MATRIX, INDEX_SET].some((kind) => bytes[size - 1] === kind % 256);
  return known ? size : undefined;
}

export const isPetsc = (bytes: Uint8Array): boolean => integerSize(bytes) !== undefined;

const toIntegers = (bytes: Uint8Array, size: number) =>
  toDoubles(bytes, size === 8 ? "i8" : "i4", false);

export function parsePetsc(bytes: Uint8Array, variable: string | undefined): Parsed {
  const integer = integerSize(bytes)!;
  // The file does not say what a scalar is, but only one size makes its objects end where it does.
  for (const scalar of [REAL, COMPLEX]) {
    const matrices = matricesIn(bytes, integer, scalar);
    if (!matrices) continue;
    if (matrices.length === 0) throw new InputError("the PETSc file holds no matrix, only vectors");
    const chosen = chooseVariable(matrices, variable);
    return {
      entries: entriesOf(chosen, integer, scalar),
      format: "PETSc binary",
      layout: chosen.dense ? "dense" : "compressed",
      // A matrix of the type SBAIJ is written as its upper triangle, with nothing to show it.
      storage: chosen.dense ? "whole" : "unsaid",
      notes: [
        `${scalar === REAL ? "real" : "complex"} double`,
        ...matrices.length > 1 ? [`matrix ${chosen.name} of ${matrices.length}`] : [],
      ],
    };
  }
  throw new InputError(
    matricesIn(bytes, integer, SINGLE)
      ? "the PETSc file is in single precision, or is cut short; write it in double precision"
      : "the PETSc file is damaged or cut short, or holds more than matrices and vectors",
  );
}

/** Undefined unless objects with numbers of these sizes fill the file exactly. */
function matricesIn(bytes: Uint8Array, integer: number, scalar: number): Stored[] | undefined {
  const matrices: Stored[] = [];
  let at = 0;
  const take = (count: number, size: number) => bytes.subarray(at, at += count * size);
  const next = () => toIntegers(take(1, integer), integer)[0];
  while (at < bytes.length) {
    const kind = next(), height = next();
    if (!(height >= 0)) return;
    if (kind === VECTOR || kind === INDEX_SET) take(height, kind === VECTOR ? scalar : integer);
    else {
      const width = next(), count = next(), dense = count === DENSE;
      if (kind !== MATRIX || !(width >= 0 && count >= DENSE)) return;
      const integers = take(dense ? 0 : height + count, integer);
      const scalars = take(dense ? height * width : count, scalar);
      const name = `${matrices.length + 1}`;
      matrices.push({ name, shape: [height, width], dense, integers, scalars });
    }
  }
  return at === bytes.length ? matrices : undefined;
}

function entriesOf(stored: Stored, integer: number, scalar: number): Entries {
  const n = order(stored.shape), numbers = toDoubles(stored.scalars, "f8", false);
  const values = scalar === COMPLEX ? splitComplex(numbers) : { values: numbers };
  if (stored.dense) return fromDense(n, values);
  const integers = toIntegers(stored.integers, integer), pointers = new Float64Array(n + 1);
  for (let i = 0; i < n; i++) pointers[i + 1] = pointers[i] + integers[i];
  if (pointers[n] !== values.values.length) {
    throw new InputError(
      `the PETSc file is damaged: its rows have ${pointers[n]} entries, and its header gives ` +
        values.values.length,
    );
  }
  return fromCompressed(n, pointers, integers.subarray(n), values);
}
