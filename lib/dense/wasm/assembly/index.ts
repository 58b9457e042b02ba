// The dense kernels: AssemblyScript, compiled into ../binary.ts by `deno task kernels`.

export { applyPanel, PANEL } from "./algebra/householder";
export {
  assign, identity, isDiagonal, largest, norm, normalize, part, zeros,
} from "./algebra/matrix";
export { mark, release } from "./algebra/memory";
export { multiply } from "./algebra/product";
export { rotate } from "./algebra/rotation";
export { standardize, standardizeAll } from "./eigen/blocks";
export { deflateEarly, sweepWithNext } from "./eigen/early";
export { conditionNumbers, decouple, eigenvectors } from "./eigen/eigenvectors";
export { deflateBlock } from "./eigen/francis";
export { diagonalize } from "./eigen/ql";
export {
  addAdjoint, hessenbergPanel, phasedColumn, realTridiagonal, tridiagonalPanel,
} from "./eigen/reduce";
export { smallestSingularValue } from "./eigen/resolvent";
export { solveSecular } from "./eigen/secular";
export { swap, updateAround } from "./eigen/swap";
export { doubleSweep, singleSweep } from "./eigen/sweeps";

// V8 swaps in optimized code only between calls. Exporting these inner loops keeps the compiler
// from merging each into its one long-running caller.
export { reflectAlong, rotateAlong } from "./algebra/chains";
export { mixColumns } from "./algebra/mix";
export { packStrips, tiles } from "./algebra/gemm";
export { gemv, gemvT } from "./algebra/gemv";
export { rotateComplex } from "./algebra/rotation";
export { complexAxpy } from "./algebra/vector";
export { qlSweep } from "./eigen/ql";
export { foldColumn } from "./eigen/reduce";
export { absorb, solveTwice } from "./eigen/resolvent";
export { secularRoot, secularVector } from "./eigen/secular";
