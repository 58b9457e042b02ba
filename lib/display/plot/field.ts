/** A number at each unknown, in colour: on a grid, a mesh or loose points. */

import { type Cloud, type Domain, type Grid, position, siteCount } from "../../gallery/domain.ts";
import { spacing } from "../../gallery/domain.ts";
import { boundaryEdges } from "../../gallery/mesh.ts";
import { extent, padded } from "../chart/axes.ts";
import { segments, shaded, type Valued } from "../chart/layers.ts";
import { type Bar, INK, type Layer, type Panel, type Point } from "../chart/panel.ts";
import { colourBar, DIVERGING, type Field, raster, signed, THROUGH_GREY } from "../chart/raster.ts";
import { number } from "../format.ts";

type Span = readonly [number, number];

const MAX_CELLS = 140, MESH_CELLS = 170, MAX_OUTLINE = 3000;
const WIDTH = 256;
const OUTLINE = { colour: INK, width: 1 };

/** The place of the entry of largest modulus. */
function peakOf(values: Float64Array): number {
  let peak = 0;
  for (let i = 1; i < values.length; i++) {
    if (Math.abs(values[i]) > Math.abs(values[peak])) peak = i;
  }
  return peak;
}

/** The values as places on a diverging ramp that has 0 in the middle, and its ticks. */
export function shades(values: Float64Array): { places: Float64Array; ticks: Bar["ticks"] } {
  const size = Math.abs(values[peakOf(values)]) || 1;
  return {
    places: values.map((value) => signed(value / size)),
    ticks: [-1, -0.2, 0, 0.2, 1]
      .map((share) => [signed(share), number(share * size, 2).replace(/^-/, "−")]),
  };
}

/** A value for each site, from one for each unknown. */
function spread(domain: Domain, values: Float64Array, otherwise: number): Float64Array {
  if (!domain.sites) return values;
  const all = new Float64Array(siteCount(domain)).fill(otherwise);
  domain.sites.forEach((site, i) => all[site] = values[i]);
  return all;
}

/** Both axes have the same scale, unless that would leave a sliver. */
function framed(title: string, x: Span, y: Span, layers: Panel["layers"]): Panel {
  const aspect = (y[1] - y[0]) / (x[1] - x[0]);
  return {
    title,
    width: aspect < 0.6 ? 1.5 * WIDTH : WIDTH,
    aspect: Math.min(Math.max(aspect, 0.2), 2),
    x: { label: "x", domain: x },
    y: { label: "y", domain: y },
    layers,
  };
}

/** The edge of the cells that are not blank. */
function outline({ columns: width, rows: height, values, x, y }: Field): Layer {
  const inside = values.map((value) => +!Number.isNaN(value));
  const box = { width, height, x1: x[0], x2: x[1], y1: y[0], y2: y[1] };
  return {
    points: [],
    legend: [],
    marks: ({ Plot }) =>
      Plot.contour(inside, { ...box, thresholds: [0.5], stroke: INK, clip: true }),
  };
}

/** Of a solid, the slice through its largest entry. */
export function onGrid(title: string, grid: Grid & Domain, entries: Float64Array): Panel {
  const { places, ticks } = shades(entries), all = spread(grid, places, NaN);
  const [nx, ny] = grid.axes.map(({ size }) => size);
  const peak = peakOf(entries), site = grid.sites?.[peak] ?? peak, first = site - site % (nx * ny);
  const [columns, rows] = [nx, ny].map((points) => Math.min(points, MAX_CELLS));
  const values = new Float64Array(columns * rows).map((_, k) => {
    const i = Math.floor((k % columns + 0.5) * nx / columns);
    const j = Math.floor((Math.floor(k / columns) + 0.5) * ny / rows);
    return all[first + i + nx * j];
  });
  const [x, y] = grid.axes.map((axis): Span => [
    axis.from + spacing(axis) / 2,
    axis.to - spacing(axis) / 2,
  ]);
  const field = { columns, rows, values, x, y, ramp: DIVERGING, smooth: Math.min(nx, ny) >= 20 };
  const [across, up] = grid.axes.map(({ from, to }): Span => [from, to]);
  const [, , z] = position(grid, site);
  return framed(
    z === undefined ? title : `${title}, z = ${number(+z.toPrecision(12), 3)}`,
    across,
    up,
    [
      raster(field, ticks),
      values.some(Number.isNaN) && outline(field),
    ],
  );
}

/** Interpolates linearly over each triangle. Of a surface in space, the top is seen. */
function paint({ coordinates, triangles }: Cloud, entries: Float64Array, x: Span, y: Span) {
  const longest = Math.max(x[1] - x[0], y[1] - y[0]);
  const [columns, rows] = [x, y].map(([a, b]) =>
    Math.max(Math.round(MESH_CELLS * (b - a) / longest), MESH_CELLS / 5)
  );
  // In cells, whose centres lie at whole numbers.
  const u = coordinates[0].map((value) => columns * (value - x[0]) / (x[1] - x[0]) - 0.5);
  const v = coordinates[1].map((value) => rows * (value - y[0]) / (y[1] - y[0]) - 0.5);
  const z = coordinates[2] ?? new Float64Array(u.length);
  const values = new Float64Array(columns * rows).fill(NaN), heights = values.map(() => -Infinity);
  for (let t = 0; t < triangles!.length; t += 3) {
    const a = triangles![t], b = triangles![t + 1], c = triangles![t + 2];
    const area = (u[b] - u[a]) * (v[c] - v[a]) - (u[c] - u[a]) * (v[b] - v[a]);
    for (let j = Math.ceil(Math.min(v[a], v[b], v[c])); j <= Math.max(v[a], v[b], v[c]); j++) {
      for (let i = Math.ceil(Math.min(u[a], u[b], u[c])); i <= Math.max(u[a], u[b], u[c]); i++) {
        const p = ((u[b] - i) * (v[c] - j) - (u[c] - i) * (v[b] - j)) / area;
        const q = ((u[c] - i) * (v[a] - j) - (u[a] - i) * (v[c] - j)) / area, r = 1 - p - q;
        const height = p * z[a] + q * z[b] + r * z[c], cell = i + columns * j;
        if (!(Math.min(p, q, r) > -1e-9 && height > heights[cell])) continue;
        heights[cell] = height;
        values[cell] = p * entries[a] + q * entries[b] + r * entries[c];
      }
    }
  }
  return { columns, rows, values };
}

/** Dots that would about touch if they were spread evenly. */
export const dotSize = (count: number, width: number): number =>
  Math.round(Math.min(Math.max(0.7 * width / Math.sqrt(count), 3), 9));

export function onCloud(title: string, cloud: Cloud & Domain, entries: Float64Array): Panel {
  const { coordinates: [xs, ys, zs], triangles } = cloud, { places, ticks } = shades(entries);
  const [x, y] = [xs, ys].map((axis) => padded(extent(axis), 0.04));
  const name = zs ? `${title}, from above` : title;
  if (!triangles) {
    const dots = Array.from(places, (t, i): Valued => [xs[i], ys[i], t]);
    // The highest come first, and so are those that thinning keeps.
    const order = zs ? [...dots.keys()].sort((i, j) => zs[j] - zs[i]).map((i) => dots[i]) : dots;
    const layer = shaded(order, THROUGH_GREY, dotSize(dots.length, WIDTH - 66));
    return framed(name, x, y, [{ ...layer, legend: colourBar(THROUGH_GREY, ticks) }]);
  }
  const size = Math.abs(entries[peakOf(entries)]) || 1;
  const cells = paint(cloud, spread(cloud, entries, 0), x, y);
  const values = cells.values.map((value) => signed(value / size));
  const field = { ...cells, values, x, y, ramp: DIVERGING, smooth: true };
  const edges = zs ? [] : boundaryEdges(triangles, xs.length),
    at = (k: number): Point => [xs[k], ys[k]];
  return framed(name, x, y, [
    raster(field, ticks),
    edges.length > 0 && edges.length <= MAX_OUTLINE
      ? segments(edges.map(([a, b]) => [at(a), at(b)]), OUTLINE)
      : outline(field),
  ]);
}
