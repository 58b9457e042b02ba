import { type Complex, distance, ONE } from "../../dense/complex.ts";
import { integer, noSurplus } from "../../errors.ts";
import type { Spectrum } from "../../theory/spectrum.ts";
import { trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, INK, type Panel, type Point, RED, type Style } from "../chart/panel.ts";
import { Figure, plotOptions } from "../figure.ts";
import { pointOf } from "../views/curves.ts";
import { isReal } from "../views/values.ts";
import { namedPolynomials, type Polynomials, toEigenvalues } from "./inputs.ts";

/** Options of `plot.spectrum`. */
export type SpectrumOptions = PlotOptions & {
  /** How many eigenvalues, nearest the first polynomial's target, are wanted. Default 6. */
  nev?: number;
};

const WANTED: Style = { label: "wanted", colour: BLUE, marker: "circle" };
const OTHER: Style = { label: "unwanted", colour: INK, marker: "speck" };
const INTRUDER: Style = { label: "nearer 1 than a wanted one", colour: RED, marker: "times" };

function panel(
  title: string,
  symbol: string,
  values: Complex[],
  nev: number,
  reach: number,
): Panel {
  const real = isReal(values.map((value) => ({ value })));
  const points = values.map((z, j): Point => real ? [j + 1, z.re] : pointOf(z));
  const rest = (intruding: boolean): Point[] =>
    points.filter((_, j) => j >= nev && distance(values[j], ONE) < reach === intruding);
  return {
    title,
    x: real ? { label: "j, most wanted first", type: "log" } : { label: `Re ${symbol}` },
    y: { label: real ? symbol : `Im ${symbol}` },
    layers: [
      trace(rest(false), OTHER),
      trace(points.slice(0, nev), WANTED),
      trace(rest(true), INTRUDER),
    ],
  };
}

/**
 * A spectrum, and its image under each polynomial. Unwanted eigenvalues that land in among the
 * wanted ones are marked. A real spectrum is set against its rank, and a complex one in the plane.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.clustered();
 * await show(plot.spectrum(gallery.spectrum(A), gmresPolynomial(A, { degree: 8 }), { nev: 5 }));
 * ```
 */
export function spectrum(
  eigenvalues: Spectrum,
  polynomials: Polynomials,
  options: SpectrumOptions = {},
): Figure {
  noSurplus("plot.spectrum", arguments, 3);
  const user = plotOptions("spectrum", options, ["nev"]);
  const named = namedPolynomials(polynomials), { target } = named[0][1];
  const values = toEigenvalues(eigenvalues).sort((a, b) =>
    distance(a, target) - distance(b, target)
  );
  const nev = integer("nev", options.nev ?? Math.min(6, values.length), 1, values.length);
  const after = named.map(([name, p]) => {
    const images = values.map((z) => p.at(z));
    const reach = images.slice(0, nev).reduce((most, z) => Math.max(most, distance(z, ONE)), 0);
    return panel(`Spectrum of π(A), ${name}`, "π(λ)", images, nev, reach * (1 - 1e-9));
  });
  return new Figure([panel("Spectrum of A", "λ", values, nev, 0), ...after], user);
}
