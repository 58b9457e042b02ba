// Passes over the entries of the matrix, and over whole vectors. Outside the slots a vector is n
// real parts, followed by n imaginary ones if the matrix is complex.

import { gather } from "../../../space/wasm/assembly/simd";
import { system } from "./records";
import {
  conj, entry, get, high, isComplex, item, low, magnitude, put, scaled, setItem, times,
} from "./scalar";

/** Each sweep of Ruiz's scaling halves the exponents that are left, which start below 2¹¹. */
const SWEEPS = 12;

/** A power of two within a factor of two of 1/x, or of 1/√x. */
@inline
function inversePower(x: f64, isRoot: bool): f64 {
  const exponent = max(<i32> (reinterpret<u64>(x) >> 52), 1) - 1023;
  return reinterpret<f64>(<u64> (1023 - min(isRoot ? (exponent + 1) >> 1 : exponent, 1022)) << 52);
}

@inline
function raise(array: usize, i: i32, value: f64): void {
  if (value > item<f64>(array, i)) setItem<f64>(array, i, value);
}

/** Rescales the rows, the columns or both toward a largest entry of 1. Says whether any moved. */
function sweep<T>(rows: bool, columns: bool, floors: usize, sizes: usize): bool {
  const s = system(), r = s.rowScale, c = s.columnScale, scale = rows ? r : c;
  for (let i = 0; i < s.n; i++) {
    setItem<f64>(sizes, i, item<f64>(floors, i) * item<f64>(r, i) * item<f64>(c, i));
  }
  for (let e = 0; e < s.entries; e++) {
    const i = item<i32>(s.entryRows, e), j = item<i32>(s.entryColumns, e);
    const size = magnitude(get<T>(entry<T>(s.values, e))) * item<f64>(r, i) * item<f64>(c, j);
    if (rows) raise(sizes, i, size);
    if (columns) raise(sizes, j, size);
  }
  let moved = false;
  for (let i = 0; i < s.n; i++) {
    const size = item<f64>(sizes, i), factor = size > 0 ? inversePower(size, rows && columns) : 1;
    setItem<f64>(scale, i, item<f64>(scale, i) * factor);
    if (factor != 1) moved = true;
  }
  return moved;
}

/**
 * Equilibrates: rows and then columns, or both at once (Ruiz, 2001) to keep it Hermitian. A
 * diagonal entry counts as at least its floor. An empty row keeps the scale that it was given.
 */
export function equilibrate<T>(floors: usize, scratch: usize): void {
  if (system().isHermitian) {
    for (let left = SWEEPS; left > 0 && sweep<T>(true, true, floors, scratch); left--);
  } else {
    sweep<T>(true, false, floors, scratch);
    sweep<T>(false, true, floors, scratch);
  }
}

/** The larger of ‖M‖₁ and ‖M‖∞, so at least ‖M‖₂. The scratch is two real vectors of zeros. */
export function norm<T>(scratch: usize): f64 {
  const s = system(), columns = s.isHermitian ? scratch : entry<f64>(scratch, s.n);
  for (let e = 0; e < s.entries; e++) {
    const i = entry<f64>(scratch, item<i32>(s.entryRows, e));
    const j = entry<f64>(columns, item<i32>(s.entryColumns, e));
    const value = get<T>(entry<T>(s.values, e));
    let size = magnitude(value);
    if (isComplex<T>() && size > 0) {
      const re = low(value) / size, im = high(value) / size;
      size *= sqrt(re * re + im * im);
    }
    store<f64>(i, load<f64>(i) + size);
    if (i != j) store<f64>(j, load<f64>(j) + size);
  }
  return largestOf(scratch, 2 * s.n);
}

/** The largest magnitude among some doubles, or NaN if one is. */
export function largestOf(array: usize, count: i32): f64 {
  // Magnitudes are in the order of their bits, which are quicker to compare.
  let top: u64 = 0;
  for (let i = 0; i < count; i++) top = max(top, item<u64>(array, i) << 1);
  return reinterpret<f64>(top >> 1);
}

@inline
function read<T>(vector: usize, n: i32, i: i32): v128 {
  const re = entry<f64>(vector, i);
  return isComplex<T>() ? gather(re, entry<f64>(re, n)) : get<T>(re);
}

@inline
function write<T>(vector: usize, n: i32, i: i32, value: v128): void {
  setItem<f64>(vector, i, low(value));
  if (isComplex<T>()) setItem<f64>(vector, n + i, high(value));
}

/** r ← r − Mx, or r − Mᴴx. */
export function subtractProduct<T>(r: usize, x: usize, isAdjoint: bool): void {
  const s = system(), n = s.n, values = s.values, isHermitian = s.isHermitian;
  const rows = isAdjoint ? s.entryColumns : s.entryRows;
  const columns = isAdjoint ? s.entryRows : s.entryColumns;
  for (let e = 0, count = s.entries; e < count; e++) {
    const i = item<i32>(rows, e), j = item<i32>(columns, e);
    let value = get<T>(entry<T>(values, e));
    if (isAdjoint) value = conj<T>(value);
    write<T>(r, n, i, f64x2.sub(read<T>(r, n, i), times<T>(value, read<T>(x, n, j))));
    if (!isHermitian || i == j) continue;
    write<T>(r, n, j, f64x2.sub(read<T>(r, n, j), times<T>(conj<T>(value), read<T>(x, n, i))));
  }
}

/** Scales a vector into its slots. */
export function toSlots<T>(vector: usize, slots: usize, scale: usize): void {
  for (let i = 0, n = system().n; i < n; i++) {
    put<T>(item<usize>(slots, i), scaled(read<T>(vector, n, i), item<f64>(scale, i)));
  }
}

/** Scales the slots into a vector. */
export function fromSlots<T>(vector: usize, slots: usize, scale: usize): void {
  for (let i = 0, n = system().n; i < n; i++) {
    write<T>(vector, n, i, scaled(get<T>(item<usize>(slots, i)), item<f64>(scale, i)));
  }
}

/** x ← x + y, over some doubles. */
export function addTo(x: usize, y: usize, count: i32): void {
  for (let i = 0; i < count; i++) setItem<f64>(x, i, item<f64>(x, i) + item<f64>(y, i));
}

/** Fills an array with numbers of at most this size, from a linear congruential generator. */
export function randomize(array: usize, count: i32, size: f64): void {
  for (let i = 0, state = 1; i < count; i++) {
    state = state * 1664525 + 1013904223;
    setItem<f64>(array, i, <f64> state / 2147483648 * size);
  }
}
