/**
 * The solver on many processes, over MPI. Nothing is loaded until one of these is called.
 *
 * @module
 */

export { type DistributedMatrix, world } from "./distributed.ts";
export { gather } from "./gather.ts";
export { convectionDiffusion, laplacian, uniformFlow } from "./grids.ts";
export { launch, type LaunchOptions } from "./launch.ts";
export { matrix, type OwnRows } from "./own.ts";
export { scatter } from "./scatter.ts";
