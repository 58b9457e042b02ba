/** Panels that show a polynomial as a function: along the real line, or over the plane. */

import { abs, type Complex, complex, distance, ONE } from "../../dense/complex.ts";
import { DoublePolynomial, type Polynomial } from "../../polynomial/polynomial.ts";
import { extent, padded } from "../chart/axes.ts";
import { backdrop, graph, rules, trace } from "../chart/layers.ts";
import { BLUE, GREEN, INK, type Layer, type Panel, type Point, RED } from "../chart/panel.ts";
import type { Style } from "../chart/panel.ts";
import { colourBar, DIVERGING, fieldMark, signed } from "../chart/raster.ts";
import { counted, scalar, superscript } from "../format.ts";

export type AnyPolynomial = Polynomial | DoublePolynomial;
type Curve = { p: AnyPolynomial; style: Style };
type Span = readonly [number, number];

export const pointOf = ({ re, im }: Complex): Point => [re, im];

/** The level whose roots lie in the spectrum of A. */
const first = (p: AnyPolynomial): Polynomial => p instanceof DoublePolynomial ? p.inner : p;

const isComplex = (p: AnyPolynomial): boolean =>
  p instanceof DoublePolynomial ? p.inner.complex || p.outer.complex : p.complex;

export function degreeWords(p: AnyPolynomial): string {
  const level = ({ added, degree }: Polynomial): string => {
    const extra = added.filter(Boolean).length;
    if (extra === 0) return String(degree);
    return p instanceof DoublePolynomial
      ? `(${degree - extra}+${extra})`
      : `${degree - extra} + ${counted(extra, "added root")}`;
  };
  const levels = p instanceof DoublePolynomial ? [p.inner, p.outer] : [p];
  return `degree ${levels.map(level).join("×")}`;
}

/** π along the horizontal line through its target; |π| if it is complex there. */
export function heightOf(p: AnyPolynomial): (x: number) => number {
  const part = isComplex(p) ? abs : (z: Complex) => z.re;
  return (x) => part(p.at(complex(x, p.target.im)));
}

/** From the target to the furthest roots. */
export function wholeSpan(p: AnyPolynomial): Span {
  const { roots, target } = first(p), [, radius] = extent(roots.map((z) => distance(z, target)));
  const [low, high] = extent([target.re, ...roots.map((z) => z.re)]);
  return high - low > 0.01 * radius ? [low, high] : [target.re - radius, target.re + radius];
}

/** A few times as far from the target as π takes to fall, on each side that has roots. */
export function nearSpan(p: AnyPolynomial): Span {
  const { re, im } = p.target;
  const [low, high] = wholeSpan(p).map((end) => {
    let share = 1e-12;
    const at = (): Complex => p.at(complex(re + share * (end - re), im));
    while (end !== re && share < 1 && distance(at(), ONE) < 0.9) share *= 1.1;
    return re + Math.min(4 * share, 1) * (end - re);
  });
  return [low, high];
}

export function curvePanel(
  title: string,
  curves: Curve[],
  span: Span,
  extras: Layer[] = [],
): Panel {
  const domain = padded(span, 0.03);
  const heights = curves.flatMap(({ p }) => {
    const height = heightOf(p);
    return Array.from({ length: 200 }, (_, k) => height(span[0] + (span[1] - span[0]) * k / 199));
  });
  // Between distant roots π can be astronomical. The story is in what it does between −1 and 1.
  const [low, high] = extent([1, ...heights]).map((y) => Math.min(Math.max(y, -1.5), 2));
  const knots = (p: AnyPolynomial): number[] => first(p).roots.map((z) => z.re);
  return {
    title,
    x: { label: curves.some(({ p }) => p.target.im !== 0) ? "Re z" : "z", domain },
    y: {
      label: curves.some(({ p }) => isComplex(p)) ? "|π(z)|" : "π(z)",
      domain: padded([low < 0.3 ? Math.min(low, 0) : low, high], 0.07),
    },
    layers: [
      rules("y", [0], { colour: INK, line: true }),
      rules("y", [1], { colour: INK, line: "3 3" }),
      ...curves.map(({ p, style }) => graph(heightOf(p), style, knots(p), p.degree)),
      ...extras,
    ],
  };
}

/** More markers than this would only thicken a curve. */
const MAX_MARKS = 150;

/** Marks on the curve of π at those of `xs` that lie in the span. */
export function onCurve(p: AnyPolynomial, xs: number[], [low, high]: Span, style: Style): Layer {
  const inside = xs.filter((x) => x >= low && x <= high), height = heightOf(p);
  const look = inside.length > MAX_MARKS ? { ...style, marker: "speck" as const } : style;
  return trace(inside.map((x): Point => [x, height(x)]), look);
}

export const closeUpTitle = ({ target }: AnyPolynomial): string =>
  abs(target) === 0 ? "Close-up of the origin" : `Close-up of the target, ${scalar(target)}`;

/** The curve of one polynomial, with points on it or near it. */
export function soloPanel(
  title: string,
  p: AnyPolynomial,
  span: Span,
  extras: Layer[] = [],
): Panel {
  return curvePanel(title, [{ p, style: { colour: BLUE, line: true, width: 1.5 } }], span, extras);
}

const ADDED: Style = { label: "added root", colour: RED, marker: "times" };

/** GMRES's own roots and the added ones, each at the point that `place` gives it. */
export function rootLayers(
  p: Polynomial,
  place: (root: Complex, j: number) => Point,
  colour = INK,
): Layer[] {
  const points = p.roots.map(place);
  return [{ label: "root", colour, marker: "circle" } as const, ADDED].map((style) =>
    trace(points.filter((_, j) => p.added[j] === (style === ADDED)), style)
  );
}

const DECADES = 4;

/** log₁₀|π| over the frame, with the contour |π| = 1. */
function modulusLayer(p: AnyPolynomial): Layer {
  const columns = p.degree > 200 ? 70 : 130, rows = Math.round(0.62 * columns);
  // Pale, so that the roots stand out.
  const ramp = (t: number): number[] => DIVERGING(0.5 + 0.46 * (t - 0.5));
  return {
    points: [],
    legend: colourBar(ramp, [[0, `10${superscript(-DECADES)}`], [0.5, "1"], [
      1,
      `10${superscript(DECADES)}`,
    ]], "|π|"),
    marks(frame) {
      // A little beyond the frame, where the contour's closing edge is out of sight.
      const [x, y] = [frame.x, frame.y].map((s) => [s.invert(-0.02), s.invert(1.02)] as const);
      const logs = new Float64Array(columns * rows).map((_, k) => {
        const re = x[0] + (x[1] - x[0]) * (k % columns + 0.5) / columns;
        const im = y[0] + (y[1] - y[0]) * (Math.floor(k / columns) + 0.5) / rows;
        const log = Math.log10(abs(p.at(complex(re, im))));
        return Number.isNaN(log) ? 1 : Math.min(Math.max(log / DECADES, -1), 1);
      });
      const box = { width: columns, height: rows, x1: x[0], x2: x[1], y1: y[0], y2: y[1] };
      return [
        fieldMark(frame, { columns, rows, values: logs.map(signed), x, y, ramp, smooth: true }),
        frame.Plot.contour(logs, { ...box, thresholds: [0], stroke: INK, clip: true }),
      ];
    },
  };
}

/** All of π: over the plane if it has complex roots, and otherwise along the real line. */
export function wholePanel(p: AnyPolynomial, name = "π"): Panel {
  const { roots, target } = first(p);
  const own = p instanceof DoublePolynomial ? [] : rootLayers(p, pointOf);
  if (roots.every((z) => z.im === 0) && target.im === 0) {
    return soloPanel(`${name} on the real line`, p, wholeSpan(p), own);
  }
  const [low, high] = wholeSpan(p), [bottom, top] = extent([target, ...roots].map((z) => z.im));
  const pad = Math.max(0.15 * (top - bottom), 0.02 * (high - low));
  return {
    title: `|${name}| in the complex plane`,
    x: { label: "Re z", domain: padded([low, high], 0.08) },
    y: { label: "Im z", domain: [bottom - pad, top + pad] },
    layers: [
      modulusLayer(p),
      ...own,
      backdrop(trace([pointOf(target)], { label: "target", colour: GREEN, marker: "diamond" })),
    ],
  };
}

/** The part of π that separates the wanted eigenvalues. */
export function nearPanel(p: AnyPolynomial): Panel {
  const onLine = (z: Complex): Point => [z.im === p.target.im ? z.re : NaN, 0];
  const roots = p instanceof DoublePolynomial ? [] : rootLayers(p, onLine);
  return soloPanel(
    closeUpTitle(p),
    p,
    nearSpan(p),
    roots.map((layer) => ({ ...layer, legend: [] })),
  );
}
