// Matrices by columns, with the imaginary parts in a plane of their own, and views of them.

import { mark, release, reserve, reserveZeros } from "./memory";
import { Complex, complex, im, magnitude, powerOfTwo, re } from "./scalar";
import { axpy, bytes, complexAxpy, dot, largestBits, scaleInto } from "./vector";

/** workspace.ts reads these fields, in this order. */
@unmanaged
export class Matrix {
  rows: i32;
  columns: i32;
  data: usize;
  /** Bytes from one column to the next. */
  stride: usize;
  /** Bytes from a real part to its imaginary part; 0 if the matrix is real. */
  imag: usize;

  @inline at(i: i32, j: i32): usize { return this.data + bytes(i) + <usize> j * this.stride; }
  @inline real(i: i32, j: i32 = 0): f64 { return load<f64>(this.at(i, j)); }
  @inline setReal(i: i32, j: i32, x: f64): void { store<f64>(this.at(i, j), x); }
  @inline magnitude(i: i32, j: i32 = 0): f64 { return magnitude(this.get(i, j)); }
  @inline get isComplex(): bool { return this.imag != 0; }

  get(i: i32, j: i32 = 0): Complex {
    const p = this.at(i, j);
    return complex(load<f64>(p), this.imag ? load<f64>(p + this.imag) : 0);
  }

  set(i: i32, j: i32, z: Complex): void {
    const p = this.at(i, j);
    store<f64>(p, re(z));
    if (this.imag) store<f64>(p + this.imag, im(z));
  }

  /** this[top:bottom, left:right], sharing its storage. */
  @inline part(top: i32, bottom: i32, left: i32, right: i32): Matrix {
    return part(this, top, bottom, left, right);
  }

  /** this[top:, j]. */
  @inline column(j: i32, top: i32 = 0): Matrix { return part(this, top, this.rows, j, j + 1); }
}

function describe(rows: i32, columns: i32, data: usize, stride: usize, imag: usize): Matrix {
  const A = changetype<Matrix>(reserve(offsetof<Matrix>()));
  A.rows = rows, A.columns = columns, A.data = data, A.stride = stride, A.imag = imag;
  return A;
}

export function part(A: Matrix, top: i32, bottom: i32, left: i32, right: i32): Matrix {
  return describe(bottom - top, right - left, A.at(top, left), A.stride, A.imag);
}

export function zeros(rows: i32, columns: i32, isComplex: bool): Matrix {
  // Long columns take an odd number of cache lines, so that a row is spread over the whole cache.
  const stride = bytes(rows < 64 ? rows : ((rows + 7) & ~7) | 8);
  const plane = max<u64>(<u64> stride * columns, 8);
  const data = reserveZeros(isComplex ? 2 * plane : plane);
  return describe(rows, columns, data, stride, isComplex ? <usize> plane : 0);
}

export function identity(n: i32, isComplex: bool): Matrix {
  const I = zeros(n, n, isComplex);
  for (let j = 0; j < n; j++) I.setReal(j, j, 1);
  return I;
}

/** B ← c·A. The imaginary parts of B are left alone if A has none. */
export function assign(B: Matrix, A: Matrix, c: f64): void {
  for (let j = 0; j < A.columns; j++) {
    scaleInto(A.rows, c, A.at(0, j), B.at(0, j));
    if (A.imag) scaleInto(A.rows, c, A.at(0, j) + A.imag, B.at(0, j) + B.imag);
  }
}

@inline export function rescale(A: Matrix, c: f64): void { assign(A, A, c); }

export function copy(A: Matrix, isComplex: bool = false): Matrix {
  const B = zeros(A.rows, A.columns, isComplex || A.isComplex);
  assign(B, A, 1);
  return B;
}

export function isDiagonal(A: Matrix): bool {
  for (let j = 0; j < A.columns; j++) {
    for (let i = 0; i < A.rows; i++) if (i != j && A.magnitude(i, j) != 0) return false;
  }
  return true;
}

/** y[:m] += c·A[:m, j], for a vector y that is complex exactly if A is. */
export function addColumn(y: Matrix, c: Complex, A: Matrix, j: i32, m: i32): void {
  const x = A.at(0, j);
  if (A.imag) complexAxpy(m, c, x, x + A.imag, y.data, y.data + y.imag);
  else axpy(m, re(c), x, y.data);
}

/** The largest real or imaginary part; NaN if there is one. */
export function largest(A: Matrix): f64 {
  let most: u64 = 0;
  for (let j = 0; j < A.columns; j++) {
    most = max(most, largestBits(A.rows, A.at(0, j)));
    if (A.imag) most = max(most, largestBits(A.rows, A.at(0, j) + A.imag));
  }
  return reinterpret<f64>(most);
}

/** Divides A by a power of two, which it returns, to make the largest entry about 1. */
export function normalize(A: Matrix): f64 {
  const scale = powerOfTwo(largest(A));
  rescale(A, 1 / scale);
  return scale;
}

/** The real part of the inner product of A and B, which are both real or both complex. */
export function inner(A: Matrix, B: Matrix): f64 {
  let sum: f64 = 0;
  for (let j = 0; j < A.columns; j++) {
    sum += dot(A.rows, A.at(0, j), B.at(0, j));
    if (A.imag) sum += dot(A.rows, A.at(0, j) + A.imag, B.at(0, j) + B.imag);
  }
  return sum;
}

/** The Frobenius norm, at any scale. */
export function norm(A: Matrix): f64 {
  const plain = inner(A, A);
  if (plain > 1e-280 && plain < 1e280) return sqrt(plain);
  const start = mark(), B = copy(A), scale = normalize(B), size = scale * sqrt(inner(B, B));
  release(start);
  return size;
}
