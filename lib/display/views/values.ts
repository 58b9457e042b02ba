/** Panels for a list of eigenvalues or Ritz values, in groups that differ in look. */

import { abs, type Complex } from "../../dense/complex.ts";
import { extent } from "../chart/axes.ts";
import { trace } from "../chart/layers.ts";
import type { Layer, Panel, Point, Style } from "../chart/panel.ts";
import { type AnyPolynomial, heightOf, nearSpan, pointOf, soloPanel } from "./curves.ts";

/** A value and its look. Those with the same style object form one group. */
export interface Marked {
  value: Complex;
  style: Style;
}

/** A layer for each style. The first comes last, so that nothing covers it. */
export function groups<T extends { style: Style }>(
  items: readonly T[],
  place: (item: T, j: number) => Point,
): Layer[] {
  const placed = items.map((item, j) => ({ style: item.style, point: place(item, j) }))
    .filter(({ point }) => point.every(Number.isFinite));
  const layers = [...Map.groupBy(placed, ({ style }) => style)]
    .map(([style, members]) => trace(members.map(({ point }) => point), style));
  // The legend keeps the order of the values all the same.
  const legend = layers.flatMap((layer) => layer.legend);
  return layers.reverse().map((layer) => ({ ...layer, legend }));
}

export const isReal = (items: readonly { value: Complex }[]): boolean =>
  items.every(({ value }) => Math.abs(value.im) <= 1e-9 * abs(value));

export const RANK = { label: "j, most wanted first", type: "count" } as const;

/** Real values against their rank, where clusters stay apart; complex ones in the plane. */
export function valuesPanel(title: string, symbol: string, items: readonly Marked[]): Panel {
  if (isReal(items)) {
    const layers = groups(items, ({ value }, j) => [j + 1, value.re]);
    return { title, x: RANK, y: { label: symbol }, layers };
  }
  const layers = groups(items, ({ value }) => pointOf(value));
  return { title, x: { label: `Re ${symbol}` }, y: { label: `Im ${symbol}` }, layers };
}

/** π near its target, with each value set on the curve, or at the height given for it. */
export function onCurvePanel(
  title: string,
  p: AnyPolynomial,
  items: readonly (Marked & { height?: number })[],
  framed: readonly Marked[] = items,
): Panel {
  const { re } = p.target, curve = heightOf(p);
  const [low, high] = extent([re, ...framed.map(({ value }) => re + 1.3 * (value.re - re))]);
  const span = high > low ? [low, high] as const : nearSpan(p);
  const layers = groups(items, ({ value, height }) => [value.re, height ?? curve(value.re)]);
  return soloPanel(title, p, span, layers);
}
