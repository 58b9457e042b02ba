/** A sparse direct solver for A − σB: multifrontal LDLᴴ and LU. See docs/factorization.md. */

export { type Analysis, analyze, type Limits, roughFlops } from "./analysis.ts";
export {
  factorize,
  type FactorOptions,
  type Factors,
  type Inertia,
  inertiaAt,
} from "./factorize.ts";
export type { Pencil } from "./pencil.ts";
export type { Summary } from "./summary.ts";
