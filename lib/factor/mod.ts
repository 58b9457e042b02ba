/** A sparse direct solver for A − σB: multifrontal LDLᴴ and LU. See docs/factorization.md. */

export { type Analysis, analyze, type Limits, roughFlops } from "./analysis.ts";
export type { FactorOptions } from "./attempt.ts";
export { factorize, type Factors } from "./factorize.ts";
export { type Inertia, inertiaAt } from "./inertia.ts";
export type { Pencil } from "./pencil.ts";
export type { Summary } from "./summary.ts";
