// The module's exports; ../arena.ts gives their types.

export { planBasis, reduce } from "./chunks";
export { configure, help, run } from "./job";
export { normals, seed } from "./random";
export { enqueue, planSweep } from "./sweep";
export { scale, squares } from "./vector";

// These are exported only to keep them from being inlined. V8 optimizes a function at a time, and
// takes long over a large one.
export * from "./basis";
export * from "./scattered";
export * from "./sparse";
export * from "./stars";
export { blendComplex } from "./sweep";
