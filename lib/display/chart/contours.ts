/** Nested bands of a field, each with a line around it and its name on that line. */

import { textWidth } from "./axes.ts";
import { BLUE, type Layer, type Point } from "./panel.ts";
import { colourBar, FADING, type Field } from "./raster.ts";

type Cells = Omit<Field, "ramp">;

/** A band is where the field is above `height`. */
export interface Level {
  height: number;
  name: string;
}

/** The opacity of the innermost band: marks must still show on it. */
const DEEPEST = 0.62;
/** White on this reads on any page. */
const PILL = "#1a6aa8";

/** Where the field passes `height` between two cells, as shares of its sides, and how steeply. */
function crossings({ columns, rows, values }: Cells, height: number): [Point, slope: number][] {
  const found: [Point, number][] = [];
  for (let j = 0; j < rows - 1; j++) {
    for (let i = 0; i < columns - 1; i++) {
      const k = i + columns * j, right = values[k + 1] - values[k];
      const up = values[k + columns] - values[k], isAcross = Math.abs(right) > Math.abs(up);
      const t = (height - values[k]) / (isAcross ? right : up);
      if (!(t >= 0 && t < 1)) continue;
      const [u, v] = isAcross ? [i + t, j] : [i, j + t];
      found.push([[(u + 0.5) / columns, (v + 0.5) / rows], Math.hypot(right, up)]);
    }
  }
  return found;
}

/**
 * A place for each name: where its line is furthest from its neighbours, and clear of the frame,
 * the other names and the points to `avoid`. One that fits nowhere is left to the colour bar.
 */
function placeNames(
  field: Cells,
  levels: Level[],
  avoid: readonly Point[],
  [width, height]: Point,
) {
  const { x, y } = field, names: [x: number, y: number, text: string][] = [];
  const taken = avoid.map(([a, b]) => ({
    u: (a - x[0]) / (x[1] - x[0]),
    v: (b - y[0]) / (y[1] - y[0]),
    half: 2,
  }));
  // The inner lines are the shorter, so they choose first.
  for (const level of levels.toReversed()) {
    const half = textWidth(level.name) / 2 + 5, all = crossings(field, level.height);
    const isClear = ([[u, v]]: [Point, number]): boolean =>
      Math.min(u, 1 - u) * width > half + 10 && Math.min(v, 1 - v) * height > 18 &&
      taken.every((o) =>
        Math.abs(o.u - u) * width > o.half + half || Math.abs(o.v - v) * height > 16
      );
    const [u, v] = all.sort((a, b) => a[1] - b[1]).find(isClear)?.[0] ?? [];
    if (u === undefined || v === undefined) continue;
    taken.push({ u, v, half });
    names.push([x[0] + u * (x[1] - x[0]), y[0] + v * (y[1] - y[0]), level.name]);
  }
  return names;
}

/** The levels ascend. `size` is that of the frame in pixels, and `label` names the colour bar. */
export function contours(
  field: Cells,
  levels: Level[],
  { label, avoid, size }: { label: string; avoid: readonly Point[]; size: Point },
): Layer {
  const { columns: width, rows: height, values, x, y } = field, count = levels.length;
  // The bands lie on top of each other, so that k of them let (1 − opacity)ᵏ of the page through.
  const opacity = 1 - (1 - DEEPEST) ** (1 / count);
  const ramp = (t: number): number[] => [
    ...FADING(1).slice(0, 3),
    255 * (1 - (1 - opacity) ** (count - Math.min(Math.floor(t * count), count - 1))),
  ];
  const names = placeNames(field, levels, avoid, size);
  const reach = (text: string): number => (0.45 * textWidth(text) - 2) * (x[1] - x[0]) / size[0];
  return {
    points: [],
    legend: colourBar(
      ramp,
      levels.map(({ name }, k) => [1 - k / count, name] as const).reverse(),
      label,
    ),
    marks: ({ Plot }) => [
      Plot.contour(values, {
        ...{ width, height, x1: x[0], x2: x[1], y1: y[0], y2: y[1], clip: true },
        ...{ fill: BLUE, fillOpacity: opacity, stroke: BLUE, strokeWidth: 0.8 },
        thresholds: levels.map((level) => level.height),
      }),
      Plot.link(names, {
        x1: ([at, , text]) => at - reach(text),
        x2: ([at, , text]) => at + reach(text),
        y: "1",
        ...{ stroke: PILL, strokeWidth: 13, strokeLinecap: "round", clip: true },
      }),
      Plot.text(names, { x: "0", y: "1", text: "2", fill: "white", fontSize: 10, clip: true }),
    ],
  };
}
