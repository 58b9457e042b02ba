/**
 * The paper's kinds of figure, and pictures of your own problem.
 * Besides its own options each helper takes Observable Plot's,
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
export { figure } from "./figure.ts";
export { graph, type GraphPlotOptions } from "./graph.ts";
export { levels, type LevelsOptions } from "./levels.ts";
export type { Place } from "./places.ts";
export { player, type PlayerFrame, type PlayerOptions } from "./player.ts";
export { pseudospectra, type PseudospectraOptions } from "./pseudospectra.ts";
export { density, type DensityOptions } from "./density.ts";
