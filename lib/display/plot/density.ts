import { InputError, integer, noSurplus, reject } from "../../errors.ts";
import { toSeed } from "../../krylov/random.ts";
import { type Operator, requireOperator } from "../../operators/operator.ts";
import { Result } from "../../solver/records.ts";
import { census } from "../../theory/density.ts";
import { padded } from "../chart/axes.ts";
import { backdrop, boxes, trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, GREEN, type Point } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { cutsLayer, DENSITY, histogram } from "../views/slices.ts";

/** Options of `plot.density`. */
export type DensityOptions = PlotOptions & {
  /** A result for A. Its eigenvalues are marked, and so are the slices of its interval. */
  result?: Result;
  /** Default 50. Many more would show only the noise of the estimate. */
  bins?: number;
  /** Fixes the random vectors. Default 1. */
  seed?: number;
};

/**
 * How thickly the eigenvalues of a Hermitian operator lie, over its whole spectrum. This is an
 * estimate from 300 to 4,000 products: the area over an interval is about the count in it.
 *
 * @example
 * ```ts
 * import { gallery, plot, show } from "../../../mod.ts";
 *
 * await show(plot.density(gallery.laplacian(40)));
 * ```
 */
export function density(A: Operator, options: DensityOptions = {}): Figure {
  noSurplus("plot.density", arguments, 2);
  const user = plotOptions("density", options, ["result", "bins", "seed"]), { result } = options;
  if (!requireOperator("A", A).symmetric) {
    throw new InputError("plot.density needs a Hermitian A; plot.pseudospectra draws any other");
  }
  if (result !== undefined && !(result instanceof Result && result.vectors.re.shape[0] === A.n)) {
    reject("result", "a result of eigs for A", result);
  }
  const bins = integer("bins", options.bins ?? 50, 1, 500);
  const { ends, below } = census(A, toSeed(options.seed));
  const bars = histogram(padded(ends, 0), bins, below, [0, A.n]);
  const found = result?.values.map(({ re }): Point => [re, 0]) ?? [];
  return new Figure([{
    title: "Spectral density",
    width: 600,
    x: { label: "λ" },
    y: { label: DENSITY },
    layers: [
      boxes(bars, { label: "estimate", colour: BLUE, opacity: 0.4 }),
      trace(found, { label: "found", colour: GREEN, marker: "speck" }),
      result ? backdrop(cutsLayer(result)) : null,
    ],
  }], user);
}
