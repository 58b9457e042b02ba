import { InputError, integer, noSurplus, reject } from "../../errors.ts";
import { toCoordinates } from "../../gallery/domain.ts";
import { type Edge, graphLaplacian } from "../../gallery/graph.ts";
import { Matrix } from "../../operators/matrix.ts";
import { isList, requireFinite } from "../../operators/vector.ts";
import { Result } from "../../solver/records.ts";
import { segments, shaded, trace, type Valued } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { BLUE, INK, type Layer, type Point, series } from "../chart/panel.ts";
import { colourBar, THROUGH_GREY } from "../chart/raster.ts";
import { Figure } from "../figure.ts";
import { count } from "../format.ts";
import { plotOptions } from "../options.ts";
import { dotSize, shades } from "./field.ts";
import { columnOf, requireResult, toIndices } from "./places.ts";

/** Options of `plot.graph`. */
export type GraphPlotOptions = PlotOptions & {
  /** The two eigenvectors that are the coordinates. Default [1, 2], for vector 0 says nothing. */
  index?: readonly [number, number];
  /** Colours the vertices: the index of an eigenvector, or a number for each vertex. */
  values?: number | ArrayLike<number>;
  /** Colours the vertices by a label for each, such as its community. */
  groups?: ArrayLike<unknown>;
};

const MAX_EDGES = 2500, MAX_GROUPS = 12, WIDTH = 480;

/** The entries above the diagonal, and those below it that have no mirror image. */
function edgesOf({ csr: { n, indptr, indices }, symmetric }: Matrix): number[] {
  const keys: number[] = [];
  for (let i = 0; i < n; i++) {
    for (const j of indices.subarray(indptr[i], indptr[i + 1])) {
      if (j > i || (j < i && !symmetric)) keys.push(Math.min(i, j) * n + Math.max(i, j));
    }
  }
  return symmetric ? keys : [...new Set(keys)];
}

function realColumn(result: Result, j: number): Float64Array {
  const { re, im } = columnOf(result, j);
  if (im) throw new InputError(`eigenvector ${j} is complex, so it cannot be drawn on a graph`);
  return re;
}

function layoutOf(layout: unknown, index: GraphPlotOptions["index"]): [Float64Array[], string[]] {
  if (layout instanceof Result) {
    if (index === undefined && layout.values.length < 3) {
      throw new InputError("a graph is drawn by eigenvectors 1 and 2, so it needs nev: 3 or more");
    }
    const pair = toIndices("index", index ?? [1, 2], requireResult("layout", layout));
    if (pair.length !== 2) reject("index", "a pair", index);
    return [pair.map((j) => realColumn(layout, j)), pair.map((j) => `eigenvector ${j}`)];
  }
  if (index !== undefined) throw new InputError("index needs a result, but the layout is points");
  const coordinates = isList(layout) ? toCoordinates(layout) : [];
  if (coordinates.length !== 2) reject("layout", "a result, or [x, y] for each vertex", layout);
  return [coordinates, ["x", "y"]];
}

function vertexLayers(
  points: Point[],
  layout: unknown,
  { values, groups }: GraphPlotOptions,
): Layer[] {
  const each = <T>(name: string, list: ArrayLike<T>): T[] =>
    isList(list) && list.length === points.length
      ? Array.from(list)
      : reject(name, `a list with an entry for each of ${points.length} vertices`, list);
  const look = { marker: "speck", width: dotSize(4 * points.length, WIDTH) } as const;
  if (groups !== undefined) {
    if (values !== undefined) throw new InputError("give values or groups, but not both");
    const labels = each("groups", groups), members = Map.groupBy(points, (_, i) => `${labels[i]}`);
    integer("the number of groups", members.size, 1, MAX_GROUPS);
    return [...members].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
      .map(([label, group], k) => {
        // Past the sixth group the colours repeat, and the shape tells them apart.
        const style = { ...look, colour: series(k).colour, label };
        return trace(group, k < MAX_GROUPS / 2 ? style : { ...style, marker: "times" });
      });
  }
  if (values === undefined) return [trace(points, { ...look, colour: BLUE })];
  const isColumn = typeof values === "number" && layout instanceof Result;
  const numbers = isColumn
    ? realColumn(layout, toIndices("values", values, layout)[0])
    : each("values", values as ArrayLike<number>);
  requireFinite("values", numbers);
  const { places, ticks } = shades(Float64Array.from(numbers));
  const dots = points.map(([x, y], i): Valued => [x, y, places[i]]);
  const legend = colourBar(THROUGH_GREY, ticks, isColumn ? `eigenvector ${values}` : undefined);
  return [{ ...shaded(dots, THROUGH_GREY, look.width), legend }];
}

/**
 * A graph, with each vertex placed by two eigenvectors of its Laplacian, or at a point of your own.
 * The graph is its edges, or any matrix with an entry for each edge.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const L = gallery.graphLaplacian(Array.from({ length: 30 }, (_, i) => [i, (i + 1) % 30]));
 * await show(plot.graph(L, await eigs(L, { nev: 3 }), { values: 1 }));
 * ```
 */
export function graph(
  edges: readonly Edge[] | Matrix,
  layout: Result | readonly ArrayLike<number>[],
  options: GraphPlotOptions = {},
): Figure {
  noSurplus("plot.graph", arguments, 3);
  const user = plotOptions("graph", options, ["index", "values", "groups"]);
  const [[xs, ys], [across, up]] = layoutOf(layout, options.index), n = xs.length;
  const A = edges instanceof Matrix ? edges : graphLaplacian(edges, { n });
  if (A.n !== n) throw new InputError(`the graph has ${A.n} vertices, but the layout has ${n}`);
  const points = Array.from(xs, (x, i): Point => [x, ys[i]]), all = edgesOf(A);
  const stride = Math.max(all.length / MAX_EDGES, 1);
  const ends = Array.from({ length: Math.min(all.length, MAX_EDGES) }, (_, k): [Point, Point] => {
    const key = all[Math.floor(k * stride)];
    return [points[Math.floor(key / n)], points[key % n]];
  });
  const label = stride > 1 ? `${count(ends.length)} of ${count(all.length)} edges` : undefined;
  return new Figure([{
    title: layout instanceof Result ? "The graph, by its eigenvectors" : "The graph",
    width: WIDTH,
    aspect: 0.8,
    x: { label: across },
    y: { label: up },
    layers: [
      segments(ends, { label, colour: INK, width: 0.6, opacity: 0.45 }),
      ...vertexLayers(points, layout, options),
    ],
  }], user);
}
