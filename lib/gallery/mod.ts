/**
 * Test matrices with known spectra, and builders of your own from a graph, a mesh or a grid.
 *
 * @module
 */

export { convectionDiffusion, laplacian, uniformFlow } from "./differences.ts";
export type { FlowOptions, GridOptions } from "./differences.ts";
export { clustered, diagonal, integers, outlier } from "./diagonal.ts";
export { grid, points, spectrum } from "./facts.ts";
export { randomVector } from "./random.ts";
export { type Edge, graphLaplacian, type GraphOptions } from "./graph.ts";
export { type BoxOptions, gridLaplacian } from "./grid.ts";
export { finiteElements, type Mesh, type MeshOptions } from "./mesh.ts";
export type { Field, Points, Triangles } from "./domain.ts";
