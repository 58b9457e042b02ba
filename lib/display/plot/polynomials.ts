import { noSurplus } from "../../errors.ts";
import type { Spectrum } from "../../theory/spectrum.ts";
import { extent } from "../chart/axes.ts";
import { trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { type Point, series } from "../chart/panel.ts";
import { Figure, plotOptions } from "../figure.ts";
import { closeUpTitle, curvePanel, heightOf, nearSpan, wholeSpan } from "../views/curves.ts";
import { namedPolynomials, type Polynomials, toEigenvalues } from "./inputs.ts";

/** Options of `plot.polynomials`. */
export type PolynomialsOptions = PlotOptions & {
  /** Those that are real are marked on each curve, where there is room. */
  eigenvalues?: Spectrum;
};

/** More marks than this would only thicken the curve. */
const MAX_MARKS = 150;

/**
 * Polynomials overlaid on the real line, and a close-up of their target. Given `x: { domain }`, it
 * is one panel of that range.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.clustered();
 * const list = [2, 4, 8].map((degree) => gmresPolynomial(A, { degree }));
 * await show(plot.polynomials(list, { eigenvalues: gallery.spectrum(A) }));
 * ```
 */
export function polynomials(input: Polynomials, options: PolynomialsOptions = {}): Figure {
  noSurplus("plot.polynomials", arguments, 2);
  const user = plotOptions("polynomials", options, ["eigenvalues"]);
  const curves = namedPolynomials(input)
    .map(([label, p], k) => ({ p, style: { ...series(k), label, marker: undefined } }));
  const real = (options.eigenvalues ? toEigenvalues(options.eigenvalues) : [])
    .filter(({ im }) => im === 0).map(({ re }) => re);
  const panel = (title: string, [low, high]: readonly number[]) => {
    const inside = real.filter((x) => x >= low && x <= high);
    const marks = (inside.length <= MAX_MARKS ? curves : []).map(({ p }, k) => {
      const { colour, marker } = series(k), height = heightOf(p);
      return trace(inside.map((x): Point => [x, height(x)]), { colour, marker });
    });
    return curvePanel(title, curves, [low, high], marks);
  };
  if (user.x?.domain) {
    return new Figure(
      [{ ...panel("π on the real line", extent(user.x.domain)), width: 600 }],
      user,
    );
  }
  const whole = extent([...real, ...curves.flatMap(({ p }) => wholeSpan(p))]);
  // The steepest polynomial sets the close-up, or it would be lost against the axis.
  const [near] = curves.map(({ p }) => nearSpan(p)).sort((a, b) => a[1] - a[0] - (b[1] - b[0]));
  return new Figure(
    [panel("π on the real line", whole), panel(closeUpTitle(curves[0].p), near)],
    user,
  );
}
