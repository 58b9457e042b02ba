import { type Complex, distance, ONE, ZERO } from "../../dense/complex.ts";
import { integer, noSurplus } from "../../errors.ts";
import { Result } from "../../solver/records.ts";
import type { Spectrum } from "../../theory/spectrum.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, INK, ORANGE, type Panel, PURPLE, RED, type Style } from "../chart/panel.ts";
import { Figure } from "../figure.ts";
import { scalar } from "../format.ts";
import { plotOptions } from "../options.ts";
import { pointOf } from "../views/curves.ts";
import { groups, isReal, type Marked, RANK, valuesPanel } from "../views/values.ts";
import { isPolynomial, namedPolynomials, type Polynomials, toEigenvalues } from "./inputs.ts";

/** Options of `plot.spectrum`. */
export type SpectrumOptions = PlotOptions & {
  /**
   * How many eigenvalues are wanted: those nearest the first polynomial's target, or else 0. Default
   * 6 with a polynomial, and otherwise none.
   */
  nev?: number;
};

const WANTED: Style = { label: "wanted", colour: BLUE, marker: "circle" };
const LOST: Style = { label: "wanted, but passed over", colour: ORANGE, marker: "ring" };
const IMPOSTOR: Style = { label: "taken instead", colour: RED, marker: "times" };
const RIVAL: Style = { label: "also nearer 1 than a wanted one", colour: PURPLE, marker: "speck" };
const OTHER: Style = { label: "unwanted", colour: INK, marker: "speck" };

/** A list longer than this is drawn in specks. */
const MAX_DOTS = 150;
const MAX_NAMES = 5;

/** Arnoldi takes the `nev` images nearest 1. The first `nev` are those that it should take. */
function fates(images: Complex[], nev: number): Marked[] {
  // Among equals, a wanted one goes first.
  const gaps = images.map((z, j) => distance(z, ONE) * (j < nev ? 1 - 1e-9 : 1));
  const taken = new Set([...gaps.keys()].sort((i, j) => gaps[i] - gaps[j]).slice(0, nev));
  const reach = gaps.slice(0, nev).reduce((a, b) => Math.max(a, b));
  return images.map((value, j) => {
    if (j < nev) return { value, style: taken.has(j) ? WANTED : LOST };
    return { value, style: taken.has(j) ? IMPOSTOR : gaps[j] < reach ? RIVAL : OTHER };
  });
}

/** Impostors are neighbours, and their crosses can cover each other, so the legend names them. */
function naming(impostors: Complex[]): Style {
  const names = impostors.length <= MAX_NAMES && isReal(impostors.map((value) => ({ value })))
    ? `: λ = ${impostors.map((z) => scalar(z)).join(", ")}`
    : "";
  return { ...IMPOSTOR, label: `${impostors.length} ${IMPOSTOR.label}${names}` };
}

/** `items` are the `eigenvalues`, or their images. */
function panel(title: string, symbol: string, items: Marked[], eigenvalues: Complex[]): Panel {
  const real = isReal(items), order = [WANTED, LOST, IMPOSTOR, RIVAL, OTHER];
  const named = naming(eigenvalues.filter((_, j) => items[j].style === IMPOSTOR));
  const placed = items.map((item, j) => ({ ...item, j }))
    .sort((a, b) => order.indexOf(a.style) - order.indexOf(b.style))
    .map((item) => item.style === IMPOSTOR ? { ...item, style: named } : item);
  return {
    title,
    x: real ? { ...RANK, type: "log" } : { label: `Re ${symbol}` },
    y: { label: real ? symbol : `Im ${symbol}` },
    layers: groups(placed, ({ value, j }) => real ? [j + 1, value.re] : pointOf(value)),
  };
}

const marked = (values: Complex[], nev: number): Marked[] =>
  values.map((value, j) => ({ value, style: j < nev ? WANTED : OTHER }));

const nearest = (values: Complex[], target: Complex): Complex[] =>
  values.toSorted((a, b) => distance(a, target) - distance(b, target));

function alone(values: Complex[], nev: number | undefined): Panel {
  const style: Style = { colour: BLUE, marker: values.length > MAX_DOTS ? "speck" : "circle" };
  const items = nev === undefined
    ? values.toSorted((a, b) => a.re - b.re).map((value) => ({ value, style }))
    : marked(nearest(values, ZERO), integer("nev", nev, 1, values.length));
  const whole = { ...valuesPanel("Spectrum", "λ", items), width: 600 };
  return nev === undefined && isReal(items)
    ? { ...whole, x: { label: "j, in rising order", type: "count" } }
    : whole;
}

/**
 * A spectrum, or the eigenvalues of a result: real ones against their rank, and complex ones in the
 * plane. Given polynomials, it adds the image under each, and marks the eigenvalues that Arnoldi
 * would take in place of wanted ones.
 *
 * @example
 * ```ts
 * import { gallery, gmresPolynomial, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.clustered();
 * await show(plot.spectrum(gallery.spectrum(A)));
 * await show(plot.spectrum(gallery.spectrum(A), gmresPolynomial(A, { degree: 8 }), { nev: 5 }));
 * ```
 */
export function spectrum(
  eigenvalues: Spectrum | Result,
  polynomials?: Polynomials | SpectrumOptions,
  options?: SpectrumOptions,
): Figure {
  noSurplus("plot.spectrum", arguments, 3);
  const isAlone = polynomials === undefined || (options === undefined &&
    polynomials?.constructor === Object && !Object.values(polynomials).some(isPolynomial));
  const own = (isAlone ? polynomials as SpectrumOptions ?? options : options) ?? {};
  const user = plotOptions("spectrum", own, ["nev"]);
  const all = toEigenvalues(eigenvalues instanceof Result ? eigenvalues.values : eigenvalues);
  if (isAlone) return new Figure([alone(all, own.nev)], user);

  const named = namedPolynomials(polynomials as Polynomials);
  const values = nearest(all, named[0][1].target);
  const nev = integer("nev", own.nev ?? Math.min(6, values.length), 1, values.length);
  const after = named.map(([name, p]) =>
    panel(`Spectrum of π(A), ${name}`, "π(λ)", fates(values.map((z) => p.at(z)), nev), values)
  );
  return new Figure([panel("Spectrum of A", "λ", marked(values, nev), values), ...after], user);
}
