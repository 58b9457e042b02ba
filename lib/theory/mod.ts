/** Section 3 of the paper: why polynomial preconditioning converges, and how fast. */

export { gapBound, type GapBoundOptions } from "./bound.ts";
export { containmentGap } from "./gap.ts";
export { gapHistory, type GapHistoryOptions, type GapStep } from "./history.ts";
export { type ConvergenceRate, convergenceRate, gapRatio } from "./rates.ts";
export type { Spectrum, SpectrumOptions } from "./spectrum.ts";
