// The module's exports; ../module.ts gives their types.

export { planBasis, reduce } from "./chunks";
export { configure, help, run } from "./job";
export { normals, seed } from "./random";
export { enqueue, planSweep } from "./sweep";
export { scale, squares } from "./vector";
