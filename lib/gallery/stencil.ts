/** Central differences for −Δu + v·∇u on the unit cube, with u = 0 on its boundary. */

import { type Complex, complex } from "../dense/complex.ts";
import type { Csr } from "../space/csr.ts";

/** Seven entries a row must stay within a 32-bit index. */
export const MAX_ORDER = 2 ** 28;

/** The weights of a point's neighbours along one axis, with h = 1/(N + 1). */
function neighbours(N: number, velocity: number): [behind: number, ahead: number] {
  const diffusion = (N + 1) ** 2, convection = velocity * (N + 1) / 2;
  return [-diffusion - convection, -diffusion + convection];
}

/** The points from `from[axis]` up to `to[axis]` along each axis. */
export interface Box {
  from: readonly number[];
  to: readonly number[];
}

/**
 * The matrix on N points an axis, one axis for each velocity. Row i is multiplied by `weight(i)`.
 * With a `box`, only the rows of its points, whose columns still count through the whole grid.
 */
export function stencil(
  N: number,
  velocity: readonly number[],
  weight: (row: number) => number = () => 1,
  { from, to }: Box = { from: velocity.map(() => 0), to: velocity.map(() => N) },
): Csr {
  const n = from.reduce((count, first, axis) => count * (to[axis] - first), 1);
  const centre = 2 * velocity.length * (N + 1) ** 2;
  // An arm is absent where its axis has the coordinate `edge`. The order is that of the columns.
  const arms = [{ offset: 0, axis: 0, edge: -1, value: centre }];
  velocity.forEach((v, axis) => {
    const [behind, ahead] = neighbours(N, v);
    if (behind !== 0) arms.unshift({ offset: -(N ** axis), axis, edge: 0, value: behind });
    if (ahead !== 0) arms.push({ offset: N ** axis, axis, edge: N - 1, value: ahead });
  });
  const nnz = arms.reduce((sum, { axis, edge }) => {
    const isCut = from[axis] <= edge && edge < to[axis];
    return sum + n - (isCut ? n / (to[axis] - from[axis]) : 0);
  }, 0);
  const indptr = new Int32Array(n + 1), indices = new Int32Array(nnz), data = new Float64Array(nnz);
  const point = Int32Array.from(from);
  for (let i = 0, k = 0; i < n; i++) {
    let row = 0;
    for (let axis = point.length - 1; axis >= 0; axis--) row = row * N + point[axis];
    const c = weight(row);
    for (const { offset, axis, edge, value } of arms) {
      if (point[axis] === edge) continue;
      indices[k] = row + offset;
      data[k++] = c * value;
    }
    indptr[i + 1] = k;
    for (let axis = 0; axis < point.length && ++point[axis] === to[axis]; axis++) {
      point[axis] = from[axis];
    }
  }
  return { n, indptr, indices, data, imag: null };
}

/** The eigenvalues along one axis, which has a tridiagonal Toeplitz matrix. Real ones ascend. */
export function axisSpectrum(N: number, velocity: number): Complex[] {
  const [behind, ahead] = neighbours(N, velocity);
  const diffusion = (N + 1) ** 2;
  const mean = Math.sqrt(Math.abs(behind)) * Math.sqrt(Math.abs(ahead));
  return Array.from({ length: N }, (_, j) => {
    if (behind * ahead < 0) {
      return complex(2 * diffusion, 2 * mean * Math.sin(Math.PI * ((N - 1) / 2 - j) / (N + 1)));
    }
    // 2·diffusion − 2·mean·cos θ, without the cancellation that would spoil the smallest.
    const floor = (velocity * (N + 1)) ** 2 / 2 / (diffusion + mean);
    return complex(floor + 4 * mean * Math.sin(Math.PI * (j + 1) / (2 * N + 2)) ** 2);
  });
}
