/**
 * The kinds of figure in the paper. Besides its own options each helper takes Observable Plot's,
 * such as `width`, `title`, `x: { domain }`, `y: { type: "log" }` and `marks`, and applies them to
 * every panel.
 *
 * @module
 */

export { eigenvector, type EigenvectorOptions } from "./eigenvector.ts";
export { accuracy, type AccuracyTrial, cost, type CostOptions, type CostTrial } from "./trials.ts";
export { gap } from "./gap.ts";
export { polynomials, type PolynomialsOptions } from "./polynomials.ts";
export type { Polynomials } from "./inputs.ts";
export { spectrum, type SpectrumOptions } from "./spectrum.ts";
