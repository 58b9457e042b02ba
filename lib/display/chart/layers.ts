/** Points, lines and regions. Each drops what the eye could not resolve, so figures stay small. */

import type { Markish, Plot } from "./libraries.ts";
import type { Frame, Layer, Point, Ramp, Style } from "./panel.ts";

/** A point, and its place from 0 to 1 on a ramp. */
export type Valued = readonly [x: number, y: number, t: number];

const MAX_SPECKS = 3000, SHADES = 24;

const GAP: Point = [NaN, NaN];

function strokeOf({ colour, line, opacity, width = 1.7 }: Style) {
  const strokeDasharray = typeof line === "string" ? line : undefined;
  return { stroke: colour, strokeOpacity: opacity, strokeWidth: width, strokeDasharray };
}

export function lineMark(Plot: Plot, points: readonly Point[], style: Style): Markish {
  return Plot.line(points, { ...strokeOf(style), strokeLinecap: "butt", clip: true });
}

export function markerMark(Plot: Plot, points: readonly Point[], style: Style): Markish {
  const { colour, marker = "circle", opacity } = style;
  if (marker === "speck") {
    // One path of many zero-length strokes takes a third of the bytes of as many circles.
    const stroke = strokeOf({ colour, opacity, width: style.line ? 3 : style.width ?? 3 });
    return Plot.line(points.flatMap((point) => [point, GAP]), { ...stroke, clip: true });
  }
  const paint = marker === "ring" || marker === "times" ? "stroke" : "fill";
  const symbol = marker === "ring" ? "circle" : marker === "diamond" ? "diamond2" : marker;
  const r = points.length > 60 ? 2.2 : marker === "times" ? 4.2 : 3.3;
  return Plot.dot(points, { [paint]: colour, symbol, r, opacity, clip: true });
}

/** One point from each occupied cell of a grid, which is coarsened until few enough are left. */
function thin<T extends Point | Valued>(
  points: readonly T[],
  { x, y }: Frame,
  most: number,
): readonly T[] {
  for (let cells = 400;; cells = Math.floor(cells / 1.5)) {
    const seen = new Set<number>();
    points = points.filter((point) => {
      const i = Math.floor(x.apply(point[0]) * cells), j = Math.floor(y.apply(point[1]) * cells);
      const cell = i * (cells + 1) + j;
      return i >= 0 && j >= 0 && i <= cells && j <= cells && !seen.has(cell) && seen.add(cell);
    });
    if (points.length <= most) return points;
  }
}

/** The same line to within a pixel: of each run of points in one column, the ends and extremes. */
function simplify(points: readonly Point[], { x, y }: Frame): Point[] {
  const kept: Point[] = [];
  const column = (point: Point): number => Math.floor(x.apply(point[0]) * 220);
  // Far outside the frame a value only needs to point the right way.
  const [floor, ceiling] = [y.invert(-3), y.invert(4)].sort((a, b) => a - b);
  for (let start = 0, end = 1; start < points.length; start = end++) {
    let low = start, high = start;
    for (; end < points.length && column(points[end]) === column(points[start]); end++) {
      if (points[end][1] < points[low][1]) low = end;
      if (points[end][1] > points[high][1]) high = end;
    }
    for (const k of new Set([start, low, high, end - 1].sort((a, b) => a - b))) {
      kept.push([points[k][0], Math.min(Math.max(points[k][1], floor), ceiling)]);
    }
  }
  return kept;
}

/** Points with a marker, a line through them, or both, as the style says. */
export function trace(points: readonly Point[], style: Style): Layer {
  const most = style.marker === "speck" ? MAX_SPECKS : 500;
  return {
    points,
    legend: points.length > 0 ? [style] : [],
    marks: (frame) => [
      style.line ? lineMark(frame.Plot, simplify(points, frame), style) : null,
      style.marker ? markerMark(frame.Plot, thin(points, frame, most), style) : null,
    ],
  };
}

/** Dots of the given diameter, coloured by a ramp. */
export function shaded(dots: readonly Valued[], ramp: Ramp, width: number): Layer {
  const place = ([x, y]: Valued): Point => [x, y];
  return {
    points: dots.map(place),
    legend: [],
    marks: (frame) =>
      [...Map.groupBy(thin(dots, frame, MAX_SPECKS), ([, , t]) => Math.round(t * SHADES))]
        .map(([shade, members]) => {
          const [red, green, blue, alpha] = ramp(shade / SHADES).map(Math.round);
          const look = { colour: `rgb(${red},${green},${blue})`, opacity: alpha / 255, width };
          return markerMark(frame.Plot, members.map(place), { ...look, marker: "speck" });
        }),
  };
}

/** Straight lines, each from one point to another. */
export function segments(ends: readonly (readonly [Point, Point])[], style: Style): Layer {
  return {
    points: ends.flat(),
    legend: ends.length > 0 ? [{ line: true, ...style }] : [],
    marks: ({ Plot }) => lineMark(Plot, ends.flatMap((pair) => [...pair, GAP]), style),
  };
}

/** Filled rectangles, each [left, right, bottom, top]. */
export function boxes(sides: readonly (readonly number[])[], style: Style): Layer {
  const { label, colour: fill, opacity = 0.6 } = style;
  return {
    points: sides.flatMap(([x1, x2, y1, y2]): Point[] => [[x1, y1], [x2, y2]]),
    legend: sides.length > 0 ? [{ label, colour: fill, area: true, opacity }] : [],
    marks: ({ Plot }) =>
      Plot.rect(sides, {
        x1: "0",
        x2: "1",
        y1: "2",
        y2: "3",
        fill,
        fillOpacity: opacity,
        clip: true,
      }),
  };
}

/** Words, each centred just above its point. */
export function notes(items: readonly (readonly [x: number, y: number, text: string])[]): Layer {
  return {
    points: items.map(([x, y]) => [x, y]),
    legend: [],
    marks: ({ Plot }) => Plot.text(items, { x: "0", y: "1", text: "2", dy: -8, clip: true }),
  };
}

/**
 * The graph of f over whatever the x axis spans, exact at the `knots`. f has about `turns` turns.
 */
export function graph(
  f: (x: number) => number,
  style: Style,
  knots: number[],
  turns: number,
): Layer {
  return {
    points: [],
    legend: [style],
    marks(frame) {
      const samples = Math.min(200 + 8 * turns, 1500);
      // Denser at the ends, where a polynomial of high degree turns fastest.
      const xs = Array.from(
        { length: samples + 1 },
        (_, k) => frame.x.invert((1 - Math.cos(Math.PI * k / samples)) / 2),
      );
      const inside = knots.filter((x) => Math.abs(frame.x.apply(x) - 0.5) < 0.5);
      const points = [...xs, ...inside].sort((a, b) => a - b).map((x): Point => [x, f(x)]);
      return lineMark(frame.Plot, simplify(points, frame), style);
    },
  };
}

/** Lines across the frame at the given values of one axis. */
export function rules(axis: "x" | "y", values: readonly number[], style: Style): Layer {
  return {
    points: values.map((value) => axis === "x" ? [value, NaN] : [NaN, value]),
    legend: values.length > 0 ? [{ width: 1, ...style }] : [],
    marks: ({ Plot }) =>
      (axis === "x" ? Plot.ruleX : Plot.ruleY)(values, {
        ...strokeOf({ width: 1, ...style }),
        clip: true,
      }),
  };
}

/** Strips of the frame's whole height, each from one x to another. */
export function strips(spans: readonly Point[], { label, colour }: Style): Layer {
  return {
    points: spans.flat().map((x) => [x, NaN]),
    legend: spans.length > 0 ? [{ label, colour, area: true, opacity: 0.18 }] : [],
    marks: ({ Plot }) =>
      Plot.rect(spans, { x1: "0", x2: "1", fill: colour, fillOpacity: 0.18, clip: true }),
  };
}

/** The inside of a closed outline. */
export function region(outline: readonly Point[], { label, colour }: Style): Layer {
  const look = { stroke: colour, strokeWidth: 1, fill: colour, fillOpacity: 0.18, clip: true };
  return {
    points: outline,
    legend: [{ label, colour, area: true, opacity: 0.18 }],
    marks: ({ Plot }) => Plot.line(outline, { ...look, curve: "linear-closed" }),
  };
}

const CAP = {
  draw(pen: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }): void {
    pen.moveTo(-5, 0);
    pen.lineTo(5, 0);
  },
};

/** Upright bars, each [x, from, to]. */
export function ranges(bars: readonly (readonly number[])[], colour: string): Layer {
  const ends = bars.flatMap(([x, from, to]): Point[] => [[x, from], [x, to]]);
  return {
    points: ends,
    legend: [],
    marks: ({ Plot }) => [
      Plot.ruleX(bars, { x: "0", y1: "1", y2: "2", stroke: colour, clip: true }),
      Plot.dot(ends, { symbol: CAP, stroke: colour, strokeWidth: 1, clip: true }),
    ],
  };
}

/** The layer, with no say in what the axes span. */
export const backdrop = (layer: Layer): Layer => ({ ...layer, points: [] });
