/**
 * Test matrices with known spectra: those of the paper, and finite differences on a cube.
 *
 * @module
 */

export { convectionDiffusion, laplacian, uniformFlow } from "./differences.ts";
export type { FlowOptions, GridOptions } from "./differences.ts";
export { clustered, diagonal, integers, outlier } from "./diagonal.ts";
export { grid, spectrum } from "./facts.ts";
export { randomVector } from "./random.ts";
export { type Edge, graphLaplacian, type GraphOptions } from "./graph.ts";
