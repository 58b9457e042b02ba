/**
 * σ_min(H − zI) at many points z. After one Schur decomposition the matrix is triangular at every
 * z, and a few steps of inverse Lanczos cost O(n²) (Lui, 1997; Trefethen, 1999). Rows below the
 * square are rotated into the triangle at each point (Wright and Trefethen, 2001).
 */

import { adjoint, frobenius, multiply, scaled } from "./algebra.ts";
import { abs, type Complex } from "./complex.ts";
import { schur } from "./eigen/schur.ts";
import { columnCount, copy, type Dense, rowCount, view, zeros } from "./matrix.ts";
import { EPS, powerOfTwo } from "./packed.ts";
import { inWorkspace } from "./wasm/workspace.ts";

/**
 * For an H with at least as many rows as columns, and I cut to its shape. The values err upwards,
 * by under a percent as a rule, and mean nothing below ε‖H‖.
 */
export function smallestSingularValues(H: Dense): (points: Complex[]) => Float64Array {
  const n = columnCount(H), size = frobenius(H), scale = powerOfTwo(size);
  const unit = scaled(H, 1 / scale);
  // The real form first, since it is the cheaper by far, and leaves only its pairs to be split.
  const real = schur(view(unit, 0, n, 0, n)), { T, Z } = schur(copy(real.T, true));
  const below = multiply(multiply(view(unit, n, rowCount(H), 0, n), real.Z), Z);

  // Phases that follow no pattern of the matrix.
  const start = zeros(n, 1, true);
  for (let j = 0; j < n; j++) {
    start.re.data[j] = Math.cos(j * j + 1) / Math.sqrt(n);
    start.im!.data[j] = Math.sin(j * j + 1) / Math.sqrt(n);
  }
  return (points) =>
    inWorkspace((w) => {
      const [L, C, v] = [adjoint(T), adjoint(below), start].map((M) => w.load(M));
      const at = w.kernels.smallestSingularValue;
      return Float64Array.from(points, (z) =>
        // Beside so distant a point H is lost in rounding, and the inverse might underflow.
        EPS * abs(z) > size ? abs(z) : scale * at(L, C, v, z.re / scale, z.im / scale));
    });
}
