/** The functions of assembly/index.ts, where each is explained. */

/** The address of a matrix, or of a view of one, in a workspace. */
export type Matrix = number & { readonly isMatrix: true };

export interface Kernels {
  memory: WebAssembly.Memory;
  PANEL: WebAssembly.Global;
  mark(): number;
  release(mark: number): void;

  zeros(rows: number, columns: number, isComplex: boolean): Matrix;
  identity(n: number, isComplex: boolean): Matrix;
  part(A: Matrix, top: number, bottom: number, left: number, right: number): Matrix;
  assign(B: Matrix, A: Matrix, c: number): void;
  isDiagonal(A: Matrix): 0 | 1;
  largest(A: Matrix): number;
  norm(A: Matrix): number;
  normalize(A: Matrix): number;
  multiply(A: Matrix, B: Matrix): Matrix;
  rotate(n: number, c: number, s: number, x: number, y: number): void;

  addAdjoint(A: Matrix): void;
  hessenbergPanel(A: Matrix, V: Matrix, W: Matrix, p: number): void;
  tridiagonalPanel(A: Matrix, V: Matrix, W: Matrix, p: number): void;
  applyPanel(V: Matrix, W: Matrix, p: number, X: Matrix, left: number): void;

  realTridiagonal(A: Matrix, d: Matrix, e: Matrix): Matrix;
  diagonalize(d: Matrix, e: Matrix, Z: Matrix): void;
  solveSecular(d: Matrix, z: Matrix): Matrix;
  phasedColumn(X: Matrix, j: number, phases: Matrix, S: Matrix, from: number): void;

  singleSweep(H: Matrix, Z: Matrix, first: number, last: number, x: number, y: number): void;
  doubleSweep(H: Matrix, Z: Matrix, first: number, last: number, ...shifts: number[]): void;
  deflateBlock(H: Matrix, Z: Matrix, last: number): number;
  deflateEarly(H: Matrix, Z: Matrix, last: number, shifts: Matrix): number;
  sweepWithNext(H: Matrix, Z: Matrix, last: number, shifts: Matrix): 0 | 1;
  standardize(T: Matrix, Z: Matrix, k: number): void;
  standardizeAll(T: Matrix, Z: Matrix): void;
  swap(T: Matrix, Z: Matrix, k: number, p: number, q: number, tolerance: number): 0 | 1;
  updateAround(T: Matrix, Z: Matrix, top: number, U: Matrix, first: number, right: number): void;

  eigenvectors(T: Matrix, noise: number): Matrix;
  conditionNumbers(T: Matrix, noise: number): Matrix;
  decouple(T: Matrix, k: number, noise: number): Matrix | 0;

  smallestSingularValue(L: Matrix, C: Matrix, start: Matrix, x: number, y: number): number;
}
