import { integer, noSurplus, reject } from "../../errors.ts";
import { Result } from "../../solver/records.ts";
import { trace } from "../chart/layers.ts";
import type { PlotOptions } from "../chart/libraries.ts";
import { type Panel, type Point, series } from "../chart/panel.ts";
import { DIVERGING, raster, signed } from "../chart/raster.ts";
import { Figure, plotOptions } from "../figure.ts";
import { number, scalar } from "../format.ts";
import { requireList } from "./inputs.ts";

/** Options of `plot.eigenvector`. */
export type EigenvectorOptions = PlotOptions & {
  /**
   * Points along each of 1 to 3 axes, x running fastest, as from `gallery.grid`. Default: a line.
   */
  shape?: readonly number[] | null;
  /** Which column of `result.vectors`, from 0; or several, for a panel each. Default 0. */
  index?: number | readonly number[];
};

const MAX_CELLS = 140;

function onLine(title: string, parts: ((i: number) => number)[], n: number): Panel {
  const layers = parts.map((at, k) => {
    const label = parts.length > 1 ? ["real part", "imaginary part"][k] : undefined;
    const points = Array.from({ length: n }, (_, i): Point => [i + 1, at(i)]);
    return trace(points, { ...series(k), marker: undefined, label });
  });
  return { title, x: { label: "i", type: "count" }, y: { label: "entry i" }, layers };
}

function onGrid(title: string, at: (i: number) => number, [nx, ny, nz]: number[]): Panel {
  let peak = 0;
  for (let i = 1; i < nx * ny * (nz ?? 1); i++) if (Math.abs(at(i)) > Math.abs(at(peak))) peak = i;
  // Of a solid, the slice through its largest entry.
  const slice = Math.floor(peak / (nx * ny)), size = Math.abs(at(peak));
  const [columns, rows] = [nx, ny].map((points) => Math.min(points, MAX_CELLS));
  const values = new Float64Array(columns * rows).map((_, k) => {
    const i = Math.floor((k % columns + 0.5) * nx / columns);
    const j = Math.floor((Math.floor(k / columns) + 0.5) * ny / rows);
    return signed(at(i + nx * (j + ny * slice)) / size);
  });
  const x = [0.5, nx + 0.5] as const, y = [0.5, ny + 0.5] as const;
  const field = { columns, rows, values, x, y, ramp: DIVERGING, smooth: Math.min(nx, ny) >= 20 };
  return {
    title: nz ? `${title}, z = ${slice + 1}` : title,
    width: 256,
    aspect: Math.min(Math.max(ny / nx, 0.4), 1.6),
    x: { label: "x", type: "count", domain: x },
    y: { label: "y", type: "count", domain: y },
    layers: [raster(field, [[0, number(-size, 2)], [1, number(size, 2)]])],
  };
}

/**
 * Eigenvectors on their grid. On a plane it is the real part that is drawn, and of a solid the
 * slice through the largest entry.
 *
 * @example
 * ```ts
 * import { eigs, gallery, plot, show } from "../../../mod.ts";
 *
 * const A = gallery.convectionDiffusion(20);
 * await show(plot.eigenvector(await eigs(A), { shape: gallery.grid(A), index: [0, 1, 2] }));
 * ```
 */
export function eigenvector(result: Result, options: EigenvectorOptions = {}): Figure {
  noSurplus("plot.eigenvector", arguments, 2);
  const user = plotOptions("eigenvector", options, ["shape", "index"]);
  if (!(result instanceof Result)) reject("result", "a result of eigs or arnoldi", result);
  const { values, vectors: { re, im } } = result, [n] = re.shape;
  const shape = requireList("shape", options.shape ?? [n]).map((size, k) =>
    integer(`shape[${k}]`, size, 1)
  );
  if (shape.length > 3 || shape.reduce((a, b) => a * b) !== n) {
    reject("shape", `1 to 3 sizes whose product is n = ${n}`, shape);
  }
  const panels = requireList("index", [options.index ?? 0].flat()).map((index) => {
    const j = integer("index", index, 0, values.length - 1);
    const parts = [re, im].filter((plane) => plane !== null).map((plane) => (i: number) =>
      plane.get(i, j)
    );
    const title = `λ = ${scalar(values[j], values[j].im === 0 ? 6 : 4)}`;
    return shape.length === 1 ? onLine(title, parts, n) : onGrid(title, parts[0], shape);
  });
  return new Figure(panels, user);
}
