import { InputError, noSurplus } from "../../errors.ts";
import type { Spectrum } from "../../theory/spectrum.ts";
import { extent } from "../chart/axes.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { series } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { plotOptions } from "../options.ts";
import { closeUpTitle, curvePanel, nearSpan, onCurve, wholeSpan } from "../views/curves.ts";
import { namedPolynomials, type Polynomials, toEigenvalues } from "./inputs.ts";

/** Options of `plot.polynomials`. */
export type PolynomialsOptions = PlotOptions & {
  /** Those that are real are marked on each curve. */
  eigenvalues?: Spectrum;
};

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
  if (options.eigenvalues && real.length === 0) {
    throw new InputError("no eigenvalue is real, so none lies on a curve; plot.spectrum maps them");
  }
  const panel = (title: string, [low, high]: readonly number[]) => {
    const marks = curves.map(({ p }, k) =>
      onCurve(p, real, [low, high], { ...series(k), line: undefined })
    );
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
